/* Proofs for maps that are singular at 0, and over sides that span decades. */
#include "proof/complete/undecided.h"
#include "support/support.h"

static double reach(const json_t *summary, size_t box, const char *name) {
    return NUMBER_AT(summary, "completeness.undecided.%zu.box.%s.1", box, name);
}

/* Every undecided box is within 1e-9 of the axis of one of two variables. */
static void assert_only_slivers(const json_t *summary, const char *one, const char *other) {
    assert_false(is_proven(summary));
    assert_true(COUNT_AT(summary, "completeness.undecided") > 0);
    for (size_t k = 0; k < COUNT_AT(summary, "completeness.undecided"); k++) {
        assert_string_equal(TEXT_AT(summary, "completeness.undecided.%zu.code", k), "not_smooth");
        assert_true(reach(summary, k, one) < 1e-9 || reach(summary, k, other) < 1e-9);
    }
    assert_true(NUMBER_AT(summary, "completeness.boxes") < 1e6);
}

/* At (1, 0) a multiplier is 1 - r. Where x = y the Jacobian is [1.6 - r, -0.2; 0.15, 0.85]. */
TEST(a_ratio_leaves_only_a_corner) {
    const json_t *summary = run_named("a_ratio_leaves_only_a_corner");
    assert_only_slivers(summary, "x", "x");
    assert_only_slivers(summary, "y", "y");
    assert_points(summary, "r", POINTS({"PD", 2}, {"PD", 2.6 + 0.03 / 1.85}), 1e-12);
    assert_int_equal(COUNT_AT(summary, "completeness.stretches"), 4);
    assert_contains(TEXT_AT(summary, "completeness.statement"), "x ≥ 1e-9 or y ≥ 1e-9");
}

TEST(slivers_along_two_axes_are_not_joined) {
    const json_t *summary = run_named("slivers_along_two_axes_are_not_joined");
    assert_only_slivers(summary, "x", "y");
    assert_int_equal(COUNT_AT(summary, "completeness.stretches"), 2);
    assert_contains(TEXT_AT(summary, "completeness.statement"), "y ≥ 1e-9");
}

/* The second lies within the first, and is as thin as the third, which does not. */
TEST(the_words_leave_out_every_sliver) {
    undecided open = {.size = 3};
    undecided_add_sliver(&open, 1U, (interval[]){{0, 9e-5}, {0, 1}, {0, 0.1}});
    undecided_add_sliver(&open, 2U, (interval[]){{0, 9e-6}, {0, 9e-10}, {5, 5.1}});
    undecided_add_sliver(&open, 2U, (interval[]){{0.5, 0.6}, {0, 9e-10}, {9, 9.1}});
    text words = {0};
    assert_int_equal(undecided_describe_slivers(&open, (const char *[]){"x", "y"}, &words), 3);
    assert_string_equal(text_string(&words), "for x ≥ 1e-4 and y ≥ 1e-9");
    text_free(&words);
}

/* The fixed points are 0 and 3e-8. */
TEST(a_fixed_point_beside_the_sliver_is_found) {
    const json_t *summary = run_named("a_fixed_point_beside_the_sliver_is_found");
    assert_only_slivers(summary, "x", "x");
    const size_t last = COUNT_AT(summary, "fixed_points") - 1;
    assert_near(NUMBER_AT(summary, "fixed_points.%zu.state.x", last), 3e-8, 1e-20);
}

TEST(an_edge_without_cycles_leaves_no_sliver) {
    assert_true(is_proven(run_named("an_edge_without_cycles_leaves_no_sliver")));
}

/* The multipliers are exp(r) at 0 and 1 - r b at 1. */
TEST(a_fractional_power_in_a_growth_rate_is_proven_outright) {
    static const double powers[] = {0.7, 1.5};
    for (size_t k = 0; k < COUNT_OF(powers); k++) {
        const json_t *summary =
            run_named("a_fractional_power_in_a_growth_rate_is_proven_outright b=%g", powers[k]);
        assert_true(is_proven(summary));
        assert_points(summary, "r", POINTS({"PD", 2 / powers[k]}), 1e-12);
    }
    const json_t *summary =
        run_named("a_fractional_power_in_a_growth_rate_is_proven_outright_2 b=%g", 0.7);
    assert_true(is_proven(summary));
    assert_contains(TEXT_AT(summary, "completeness.statement"), "a source at (x = 0)");
    summary = run_named("a_fractional_power_in_a_growth_rate_is_proven_outright_3 b=%g", 0.7);
    assert_true(is_proven(summary));
    assert_points(summary, "b", POINTS({"PD", 2}), 1e-12);
}

