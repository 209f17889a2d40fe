/* Starts that are far off or misleading, and searches that could list too much or too little. */
#include "support/support.h"

TEST(a_solution_far_from_the_start_is_reached) {
    for (int power = 2; power <= 14; power += 6) {
        run_named("a_solution_far_from_the_start_is_reached power=%d", power);
        assert_near(read_column("out/branch-1.csv", "x").values[0] / pow(10, power), 1, 1e-14);
        assert_near(read_column("out/branch-1.csv", "y").values[0] / pow(10, power), -2, 1e-14);
    }
}

/* At r = 2.9 the orbit is chaotic, and only its mean is K. */
TEST(a_founding_population_leads_to_its_capacity) {
    for (int chaotic = 0; chaotic < 2; chaotic++) {
        const json_t *summary =
            run_named("a_founding_population_leads_to_its_capacity r=%s", chaotic ? "2.9" : "1.5");
        assert_points(summary, "r", POINTS({"PD", 2}), 1e-13);
        assert_int_equal(COUNT_AT(summary, "branches"), 2);
        assert_true(warned_about(summary, "start_extinct", "x = 0"));
    }
}

TEST(a_population_that_dies_out_has_one_branch) {
    const json_t *summary = run_named("a_population_that_dies_out_has_one_branch");
    assert_int_equal(COUNT_AT(summary, "branches"), 1);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

/* The branch through (0.31, -0.29) meets t = 0 where 2a - 4b + J = 0. At t = pi/2, x is 0 by
 * chance.
 */
TEST(a_zero_in_the_start_is_no_invariant_plane) {
    const json_t *summary = run_named("a_zero_in_the_start_is_no_invariant_plane");
    assert_near(NUMBER_AT(only_point(summary, "BP", 1), "parameters.J"), 0.96, 1e-11);
}

TEST(overflow_underflow_and_poles_are_no_fixed_points) {
    for (uint64_t trial = 0; trial < 4; trial++)
        assert_int_equal(
            COUNT_AT(run_named("overflow_underflow_and_poles_are_no_fixed_points r=%g bounds=%s",
                               random_in(7, trial, 0.5, 3),
                               trial % 2 ? "bounds: {x: [-1000, 1000]}" : ""),
                     "fixed_points"),
            2);
    static const struct {
        const char *x, *bounds;
    } single[] = {{"x + (1 - x)*exp(-x^2)", "[-1000, 1000]"}, {"2*tan(x)", "[-pi/2, pi/2]"}};
    for (size_t i = 0; i < COUNT_OF(single); i++) {
        const json_t *summary =
            run_named("overflow_underflow_and_poles_are_no_fixed_points_2 x=%s bounds=%s",
                      single[i].x, single[i].bounds);
        assert_int_equal(COUNT_AT(summary, "fixed_points"), 1);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    }
}

static bool locks_onto_seven(double r) {
    double x = 0.4, y = 0.3, mark = 0;
    for (int step = 0; step < 700000; step++) {
        mark = step == 700000 - 7 ? x : mark;
        const double prey = r * x * (1 - x) - 2 * x * y;
        y = 0.2 * y + 3 * x * y;
        x = prey;
    }
    return fabs(x - mark) < 1e-13;
}

/* A plain orbit has period 7 just inside each fold, and not just outside. */
TEST(a_narrow_window_is_found_between_the_searched_values) {
    const json_t *summary = run_named("a_narrow_window_is_found_between_the_searched_values");
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.0"), "closed");
    const double first = NUMBER_AT(summary, "special_points.0.parameters.r"),
                 last = NUMBER_AT(summary, "special_points.1.parameters.r");
    assert_true(locks_onto_seven(first + 1e-6) && !locks_onto_seven(first - 1e-6));
    assert_true(locks_onto_seven(last - 1e-6) && !locks_onto_seven(last + 1e-6));
}

TEST(a_narrow_spike_is_seen_among_many_variables) {
    const char *idle = "", *start = "0";
    for (int i = 1; i < 20; i++) {
        idle = named_text("a_narrow_spike_is_seen_among_many_variables idle=%s i=%d", idle, i);
        start = arena_format(test_memory(), "%s, 0", start);
    }
    const double half = 1e-4 * sqrt(0.2);
    assert_points(
        run_named("a_narrow_spike_is_seen_among_many_variables_2 idle=%s start=%s", idle, start),
        "p", POINTS({"PD", 1.2345 - half}, {"PD", 1.2345 + half}), 1e-13);
}

/* Henon's area-preserving map has a centre for -1 < a < 3. Its 3-cycles have one too at a = 1.1. */
TEST(a_search_calls_a_centre_non_hyperbolic) {
    for (int period = 1; period <= 3; period += 2) {
        const json_t *summary =
            run_named("a_search_calls_a_centre_non_hyperbolic period=%d", period);
        assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
        const char *both =
            arena_format(test_memory(), "%s %s", TEXT_AT(summary, "fixed_points.0.stability"),
                         TEXT_AT(summary, "fixed_points.1.stability"));
        assert_contains(both, "saddle");
        assert_contains(both, "non-hyperbolic");
    }
}

/* Births are so slow that the orbit stays near I = 0 for thousands of steps. */
TEST(a_slow_epidemic_leads_to_its_endemic_state) {
    run_named("a_slow_epidemic_leads_to_its_endemic_state");
    assert_near(read_column("out/branch-2.csv", "S").values[0], 0.2 / 0.3, 1e-14);
}

TEST(a_triple_root_is_one_fixed_point) {
    assert_int_equal(COUNT_AT(run_named("a_triple_root_is_one_fixed_point"), "fixed_points"), 1);
}

/* Henon's 3-cycles pass through its centre at a = 5/4, and its 4-cycles are born from it at a = 0.
 */
TEST(a_resonance_of_an_area_preserving_map_is_no_special_point) {
    const json_t *summary = run_named("area_preserving upper=2 period=3");
    assert_points(summary, "a", POINTS({"LP", 1}, {"PD", 1.25}), 1e-13);
    assert_int_equal(COUNT_AT(summary, "branches"), 1);
    summary = run_named("area_preserving upper=0.2 period=4");
    assert_int_equal(COUNT_AT(summary, "special_points"), 0);
    assert_int_equal(COUNT_AT(summary, "branches"), 2);
}

RUN_TESTS(CASE(a_slow_epidemic_leads_to_its_endemic_state), CASE(a_triple_root_is_one_fixed_point),
          CASE(a_resonance_of_an_area_preserving_map_is_no_special_point),
          CASE(a_solution_far_from_the_start_is_reached),
          CASE(a_founding_population_leads_to_its_capacity),
          CASE(a_population_that_dies_out_has_one_branch),
          CASE(a_zero_in_the_start_is_no_invariant_plane),
          CASE(overflow_underflow_and_poles_are_no_fixed_points),
          CASE(a_narrow_window_is_found_between_the_searched_values),
          CASE(a_narrow_spike_is_seen_among_many_variables),
          CASE(a_search_calls_a_centre_non_hyperbolic))
