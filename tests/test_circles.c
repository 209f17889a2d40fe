/* Invariant circles, against closed forms and long orbits. */
#include "support/support.h"

#include "invariant/circles/stability.h"

#define CIRCLE "out/circle-1.csv"

static size_t row_at(const char *parameter, double value) {
    const column values = read_column(CIRCLE, parameter);
    for (size_t row = 0; row < values.count; row++)
        if (values.values[row] == value)
            return row;
    fail_msg("no row at %g", value);
    return 0;
}

static double cell(const char *name, size_t row) {
    return read_column(CIRCLE, name).values[row];
}

static const char *word(const char *name, size_t row) {
    return read_column(CIRCLE, name).cells[row];
}

/* In x and v the circles have m + s - s^2 = 0 for the square s of their radius. */
TEST(a_family_turns_at_a_fold_within_its_stated_errors) {
    const json_t *summary = run_named("a_family_turns_at_a_fold_within_its_stated_errors");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_near(NUMBER_AT(only_point(summary, "LPC", 1), "parameters.m"), -0.25, 1e-10);
    assert_string_equal(TEXT_AT(summary, "circles.0.ends.1"), "range");
    const column m = read_column(CIRCLE, "m"), radius = read_column(CIRCLE, "x_max"),
                 error = read_column(CIRCLE, "error"), rotation = read_column(CIRCLE, "rotation"),
                 stability = read_column(CIRCLE, "stability"), type = read_column(CIRCLE, "type");
    bool turned = false;
    for (size_t row = 1; row < m.count; row++) {
        const bool fold = strcmp(type.cells[row], "LPC") == 0;
        turned = turned || fold;
        if (fold)
            continue;
        const double root = sqrt(0.25 + m.values[row]);
        const double s = turned ? 0.5 + root : -m.values[row] / (0.5 + root);
        assert_string_equal(stability.cells[row], turned ? "stable" : "unstable");
        assert_near(radius.values[row], sqrt(s), error.values[row] * larger(1, sqrt(s)));
        assert_near(rotation.values[row], (2 + s / 9) / (2 * M_PI), error.values[row]);
    }
    assert_true(turned);
}

/* From this start the origin's variables get tiny scales, and so do the first circles. */
TEST(circles_too_small_for_an_exponent_keep_the_stability_of_their_family) {
    const json_t *summary =
        run_named("circles_too_small_for_an_exponent_keep_the_stability_of_their_family");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    const column stability = read_column(CIRCLE, "stability");
    for (size_t row = 0; row < stability.count; row++)
        assert_string_equal(stability.cells[row], "unstable");
}

/* The same circles: they attract above m = -1/4, and the origin does below m = 0. */
TEST(the_terminal_tells_the_family_and_what_attracts) {
    put_file("fold.yaml", named_text("a_family_turns_at_a_fold_within_its_stated_errors"));
    const char *told = BIFMAP("run", "fold.yaml", "--no-figures").out;
    assert_contains(told, "born at the NS point; rotation 0.3183099\n    | unstable\n  m = -0.25 ");
    assert_contains(told, "the family turns back; rotation 0.3271518\n    | stable\n  m = 0.05 ");
    assert_contains(told, "LPC   circle 1  1       -0.25 ");
    assert_contains(told, "  -0.3    -0.25  fixed point (branch 1)\n"
                          "  -0.25   0      fixed point (branch 1), invariant circle 1\n"
                          "  0       0.05   invariant circle 1\n");
}

/* The logistic map's 3-cycle is born at 1 + sqrt(8), and flips at 3.8414990075. */
TEST(a_window_is_listed_without_the_story_of_its_branch) {
    put_file("three.yaml", named_text("a_window_is_listed_without_the_story_of_its_branch"));
    const char *told = BIFMAP("run", "three.yaml", "--no-figures").out;
    assert_contains(told, "  3.8          3.828427125  nothing known\n"
                          "  3.828427125  3.841499008  window of period 3 (branch 2)\n"
                          "  3.841499008  3.9          nothing known\n");
    assert_contains(told, "Branch 1:");
    assert_null(strstr(told, "Branch 2:"));
}

