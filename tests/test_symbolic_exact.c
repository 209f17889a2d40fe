/* Exact values of special points. The polynomials are closed forms, or factors of resultants. */
#include "support/support.h"

static void assert_exact(const json_t *summary, const char *type, int period,
                         const char *polynomial, const char *value) {
    const json_t *point = only_point(summary, type, period);
    assert_true(json_is_null(json_at(point, "exact_reason")));
    assert_string_equal(TEXT_AT(point, "minimal_polynomial"), polynomial);
    if (value)
        assert_string_equal(TEXT_AT(point, "exact"), value);
    else
        assert_true(json_is_null(json_at(point, "exact")));
}

static void assert_none(const json_t *point, const char *reason) {
    assert_true(json_is_null(json_at(point, "minimal_polynomial")));
    assert_true(json_is_null(json_at(point, "exact")));
    assert_contains(TEXT_AT(point, "exact_reason"), reason);
}

TEST(the_logistic_cascade_up_to_period_four) {
    const json_t *summary = run_named("line f=r*x*(1-x) r=2 x=0.5 range=0.5,3.566 most=8");
    assert_exact(summary, "BP", 1, "r - 1", "1");
    assert_exact(summary, "PD", 1, "r - 3", "3");
    assert_exact(summary, "PD", 2, "r^2 - 2*r - 5", "1 + sqrt(6)");
    assert_exact(summary, "PD", 4,
                 "r^12 - 12*r^11 + 48*r^10 - 40*r^9 - 193*r^8 + 392*r^7 + 44*r^6 + 8*r^5 - "
                 "977*r^4 - 604*r^3 + 2108*r^2 + 4913",
                 NULL);
    assert_none(only_point(summary, "PD", 8), "period 4");
    assert_contains(get_file("out/propositions.tex"), "\\sqrt{6}");
}

TEST(the_window_of_period_three) {
    const json_t *summary = run_named("window");
    assert_exact(summary, "LP", 3, "r^2 - 2*r - 7", "1 + 2*sqrt(2)");
    assert_exact(summary, "PD", 3, "r^6 - 6*r^5 + 4*r^4 + 24*r^3 - 14*r^2 - 36*r - 81", NULL);
}

/* The fold is at -(1 - b)^2/4, and the flips at 3 (1 - b)^2/4 and (1 - b)^2 + (1 + b)^2/4. At
 * b = -1 the multiplier is double, and the points of the cycle are rational, so not conjugate. */
TEST(decimals_and_fractions_mean_what_was_typed) {
    const json_t *summary =
        run_named("plane f=1-r*x^2+y g=b*x b=0.3 r=-0.1 x=2 y=0.6 range=-0.2,0.95 most=2");
    assert_exact(summary, "LP", 1, "400*r + 49", "-49/400");
    assert_exact(summary, "PD", 1, "400*r - 147", "147/400");
    assert_exact(summary, "PD", 2, "80*r - 73", "73/80");
    summary = run_named("plane f=1-r*x^2+y g=b*x b=1/3 r=0.2 x=1 y=0.3 range=0.1,0.5 most=1");
    assert_exact(summary, "PD", 1, "3*r - 1", "1/3");
    summary = run_named("plane f=1-r*x^2+y g=b*x b=-1 r=2 x=0.4 y=-0.4 range=2,4.1 most=2");
    assert_exact(summary, "PD", 2, "r - 4", "4");
}

TEST(branch_points_need_no_invariant_plane) {
    const json_t *summary =
        run_named("line f=x+(x-r^2-1/3)*(x-2*r) r=0.1 x=0.2 range=0,0.5 most=1");
    assert_exact(summary, "BP", 1, "3*r^2 - 6*r + 1", "(3 - sqrt(6))/3");
    summary = run_named("line f=x+(x-1)*(r-(x-1)^2) r=-0.5 x=1 range=-0.7,0.7 most=1");
    assert_exact(summary, "BP", 1, "r", "0");
}

/* The ring's double flip is at 3 - 2 m (1 - cos(4 pi/5)). */
TEST(delays_and_double_crossings) {
    assert_exact(run_named("line f=r*x*(1-x[t-2]) r=1.5 x=0.3 range=1.2,2 most=1"), "NS", 1,
                 "r^2 - r - 1", "(1 + sqrt(5))/2");
    const json_t *summary = run_named("ring");
    assert_int_equal(NUMBER_AT(only_point(summary, "PD", 1), "multiplicity"), 2);
    assert_exact(summary, "PD", 1, "20*r^2 - 110*r + 151", "(55 - sqrt(5))/20");
}

