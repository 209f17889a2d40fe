/* Conditions for stability, and thresholds, against closed forms and polynomials of known roots. */
#include "support/support.h"

#include <math.h>

/* Far above the rounding of these formulas, whose terms are of order 1 to 1000. */
static const double VANISHED = 1e-9;

static json_t *values_of(const char *first, double a, const char *second, double b) {
    return json_pack("{sfsf}", first, a, second, b);
}

/* The point whose first variable has this value, which is put among the values. */
static const json_t *point_at(const json_t *summary, json_t *values, double x) {
    const json_t *found = NULL;
    for (size_t k = 0; k < COUNT_AT(summary, "symbolic.fixed_points"); k++) {
        const json_t *point = json_at(summary, "symbolic.fixed_points.%zu", k);
        json_object_set_new(values, "x", json_real(x));
        bool gives = fabs(formula_value(TEXT_AT(point, "state.x"), values) - x) < VANISHED;
        for (size_t i = 0; i < COUNT_AT(point, "equations"); i++)
            gives &= fabs(formula_value(TEXT_AT(point, "equations.%zu", i), values)) < VANISHED;
        found = gives ? point : found;
    }
    assert_false(warned_with(summary, "check_failed"));
    assert_non_null(found);
    return found;
}

/* The types of the thresholds that hold, or with no values, of all. */
static const char *types_at(const json_t *point, json_t *values) {
    const char *types = "";
    for (size_t k = 0; k < COUNT_AT(point, "thresholds"); k++) {
        const json_t *one = json_at(point, "thresholds.%zu", k);
        if (!values || (fabs(formula_value(TEXT_AT(one, "equation"), values)) < VANISHED &&
                        formulas_positive(json_at(one, "provided"), values)))
            types = arena_format(test_memory(), "%s%s", types, TEXT_AT(one, "type"));
    }
    return types;
}

/* The point is found at `near`, where it differs from all others, and judged at `r`. */
static void assert_line(const char *map, double near, double x_near, double r, double x,
                        const char *types) {
    json_t *values = values_of("r", near, "b", 3);
    const json_t *point = point_at(run_named("line x=%s", map), values, x_near);
    json_object_set_new(values, "r", json_real(r));
    json_object_set_new(values, "x", json_real(x));
    assert_string_equal(types_at(point, values), types);
    json_decref(values);
}

TEST(a_fold_is_told_from_a_branch_point) {
    assert_line("x+r-b-x^2", 4, 1, 3, 0, "LP");
    assert_line("r*x*(1-x)", 2, 0.5, 1, 0, "BP");
    assert_line("r*x-x^3", 2, 1, 1, 0, "BP");
    /* One pair of points, x = 1 +- sqrt(r - 1), both folds and meets the origin. */
    assert_line("x+x*(r-1-(x-1)^2)", 5, -1, 1, 1, "LP");
    assert_line("x+x*(r-1-(x-1)^2)", 5, -1, 2, 0, "BP");
    assert_line("x+x*(r-1-(x-1)^2)", 5, 3, 2, 2, "");
}

TEST(points_without_a_closed_form_have_both_too) {
    assert_line("x+r+b*x-x^3", 18, 3, 2, -1, "LP");
    assert_line("x+x*(r-2+b*x-x^3)", 20, 3, 4, -1, "LP");
    assert_line("x+x*(r-2+b*x-x^3)", 20, 3, 2, 0, "BP");
}

TEST(a_flip_belongs_to_one_root_alone) {
    const json_t *summary = run_named("henon");
    for (int sign = -1; sign <= 1; sign += 2)
        for (int k = 0; k < 2; k++) {
            const double b = k ? 1.6 : 0.3, a = 0.75 * (1 - b) * (1 - b);
            json_t *values = values_of("a", a, "b", b);
            const json_t *point = point_at(summary, values, (b - 1 + sign * 2 * (1 - b)) / (2 * a));
            assert_string_equal(types_at(point, values), sign > 0 ? "PD" : "");
            /* With a and b positive there is neither a fold nor a complex pair. */
            assert_string_equal(types_at(point, NULL), "PD");
            json_decref(values);
        }
}

