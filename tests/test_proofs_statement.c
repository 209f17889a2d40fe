/* The statement of a proof claims what the enclosures show, and no more. */
#include "support/support.h"

#include "proof/complete/digits.h"

static const char *statement_of(const json_t *summary) {
    return TEXT_AT(summary, "completeness.statement");
}

static double limit_at(const json_t *summary, size_t stretch, int side) {
    return NUMBER_AT(summary, "completeness.stretches.%zu.range.%d", stretch, side);
}

static const json_t *fixed_points_of(const char *equations, const char *bounds) {
    return run_named("fixed_points_of equations=%s bounds=%s", equations, bounds);
}

static void assert_shared(double lower, double upper, const char *expected) {
    number_text shared;
    assert_true(digits_shared((interval){lower, upper}, 6, 1e-10, &shared));
    assert_string_equal(shared.text, expected);
}

TEST(digits_are_those_of_the_whole_enclosure) {
    assert_shared(1.2345671, 1.2345672, "1.23457");
    assert_shared(0.35156249, 0.35156251, "0.3515625");
    assert_shared(-1e-18, 7e-18, "0");
    number_text shared;
    assert_false(digits_shared((interval){0.9999, 1.0003}, 6, 1e-10, &shared));
    assert_false(digits_shared((interval){-1e-4, 3e-4}, 6, 1e-10, &shared));
    assert_string_equal(digits_above(0.12341, 4).text, "0.1235");
    assert_string_equal(digits_below(0.99999, 4).text, "0.9999");
    assert_string_equal(digits_below(-0.12341, 4).text, "-0.1235");
    assert_string_equal(digits_above(2, 4).text, "2");
    /* The double is above one tenth. */
    assert_string_equal(digits_above(0.1, 4).text, "0.1001");
}

/* The fixed point is c, and is outside the bounds where b > 0.1. Its multiplier is -0.5 - 0.6 b. */
TEST(a_stretch_is_searched_where_it_leaves_the_bounds) {
    static const char *const origins[] = {"start", "all"};
    const double unstable = 1e-4 * sqrt(log(1.2));
    for (size_t k = 0; k < COUNT_OF(origins); k++) {
        const json_t *summary =
            run_named("a_stretch_is_searched_where_it_leaves_the_bounds from=%s", origins[k]);
        assert_true(COUNT_AT(summary, "completeness.stretches") > 0);
        for (size_t i = 0; i < COUNT_AT(summary, "completeness.stretches"); i++)
            if (NUMBER_AT(summary, "completeness.stretches.%zu.unstable_multipliers", i) == 0)
                assert_true(limit_at(summary, i, 1) < 0.4137 - unstable + 1e-12 ||
                            limit_at(summary, i, 0) > 0.4137 + unstable - 1e-12);
    }
}

TEST(a_branch_along_an_edge_is_proven) {
    const json_t *summary = run_named("a_branch_along_an_edge_is_proven");
    assert_true(is_proven(summary));
    assert_contains(statement_of(summary),
                    "asymptotically stable for 0.1 ≤ r < 2, and then a source for 2 < r ≤ 2.7.");
}

TEST(a_point_just_outside_the_bounds_is_not_counted) {
    const json_t *summary = fixed_points_of("x: 0.5*x + 0.5 + 1e-17", "x: [0, 1]");
    assert_false(is_proven(summary));
    assert_string_equal(TEXT_AT(summary, "completeness.undecided.0.code"), "on_edge");
    assert_null(strstr(statement_of(summary), "exactly"));
}

