/* Curves of branch points, and the check that tells them from folds. */
#include "bifurcation/curves/fold_check.h"
#include "support/support.h"

typedef double relation(double first, double second);

static bool is_curve(const json_t *summary, size_t i, const char *type, int period) {
    return strcmp(TEXT_AT(summary, "curves.%zu.type", i), type) == 0 &&
           NUMBER_AT(summary, "curves.%zu.period", i) == period;
}

static size_t count_curves(const json_t *summary, const char *type, int period) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "curves"); i++)
        count += is_curve(summary, i, type, period);
    return count;
}

/* How many curves of this kind have the relation zero in every row. */
static size_t curves_with(const json_t *summary, const char *type, int period, relation *zero) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "curves"); i++) {
        if (!is_curve(summary, i, type, period))
            continue;
        const file_path file = path_join("out", TEXT_AT(summary, "curves.%zu.file", i));
        const column first = read_column(file.text, TEXT_AT(summary, "curves.%zu.parameters.0", i)),
                     second =
                         read_column(file.text, TEXT_AT(summary, "curves.%zu.parameters.1", i));
        bool holds = first.count > 10;
        for (size_t row = 0; row < first.count; row++)
            holds = holds && fabs(zero(first.values[row], second.values[row])) < 1e-10;
        count += holds;
    }
    return count;
}

static void assert_no_cusp_or_doubt(const json_t *summary) {
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++)
        assert_string_not_equal(TEXT_AT(summary, "special_points.%zu.type", i), "CP");
    static const char *const codes[] = {"check_failed", "ends_early", "point_not_followed",
                                        "curve_missing", "faint_zero"};
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        assert_false(warned_with(summary, codes[i]));
}

static void assert_only_branch_points(const json_t *summary, relation *zero) {
    assert_int_equal(curves_with(summary, "BP", 1, zero), 1);
    assert_int_equal(count_curves(summary, "LP", 1), 0);
    assert_no_cusp_or_doubt(summary);
}

static double predator_invades(double r, double b) {
    return b * (1 - 1 / r) - 1;
}

/* The fixed points are rational in r and b, so none has a fold. */
TEST(an_invasion_is_no_fold) {
    for (int level = 0; level <= 3; level += 3)
        assert_only_branch_points(
            run_named("an_invasion_is_no_fold level=%d start=%g", level, level + 0.33),
            predator_invades);
}

static double duffing_pitchfork(double d, double b) {
    return d - 1 - b;
}

/* The fixed points are X = 0 and X^2 = d - 1 - b. With the offset, the symmetric one moves. */
TEST(a_pitchfork_is_no_fold) {
    for (int offset = 0; offset <= 5; offset += 5)
        assert_only_branch_points(
            run_named("a_pitchfork_is_no_fold offset=%d start=%g", offset, 0.9 + 0.2 * offset),
            duffing_pitchfork);
}

/* The controlled Jacobian is ((0.25 - k1, -0.3 - k2), (2.25, 1)). */
static double gains_at_one(double k2, double k1) {
    (void)k1;
    return k2 + 0.3;
}

static double gains_at_minus_one(double k2, double k1) {
    return 2 * (1.25 - k1) + 2.25 * (0.3 + k2);
}

static double gains_on_circle(double k2, double k1) {
    return 0.25 - k1 + 2.25 * (0.3 + k2) - 1;
}

/* Without predators, the multiplier 2.5 - 5 x - k1 is -1 at this fixed point. */
static double gains_flip_prey(double k2, double k1) {
    const double x = (3.5 - k1) / 5;
    return 2.5 * x * (1 - x) - k1 * (x - 0.3) + 0.75 * k2 - x;
}

/* On its side of branch points, fixed points fill the line x = 0.3; they give no fold. That line
 * leads to the prey alone, at a second branch point with the same gains. */
TEST(feedback_has_a_triangle_of_stable_gains) {
    for (int all = 0; all < 2; all++) {
        const json_t *summary =
            run_named("feedback_has_a_triangle_of_stable_gains from=%s", all ? "all" : "start");
        assert_int_equal(curves_with(summary, "BP", 1, gains_at_one), 1 + all);
        assert_int_equal(curves_with(summary, "PD", 1, gains_flip_prey), all);
        assert_no_cusp_or_doubt(summary);
        assert_int_equal(curves_with(summary, "PD", 1, gains_at_minus_one), 1);
        assert_int_equal(curves_with(summary, "NS", 1, gains_on_circle), 1);
        assert_int_equal(COUNT_AT(summary, "curves"), 3 + 2 * all);
    }
}

/* The cycle in step has the multiplier 4 + 2r - r^2, and across the diagonal (1 - 2e)^2 times it.
 */
static double step_is_lost(double r, double e) {
    return (1 - 2 * e) * (1 - 2 * e) * (4 + 2 * r - r * r) - 1;
}

TEST(a_cycles_symmetry_breaks_along_a_curve) {
    const json_t *summary = run_named("a_cycles_symmetry_breaks_along_a_curve");
    assert_int_equal(curves_with(summary, "BP", 2, step_is_lost), 1);
    assert_no_cusp_or_doubt(summary);
}

/* Three cells in a row, whose modes lose 0, D and 3 D by diffusion. The even one gains 9 D^2. */
static double even_mode(double r, double D) {
    return 0.2 * r + 9 * D * D;
}

static double first_mode(double r, double D) {
    return 0.2 * r - D;
}

static double second_mode(double r, double D) {
    return 0.2 * r - 3 * D;
}

