/* The checks of a branch catch a result that is spoiled on purpose, and rounding is not taken for
 * stability, a corner or a sign. */
#include "support/support.h"

#include "bifurcation/branches/branch.h"
#include "bifurcation/branches/check.h"
#include "bifurcation/branches/dense.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/diagram/multiplier_tests.h"

/* At the origin the multipliers are -p, -p + 0.1 and the pair 0.8 p exp(+-i). */
static int map(const double *x, const double *p, double *next) {
    next[0] = -p[0] * x[0] + x[0] * x[0] * x[0];
    next[1] = (0.1 - p[0]) * x[1] + x[1] * x[1] * x[1];
    next[2] = 0.8 * p[0] * (cos(1) * x[2] - sin(1) * x[3]) - x[2] * x[2] * x[2];
    next[3] = 0.8 * p[0] * (sin(1) * x[2] + cos(1) * x[3]);
    return BIFMAP_EVALUATED;
}

typedef struct traced {
    diagram found;
    notes warnings;
    study s;
} traced;

static void trace_origin(traced *t) {
    static const char *const variables[] = {"x", "y", "u", "v"}, *const names[] = {"p"};
    static const double p[] = {0.5}, origin[4], lower[] = {-1, -1, -1, -1}, upper[] = {1, 1, 1, 1};
    static const bifmap_plugin plugin = {BIFMAP_PLUGIN_HEADER, .map = map,
                                         .variable_count = 4,  .variable_names = variables,
                                         .parameter_count = 1, .parameter_names = names};
    static const continuation_request request = {
        .along = {0, 0.5, 1.5, false}, .period = 1, .max_period = 1, .max_points = 10000};
    *t = (traced){.s = {.posed = {&plugin, p, origin, lower, upper},
                        .request = &request,
                        .found = &t->found,
                        .warnings = &t->warnings}};
    failure why = {0};
    assert_true(explore(&t->s, &why));
    if (!t->found.points.items || !t->found.branches.items)
        abort();
    const double values[] = {1, 1.1, 1.25};
    assert_int_equal(t->found.points.count, COUNT_OF(values));
    for (size_t i = 0; i < COUNT_OF(values); i++)
        assert_near(t->found.points.items[i].parameters[0], values[i], 1e-9);
    assert_true(check_unstable_counts(&t->s, 0) && check_special_points(&t->s, 0));
    assert_int_equal(t->warnings.lines.count, 0);
}

static void assert_caught(traced *t, bool passed) {
    assert_false(passed);
    assert_int_equal(t->warnings.lines.count, 1);
    assert_int_equal(t->warnings.codes.items[0], WARNING_CHECK_FAILED);
    notes_free(&t->warnings);
    diagram_free(&t->found);
}

static size_t row_of_point(const path *rows, size_t which) {
    size_t row = 0;
    for (size_t seen = 0; !rows->labels.items[row] || seen++ < which;)
        row++;
    return row;
}

TEST(a_lost_point_is_caught) {
    for (size_t lost = 0; lost < 3; lost++) {
        traced t;
        trace_origin(&t);
        path *rows = &t.found.branches.items[0].rows;
        rows->labels.items[row_of_point(rows, lost)] = 0;
        assert_caught(&t, check_unstable_counts(&t.s, 0));
    }
}

TEST(an_invented_point_is_caught) {
    traced t;
    trace_origin(&t);
    t.found.branches.items[0].rows.labels.items[20] = point_bit(POINT_PD);
    assert_caught(&t, check_unstable_counts(&t.s, 0));
}

TEST(a_false_place_type_or_multiplicity_is_caught) {
    for (size_t way = 0; way < 9; way++) {
        traced t;
        trace_origin(&t);
        special_point *point = &t.found.points.items[way % 3];
        if (way / 3 == 0)
            point->parameters[0] += 1e-6;
        else if (way / 3 == 1)
            point->type = POINT_BP;
        else
            point->multiplicity = 2;
        assert_caught(&t, check_special_points(&t.s, 0));
    }
}

static const algebra_methods *honest;
static size_t tracings;

static void *open_and_count(const algebra *a, size_t period, purpose use, arena *memory) {
    tracings++;
    return honest->open(a, period, use, memory);
}

