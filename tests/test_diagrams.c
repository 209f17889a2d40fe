/* Search, branch switching and cycles. */
#include "support/support.h"

static size_t count_found(const char *model, const char *parameters, const char *bounds,
                          int period) {
    return COUNT_AT(run_named("count_found model=%s parameters=%s bounds=%s period=%d", model,
                              parameters, bounds, period),
                    "fixed_points");
}

static void assert_found(const json_t *summary, size_t index, double x, const char *stability) {
    assert_near(NUMBER_AT(summary, "fixed_points.%zu.state.x", index), x, 1e-12 * fabs(x));
    assert_string_equal(TEXT_AT(summary, "fixed_points.%zu.stability", index), stability);
}

/* At r = 4 the cycles are the binary necklaces: (1/k) sum of mu(k/d) 2^d. */
TEST(every_cycle_is_found_once) {
    static const size_t necklaces[] = {2, 1, 2, 3, 6, 9, 18, 30};
    for (int k = 1; k <= 8; k++)
        assert_int_equal(count_found("logistic", "r: 4", "{x: [0, 1]}", k), necklaces[k - 1]);
    assert_int_equal(count_found("logistic", "r: 3", "{x: [0, 1]}", 2), 0);
    assert_int_equal(count_found("three_species", "", "{x: [0, 5], y: [0, 2], z: [0, 5]}", 1), 5);
}

TEST(points_without_a_derivative_are_singular) {
    const json_t *summary = run_named("points_without_a_derivative_are_singular");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 3);
    assert_found(summary, 0, 0, "singular");
    assert_found(summary, 1, 1 - 1.5 * 2.7 / (1.999 * 2.8), "sink");
    assert_found(summary, 2, 1, "singular");
    summary = run_named("points_without_a_derivative_are_singular_2");
    assert_found(summary, 0, 0.5, "singular");
}

TEST(awkward_fixed_points_are_told_apart) {
    const json_t *summary = run_named("awkward_fixed_points_are_told_apart");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 3);
    assert_found(summary, 1, 50, "source");
    summary = run_named("awkward_fixed_points_are_told_apart_2");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 1);
    assert_found(summary, 0, 0.5, "non-hyperbolic");
    assert_true(warned_with(run_named("awkward_fixed_points_are_told_apart_3"), "not_isolated"));
}

TEST(switching_leads_from_extinction_to_coexistence_in_any_units) {
    for (int power = -12; power <= 12; power += 6) {
        const json_t *summary = run_named(
            "switching_leads_from_extinction_to_coexistence_in_any_units power=%d", power);
        assert_int_equal(COUNT_AT(summary, "branches"), 3);
        assert_points(summary, "r", POINTS({"BP", 1}, {"BP", 3 / 2.2}, {"PD", 3}, {"NS", 2.5}),
                      1e-12);
    }
}

TEST(an_island_is_found) {
    const json_t *summary = run_named("an_island_is_found");
    assert_int_equal(COUNT_AT(summary, "branches"), 2);
    assert_points(summary, "p", POINTS({"LP", -0.1}, {"LP", 0.1}), 1e-13);
}

/* The 2-cycle (x, -x) has p = x^4 - x^2. */
TEST(a_subcritical_flip_is_followed_through_its_fold) {
    const json_t *summary = run_named("a_subcritical_flip_is_followed_through_its_fold");
    assert_points(summary, "p", POINTS({"PD", 0}, {"LP", -0.25}), 1e-13);
    assert_string_equal(TEXT_AT(only_point(summary, "PD", 1), "criticality"), "subcritical");
}

/* The logistic map with r = 3.3 - p^2 flips at both p = +-sqrt(0.3). */
TEST(a_bubble_is_one_branch) {
    const json_t *summary = run_named("a_bubble_is_one_branch");
    assert_points(summary, "p", POINTS({"PD", -sqrt(0.3)}, {"PD", sqrt(0.3)}), 1e-13);
    assert_int_equal(COUNT_AT(summary, "branches"), 2);
    assert_string_equal(TEXT_AT(summary, "branches.1.ends.1"), "joined");
}

TEST(a_cycle_is_continued_and_written_whole) {
    const json_t *summary = run_named("a_cycle_is_continued_and_written_whole");
    assert_points(summary, "r", POINTS({"LP", 1 + sqrt(8)}), 1e-13);
    const column r = read_column("out/branch-1-cycles.csv", "r"),
                 x = read_column("out/branch-1-cycles.csv", "x");
    assert_true((double)r.count == 3 * NUMBER_AT(summary, "branches.0.points"));
    for (size_t i = 0; i < r.count; i++)
        assert_near(x.values[i / 3 * 3 + (i + 1) % 3],
                    r.values[i] * x.values[i] * (1 - x.values[i]), 4e-15);
}

/* Flip j lies C/delta^j below the accumulation point; both constants are well known. */
TEST(the_cascade_reaches_period_4096_without_a_false_point) {
    const double accumulation = 3.569945671870945, delta = 4.669201609;
    const json_t *summary = run_named("the_cascade_reaches_period_4096_without_a_false_point");
    assert_int_equal(COUNT_AT(summary, "special_points"), 13);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_near(NUMBER_AT(only_point(summary, "PD", 2), "parameters.r"), 1 + sqrt(6), 1e-14);
    const double last = NUMBER_AT(only_point(summary, "PD", 4096), "parameters.r");
    const double before = NUMBER_AT(only_point(summary, "PD", 2048), "parameters.r");
    assert_near(last + (last - before) / (delta - 1), accumulation, 1e-12);
    assert_near(NUMBER_AT(only_point(summary, "PD", 1024), "feigenbaum_ratio"), delta, 1e-5);
}

