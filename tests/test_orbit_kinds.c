#include "support/support.h"

TEST(a_slow_spiral_is_its_centre_and_a_circle_lies_beyond) {
    run_named("a_slow_spiral_is_its_centre_and_a_circle_lies_beyond");
    const column m = swept("m"), kind = swept("kind"), period = swept("period"),
                 exponent = swept("lyapunov_1"), x = read_column("out/sweep-states.csv", "x");
    assert_int_equal(m.count, 8);
    for (size_t i = 0; i < m.count; i++) {
        const double value = m.values[i];
        assert_string_equal(kind.cells[i], value < 0   ? "cycle"
                                           : value > 0 ? "circle"
                                                       : "unsettled");
        assert_true(period.values[i] == (value < 0));
        if (value < 0) {
            assert_near(exponent.values[i], log1p(value), 1e-12);
            assert_near(x.values[i], 3, 1e-12);
        }
    }
}

/* The origin is stable, and so is the circle s = 0.03 outside the unstable one at s = 0.01. */
TEST(a_stable_point_does_not_claim_the_orbit_of_a_circle_round_it) {
    const struct {
        double radius;
        int transient;
        const char *kind;
    } orbits[] = {{0.05, 2000, "cycle"}, {0.3, 100, "unsettled"}, {0.3, 30000, "circle"}};
    for (size_t i = 0; i < COUNT_OF(orbits); i++) {
        run_named(
            "a_stable_point_does_not_claim_the_orbit_of_a_circle_round_it start=%.17g transient=%d",
            3 + orbits[i].radius, orbits[i].transient);
        assert_string_equal(swept("kind").cells[0], orbits[i].kind);
    }
}

/* The 2-cycle is x^2 = m, with the multiplier (1 - 2m)^2. */
TEST(each_side_of_a_flip_has_its_own_period) {
    run_named("each_side_of_a_flip_has_its_own_period");
    const column m = swept("m"), period = swept("period"), exponent = swept("lyapunov_1"),
                 x = read_column("out/sweep-states.csv", "x");
    assert_int_equal(x.count, 9);
    for (size_t i = 0, row = 0; i < m.count; row += (size_t)period.values[i++]) {
        const double value = m.values[i];
        assert_true(period.values[i] == (value < 0 ? 1 : 2));
        assert_near(exponent.values[i], log1p(value < 0 ? value : -2 * value), 1e-6);
        assert_near(fabs(x.values[row]), sqrt(larger(value, 0)), 1e-7);
    }
}

static const json_t *orbit_of(const char *equations, const char *start) {
    return json_at(run_named("orbit_of equations=%s start=%s", equations, start), "orbit");
}

TEST(an_orbit_names_its_kind) {
    const char *const orbits[][3] = {
        {"x: 3.9*x*(1 - x)", "0.3", "chaos"},
        {"x: 3*x*(1 - x)", "0.3", "unsettled"},
        {"x: x^2", "2", "escaped"},
        {"x: x + 1", "0", "escaped"},
        {"x: 0.99997*(0.6*x - 0.8*y), y: 0.99997*(0.8*x + 0.6*y)", "1, 0", "cycle"},
        {"x: 'mod(x + 1, 2*pi)', y: y + cos(x) + 0.01", "0, 1000", "escaped"},
        {"x: 'mod(x + sqrt(2), 1)'", "0", "circle"},
        {"x: 'mod(x + 1e-6, 1)'", "0", "unsettled"}};
    for (size_t i = 0; i < COUNT_OF(orbits); i++)
        assert_string_equal(TEXT_AT(orbit_of(orbits[i][0], orbits[i][1]), "kind"), orbits[i][2]);
}

/* The angle alternates across the seam on its way to 0, and makes a turn at each step. */
TEST(a_cycle_on_the_seam_is_found_with_its_rotation) {
    const json_t *found = orbit_of("x: 'mod(x + 2*pi - 1.9995*sin(x), 2*pi)'", "0.3");
    assert_true(NUMBER_AT(found, "period") == 1);
    assert_near(NUMBER_AT(found, "lyapunov.0"), log(0.9995), 1e-12);
    assert_true(NUMBER_AT(found, "rotation_x") == 1);
}

/* Over the two steps of the forcing, the multiplier is -0.9999. */
TEST(a_forced_model_converges_over_whole_periods) {
    const json_t *summary = run_named("a_forced_model_converges_over_whole_periods");
    assert_true(NUMBER_AT(summary, "orbit.period") == 1);
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), log(0.9999), 1e-12);
}

RUN_TESTS(CASE(a_forced_model_converges_over_whole_periods),
          CASE(a_slow_spiral_is_its_centre_and_a_circle_lies_beyond),
          CASE(a_stable_point_does_not_claim_the_orbit_of_a_circle_round_it),
          CASE(each_side_of_a_flip_has_its_own_period), CASE(an_orbit_names_its_kind),
          CASE(a_cycle_on_the_seam_is_found_with_its_rotation))