/* The first tracing sees -p and 0.3 - p in place of the complex pair. */
static bool spoil_at_first(void *self, const double *scale, const multiplier *expected,
                           const sample *point) {
    multiplier *all = multipliers_of(point);
    const bool found = honest->multipliers(self, scale, expected, point);
    for (size_t i = 0; tracings == 1 && i < 4; i++)
        if (all[i].im != 0)
            all[i] = multiplier_from_excess((all[i].im > 0 ? -1 : -0.7) - point->u[4], 0, 1e-10);
    return found;
}

TEST(a_tracing_that_fails_its_check_leaves_nothing_behind) {
    traced t;
    trace_origin(&t);
    algebra a = dense_algebra(&t.s);
    honest = a.methods;
    algebra_methods spoiled = *honest;
    spoiled.open = open_and_count;
    spoiled.multipliers = spoil_at_first;
    a.methods = &spoiled;
    double u[] = {0, 0, 0, 0, 0.5}, scale[] = {1, 1, 1, 1};
    failure why = {0};
    assert_true(branch_trace(&a, &(seed){1, u, scale, NULL, NAN}, &why));
    assert_int_equal(tracings, 2);
    assert_int_equal(t.found.branches.count, 2);
    assert_int_equal(t.found.points.count, 3);
    assert_int_equal(t.found.points.items[0].multiplicity, 1);
    assert_int_equal(t.warnings.lines.count, 0);
    notes_free(&t.warnings);
    diagram_free(&t.found);
}

/* At r = 0 every N is fixed. */
TEST(a_line_of_fixed_points_is_not_stable) {
    const json_t *summary = run_named("a_line_of_fixed_points_is_not_stable");
    size_t on_line = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "branches"); i++) {
        const file_path file = path_join("out", TEXT_AT(summary, "branches.%zu.file", i));
        const column r = read_column(file.text, "r"), kinds = read_column(file.text, "stability");
        for (size_t row = 0; row < r.count; row++)
            if (fabs(r.values[row]) < 1e-14) {
                assert_string_equal(kinds.cells[row], "non-hyperbolic");
                on_line++;
            }
    }
    assert_true(on_line > 100);
    assert_true(warned_with(summary, "neutral_stretch"));
}

/* At a = 0 both axes are fixed, and the absent species' multiplier passes 1 at the origin only. */
TEST(a_line_of_fixed_points_has_no_point_beside_a_crossing) {
    const json_t *summary = run_named("a_line_of_fixed_points_has_no_point_beside_a_crossing");
    size_t on_lines = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++) {
        const json_t *point = json_at(summary, "special_points.%zu", i);
        if (fabs(NUMBER_AT(point, "parameters.a")) < 0.1) {
            assert_string_equal(TEXT_AT(point, "type"), "BP");
            on_lines++;
        }
    }
    assert_int_equal(on_lines, 3); /* the origin, (1, 0) and (0, 1) */
}

/* Ricker competitors, shifted. At r = 2 the first flips just as it drives the second out. They
 * coexist stably from r = 0.6 up to there, with no flip. */
TEST(a_fixed_point_taken_twice_is_no_doubled_cycle) {
    const json_t *summary = run_named("a_fixed_point_taken_twice_is_no_doubled_cycle");
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++)
        if (strcmp(TEXT_AT(summary, "special_points.%zu.type", i), "PD") == 0)
            assert_true(NUMBER_AT(summary, "special_points.%zu.parameters.r", i) > 1);
    assert_near(NUMBER_AT(only_point(summary, "PD", 2), "parameters.r"), 2.5264677, 1e-6);
    assert_false(warned_with(summary, "check_failed"));
}

/* The 2-cycles of two neurons break their symmetry where a sech^2(x) = -1/2 for 3x/2 = -a tanh(x),
 * and by symmetry at -a too. */