typedef struct seen {
    double least, most, rotation;
} seen;

/* The delayed logistic map, whose circle is star-shaped round its fixed point. */
static seen long_orbit(double r) {
    enum { TRANSIENT = 5000, STEPS = 400000 };
    const double centre = 1 - 1 / r;
    double x = 0.4, y = 0.4, total = 0;
    seen found = {INFINITY, -INFINITY, 0};
    for (int step = -TRANSIENT; step < STEPS; step++) {
        const double next = r * x * (1 - y), t = (step + 0.5) / STEPS;
        const double turn = atan2(x - centre, next - centre) - atan2(y - centre, x - centre);
        y = x;
        x = next;
        if (step < 0)
            continue;
        const double weight = exp(-1 / (t * (1 - t)));
        total += weight;
        found.rotation += weight * (turn < 0 ? turn + 2 * M_PI : turn);
        found.least = smaller(found.least, x);
        found.most = larger(found.most, x);
    }
    found.rotation /= 2 * M_PI * total;
    return found;
}

static void compare_with_orbit(const char *equations, const char *stability) {
    run_named("compare_with_orbit equations=%s", equations);
    const seen orbit = long_orbit(2.1);
    const size_t row = row_at("r", 2.1);
    assert_string_equal(word("stability", row), stability);
    assert_true(cell("error", row) < 1e-8);
    assert_near(cell("x_min", row), orbit.least, 1e-8);
    assert_near(cell("y_max", row), orbit.most, 1e-8);
    assert_near(cell("rotation", row), orbit.rotation, 1e-9);
}

TEST(an_attracting_circle_is_that_of_a_long_orbit) {
    compare_with_orbit("{x: r*x*(1 - y), y: x}", "stable");
}

TEST(a_repelling_circle_is_that_of_an_orbit_of_the_inverse_map) {
    compare_with_orbit("{x: y, y: 1 - x/(r*y)}", "unstable");
}

/* Aronson, Chory, Hall and McGehee: it locks to period 7 near 2.176, and is gone well before 2.27.
 */
TEST(a_circle_that_wrinkles_is_given_up_with_a_warning) {
    const json_t *summary = run_named("a_circle_that_wrinkles_is_given_up_with_a_warning");
    const column r = read_column(CIRCLE, "r");
    assert_string_equal(TEXT_AT(summary, "circles.0.ends.1"), "stalled");
    assert_true(warned_with(summary, "ends_early"));
    assert_true(r.values[r.count - 1] > 2.17 && r.values[r.count - 1] < 2.21);
}

/* In x and v the circles are round, with the radius sqrt(m). In x and y they have a bend of about
 * 1/100 of that. */
TEST(a_smooth_circle_is_followed_through_a_sharp_bend) {
    const json_t *summary = run_named("a_smooth_circle_is_followed_through_a_sharp_bend");
    assert_string_equal(TEXT_AT(summary, "circles.0.ends.1"), "range");
    const size_t row = row_at("m", 0.13);
    assert_near(cell("x_max", row), sqrt(0.13), 1e-8);
    assert_near(cell("rotation", row), 1 / M_PI, 1e-9);
}

static void assert_all_neutral(const json_t *summary, const char *parameter) {
    const column value = read_column(CIRCLE, parameter),
                 stability = read_column(CIRCLE, "stability");
    assert_true(value.count > 20);
    for (size_t row = 0; row < value.count; row++) {
        assert_near(value.values[row], 1, 1e-8);
        assert_string_equal(stability.cells[row], "neutral");
    }
    assert_true(warned_with(summary, "neutral_stretch"));
    assert_false(warned_with(summary, "circle_stability"));
}

