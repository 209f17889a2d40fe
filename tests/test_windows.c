/* Windows of stable cycles, against closed forms and known counts. */
#include "support/support.h"

#include "bifurcation/cycles/sameness.h"
#include "bifurcation/windows/check.h"
#include "bifurcation/windows/near_returns.h"
#include "bifurcation/windows/windows.h"

#define LOCATED 1e-10

static const json_t *windows_of(const char *equations, const char *start, double value,
                                const char *rest) {
    return run_named("windows_of value=%.17g equations=%s start=%s rest=%s", value, equations,
                     start, rest);
}

/* The first window of this period, and how many there are. */
static const json_t *of_period(const json_t *summary, int period, size_t *count) {
    const json_t *first = NULL;
    *count = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "windows"); i++) {
        const json_t *one = json_array_get(json_object_get(summary, "windows"), i);
        if ((int)NUMBER_AT(one, "period") == period && !(*count)++)
            first = one;
    }
    return first;
}

/* The counts are those of the unimodal kneading sequences. */
TEST(the_logistic_map_has_one_window_for_each_superstable_cycle) {
    const json_t *summary = windows_of("x: p*x*(1-x)", "0.6", 2.9, "range: [2.9, 4], windows: 7");
    const size_t expected[] = {1, 1, 2, 3, 5, 9};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        of_period(summary, (int)i + 2, &count);
        assert_int_equal(count, expected[i]);
    }
    assert_near(NUMBER_AT(of_period(summary, 2, &count), "range.0"), 3, LOCATED);
    assert_near(NUMBER_AT(of_period(summary, 2, &count), "range.1"), 1 + sqrt(6), LOCATED);
    const json_t *three = of_period(summary, 3, &count);
    assert_near(NUMBER_AT(three, "range.0"), 1 + sqrt(8), LOCATED);
    assert_string_equal(TEXT_AT(three, "ends.0"), "LP");
    assert_string_equal(TEXT_AT(three, "ends.1"), "PD");
    assert_null(json_object_get(three, "rotation"));
    assert_int_equal(COUNT_AT(summary, "branches"), 1 + COUNT_AT(summary, "windows"));
    assert_int_equal(read_column("out/windows.csv", "lower").count, COUNT_AT(summary, "windows"));
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

TEST(a_window_is_cut_by_the_range_and_has_its_cascade) {
    const json_t *summary =
        windows_of("x: p*x*(1-x)", "0.7", 3.83, "range: [3.83, 3.86], windows: 3, max_period: 12");
    assert_int_equal(COUNT_AT(summary, "windows"), 1);
    assert_string_equal(TEXT_AT(summary, "windows.0.ends.0"), "range");
    assert_non_null(only_point(summary, "PD", 12));
}

/* The map is symmetric under (x, p) -> (-x, 1 - p). */
TEST(a_circle_map_locks_at_each_fraction_in_order) {
    const json_t *summary = windows_of("x: 'mod(x + p - 0.1*sin(2*pi*x), 1)'", "0.02", 0.02,
                                       "range: [0, 1], windows: 4");
    const char *const fractions[] = {"1/4", "1/3", "1/2", "2/3", "3/4"};
    const json_t *list = json_object_get(summary, "windows");
    assert_int_equal(json_array_size(list), COUNT_OF(fractions));
    for (size_t i = 0; i < COUNT_OF(fractions); i++) {
        const json_t *one = json_array_get(list, i);
        const json_t *mirror = json_array_get(list, COUNT_OF(fractions) - 1 - i);
        assert_string_equal(TEXT_AT(one, "rotation"), fractions[i]);
        assert_near(NUMBER_AT(one, "range.0") + NUMBER_AT(mirror, "range.1"), 1, LOCATED);
    }
}

/* With slopes a and p, the 3-cycle exists for p < -1 - 1/a, and has the multiplier a^2 p. */
TEST(a_window_of_a_skew_tent_ends_at_a_border) {
    const json_t *summary =
        windows_of("x: '1 + if(x < 0, 0.4, p)*x'", "0.25", -3, "range: [-8, -3], windows: 3");
    assert_int_equal(COUNT_AT(summary, "windows"), 1);
    assert_near(NUMBER_AT(summary, "windows.0.range.0"), -6.25, LOCATED);
    assert_near(NUMBER_AT(summary, "windows.0.range.1"), -3.5, LOCATED);
    assert_string_equal(TEXT_AT(summary, "windows.0.ends.1"), "BC");
}

TEST(a_search_without_any_bounded_orbit_says_so) {
    const json_t *summary = windows_of("x: p*x*(1-x)", "0.8", 5, "range: [5, 6], windows: 3");
    assert_int_equal(COUNT_AT(summary, "windows"), 0);
    assert_true(warned_about(summary, "windows_incomplete", "bounds"));
}