TEST(a_symmetric_pitchfork_is_no_corner) {
    const json_t *summary = run_named("a_symmetric_pitchfork_is_no_corner");
    double x = 1;
    for (int i = 0; i < 100; i++)
        x = asinh(6 * x) / 2;
    const double a = cosh(x) * cosh(x) / 2;
    assert_points(
        summary, "a",
        POINTS({"BP", 0.5}, {"BP", -0.5}, {"PD", 1.5}, {"PD", -1.5}, {"BP", a}, {"BP", -a}), 1e-11);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

/* Cournot's duopoly: the logistic map's 2-cycle gives fixed points with the multipliers +L and -L,
 * both of which touch the circle at a = 3. */
TEST(a_second_multiplier_may_touch_at_a_pitchfork) {
    const json_t *summary = run_named("a_second_multiplier_may_touch_at_a_pitchfork");
    assert_int_equal(COUNT_AT(summary, "special_points"), 1);
    assert_near(NUMBER_AT(summary, "special_points.0.parameters.a"), 3, 1e-12);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

/* May's parasitoid invades a line of neutral hosts at h = 1, where both multipliers are 1. */
TEST(a_double_multiplier_is_no_jump) {
    const json_t *summary = run_named("a_double_multiplier_is_no_jump");
    assert_int_equal(COUNT_AT(summary, "special_points"), 2);
    assert_near(NUMBER_AT(summary, "special_points.1.state.h"), 1, 1e-9);
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
    assert_true(warned_with(summary, "neutral_stretch"));
}

/* Weakly coupled bistable patches keep the pattern that they start with, and its mirror symmetry.
 */
TEST(a_start_with_empty_patches_keeps_its_pattern) {
    run_named("a_start_with_empty_patches_keeps_its_pattern");
    const double left = read_column("out/branch-1.csv", "x[3]").values[0];
    assert_true(left > 0.75);
    assert_near(read_column("out/branch-1.csv", "x[6]").values[0], left, 1e-12);
}

TEST(the_flat_tip_of_a_pitchfork_is_no_neutral_stretch) {
    const char *const maps[] = {"a*x - x^7", "(1 - 1e-8)*x + 1e-8*a*tanh(x)"};
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        const json_t *summary =
            run_named("the_flat_tip_of_a_pitchfork_is_no_neutral_stretch x=%s", maps[i]);
        assert_int_equal(COUNT_AT(summary, "branches"), 2);
        assert_near(NUMBER_AT(only_point(summary, "BP", 1), "parameters.a"), 1, 1e-14);
        assert_near(NUMBER_AT(only_point(summary, "BP", 1), "state.x"), 0, 1e-14);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    }
}

/* The critical variables are linear, whatever the others are. */
TEST(a_coefficient_that_is_only_rounding_has_no_sign) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        const json_t *summary =
            run_named("a_coefficient_that_is_only_rounding_has_no_sign b=%.17g c=%.17g",
                      random_in(seed, 0, 0.5, 1.8), random_in(seed, 1, 2, 9));
        const json_t *point = only_point(summary, "NS", 1);
        assert_true(NUMBER_AT(point, "coefficient") == 0);
        assert_string_equal(TEXT_AT(point, "criticality"), "degenerate");
    }
}

/* The flip at a = 1 has the coefficient 0.3^2 - 1, so the flip of the 4-cycle has no ratio. */
TEST(a_subcritical_flip_is_no_step_of_a_cascade) {
    const json_t *summary = run_named("a_subcritical_flip_is_no_step_of_a_cascade");
    size_t of_period_4 = 0, ratios = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++) {
        const json_t *point = json_at(summary, "special_points.%zu", i);
        const bool has_ratio = json_object_get(point, "feigenbaum_ratio") != NULL;
        if (strcmp(TEXT_AT(point, "type"), "PD") == 0 && NUMBER_AT(point, "period") == 4) {
            assert_false(has_ratio);
            of_period_4++;
        }
        ratios += has_ratio;
    }
    assert_true(of_period_4 > 0 && ratios > 0);
}

RUN_TESTS(CASE(a_lost_point_is_caught), CASE(an_invented_point_is_caught),
          CASE(a_false_place_type_or_multiplicity_is_caught),
          CASE(a_tracing_that_fails_its_check_leaves_nothing_behind),
          CASE(a_line_of_fixed_points_is_not_stable),
          CASE(a_line_of_fixed_points_has_no_point_beside_a_crossing),
          CASE(a_fixed_point_taken_twice_is_no_doubled_cycle),
          CASE(a_symmetric_pitchfork_is_no_corner),
          CASE(a_second_multiplier_may_touch_at_a_pitchfork), CASE(a_double_multiplier_is_no_jump),
          CASE(a_start_with_empty_patches_keeps_its_pattern),
          CASE(the_flat_tip_of_a_pitchfork_is_no_neutral_stretch),
          CASE(a_coefficient_that_is_only_rounding_has_no_sign),
          CASE(a_subcritical_flip_is_no_step_of_a_cascade))
