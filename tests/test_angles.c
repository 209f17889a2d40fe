/* States that differ by whole turns are one state. */
#include "support/support.h"

static void assert_on_circle(const char *file, const char *name, double length) {
    const column angle = read_column(file, name);
    assert_true(angle.count > 0);
    for (size_t row = 0; row < angle.count; row++)
        assert_true(angle.values[row] >= 0 && angle.values[row] < length);
}

/* The fixed points have w - winding = k/(2 pi) sin(2 pi x). */
TEST(a_loop_closes_a_turn_later) {
    const json_t *summary = run_named("a_loop_closes_a_turn_later");
    const double edge = 0.9 / (2 * M_PI);
    assert_int_equal(COUNT_AT(summary, "branches"), 2);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_points(summary, "w",
                  POINTS({"LP", -edge}, {"LP", edge}, {"LP", 1 - edge}, {"LP", 1 + edge}), 1e-12);
    for (int i = 0; i < 2; i++) {
        assert_string_equal(TEXT_AT(summary, "branches.%d.ends.0", i), "closed");
        assert_near(NUMBER_AT(summary, "branches.%d.winding.x", i), i, 0);
    }
    assert_on_circle("out/branch-1.csv", "x", 1);
}

TEST(bounds_are_an_arc_that_may_hold_the_seam) {
    const json_t *summary = run_named("bounds_are_an_arc_that_may_hold_the_seam");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 1);
    assert_near(NUMBER_AT(summary, "fixed_points.0.state.x"), 0, 0);
    const column w = read_column("out/branch-1.csv", "w");
    assert_near(fabs(w.values[0]), 0.9 / (2 * M_PI) * sin(0.2 * M_PI), 1e-12);
    assert_near(w.values[w.count - 1], -w.values[0], 1e-12);
}

/* The cat map has |trace(A^k) - 2| = 1, 5, 16, 45 points whose period divides k. */
TEST(the_cycles_of_a_torus_are_counted_once) {
    const size_t counts[] = {1, 2, 5, 10};
    for (size_t k = 1; k <= COUNT_OF(counts); k++) {
        const json_t *summary = run_named("the_cycles_of_a_torus_are_counted_once period=%zu", k);
        assert_int_equal(COUNT_AT(summary, "fixed_points"), counts[k - 1]);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    }
}

TEST(a_flip_that_winds_is_switched_at) {
    const json_t *summary = run_named("a_flip_that_winds_is_switched_at");
    const json_t *flip = only_point(summary, "PD", 1);
    assert_near(NUMBER_AT(flip, "parameters.g"), hypot(0.4 * M_PI, 3.6), 1e-12);
    assert_near(NUMBER_AT(flip, "winding.phi"), 1, 0);
    assert_near(NUMBER_AT(summary, "branches.1.winding.phi"), 2, 0);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

TEST(orbits_have_rotation_numbers) {
    const json_t *locked = run_named("orbits_have_rotation_numbers");
    assert_near(NUMBER_AT(locked, "orbit.period"), 2, 0);
    assert_near(NUMBER_AT(locked, "orbit.rotation_x"), 1.5, 0);
    assert_on_circle("out/orbit.csv", "x", 1);
    run_named("orbits_have_rotation_numbers_2");
    const column w = swept("w"), rotation = swept("rotation_x"), attracting = swept("attracting");
    assert_int_equal(rotation.count, 40);
    for (size_t row = 0; row < w.count; row++) {
        assert_near(rotation.values[row], w.values[row], 1e-13);
        assert_string_equal(attracting.cells[row], "true");
    }
}

/* The multiplier is 1 - k = -1/2, so the orbit closes in from both sides of the seam. */
TEST(an_orbit_settles_on_the_seam) {
    const json_t *summary = run_named("an_orbit_settles_on_the_seam");
    assert_near(NUMBER_AT(summary, "orbit.period"), 1, 0);
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), -M_LN2, 1e-9);
}

TEST(a_parameter_that_breaks_the_period_is_warned_of) {
    assert_true(warned_about(run_named("a_parameter_that_breaks_the_period_is_warned_of"),
                             "not_periodic", " m,"));
}

/* The flip is on the seam, where the map is -x + (2 pi)^2 x^3/3 to third order. */
TEST(a_map_in_c_may_take_its_own_turns_off) {
    put_file("circle.c", named_text("circle_c"));
    const json_t *summary = run_named("a_map_in_c_may_take_its_own_turns_off");
    const json_t *flip = only_point(summary, "PD", 1);
    assert_near(NUMBER_AT(flip, "parameters.k"), 2, 1e-9);
    assert_near(NUMBER_AT(flip, "coefficient"), 4 * M_PI * M_PI / 3, 1e-5);
    assert_int_equal(COUNT_AT(summary, "branches"), 2);
    assert_true(warned_with(summary, "turns_lost"));
}

/* Round the elliptic point (pi, 0) of the standard map, theta swings and never turns. */
TEST(a_swing_across_the_seam_of_a_driving_angle_is_no_turn) {
    const json_t *summary = run_named("a_swing_across_the_seam_of_a_driving_angle_is_no_turn");
    assert_near(NUMBER_AT(summary, "orbit.rotation_theta"), 0, 1e-9);
    assert_near(NUMBER_AT(summary, "orbit.rotation_p"), 0, 1e-9);
}

RUN_TESTS(CASE(a_swing_across_the_seam_of_a_driving_angle_is_no_turn),
          CASE(a_loop_closes_a_turn_later), CASE(bounds_are_an_arc_that_may_hold_the_seam),
          CASE(the_cycles_of_a_torus_are_counted_once), CASE(a_flip_that_winds_is_switched_at),
          CASE(orbits_have_rotation_numbers), CASE(an_orbit_settles_on_the_seam),
          CASE(a_parameter_that_breaks_the_period_is_warned_of),
          CASE(a_map_in_c_may_take_its_own_turns_off))
