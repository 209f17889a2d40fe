/* Sensitivities against differences of located points on random maps, and against closed forms. */
#include "bifurcation/sensitivity/gradient.h"
#include "support/numerics.h"
#include "support/support.h"

#define STEP 1e-4
/* Central differences leave STEP^2 times a third derivative, and the points' errors over STEP. */
#define OF_DIFFERENCES 2e-6
#define OF_FORMULAS 1e-10

static const json_t *run_kind(const char *kind, const double *p) {
    return run_named("%s rest=%s", kind,
                     named_text("rest a=%.17g b=%.17g c=%.17g", p[0], p[1], p[2]));
}

static void compare_with_differences(const char *kind, const char *types) {
    for (uint64_t seed = 0; seed < trial_count(1); seed++) {
        const double *p = random_vector(seed + strlen(types), 3, 0.96, 1.04);
        const json_t *summary = run_kind(kind, p);
        const size_t count = COUNT_AT(summary, "special_points");
        const char *found = "";
        for (size_t i = 0; i < count; i++)
            found = arena_format(test_memory(), "%s%s%.0f ", found,
                                 TEXT_AT(summary, "special_points.%zu.type", i),
                                 NUMBER_AT(summary, "special_points.%zu.period", i));
        assert_contains(found, types);
        assert_false(warned_with(summary, "no_sensitivity") ||
                     warned_with(summary, "check_failed"));
        for (size_t j = 0; j < 3; j++) {
            double moved[] = {p[0], p[1], p[2]};
            moved[j] = p[j] + STEP;
            const json_t *above = run_kind(kind, moved);
            moved[j] = p[j] - STEP;
            const json_t *below = run_kind(kind, moved);
            for (size_t i = 0; i < count; i++) {
                const json_t *point = json_at(summary, "special_points.%zu", i);
                const double slope = (NUMBER_AT(above, "special_points.%zu.parameters.r", i) -
                                      NUMBER_AT(below, "special_points.%zu.parameters.r", i)) /
                                     (2 * STEP);
                const double own = NUMBER_AT(point, "sensitivities.%c", "abc"[j]);
                assert_near(own, slope, OF_DIFFERENCES * (1 + fabs(slope)));
                assert_near(NUMBER_AT(point, "elasticities.%c", "abc"[j]),
                            own * p[j] / NUMBER_AT(point, "parameters.r"), OF_FORMULAS);
            }
        }
    }
}

TEST(points_move_as_their_sensitivities_say) {
    put_file("sensitive.c", named_text("source"));
    compare_with_differences("smooth", "LP1 PD1 PD2");
    compare_with_differences("predator", "BP1");
    compare_with_differences("delayed", "NS2");
    compare_with_differences("forced", "PD1");
    compare_with_differences("corner", "BC2");
    compare_with_differences("in_c", "BP1 NS1");
    compare_with_differences("ring", "PD1 PD1");
    compare_with_differences("tied", "PD1");
}

TEST(a_branch_point_has_none_in_what_destroys_it) {
    for (int upper = 0; upper < 2; upper++) {
        const json_t *summary = run_named("crossing x=%g", upper ? 2 : 1.5);
        const json_t *point = only_point(summary, "BP", 1);
        assert_near(NUMBER_AT(point, "sensitivities.k"), 1, OF_FORMULAS);
        assert_near(NUMBER_AT(point, "sensitivities.s"), 0, OF_FORMULAS);
        assert_true(json_is_null(json_at(point, "sensitivities.e")));
        assert_true(json_is_null(json_at(point, "sensitivities.f")));
        assert_near(NUMBER_AT(point, "crossing_speed"), upper ? 1 : -1, OF_FORMULAS);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    }
}

/* The pair has the modulus sqrt(0.44 r) in each step, and the logistic multiplier is 2 - r. */
TEST(multipliers_cross_at_their_speeds) {
    const json_t *summary = run_kind("delayed", (const double[]){1, 1, 1});
    assert_near(NUMBER_AT(only_point(summary, "NS", 1), "crossing_speed"), 0.22, OF_FORMULAS);
    assert_near(NUMBER_AT(only_point(summary, "NS", 2), "crossing_speed"), 0.44, OF_FORMULAS);
    summary = run_kind("tied", (const double[]){0, 1, 1});
    assert_near(NUMBER_AT(only_point(summary, "PD", 1), "crossing_speed"), 1, OF_FORMULAS);
}

TEST(a_double_point_has_none_in_what_splits_it) {
    const json_t *point = only_point(run_named("twins"), "PD", 1);
    assert_near(NUMBER_AT(point, "sensitivities.k"), -3, OF_FORMULAS);
    assert_near(NUMBER_AT(point, "crossing_speed"), 1, OF_FORMULAS);
    assert_true(json_is_null(json_at(point, "sensitivities.g")));
}

TEST(fixed_points_and_outputs_have_their_closed_forms) {
    const double r = 3.2;
    const json_t *summary = run_named("harvested period=1");
    assert_near(NUMBER_AT(summary, "fixed_points.0.sensitivities.x.r"), 0, 0);
    assert_true(json_is_null(json_at(summary, "fixed_points.0.elasticities.x.r")));
    assert_near(NUMBER_AT(summary, "fixed_points.1.elasticities.x.r"), 1 / (r - 1), OF_FORMULAS);
    assert_near(NUMBER_AT(summary, "fixed_points.1.elasticities.x.K"), 1, OF_FORMULAS);
    assert_near(NUMBER_AT(summary, "fixed_points.1.elasticities.x.h"), 0, 0);
    assert_near(NUMBER_AT(summary, "fixed_points.1.sensitivities.share.h"), -1 / r, OF_FORMULAS);
    assert_int_equal(read_column("out/sensitivities.csv", "elasticity").count, 12);
    summary = run_named("harvested period=2"); /* its mean share is (1 + r - h)/(2 r) */
    assert_near(NUMBER_AT(summary, "fixed_points.0.sensitivities.share.r"), -0.5 / (r * r),
                OF_FORMULAS);
    assert_near(NUMBER_AT(summary, "fixed_points.0.sensitivities.share.h"), -0.5 / r, OF_FORMULAS);
}

