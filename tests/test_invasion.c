/* Invasion rates, against closed forms. */
#include "support/support.h"

#define RATE(summary, name) NUMBER_AT(summary, "orbit.invasion.%s", name)
/* On a cycle; the residents are within 1e-7 of it at worst, and far closer here. */
#define ON_CYCLE 1e-9

static size_t absent_count(const json_t *summary) {
    return json_object_size(json_object_get(json_at(summary, "orbit"), "invasion"));
}

static const json_t *run_prey(double r, double c, double y, const char *analysis) {
    return run_named("prey r=%g c=%g y=%g analysis=%s", r, c, y, analysis);
}

/* The sum of 1 - x telescopes, so that its mean over 2000 steps errs by about 1e-3 at most. */
TEST(a_predator_invades_points_cycles_and_chaos) {
    const double growth[] = {1.5, 2.3, 2.6, 3};
    const char *orbit = "orbit: {transient: 1000, steps: 2000}";
    for (size_t k = 0; k < COUNT_OF(growth); k++) {
        const double tolerance = growth[k] < 3 ? ON_CYCLE : 1e-3;
        const json_t *summary = run_prey(growth[k], 1.2, 0, orbit);
        assert_int_equal(absent_count(summary), 1);
        assert_near(RATE(summary, "y"), 0.3, tolerance);
        assert_string_equal(TEXT_AT(summary, "orbit.invaders.0"), "y");
        summary = run_prey(growth[k], 0.85, 0.4, orbit);
        assert_near(RATE(summary, "y"), -0.05, tolerance);
        assert_int_equal(COUNT_AT(summary, "orbit.invaders"), 0);
    }
    assert_int_equal(absent_count(run_prey(1.5, 1.2, 0.4, orbit)), 0);
}

static void assert_swept(const char *file, bool present_if_it_invades) {
    const column c = read_column(file, "c"), rates = read_column(file, "invasion_y");
    assert_true(rates.count >= 8);
    for (size_t row = 0; row < rates.count; row++)
        if (c.values[row] < 0.9 || !present_if_it_invades)
            assert_near(rates.values[row], c.values[row] - 0.9, 1e-3);
        else
            assert_string_equal(rates.cells[row], "");
}

TEST(sweeps_and_attractors_have_the_rate) {
    run_prey(3, 1, 0, named_text("swept from=start"));
    assert_swept("out/sweep.csv", false);
    run_prey(1.5, 1, 0.2, named_text("swept from=all"));
    assert_swept("out/sweep.csv", true);
    assert_swept("out/sweep-attractors.csv", true);
    const json_t *summary = run_prey(3, 0.5, 0.2, named_text("basins"));
    assert_near(NUMBER_AT(summary, "attractors.0.invasion.y"), -0.4, 1e-3);
    assert_near(read_column("out/attractors.csv", "invasion_y").values[0], -0.4, 1e-3);
}

TEST(stages_that_feed_each_other_share_a_rate) {
    const json_t *summary = run_named("stages");
    assert_int_equal(absent_count(summary), 8);
    assert_near(RATE(summary, "J"), log(1.5) / 2, ON_CYCLE);
    assert_true(RATE(summary, "A") == RATE(summary, "J"));
    assert_true(RATE(summary, "old") == RATE(summary, "J"));
    assert_near(RATE(summary, "E"), log(0.9), ON_CYCLE);
    assert_true(RATE(summary, "I") == RATE(summary, "E"));
    assert_near(RATE(summary, "R"), log(0.97), ON_CYCLE);
    assert_near(RATE(summary, "z"), log(0.5) / 5, ON_CYCLE);
    assert_true(json_is_null(json_at(summary, "orbit.invasion.eater")));
    /* Males are the scarcer sex. */
    assert_near(RATE(run_named("sexes"), "F"), log(0.45), ON_CYCLE);
}

TEST(roots_and_squares_have_infinite_rates) {
    const json_t *summary = run_named("one y=0.5*y+0.01*sqrt(x*y) start=0");
    assert_true(json_is_null(json_at(summary, "orbit.invasion.y")));
    assert_int_equal(COUNT_AT(summary, "orbit.invaders"), 1);
    assert_string_equal(swept("invasion_y").cells[0], "inf");
    summary = run_named("one y=3*x*y^2/(1+y^2) start=0.1");
    assert_int_equal(COUNT_AT(summary, "orbit.invaders"), 0);
    assert_string_equal(swept("invasion_y").cells[1], "-inf");
    assert_near(RATE(run_named("one y=max(0,y*(3*x-1)) start=0"), "y"), log(2), ON_CYCLE);
    assert_near(RATE(run_named("one y=y*(x-1.5) start=0.1"), "y"), log(0.5), ON_CYCLE);
}