TEST(a_point_exactly_on_an_edge_is_counted) {
    assert_contains(statement_of(fixed_points_of("x: x*exp(r*(1 - x))", "x: [0, 1]")),
                    "exactly 2 fixed points with 0 ≤ x ≤ 1: a source at (x = 0) and a source at "
                    "(x = 1).");
    /* Neither axis is invariant. */
    assert_contains(
        statement_of(fixed_points_of("x: r*y*exp(-y), y: 0.7*x", "x: [0, 9], y: [0, 9]")),
        "exactly 2 fixed points");
    /* Neither the edge nor the parameters are doubles. */
    assert_true(is_proven(fixed_points_of("x: x*exp(1.3*(1 - x/0.3))", "x: [0, 0.3]")));
    assert_true(is_proven(fixed_points_of("x: 1.1*x/(1 + 0.1*x)", "x: [0, 1]")));
    assert_true(is_proven(fixed_points_of("S: 0.9*S + 0.1 - 0.5*S*I + 0.2*I, I: 0.7*I + 0.5*S*I",
                                          "S: [0, 1], I: [0, 1]")));
    /* Only x has a short decimal. */
    assert_contains(
        statement_of(fixed_points_of("x: x + 0.1*y*(1 - x), y: cos(y)", "x: [0, 1], y: [0, 1]")),
        "a sink at (x = 1, y = 0.739085)");
}

/* The fold is at x = 0 and r = 0. */
TEST(an_exact_zero_is_printed_as_zero) {
    const json_t *summary = run_named("an_exact_zero_is_printed_as_zero");
    assert_contains(statement_of(summary), "except at a fold at r = 0 (x = 0).");
    assert_contains(statement_of(summary), "asymptotically stable for 0 < r ≤ 0.7");
    summary = run_named("an_exact_zero_is_printed_as_zero_2");
    assert_contains(statement_of(summary), "a branch point at r = 1 (x = 0).");
}

/* The fixed points are 1.0002, 0.0002 and 2e-18, which rounding hides. */
TEST(a_wide_enclosure_is_printed_with_its_error) {
    static const char *const maps[][2] = {
        {"x: 0.5*((x + 1e12) - 1e12) + 0.5001", "x: [0, 2]"},
        {"x: 0.5*((x + 1e12) - 1e12) + 0.0001", "x: [-1, 2]"},
        {"x: 0.5*(x + 0.1) - 0.05 + 1e-18", "x: [-1e-15, 1e-15]"}};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        assert_contains(statement_of(fixed_points_of(maps[i][0], maps[i][1])), " ± ");
}

TEST(an_angle_is_printed_inside_its_bounds) {
    const json_t *summary = run_named("an_angle_is_printed_inside_its_bounds");
    assert_contains(statement_of(summary), "-1 ≤ x ≤ 1: a sink at (x = -0.5).");
}

/* The two branches miss each other, and fold at r = ±2 sqrt(1e-17). */
TEST(a_narrow_fold_is_not_called_a_branch_point) {
    const json_t *summary = run_named("a_narrow_fold_is_not_called_a_branch_point");
    assert_contains(statement_of(summary), "a fold at r = 6.32455532e-09");
    assert_null(strstr(statement_of(summary), "branch point"));
}

/* The multipliers on the origin are r and r - 1e-11. */
TEST(the_ends_of_a_short_stretch_are_told_apart) {
    const json_t *summary = run_named("the_ends_of_a_short_stretch_are_told_apart");
    assert_contains(statement_of(summary), "a saddle for 1 < r < 1.00000000001");
}

TEST(no_solution_is_claimed_where_the_map_has_no_value) {
    const json_t *summary =
        fixed_points_of("x: r*x*(1 - x) - x*y/(x + y), y: 2*x*y/(x + y)", "x: [0, 2], y: [0, 2]");
    assert_false(is_proven(summary));
    for (size_t i = 0; i < COUNT_AT(summary, "completeness.undecided"); i++)
        assert_string_equal(TEXT_AT(summary, "completeness.undecided.%zu.code", i), "not_smooth");
}