TEST(powers_and_logarithms_are_solved_for_the_parameter) {
    const char *maps[] = {"r*x/(1+x)^b", "r*x*exp(-x)", "x*r^2/(1+x^2)-x"};
    const double states[] = {cbrt(2) - 1, log(2), 1}, flips[] = {27, exp(2), 2};
    json_t *values = values_of("r", 2, "b", 3);
    for (size_t k = 0; k < COUNT_OF(maps); k++) {
        const json_t *point = point_at(run_named("line x=%s", maps[k]), values, states[k]);
        assert_string_equal(types_at(point, NULL), "BPPD");
        assert_int_equal(COUNT_AT(point, "thresholds.1.solutions"), 1);
        assert_near(formula_value(TEXT_AT(point, "thresholds.1.solutions.0"), values), flips[k],
                    VANISHED);
    }
    json_decref(values);
}

TEST(what_the_signs_decide_is_left_out) {
    json_t *values = values_of("r", 4, "b", 3);
    const json_t *point = point_at(run_named("line x=r*x/(1+b*x)"), values, 1);
    assert_string_equal(types_at(point, NULL), "BP");
    assert_int_equal(COUNT_AT(point, "stable"), 1);
    assert_string_equal(TEXT_AT(point, "stable.0"), "r - 1");
    assert_string_equal(TEXT_AT(point, "feasible.0"), "r - 1");
    assert_string_equal(types_at(point_at(run_named("across_zero lower=0.1"), values, 0), NULL),
                        "BP");
    assert_string_equal(types_at(point_at(run_named("across_zero lower=-2"), values, 0), NULL),
                        "BPPD");
    json_decref(values);
}

/* Nicholson and Bailey's point is never stable, and their formulas are 0/0 at R = 1. */
TEST(no_threshold_lies_where_the_point_has_no_value) {
    const json_t *summary = run_named("parasitoid");
    assert_false(warned_with(summary, "check_failed"));
    assert_string_equal(types_at(json_at(summary, "symbolic.fixed_points.1"), NULL), "");
    assert_string_equal(TEXT_AT(summary, "symbolic.fixed_points.1.stable.0"), "-1");
    assert_false(warned_with(run_named("mutualists"), "check_failed"));
    /* Its equation x^2 exp(-x) = 1/r keeps the point from the origin. */
    assert_string_equal(
        types_at(json_at(run_named("line x=x+x*(r*x^2*exp(-x)-1)"), "symbolic.fixed_points.1"),
                 NULL),
        "LPPD");
    /* The multiplier is b, and the point r^(1/(1 - b)). */
    assert_string_equal(
        types_at(json_at(run_named("line x=r*x^b"), "symbolic.fixed_points.1"), NULL), "");
}

/* Sets c0, c1, ... to the coefficients of (L^2 - sum L + product) times n - 2 random real factors,
 * and returns the largest size of their roots. */
static double set_polynomial(json_t *values, size_t n, uint64_t seed, double sum, double product) {
    double c[6] = {product, -sum, 1}, largest = 0;
    for (size_t m = 2; m < n; m++) {
        const double root = random_in(seed, m, -1.3, 1.3);
        largest = fmax(largest, fabs(root));
        for (size_t k = m + 2; k-- > 0;)
            c[k] = (k ? c[k - 1] : 0) - root * c[k];
    }
    for (size_t k = 0; k < 5; k++)
        json_object_set_new(values, arena_format(test_memory(), "c%zu", k), json_real(c[k]));
    return largest;
}