/* With u = x^2.5 the branch is p = u^2 - u, and its multiplier is 1 + 2.5 u (1 - 2 u). */
TEST(the_threshold_and_the_fold_of_one_power_are_proven) {
    const json_t *summary = run_named("the_threshold_and_the_fold_of_one_power_are_proven");
    const double u = (1 + sqrt(7.4)) / 4;
    assert_true(is_proven(summary));
    assert_points(summary, "p", POINTS({"LP", -0.25}, {"PD", u * u - u}, {"BP", 0}), 1e-9);
}

/* At 0 these have the slope 1.5 by a product of roots, an infinite slope, and a jump in the rate.
 */
TEST(no_slope_is_invented_at_zero) {
    static const char *const maps[] = {
        "x: x/2 + x^0.5*x^0.5, y: y/2", "x: x*(0.5 - x^0.5), y: y/2 + x^0.5",
        "x: 'x*(0.5 - x^0.5 + if(x > 0, 2, 0))', y: y/2", "x: x*(0.5 + (x/(x + y))^0.5), y: y/2"};
    for (size_t k = 0; k < COUNT_OF(maps); k++)
        assert_false(is_proven(run_named("no_slope_is_invented_at_zero equations=%s", maps[k])));
}

/* The slope beside 0 is 2, or 0 jumps to 0.1 once p > 0.9. On the face x = 0 neither shows. */
TEST(a_corner_along_a_face_hides_no_instability) {
    static const char *const maps[] = {"if(x, 2*x, 0)", "2*x*(x and p > -1)",
                                       "x/2 + if(p > 0.9, if(x > 0, 0.1, 0), 0)"};
    for (size_t k = 0; k < COUNT_OF(maps); k++) {
        const json_t *summary =
            run_named("a_corner_along_a_face_hides_no_instability x=%s", maps[k]);
        assert_false(is_proven(summary));
        for (size_t i = 0; i < COUNT_AT(summary, "completeness.stretches"); i++)
            assert_true(k == 2 &&
                        NUMBER_AT(summary, "completeness.stretches.%zu.range.1", i) <= 0.9);
    }
}

/* A threshold lies near A = 1e-5. At K = 1e6 the multiplier is 1 - r + 2 A/K, to first order. */
TEST(bounds_over_decades_are_cut_in_ratios) {
    for (int lower = 0; lower < 2; lower++) {
        const json_t *summary =
            run_named("bounds_over_decades_are_cut_in_ratios lower=%g", 1e-9 * lower);
        assert_true(is_proven(summary));
        assert_points(summary, "r", POINTS({"PD", 2 + 2e-11}), 1e-12);
        assert_true(NUMBER_AT(summary, "completeness.boxes") < 1e4);
    }
}

/* It flips where log(p) is a multiple of pi: from -10 pi to 4 pi. */
TEST(a_log_range_is_cut_in_ratios) {
    const json_t *summary = run_named("a_log_range_is_cut_in_ratios");
    assert_true(is_proven(summary));
    assert_int_equal(COUNT_AT(summary, "special_points"), 15);
}

RUN_TESTS(CASE(a_ratio_leaves_only_a_corner), CASE(slivers_along_two_axes_are_not_joined),
          CASE(the_words_leave_out_every_sliver), CASE(a_fixed_point_beside_the_sliver_is_found),
          CASE(an_edge_without_cycles_leaves_no_sliver),
          CASE(a_fractional_power_in_a_growth_rate_is_proven_outright),
          CASE(the_threshold_and_the_fold_of_one_power_are_proven),
          CASE(no_slope_is_invented_at_zero), CASE(a_corner_along_a_face_hides_no_instability),
          CASE(bounds_over_decades_are_cut_in_ratios), CASE(a_log_range_is_cut_in_ratios))