/* The multiplier is 0.75 for p < 0 and 0.25 for p > 0. */
TEST(a_stretch_runs_up_to_an_undecided_box) {
    const json_t *summary = run_named("a_stretch_runs_up_to_an_undecided_box");
    assert_int_equal(COUNT_AT(summary, "completeness.stretches"), 2);
    assert_true(limit_at(summary, 0, 0) == -1 && limit_at(summary, 1, 1) == 1);
    assert_true(limit_at(summary, 0, 1) < 0 && limit_at(summary, 0, 1) > -1e-3);
    assert_true(limit_at(summary, 1, 0) > 0 && limit_at(summary, 1, 0) < 1e-3);
}

/* The multiplier -1 + (p - 0.3)^2 touches the unit circle, on a smooth branch. */
TEST(a_stretch_runs_up_to_a_degenerate_point) {
    const json_t *summary = run_named("a_stretch_runs_up_to_a_degenerate_point");
    assert_false(is_proven(summary));
    assert_int_equal(COUNT_AT(summary, "completeness.stretches"), 2);
    assert_true(limit_at(summary, 0, 1) < 0.3 && limit_at(summary, 0, 1) > 0.3 - 1e-5);
    assert_true(limit_at(summary, 1, 0) > 0.3 && limit_at(summary, 1, 0) < 0.3 + 1e-5);
}

/* The pitchfork at r = 1 is off the axes. Its outer branches are stable up to r = 2. */
TEST(a_gap_in_a_branch_is_far_smaller_than_a_step) {
    const json_t *summary = run_named("a_gap_in_a_branch_is_far_smaller_than_a_step");
    assert_int_equal(COUNT_AT(summary, "completeness.stretches"), 6);
    assert_near(NUMBER_AT(summary, "completeness.undecided.0.box.r.0"), 1, 1e-4);
    assert_near(NUMBER_AT(summary, "completeness.undecided.0.box.r.1"), 1, 1e-4);
}

/* x = 2 + sin(log p) has the multiplier 1 - x, so it flips where log p is a multiple of pi. */
TEST(a_branch_over_many_decades_is_one_curve) {
    const json_t *summary = run_named("a_branch_over_many_decades_is_one_curve");
    assert_true(is_proven(summary));
    assert_contains(statement_of(summary), "a source for 1 < p < 23.14069263");
}

TEST(a_loop_has_two_stretches) {
    const json_t *summary = run_named("a_loop_has_two_stretches");
    assert_int_equal(COUNT_AT(summary, "completeness.stretches"), 2);
    assert_contains(statement_of(summary), "asymptotically stable for -0.5 < p < 0.5");
    assert_contains(statement_of(summary), "a source for -0.5 < p < 0.5");
}

TEST(a_cascade_is_not_called_complete) {
    const json_t *summary = run_named("a_cascade_is_not_called_complete");
    assert_contains(statement_of(summary), "except at a flip at r = 3 (x = 0.666667).");
    assert_contains(statement_of(summary), "does not cover the listed branches of other periods");
    assert_contains(get_file("out/report.html"), "branches of fixed points is proven complete");
}

RUN_TESTS(CASE(a_cascade_is_not_called_complete), CASE(digits_are_those_of_the_whole_enclosure),
          CASE(a_stretch_is_searched_where_it_leaves_the_bounds),
          CASE(a_branch_along_an_edge_is_proven), CASE(a_wide_enclosure_is_printed_with_its_error),
          CASE(an_angle_is_printed_inside_its_bounds),
          CASE(a_narrow_fold_is_not_called_a_branch_point),
          CASE(a_point_just_outside_the_bounds_is_not_counted),
          CASE(a_point_exactly_on_an_edge_is_counted), CASE(an_exact_zero_is_printed_as_zero),
          CASE(the_ends_of_a_short_stretch_are_told_apart),
          CASE(no_solution_is_claimed_where_the_map_has_no_value),
          CASE(a_stretch_runs_up_to_an_undecided_box),
          CASE(a_stretch_runs_up_to_a_degenerate_point),
          CASE(a_gap_in_a_branch_is_far_smaller_than_a_step),
          CASE(a_branch_over_many_decades_is_one_curve), CASE(a_loop_has_two_stretches))