/* May's host and parasitoid. At k = 1 the map keeps areas in the logarithms. */
TEST(the_circles_of_a_map_that_keeps_areas_are_neutral) {
    assert_all_neutral(run_named("the_circles_of_a_map_that_keeps_areas_are_neutral"), "k");
}

TEST(the_circles_of_a_linear_map_grow_without_end) {
    const json_t *summary = run_named("the_circles_of_a_linear_map_grow_without_end");
    assert_all_neutral(summary, "b");
    assert_string_equal(TEXT_AT(summary, "circles.0.ends.1"), "diverged");
}

/* The radius is 1e10 sqrt(m), and nothing at the fixed point tells of that size. */
TEST(huge_circles_round_zero_do_not_diverge) {
    const json_t *summary = run_named("huge_circles_round_zero_do_not_diverge");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_near(cell("x_max", row_at("m", 0.25)) / 1e10, 0.5, 1e-8);
}

#define CURVE_ERROR 1e-9

/* Each is larger than the last. */
static void add_circle(circle_family *family, unsigned label, double value, double exponent) {
    double *u = path_add(&family->rows, label);
    vector_fill(1 + family->rows.kept_count, 0, u);
    u[0] = value;
    u[1 + CIRCLE_STABLE] = stability_by_motion((motion){.exponent = exponent}, CURVE_ERROR);
    u[1 + CIRCLE_ERROR] = CURVE_ERROR;
    u[2 + CIRCLE_EXTREMES] = (double)path_count(&family->rows);
}

static size_t count_settling_warnings(circle_family *family) {
    const char *const name = "p";
    const bifmap_plugin plugin = {.parameter_names = &name};
    const continuation_request request = {.along = {0, 0, 2, false}};
    notes warnings = {0};
    stability_settle(&(study){.posed.plugin = &plugin, .request = &request, .warnings = &warnings},
                     family, 1);
    const size_t count = warnings.codes.count;
    notes_free(&warnings);
    return count;
}

/* The rows of a neutral family are spoiled: one by an exponent, and one by a fold. */
TEST(noise_gives_neutral_circles_no_stability_and_no_fold) {
    enum { ROWS = 8, SPOILED = 4, FOLD = 6 };
    circle_family family = {.rows = {.size = 1, .kept_count = CIRCLE_EXTREMES + 2}};
    for (size_t row = 0; row < ROWS; row++)
        add_circle(&family, row == FOLD ? point_bit(POINT_LPC) : 0, 1,
                   row == SPOILED ? -1e-6 : CURVE_ERROR);
    assert_true(LIST_PUSH(family.folds, ((circle_fold){.row = FOLD})));
    assert_int_equal(circle_stability_at(&family.rows, SPOILED), CIRCLE_IS_STABLE);
    assert_int_equal(count_settling_warnings(&family), 1);
    for (size_t row = 0; row < ROWS; row++)
        assert_true(circle_stability_at(&family.rows, row) == CIRCLE_IS_NEUTRAL);
    assert_int_equal(family.folds.count, 0);
    free(family.folds.items);
    path_free(&family.rows);
}

/* p = (row - 3.4)^2/1000 turns back, and p = row/1000 does not. The tracer has marked nothing. */
TEST(a_change_of_stability_is_a_fold_only_where_the_family_turns) {
    enum { ROWS = 12, CHANGE = 4 };
    for (int turns = 0; turns < 2; turns++) {
        circle_family family = {.rows = {.size = 1, .kept_count = CIRCLE_EXTREMES + 2}};
        for (size_t row = 0; row < ROWS; row++)
            add_circle(&family, 0, (turns ? pow((double)row - 3.4, 2) : (double)row) / 1000,
                       row < CHANGE ? 0.1 : -0.1);
        assert_true(LIST_PUSH(family.folds, ((circle_fold){.row = CHANGE, .error = NAN})));
        assert_int_equal(count_settling_warnings(&family), !turns);
        assert_int_equal(family.folds.count, turns);
        assert_int_equal(family.rows.labels.items[CHANGE], turns ? point_bit(POINT_LPC) : 0);
        free(family.folds.items);
        path_free(&family.rows);
    }
}