/* A branch of locked cycles goes round the circle, and so passes its window from every point. */
TEST(a_narrow_locking_is_one_window) {
    const json_t *summary =
        windows_of("x: p*x*(1 - y), y: x", "0.5, 0.5", 2, "range: [1.9, 2.1], windows: 31");
    size_t count = 0;
    assert_string_equal(TEXT_AT(of_period(summary, 31, &count), "rotation"), "5/31");
    assert_int_equal(count, 1);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

/* The map is symmetric under (x, p) -> (-x, 1 - p). Most of these windows are under 1e-7 wide. */
TEST(the_narrow_windows_of_a_weak_circle_map_have_both_their_folds) {
    const json_t *summary = windows_of("x: 'mod(x + p - 0.03*sin(2*pi*x), 1)'", "0.3", 0.4,
                                       "range: [0.1, 0.9], windows: 11, max_points: 300");
    size_t count = 0;
    of_period(summary, 7, &count);
    assert_int_equal(count, 6);
    for (size_t i = 0; i < 2 * COUNT_AT(summary, "windows"); i++)
        assert_string_equal(TEXT_AT(summary, "windows.%zu.ends.%zu", i / 2, i % 2), "LP");
}

/* x -> -x takes each 3-cycle to another, which has the same window. */
TEST(the_windows_of_two_mirrored_cycles_are_both_listed) {
    const json_t *summary = windows_of("x: p*x - x^3", "1.2", 2.4, "range: [2.4, 2.5], windows: 3");
    assert_int_equal(COUNT_AT(summary, "windows"), 2);
    assert_near(NUMBER_AT(summary, "windows.0.range.0"), NUMBER_AT(summary, "windows.1.range.0"),
                LOCATED);
}

/* A neuron that never rests locks at each fraction. Its 2-cycle has the points
 * (a + ka - k)/(1 - k^2) >= 0 > (a + ka - 1)/(1 - k^2), for k = 0.7. */
TEST(a_map_without_a_fixed_point_has_its_windows) {
    const json_t *summary =
        windows_of("x: 0.7*x - heaviside(x) + p", "0.1", 0.5, "range: [0.01, 0.99], windows: 5");
    const size_t fractions[] = {1, 2, 2, 4};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(fractions); i++) {
        of_period(summary, (int)i + 2, &count);
        assert_int_equal(count, fractions[i]);
    }
    assert_near(NUMBER_AT(of_period(summary, 2, &count), "range.0"), 0.7 / 1.7, LOCATED);
    assert_near(NUMBER_AT(of_period(summary, 2, &count), "range.1"), 1 / 1.7, LOCATED);
    assert_true(warned_with(summary, "no_branch"));
}

/* The host alone is a Ricker map on its flip, and the parasitoid dies out. */
TEST(a_map_exactly_on_its_flip_has_no_doubled_window) {
    const json_t *summary = run_named("a_map_exactly_on_its_flip_has_no_doubled_window");
    assert_int_equal(COUNT_AT(summary, "windows"), 0);
    assert_int_equal(COUNT_AT(summary, "branches"), 1);
}

typedef struct searched {
    diagram found;
    notes warnings;
    window_list windows;
    study s;
} searched;

static int logistic(const double *x, const double *p, double *out) {
    out[0] = p[0] * x[0] * (1 - x[0]);
    return 0;
}

/* The logistic map, whose windows here have the periods 2 and 3. */
static void search_logistic(searched *all, watcher watch) {
    static const char *const names[] = {"x", "r"};
    static const double r = 2.9, start = 0.6, lower = 0, upper = 1;
    static const bifmap_plugin plugin = {.variable_count = 1,
                                         .variable_names = names,
                                         .parameter_count = 1,
                                         .parameter_names = names + 1,
                                         .map = logistic};
    static const continuation_request request = {.along = {0, 2.9, 4, false},
                                                 .period = 1,
                                                 .max_period = 1,
                                                 .max_points = DEFAULT_MAX_POINTS,
                                                 .windows = 3};
    failure why;
    all->s = (study){.posed = {&plugin, &r, &start, &lower, &upper},
                     .request = &request,
                     .found = &all->found,
                     .warnings = &all->warnings,
                     .watch = watch};
    assert_true(windows_explore(&all->s, 1, &all->windows, &why));
    if (all->windows.count != 2 || !all->windows.items) {
        fail_msg("there are %zu windows", all->windows.count);
        abort();
    }
}

static void searched_free(searched *all) {
    free(all->windows.items);
    notes_free(&all->warnings);
    diagram_free(&all->found);
}