/* Hassell's map flips at (b/(b - 2))^b, and the other where x = 3/5. */
TEST(roots_powers_and_simple_exponentials) {
    assert_exact(run_named("line f=r*x/(1+x)^2.5 r=30 x=2.9 range=20,70 most=1"), "PD", 1,
                 "r^2 - 3125", "25*sqrt(5)");
    assert_exact(run_named("line f=r*sqrt(x)*(1-x)/sqrt(2) r=2 x=0.5 range=1,3 most=1"), "PD", 1,
                 "2*r^2 - 15", "sqrt(30)/2");
    const json_t *summary = run_named("line f=x*exp(r*(1-x)) r=1 x=1 range=1,2.6 most=2");
    assert_exact(summary, "PD", 1, "r - 2", "2");
    assert_none(only_point(summary, "PD", 2), "not rational");
}

/* Each flip agrees with a whole number to more digits than are ever computed. */
TEST(digits_alone_confirm_nothing) {
    const json_t *summary = run_named("line f=(r+1e-300^9)*x*(1-x) r=2 x=0.5 range=2,3.1 most=1");
    assert_none(only_point(summary, "PD", 1), "not confirmed");
    summary = run_named("line f=x*exp(r*(1-x))+1e-300 r=1 x=1 range=1,2.1 most=1");
    assert_none(only_point(summary, "PD", 1), "not rational");
}

TEST(crowded_points_keep_their_own_values) {
    const json_t *summary = run_named(
        "plane f=r*x*(1-x) g=(r+b)*y*(1-y) b=1e-9 r=2.5 x=0.6 y=0.6 range=2.5,3.1 most=1");
    assert_int_equal(COUNT_AT(summary, "special_points"), 2);
    assert_string_equal(TEXT_AT(summary, "special_points.0.exact"), "2999999999/1000000000");
    assert_string_equal(TEXT_AT(summary, "special_points.1.exact"), "3");
}

/* Cycles come in pairs under x -> -x. Those of period 4 are within the limits only by that. */
TEST(a_symmetric_map_has_one_value_for_both_cycles) {
    const json_t *summary = run_named("line f=r*x-x^3 r=1.5 x=0.7 range=0.5,2.29 most=4");
    size_t flips = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++) {
        const json_t *point = json_at(summary, "special_points.%zu", i);
        if (NUMBER_AT(point, "period") == 2) {
            assert_string_equal(TEXT_AT(point, "exact"), "sqrt(5)");
            flips++;
        }
        assert_true(json_is_null(json_at(point, "exact_reason")));
    }
    assert_int_equal(flips, 2);
}

/* The flip is at 3/pi. */
TEST(pi_is_not_rational) {
    const json_t *summary = run_named("line f=pi*r*x*(1-x) r=0.7 x=0.5 range=0.5,1 most=1");
    assert_none(only_point(summary, "PD", 1), "not rational");
}

/* Every flip but the last is at a number of far more digits than are ever computed. */
TEST(searches_in_vain_are_limited_but_easy_values_are_still_found) {
    const json_t *summary = run_named("vain");
    assert_int_equal(COUNT_AT(summary, "special_points"), 8);
    assert_none(json_at(summary, "special_points.0"), "not confirmed");
    assert_none(json_at(summary, "special_points.6"), "cut short");
    assert_string_equal(TEXT_AT(summary, "special_points.7.exact"), "8");
}

/* The polynomial has 110 digits in a coefficient, and the cycle's numbers have more. */
TEST(a_cycle_may_need_more_digits_than_its_parameter) {
    const json_t *point = only_point(run_named("paper"), "PD", 2);
    assert_true(json_is_null(json_at(point, "exact_reason")));
    assert_contains(TEXT_AT(point, "minimal_polynomial"), "*mu^9 ");
}

TEST(points_of_codimension_two_have_a_reason) {
    assert_none(only_point(run_named("curves"), "R2", 1), "codimension two");
}

RUN_TESTS(CASE(the_logistic_cascade_up_to_period_four), CASE(the_window_of_period_three),
          CASE(decimals_and_fractions_mean_what_was_typed),
          CASE(branch_points_need_no_invariant_plane), CASE(delays_and_double_crossings),
          CASE(roots_powers_and_simple_exponentials), CASE(digits_alone_confirm_nothing),
          CASE(crowded_points_keep_their_own_values),
          CASE(a_symmetric_map_has_one_value_for_both_cycles), CASE(pi_is_not_rational),
          CASE(searches_in_vain_are_limited_but_easy_values_are_still_found),
          CASE(a_cycle_may_need_more_digits_than_its_parameter),
          CASE(points_of_codimension_two_have_a_reason))