/* Every patch is at K (1 - 1/r). At r = 1 it meets the empty state. */
TEST(reported_rows_have_their_closed_forms) {
    const json_t *summary = run_named("patches N=1200");
    const json_t *row = json_at(summary, "branches.0.reported.0");
    assert_near(NUMBER_AT(row, "parameter"), 2, 0);
    assert_near(NUMBER_AT(row, "sensitivities.total.r"), 1200 * 50 / 4.0, 1200 * OF_FORMULAS);
    assert_near(NUMBER_AT(row, "elasticities.total.K"), 1, OF_FORMULAS);
    assert_near(NUMBER_AT(row, "elasticities.total.d"), 0, OF_FORMULAS);
    assert_int_equal(read_column("out/sensitivities.csv", "elasticity").count, 3 * 1201);
    summary = run_named("reported");
    assert_true(json_is_null(json_at(summary, "branches.0.reported.0.sensitivities.x.r")));
    assert_near(NUMBER_AT(summary, "branches.0.reported.1.sensitivities.x.r"), 0.25, OF_FORMULAS);
    assert_true(warned_with(summary, "no_sensitivity"));
}

/* Beyond 24 patches the population is below the rounding of the first. */
TEST(a_far_tail_changes_nothing) {
    const double dense =
        NUMBER_AT(run_named("oasis N=24 multipliers=all"), "special_points.0.sensitivities.d");
    assert_near(
        NUMBER_AT(run_named("oasis N=1200 multipliers=1"), "special_points.0.sensitivities.d"),
        dense, OF_FORMULAS);
}

TEST(a_value_below_the_error_has_no_elasticity) {
    const moving_cycle c = {.plugin = &henon_plugin, .parameters = (double[]){2, 2}};
    derivative by[] = {{VERDICT_KNOWN, 0, 1e-15, NAN}, {VERDICT_KNOWN, 1e-20, 1e-30, NAN}};
    derivatives_add_elasticities(&c, (estimate){1e-20, 0}, by);
    assert_true(isnan(by[0].elasticity));
    assert_near(by[1].elasticity, 2, OF_FORMULAS);
}

/* Without infection S is 2N/3, whatever mu is. */
TEST(terms_that_cancel_leave_no_sensitivity) {
    const json_t *summary = run_named("vaccinated");
    assert_near(NUMBER_AT(summary, "fixed_points.0.sensitivities.S.mu"), 0, 0);
    assert_near(NUMBER_AT(summary, "fixed_points.0.sensitivities.S.N"), 2.0 / 3, OF_FORMULAS);
}

TEST(an_output_without_a_value_is_no_cause_for_a_warning) {
    const json_t *summary = run_named("valueless");
    assert_true(json_is_null(json_at(summary, "fixed_points.0.sensitivities.l.r")));
    assert_near(NUMBER_AT(summary, "fixed_points.1.sensitivities.l.r"), 0.5, OF_FORMULAS);
    assert_false(warned_with(summary, "no_sensitivity"));
}

TEST(a_corner_has_no_derivative) {
    const json_t *summary = run_named("kink");
    assert_true(json_is_null(json_at(summary, "fixed_points.0.sensitivities.x.a")));
    assert_near(NUMBER_AT(summary, "fixed_points.0.sensitivities.x.b"), 2, OF_FORMULAS);
    assert_true(warned_with(summary, "check_failed"));
}

static int spoiled_slopes(const double *x, const double *p, double *out) {
    (void)p;
    vector_copy(4, (const double[]){-1.0001 * x[0] * x[0], 0, 0, x[0]}, out);
    return BIFMAP_EVALUATED;
}

TEST(the_map_refutes_a_spoiled_derivative) {
    bifmap_plugin spoiled = henon_plugin;
    spoiled.parameter_jacobian = spoiled_slopes;
    const problem posed = {.plugin = &spoiled, .parameters = (const double[]){0.5, 0.5}};
    derivative by[4];
    double values[2];
    assert_true(cycle_gradients(&posed, NULL, 1, (const double[]){1, 0.5}, 2, values, by));
    assert_int_equal(by[0].kind, VERDICT_REFUTED);
    assert_near(by[1].value, 1 / 1.5, OF_FORMULAS);
}

TEST(it_needs_points) {
    assert_refused(named_text("alone"), "bad.yaml:2", "fixed_points");
}

RUN_TESTS(CASE(points_move_as_their_sensitivities_say),
          CASE(a_branch_point_has_none_in_what_destroys_it),
          CASE(multipliers_cross_at_their_speeds), CASE(a_double_point_has_none_in_what_splits_it),
          CASE(fixed_points_and_outputs_have_their_closed_forms),
          CASE(reported_rows_have_their_closed_forms), CASE(a_far_tail_changes_nothing),
          CASE(a_value_below_the_error_has_no_elasticity),
          CASE(an_output_without_a_value_is_no_cause_for_a_warning),
          CASE(terms_that_cancel_leave_no_sensitivity), CASE(a_corner_has_no_derivative),
          CASE(the_map_refutes_a_spoiled_derivative), CASE(it_needs_points))
