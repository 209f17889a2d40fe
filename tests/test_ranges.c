#include "support/support.h"

/* The multiplier of 0 is -1 where (log10(a) + 7)(log10(a) + 6.9)(log10(a) - 1) = 0. */
TEST(a_log_range_finds_points_at_its_small_end) {
    const json_t *summary = run_named("a_log_range_finds_points_at_its_small_end");
    const double wanted[] = {1e-7, pow(10, -6.9), 10};
    assert_int_equal(COUNT_AT(summary, "special_points"), COUNT_OF(wanted));
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_near(NUMBER_AT(summary, "special_points.%zu.parameters.a", i) / wanted[i], 1, 1e-10);
    assert_refused(named_text("a_log_range_finds_points_at_its_small_end_2"), "6:", "positive");
}

TEST(a_sweep_takes_ratios_or_a_list) {
    run_named("a_sweep_takes_ratios_or_a_list");
    column r = swept("r");
    assert_true(r.count == 4 && r.values[0] == 1e-3 && r.values[3] == 1);
    assert_near(r.values[1], 1e-2, 1e-17);
    run_named("a_sweep_takes_ratios_or_a_list_2");
    r = swept("r");
    const column period = swept("period");
    assert_true(r.count == 3 && r.values[0] == 2.8 && r.values[2] == 3.5);
    assert_true(period.values[0] == 1 && period.values[1] == 2 && period.values[2] == 4);
    assert_refused(named_text("a_sweep_takes_ratios_or_a_list_3"), "6:", "takes the place");
}

TEST(starts_and_bounds_follow_the_parameters) {
    run_named("starts_and_bounds_follow_the_parameters");
    const column k = read_column("out/sweep-states.csv", "K"),
                 n = read_column("out/sweep-states.csv", "N");
    assert_int_equal(k.count, 40);
    for (size_t i = 0; i < k.count; i++)
        assert_true(n.values[i] == k.values[i] / 4);
    const json_t *summary = run_named("starts_and_bounds_follow_the_parameters_2");
    assert_points(summary, "K", POINTS({"PD", 2}), 1e-12);
    assert_refused(named_text("starts_and_bounds_follow_the_parameters_3"),
                   "2:", "no finite value");
}

TEST(each_spelling_of_a_model_gives_the_same_flip) {
    const char *const spellings[] = {
        named_text("with_equals_signs"),
        named_text("as_lists"),
        named_text("as_a_block_of_text"),
        named_text("brackets_first"),
        named_text("braces_first"),
        named_text("all_in_brackets"),
        "model: {parameters: {r: 2}, equations: {x: if(x < 9, r*x*(1 - x), 0)}}"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        assert_points(run_named("in_a_fence spelling=%s", spellings[i]), "r", POINTS({"PD", 3}),
                      1e-12);
}

TEST(a_line_that_is_refused_is_shown_as_it_should_be) {
    assert_refused(named_text("a_line_that_is_refused_is_shown_as_it_should_be"),
                   "6:", "write [1, 3]");
    assert_refused(named_text("a_line_that_is_refused_is_shown_as_it_should_be_2"),
                   "6:", "'points: 201'");
    assert_refused(named_text("a_line_that_is_refused_is_shown_as_it_should_be_3"),
                   "4:", "'b: 0.3'");
    assert_refused(named_text("a_line_that_is_refused_is_shown_as_it_should_be_4"),
                   "4:", "the old x or the new");
}

TEST(a_forced_orbit_has_the_steps_between) {
    run_named("a_forced_orbit_has_the_steps_between");
    static const double wanted[] = {0, 1, 3, 6, 7, 9, 12};
    const column x = read_column("out/orbit.csv", "x"), step = read_column("out/orbit.csv", "step"),
                 phase = read_column("out/orbit.csv", "phase");
    assert_int_equal(x.count, COUNT_OF(wanted));
    for (size_t i = 0; i < x.count; i++)
        assert_true(x.values[i] == wanted[i] && 3 * step.values[i] + phase.values[i] == (double)i);
}

TEST(a_thin_search_says_so) {
    assert_true(warned_with(run_named("a_thin_search_says_so"), "search_thin"));
}

RUN_TESTS(CASE(a_log_range_finds_points_at_its_small_end), CASE(a_sweep_takes_ratios_or_a_list),
          CASE(starts_and_bounds_follow_the_parameters),
          CASE(each_spelling_of_a_model_gives_the_same_flip),
          CASE(a_line_that_is_refused_is_shown_as_it_should_be),
          CASE(a_forced_orbit_has_the_steps_between), CASE(a_thin_search_says_so))