/* Adds a window on a copy of another's branch, and returns its rows. */
static path *copy_window(searched *all, size_t index) {
    periodic_window copy = all->windows.items[index];
    const branch known = all->found.branches.items[copy.branch];
    branch twin = {.period = known.period,
                   .rows = {.size = known.rows.size, .kept_count = known.rows.kept_count}};
    for (size_t row = 0; row < path_count(&known.rows); row++)
        vector_copy(known.rows.size + known.rows.kept_count, path_row(&known.rows, row),
                    path_add(&twin.rows, known.rows.labels.items[row]));
    copy.branch = all->found.branches.count;
    assert_true(LIST_PUSH(all->found.branches, twin) && LIST_PUSH(all->windows, copy));
    return &all->found.branches.items[copy.branch].rows;
}

TEST(the_check_removes_a_shifted_window_and_warns_of_a_false_one) {
    searched all = {0};
    failure why;
    search_logistic(&all, (watcher){0});
    path *rows = copy_window(&all, 1);
    for (size_t row = 0; row < path_count(rows); row++)
        cycle_rotate(1, 3, 1, path_edit(rows, row));
    assert_true(windows_check(&all.s, &all.windows, &why));
    assert_int_equal(all.windows.count, 2);
    assert_int_equal(all.warnings.codes.count, 0);

    /* The stable fixed point, taken twice. */
    rows = copy_window(&all, 0);
    for (size_t row = 0; row < path_count(rows); row++) {
        double *u = path_edit(rows, row);
        u[2] = 2.5 + 0.4 * (double)row / (double)path_count(rows);
        u[0] = u[1] = 1 - 1 / u[2];
    }
    assert_true(windows_check(&all.s, &all.windows, &why));
    assert_int_equal(all.windows.count, 2);
    assert_int_equal(all.warnings.codes.count, 1);
    assert_int_equal(all.warnings.codes.items[0], WARNING_CHECK_FAILED);
    searched_free(&all);
}

static listed_cycle the_only(const void *self, size_t index) {
    (void)index;
    return (listed_cycle){self, 0};
}

TEST(a_cycle_is_judged_by_its_own_error) {
    const bifmap_plugin plugin = {.variable_count = 1};
    const double scale = 1, states[] = {1, 1 + 1e-5, 1 + 3e-5},
                 shifted[] = {states[2], states[0], states[1]},
                 reversed[] = {states[2], states[1], states[0]};
    const cycle_points cycle = {1, 3, states, &scale, &plugin};
    assert_int_equal(cycle_check(SAME_SOLUTION, cycle, 1e-5, (cycle_listing){0}), CYCLE_SHORTER);
    assert_int_equal(
        cycle_check(SAME_SOLUTION, cycle, 1e-12, (cycle_listing){shifted, 1, the_only}),
        CYCLE_LISTED);
    assert_int_equal(
        cycle_check(SAME_SOLUTION, cycle, 1e-12, (cycle_listing){reversed, 1, the_only}),
        CYCLE_NEW);
}

/* It stops the search at the last part of its first round. */
static bool until_late_in_the_round(void *context, const char *task, size_t done, size_t total) {
    (void)total;
    bool *stopped = context;
    *stopped = *stopped || (strstr(task, "windows") && done + 1 >= RANGE_PARTS);
    return !*stopped;
}

TEST(an_interrupted_search_keeps_the_windows_that_it_has_passed) {
    searched all = {0};
    bool stopped = false;
    search_logistic(&all, (watcher){until_late_in_the_round, &stopped});
    assert_true(stopped);
    assert_near(all.windows.items[1].range[0], 1 + sqrt(8), LOCATED);
    searched_free(&all);
}

RUN_TESTS(CASE(the_narrow_windows_of_a_weak_circle_map_have_both_their_folds),
          CASE(a_map_without_a_fixed_point_has_its_windows),
          CASE(the_check_removes_a_shifted_window_and_warns_of_a_false_one),
          CASE(a_cycle_is_judged_by_its_own_error),
          CASE(an_interrupted_search_keeps_the_windows_that_it_has_passed),
          CASE(a_narrow_locking_is_one_window),
          CASE(the_windows_of_two_mirrored_cycles_are_both_listed),
          CASE(a_map_exactly_on_its_flip_has_no_doubled_window),
          CASE(the_logistic_map_has_one_window_for_each_superstable_cycle),
          CASE(a_window_is_cut_by_the_range_and_has_its_cascade),
          CASE(a_circle_map_locks_at_each_fraction_in_order),
          CASE(a_window_of_a_skew_tent_ends_at_a_border),
          CASE(a_search_without_any_bounded_orbit_says_so))