/* The cycle (2 log(f/2), 0), (0, log(f/2)) has the multiplier 1 - log(f/2) along the axes. In
 * Kopel's duopoly, (1 - 1/m, 0), (0, 1 - 1/m) has (2 - m)^2. */
TEST(a_flip_at_a_branch_point_leads_to_single_year_classes) {
    for (int crowding = 1; crowding < 50; crowding *= 3) {
        const json_t *summary = run_named(
            "a_flip_at_a_branch_point_leads_to_single_year_classes crowding=%d", crowding);
        assert_near(NUMBER_AT(only_point(summary, "PD", 2), "parameters.f"), 2 * exp(2), 1e-11);
        assert_string_equal(TEXT_AT(only_point(summary, "PD", 1), "criticality"), "degenerate");
    }
    const json_t *summary = run_named("a_flip_at_a_branch_point_leads_to_single_year_classes_2");
    assert_near(NUMBER_AT(only_point(summary, "BP", 2), "parameters.m"), 3, 1e-12);
}

TEST(a_very_flat_branch_point_is_no_fold) {
    for (int power = 2; power <= 6; power++) {
        const json_t *summary = run_named("a_very_flat_branch_point_is_no_fold power=%d", power);
        assert_points(summary, "l", POINTS({"BP", 1}), 1e-13);
        assert_near(NUMBER_AT(summary, "special_points.0.state.x"), 0, 0);
        assert_int_equal(COUNT_AT(summary, "branches"), 2);
    }
}

TEST(a_cycle_through_the_seam_of_a_circle_is_listed_once) {
    assert_int_equal(
        COUNT_AT(run_named("a_cycle_through_the_seam_of_a_circle_is_listed_once"), "fixed_points"),
        2);
}

TEST(a_search_without_bounds_reaches_far) {
    const json_t *summary = run_named("a_search_without_bounds_reaches_far");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
    assert_near(NUMBER_AT(summary, "fixed_points.0.state.I"), 2e4 / 3, 1e-9);
    assert_true(warned_about(summary, "unbounded_search", "-10"));
}

/* On this 2-cycle of Beddington's map the host falls to 1e-27. The trace of the product of the two
 * Jacobians is formed here entry by entry, which loses nothing. */
TEST(a_population_that_crashes_keeps_its_multipliers) {
    const json_t *summary = run_named("a_population_that_crashes_keeps_its_multipliers");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    const char *cycles = "out/branch-2-cycles.csv", *rows = "out/branch-2.csv";
    const column a = read_column(rows, "a"), x = read_column(cycles, "x"),
                 y = read_column(cycles, "y");
    const column first = read_column(rows, "multiplier_1_re"),
                 second = read_column(rows, "multiplier_2_re");
    assert_near(a.values[a.count - 1], 0.5, 0);
    for (size_t row = 0; row < a.count; row++) {
        double j[2][4];
        for (size_t phase = 0; phase < 2; phase++) {
            const double host = x.values[2 * row + phase],
                         escape = exp(-a.values[row] * y.values[2 * row + phase]);
            const double growth = exp(2.3 * (1 - host)) * escape, attack = a.values[row] * host;
            vector_copy(4,
                        (const double[]){growth * (1 - 2.3 * host), -attack * growth, 1 - escape,
                                         attack * escape},
                        j[phase]);
        }
        assert_near(first.values[row] + second.values[row],
                    j[1][0] * j[0][0] + j[1][1] * j[0][2] + j[1][2] * j[0][1] + j[1][3] * j[0][3],
                    1e-9);
    }
}

/* At negative populations the exponential is huge, and a Newton step from there lands anywhere. */
TEST(a_leap_from_huge_terms_is_no_solution) {
    for (int tenths = 35; tenths < 50; tenths += 2) {
        const json_t *summary =
            run_named("a_leap_from_huge_terms_is_no_solution tenths=%d", tenths);
        assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
        assert_near(NUMBER_AT(summary, "fixed_points.0.state.x"), 0, 0);
        assert_near(NUMBER_AT(summary, "fixed_points.1.state.x"), 1, 1e-14);
    }
}

TEST(branches_that_pass_close_by_are_not_taken_for_each_other) {
    static const char *const factors[] = {"(u - 1 + a)*(u - 1.001)*(u - 1 - a)",
                                          "(u - 1 + a)*(u - 1.00001)*(u - 1 - a)",
                                          "(u - 1)*(a - (u - 1)^2)*(a - 1e-6 - (u - 1)^2)"};
    for (size_t i = 0; i < COUNT_OF(factors); i++)
        assert_int_equal(
            COUNT_AT(run_named("branches_that_pass_close_by_are_not_taken_for_each_other factor=%s",
                               factors[i]),
                     "branches"),
            3);
}

RUN_TESTS(CASE(every_cycle_is_found_once), CASE(points_without_a_derivative_are_singular),
          CASE(awkward_fixed_points_are_told_apart),
          CASE(switching_leads_from_extinction_to_coexistence_in_any_units),
          CASE(an_island_is_found), CASE(a_subcritical_flip_is_followed_through_its_fold),
          CASE(a_bubble_is_one_branch), CASE(a_cycle_is_continued_and_written_whole),
          CASE(the_cascade_reaches_period_4096_without_a_false_point),
          CASE(a_flip_at_a_branch_point_leads_to_single_year_classes),
          CASE(a_very_flat_branch_point_is_no_fold),
          CASE(a_cycle_through_the_seam_of_a_circle_is_listed_once),
          CASE(a_search_without_bounds_reaches_far),
          CASE(a_population_that_crashes_keeps_its_multipliers),
          CASE(a_leap_from_huge_terms_is_no_solution),
          CASE(branches_that_pass_close_by_are_not_taken_for_each_other))