TEST(polynomials_up_to_the_fifth_degree_are_judged_by_their_roots) {
    const char *sums[] = {"-c1*x(t)-c0*x(t-1)", "-c2*x(t)-c1*x(t-1)-c0*x(t-2)",
                          "-c3*x(t)-c2*x(t-1)-c1*x(t-2)-c0*x(t-3)",
                          "-c4*x(t)-c3*x(t-1)-c2*x(t-2)-c1*x(t-3)-c0*x(t-4)"};
    json_t *values = json_object();
    for (size_t n = 2; n <= 5; n++) {
        const json_t *point =
            json_at(run_named("recurrence sum=%s", sums[n - 2]), "symbolic.fixed_points.0");
        for (uint64_t seed = 0; seed < trial_count(40); seed++) {
            const double sum = random_in(seed, 0, -3, 3), product = random_in(seed, 1, -1.2, 1.4);
            const double gap = sum * sum - 4 * product;
            const double size = gap < 0 ? sqrt(product) : (fabs(sum) + sqrt(gap)) / 2;
            const double others = set_polynomial(values, n, seed, sum, product);
            assert_int_equal(formulas_positive(json_at(point, "stable"), values),
                             fmax(size, others) < 1);
            set_polynomial(values, n, seed, sum, 1);
            assert_string_equal(types_at(point, values), fabs(sum) < 2 ? "NS" : "");
        }
    }
    json_decref(values);
}

/* The multipliers are the fourth roots of 2 - r. */
TEST(several_pairs_may_cross_at_once) {
    const json_t *point = json_at(run_named("lone_delay"), "symbolic.fixed_points.1");
    for (int r = 1; r <= 3; r += 2) {
        json_t *values = values_of("r", r, "b", 0);
        assert_string_equal(types_at(point, values), r == 1 ? "BPPDNS" : "NS");
        json_decref(values);
    }
}

/* At x = y = z the multipliers are -2x, and -9ex twice. */
TEST(a_repeated_factor_is_found_beside_a_root) {
    json_t *values = values_of("c", 0.11, "e", 1 / 0.9);
    const json_t *point = point_at(run_named("ring"), values, 0.1);
    assert_contains(TEXT_AT(point, "characteristic_polynomial"), ")^2");
    assert_string_equal(types_at(point, values), "PD");
    assert_string_equal(types_at(point, NULL), "PDPD");
    json_decref(values);
}

TEST(the_check_keeps_true_thresholds) {
    json_t *values = values_of("r", 2, "b", 0);
    assert_string_equal(types_at(json_at(run_named("duffing"), "symbolic.fixed_points.0"), values),
                        "BP");
    assert_false(warned_with(run_named("competitors"), "check_failed"));
    assert_false(warned_with(run_named("interference"), "check_failed"));
    json_decref(values);
}

/* May and Leonard's cycle. With equal rates r, a = d = f = 1.6 and b = c = g = 0.2, the multipliers
 * are 1 - r and 1 - 5 r (0.1 +- 0.7 sqrt(3) i)/14. That pair leaves the circle at r = 14/37. */
TEST(long_conditions_are_written_in_the_coefficients) {
    const json_t *summary = run_named("three_competitors");
    const json_t *point = json_at(summary, "symbolic.fixed_points.7");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    for (int side = -1; side <= 1; side++) {
        const double r = 14.0 / 37 + 0.01 * side;
        json_t *values = json_pack("{sfsfsfsfsfsfsfsfsf}", "r", r, "s", r, "q", r, "a", 1.6, "d",
                                   1.6, "f", 1.6, "b", 0.2, "c", 0.2, "g", 0.2);
        assert_string_equal(types_at(point, values), side ? "" : "NS");
        if (side)
            assert_int_equal(formulas_positive(json_at(point, "stable"), values), side < 0);
        json_decref(values);
    }
}

RUN_TESTS(CASE(long_conditions_are_written_in_the_coefficients),
          CASE(the_check_keeps_true_thresholds), CASE(a_fold_is_told_from_a_branch_point),
          CASE(points_without_a_closed_form_have_both_too), CASE(a_flip_belongs_to_one_root_alone),
          CASE(powers_and_logarithms_are_solved_for_the_parameter),
          CASE(what_the_signs_decide_is_left_out),
          CASE(no_threshold_lies_where_the_point_has_no_value),
          CASE(polynomials_up_to_the_fifth_degree_are_judged_by_their_roots),
          CASE(several_pairs_may_cross_at_once), CASE(a_repeated_factor_is_found_beside_a_root))