TEST(the_curves_of_modes_pass_through_each_other) {
    const json_t *summary = run_named("the_curves_of_modes_pass_through_each_other");
    assert_only_branch_points(summary, even_mode);
    assert_only_branch_points(summary, first_mode);
    assert_only_branch_points(summary, second_mode);
    assert_int_equal(COUNT_AT(summary, "curves"), 3);
}

static double epidemic_begins(double b, double c) {
    (void)c;
    return b - 0.3;
}

/* b (1 - I)(1 + c I) = 0.3 has a double root. */
static double epidemic_folds(double b, double c) {
    return b * (1 + c) * (1 + c) - 1.2 * c;
}

TEST(a_fold_curve_touches_a_threshold_without_a_cusp) {
    const json_t *summary = run_named("a_fold_curve_touches_a_threshold_without_a_cusp");
    assert_int_equal(curves_with(summary, "BP", 1, epidemic_begins), 1);
    assert_int_equal(curves_with(summary, "LP", 1, epidemic_folds), 1);
    assert_int_equal(count_curves(summary, "LP", 1), 1);
    assert_no_cusp_or_doubt(summary);
}

TEST(a_branch_point_that_does_not_persist_is_named_once) {
    static const char *const maps[] = {"r*x*(1 - x) + h", "r*x*(1 - x) - h^2", "r*x - x^3 + h"};
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        const json_t *summary =
            run_named("a_branch_point_that_does_not_persist_is_named_once x=%s", maps[i]);
        assert_int_equal(count_curves(summary, "BP", 1), 0);
        assert_int_equal(COUNT_AT(summary, "warnings"), 1);
        assert_true(warned_with(summary, "point_not_followed"));
    }
}

/* A ring of three has two modes that cross together. */
TEST(a_double_branch_point_is_named_once_and_leaves_no_false_curve) {
    const json_t *summary =
        run_named("a_double_branch_point_is_named_once_and_leaves_no_false_curve");
    assert_int_equal(COUNT_AT(summary, "curves"), 1);
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
    assert_true(warned_with(summary, "point_not_followed"));
}

/* Without parasitoids, y = 1. They invade the host's 2-cycle where a^2 x1 x2 = 1, and that curve
 * begins at the flip r = 2. */
TEST(a_curve_that_lies_on_a_bound_does_not_leave_it) {
    const json_t *summary = run_named("a_curve_that_lies_on_a_bound_does_not_leave_it");
    assert_int_equal(count_curves(summary, "BP", 2), 1);
    for (size_t i = 0; i < COUNT_AT(summary, "curves"); i++)
        for (size_t end = 0; end < 2 && is_curve(summary, i, "BP", 2); end++)
            assert_string_not_equal(TEXT_AT(summary, "curves.%zu.ends.%zu", i, end), "bounds");
}

/* Two equal neurons fold together where their coupling c is 0. There A = I, which is no Jordan
 * block. */
TEST(two_folds_at_once_are_no_resonance) {
    const json_t *summary = run_named("two_folds_at_once_are_no_resonance");
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++)
        assert_string_not_equal(TEXT_AT(summary, "special_points.%zu.type", i), "R1");
    assert_true(warned_with(summary, "two_eigenvectors"));
}

/* With X = x - 1, the fixed points are X = 0 and a + b X - X^2 = 0. They cross at a = 0, and the
 * second folds at X = b/2. The plugin has no derivatives. */
static int backward(const double *x, const double *p, double *next) {
    const double X = x[0] - 1;
    next[0] = x[0] + X * (p[0] + p[1] * X - X * X);
    return BIFMAP_EVALUATED;
}

/* Checks, as a fold curve, the true one with its last rows moved to the branch points. */
static bool fails_check(size_t spoiled) {
    enum { ROWS = 41 };
    static const char *const names[] = {"a", "b"};
    const bifmap_plugin plugin = {
        .variable_count = 1, .parameter_count = 2, .parameter_names = names, .map = backward};
    double parameters[] = {0, 0}, scale[] = {1, 1, 1};
    diagram found = {0};
    notes warnings = {0};
    const study s = {.found = &found, .warnings = &warnings};
    const entrance at = {.spec = {&plugin, parameters, 1, 2, {0, 1}}, .scale = scale};
    path rows = {.size = 3};
    for (size_t row = 0; row < ROWS; row++) {
        const double b = 2.0 * (double)row / (ROWS - 1) - 1, X = row + spoiled < ROWS ? b / 2 : 0;
        vector_copy(3, (double[]){1 + X, -X * X, b}, path_add(&rows, 0));
    }
    fold_check_curve(&(plane_study){.s = &s, .typical = scale}, &at, &rows, "curve 1");
    const bool failed =
        warnings.codes.count == 1 && warnings.codes.items[0] == WARNING_CHECK_FAILED;
    path_free(&rows);
    notes_free(&warnings);
    return failed;
}

TEST(a_spoiled_fold_curve_is_caught) {
    assert_false(fails_check(0)); /* its middle row is where it touches the branch points */
    assert_true(fails_check(15));
    assert_true(fails_check(41));
}

RUN_TESTS(CASE(an_invasion_is_no_fold), CASE(a_pitchfork_is_no_fold),
          CASE(feedback_has_a_triangle_of_stable_gains),
          CASE(a_cycles_symmetry_breaks_along_a_curve),
          CASE(the_curves_of_modes_pass_through_each_other),
          CASE(a_fold_curve_touches_a_threshold_without_a_cusp),
          CASE(a_branch_point_that_does_not_persist_is_named_once),
          CASE(a_double_branch_point_is_named_once_and_leaves_no_false_curve),
          CASE(a_curve_that_lies_on_a_bound_does_not_leave_it),
          CASE(two_folds_at_once_are_no_resonance), CASE(a_spoiled_fold_curve_is_caught))