/* The radius squared is (1 - p^2)/10. x is huge, and z is extinct. */
TEST(a_family_between_two_points_is_traced_once) {
    const json_t *summary = run_named("a_family_between_two_points_is_traced_once");
    assert_int_equal(COUNT_AT(summary, "circles"), 1);
    assert_string_equal(TEXT_AT(summary, "circles.0.ends.1"), "joined");
    const column p = read_column(CIRCLE, "p");
    assert_near(p.values[p.count - 1], 1, 1e-12);
    assert_near(cell("z_max", row_at("p", 0)), 0, 0);
    const column x = read_column("out/circle-1-points.csv", "x"),
                 y = read_column("out/circle-1-points.csv", "y");
    assert_true(x.count > 100);
    for (size_t i = 0; i < x.count; i++)
        assert_near(hypot(x.values[i] / 1e6 - 3, y.values[i]), sqrt(0.1), 1e-8);
}

/* s is a 2-cycle, and x is an angle whose circle lies across its seam. The radius is sqrt(m). */
TEST(the_circles_of_a_cycle_are_followed_across_a_seam) {
    const json_t *summary = run_named("the_circles_of_a_cycle_are_followed_across_a_seam");
    assert_near(NUMBER_AT(summary, "circles.0.period"), 2, 0);
    const size_t row = row_at("m", 0.04);
    assert_near(cell("x_max", row) - cell("x_min", row), 2 * asin(0.2), 1e-8);
    assert_near(cell("s_max", row) - cell("s_min", row), 1, 1e-8);
    assert_near(cell("rotation", row), 0.8 / (2 * M_PI), 1e-9);
}

TEST(a_variable_is_told_as_zero_only_if_it_is_so_all_round_the_cycle) {
    put_file("two.yaml",
             named_text("a_variable_is_told_as_zero_only_if_it_is_so_all_round_the_cycle"));
    assert_contains(BIFMAP("run", "two.yaml", "--no-figures").out, "period 2 with x = 0\n");
}

TEST(a_strong_resonance_without_a_circle_is_warned_of) {
    const json_t *summary = run_named("a_strong_resonance_without_a_circle_is_warned_of");
    assert_int_equal(COUNT_AT(summary, "circles"), 0);
    assert_true(warned_with(summary, "no_circle"));
}

RUN_TESTS(CASE(a_variable_is_told_as_zero_only_if_it_is_so_all_round_the_cycle),
          CASE(circles_too_small_for_an_exponent_keep_the_stability_of_their_family),
          CASE(the_terminal_tells_the_family_and_what_attracts),
          CASE(a_window_is_listed_without_the_story_of_its_branch),
          CASE(a_family_turns_at_a_fold_within_its_stated_errors),
          CASE(an_attracting_circle_is_that_of_a_long_orbit),
          CASE(a_repelling_circle_is_that_of_an_orbit_of_the_inverse_map),
          CASE(a_circle_that_wrinkles_is_given_up_with_a_warning),
          CASE(a_smooth_circle_is_followed_through_a_sharp_bend),
          CASE(the_circles_of_a_map_that_keeps_areas_are_neutral),
          CASE(huge_circles_round_zero_do_not_diverge),
          CASE(the_circles_of_a_linear_map_grow_without_end),
          CASE(a_change_of_stability_is_a_fold_only_where_the_family_turns),
          CASE(noise_gives_neutral_circles_no_stability_and_no_fold),
          CASE(a_family_between_two_points_is_traced_once),
          CASE(the_circles_of_a_cycle_are_followed_across_a_seam),
          CASE(a_strong_resonance_without_a_circle_is_warned_of))