TEST(what_is_merely_zero_or_small_is_not_absent) {
    assert_int_equal(absent_count(run_named("pendulum rest=0")), 0);
    assert_int_equal(absent_count(run_named("pendulum rest=1")), 0);
    assert_int_equal(absent_count(run_named("one y=0.5*y+x-1 start=0")), 0);
    assert_int_equal(absent_count(run_named("one y=0.5*y+1e-20 start=1")), 0);
    /* It lives on at 2.6, though zero attracts too. */
    assert_int_equal(absent_count(run_named("one y=3*y^2/(1+y^2) start=1e6")), 0);
}

TEST(a_forced_rate_is_that_of_a_whole_period) {
    const json_t *summary = run_named("seasons");
    assert_int_equal(absent_count(summary), 1);
    assert_near(RATE(summary, "y"), 4 * 0.3, ON_CYCLE);
}

TEST(arrays_invade_as_one) {
    const json_t *summary = run_named("ring size=6");
    assert_int_equal(absent_count(summary), 6);
    assert_near(RATE(summary, "y[3]"), log(0.45) / 2, ON_CYCLE);
    summary = run_named("ring size=600");
    assert_int_equal(absent_count(summary), 1);
    assert_near(RATE(summary, "y"), log(0.45) / 2, ON_CYCLE);
}

TEST(a_rate_that_has_not_settled_is_warned_of) {
    const json_t *summary = run_named("patches");
    assert_true(warned_about(summary, "rough_exponents", "invasion"));
    assert_near(RATE(summary, "y"), log(0.5), 1e-2);
    assert_false(warned_with(run_named("stages"), "rough_exponents"));
}

TEST(a_sign_that_may_be_noise_is_warned_of) {
    const char *const analyses[][2] = {
        {"orbit: {}", "on the orbit;"},
        {named_text("noisy_sweep from=start"),
         "the orbit at 1 of the sweep's values, first at d = 0.5;"},
        {named_text("noisy_sweep from=all"),
         "an attractor at 1 of the sweep's values, first at d = 0.5;"},
        {named_text("noisy_basins"), "on attractor 1;"}};
    for (size_t k = 0; k < COUNT_OF(analyses); k++)
        assert_true(warned_about(run_named("noisy d=0.5001 analysis=%s", analyses[k][0]),
                                 "rough_exponents", analyses[k][1]));
    assert_false(
        warned_with(run_named("noisy d=0.7 analysis=%s", analyses[0][0]), "rough_exponents"));
    assert_false(
        warned_with(run_named("noisy d=0.7 analysis=%s", analyses[3][0]), "rough_exponents"));
}

/* In doubles 0.1*3/0.3 is above 1. */
TEST(a_neutral_species_does_not_invade) {
    const json_t *summary = run_named("one y=y*(0.1*3/0.3) start=0");
    assert_true(RATE(summary, "y") == 0);
    assert_int_equal(COUNT_AT(summary, "orbit.invaders"), 0);
    assert_false(warned_with(summary, "rough_exponents"));
}

/* A quotient over 1e-8 keeps half of the digits. */
TEST(a_model_in_c_needs_no_derivative) {
    put_file("host.c", named_text("source"));
    assert_near(RATE(run_named("host"), "P"), log(2) / 2, 1e-6);
}

RUN_TESTS(CASE(a_predator_invades_points_cycles_and_chaos),
          CASE(sweeps_and_attractors_have_the_rate), CASE(stages_that_feed_each_other_share_a_rate),
          CASE(roots_and_squares_have_infinite_rates),
          CASE(what_is_merely_zero_or_small_is_not_absent),
          CASE(a_forced_rate_is_that_of_a_whole_period), CASE(arrays_invade_as_one),
          CASE(a_rate_that_has_not_settled_is_warned_of),
          CASE(a_sign_that_may_be_noise_is_warned_of), CASE(a_neutral_species_does_not_invade),
          CASE(a_model_in_c_needs_no_derivative))
