/* The tracer alone, on curves that are given by formulas. */
#include "support/support.h"

#include "numerics/continuation/tracer.h"
#include "numerics/solve/lu.h"

#include <complex.h>

enum { MOST_UNKNOWNS = 6, MOST_EVENTS = 4, SPECIAL = 1 };

typedef struct sighting {
    double u[MOST_UNKNOWNS], error;
    bool singular;
} sighting;

/* A curve with a dense Jacobian and one test function. In the plane, u is (x, p). */
typedef struct plain {
    void (*equations)(const double complex *u, double complex *g);
    double (*test)(const sample *at); /* NULL for a constant */
    size_t size;                      /* 0 for the plane */
    size_t group[MOST_UNKNOWNS], group_count;
    double start[MOST_UNKNOWNS];
    double bound[MOST_UNKNOWNS]; /* on each magnitude; 0 for none, or for a range of [-2, 2] */
    course route;
    watcher watch;
    end_reason verdict; /* on every event */

    lu *matrix;
    sighting events[MOST_EVENTS];
    size_t event_count, doubts[DOUBT_LEAP + 1];
    double scale[MOST_UNKNOWNS]; /* at the last event */
    path rows;
} plain;

/* G at u, moved by an imaginary step in one unknown, which gives the derivative exactly. */
#define IMAGINARY_STEP 0x1p-200
static void evaluate(const plain *c, const double *u, size_t moved, double complex *g) {
    double complex z[MOST_UNKNOWNS];
    for (size_t i = 0; i < c->size; i++)
        z[i] = u[i] + (i == moved ? IMAGINARY_STEP : 0) * (double complex)I;
    c->equations(z, g);
}

static bool residual(void *self, const double *u, double *g) {
    const plain *c = self;
    double complex value[MOST_UNKNOWNS];
    evaluate(c, u, c->size, value);
    for (size_t i = 0; i + 1 < c->size; i++)
        g[i] = creal(value[i]);
    return vector_finite(c->size - 1, g);
}

static bool factor(void *self, const double *u, const double *scale, const double *row,
                   double *rounding) {
    const plain *c = self;
    const lu_entries entries = lu_clear(c->matrix);
    (void)scale;
    vector_fill(c->size - 1, DBL_EPSILON, rounding);
    for (size_t j = 0; j < c->size; j++) {
        double complex value[MOST_UNKNOWNS];
        double *derivatives = entries.origin + j * entries.stride;
        evaluate(c, u, j, value);
        for (size_t i = 0; i + 1 < c->size; i++) {
            derivatives[i] = cimag(value[i]) / IMAGINARY_STEP;
            rounding[i] += DBL_EPSILON * fabs(derivatives[i] * u[j]);
        }
        derivatives[c->size - 1] = row[j];
    }
    lu_factor(c->matrix);
    return true;
}

static void solve(void *self, double *right_side) {
    lu_solve(((plain *)self)->matrix, right_side);
}

static int determinant(void *self, double *log_magnitude) {
    const plain *c = self;
    if (log_magnitude)
        *log_magnitude = lu_log_determinant(c->matrix);
    return lu_sign(c->matrix);
}

static void jitter(void *self, uint64_t trial) {
    (void)self, (void)trial;
}

static double distance(void *self, const double *u, const double *v, const double *scale) {
    double most = 0;
    for (size_t i = 0; i < ((plain *)self)->size; i++)
        most = larger(most, fabs(u[i] - v[i]) / scale[i]);
    return most;
}

static bool observe(void *self, const double *scale, const double *expected, sample *point) {
    const plain *c = self;
    (void)scale, (void)expected;
    point->test[0] = c->test ? c->test(point) : 1;
    point->noise[0] = DBL_EPSILON;
    return true;
}

static void keep(void *self, const sample *point, double *kept) {
    (void)self;
    kept[0] = point->test[0];
}

static unsigned judge(void *self, event *found, const double *scale, end_reason *end) {
    plain *c = self;
    assert_true(c->event_count < MOST_EVENTS);
    sighting *seen = &c->events[c->event_count++];
    *seen = (sighting){.error = found->error, .singular = found->singular};
    vector_copy(c->size, found->at.u, seen->u);
    vector_copy(c->size, scale, c->scale);
    *end = c->verdict;
    return SPECIAL;
}

static void take_doubt(void *self, doubt kind, size_t test, const double *u) {
    (void)test, (void)u;
    ((plain *)self)->doubts[kind]++;
}

/* Checks the ends, and that every row is on the curve. The rows are left in the test's memory. */
static void trace(plain *c, end_reason first, end_reason last) {
    static const curve_methods methods = {.residual = residual,
                                          .factor = factor,
                                          .solve = solve,
                                          .determinant = determinant,
                                          .jitter = jitter,
                                          .distance = distance,
                                          .observe = observe,
                                          .keep = keep,
                                          .judge = judge,
                                          .doubt = take_doubt};
    c->size = c->size ? c->size : 2;
    c->matrix = lu_create(test_memory(), c->size, 0);
    const curve shape = {.self = c,
                         .methods = &methods,
                         .size = c->size,
                         .parameter_count = 1,
                         .group = c->group,
                         .group_count = c->group_count ? c->group_count : 1,
                         .test_count = 1,
                         .kept_count = 1,
                         .finest = (const double[]){0},
                         .thorough = true};
    double lower[MOST_UNKNOWNS], upper[MOST_UNKNOWNS], g[MOST_UNKNOWNS];
    for (size_t i = 0; i < c->size; i++) {
        upper[i] = c->bound[i] > 0 ? c->bound[i] : i + 1 < c->size ? INFINITY : 2;
        lower[i] = -upper[i];
    }
    course route = c->route;
    route.lower = lower;
    route.upper = upper;
    route.max_points = route.max_points ? route.max_points : 20000;
    path rows;
    failure why;
    assert_true(trace_curve(&shape, &route, c->start, c->watch, &rows, &why));
    c->rows = rows;
    c->rows.values.items =
        arena_copy(test_memory(), rows.values.items, rows.values.count * sizeof(double));
    c->rows.labels.items =
        arena_copy(test_memory(), rows.labels.items, rows.labels.count * sizeof(unsigned));
    path_free(&rows);
    assert_int_equal(c->rows.ends[0], first);
    assert_int_equal(c->rows.ends[1], last);
    for (size_t row = 0; row < path_count(&c->rows); row++) {
        assert_true(residual(c, path_row(&c->rows, row), g));
        assert_near(vector_largest(c->size - 1, g), 0, 1e-12);
    }
}

static const double *last_row(const plain *c) {
    return path_row(&c->rows, path_count(&c->rows) - 1);
}

/* The event's parameter is right to within its own error, and that is below `largest_error`. */
static void assert_event(const plain *c, size_t index, double parameter, double largest_error) {
    const sighting *seen = &c->events[index];
    assert_near(seen->u[c->size - 1], parameter, seen->error + FEW_ULPS * fabs(parameter));
    assert_near(seen->error, 0, largest_error);
}

#define PLANE_CURVE(name, formula)                                                                 \
    static void name(const double complex *u, double complex *g) {                                 \
        const double complex x = u[0], p = u[1];                                                   \
        g[0] = (formula);                                                                          \
    }

PLANE_CURVE(line, x - p)
PLANE_CURVE(circle, (x * x) + (p * p) - 1)
PLANE_CURVE(hairpin, 1e6 * (x - 1) * (x - 1) + p - 0.5)
PLANE_CURVE(two_curves, (x - 1 - p * p) * (x - 2 * p - 0.25))
PLANE_CURVE(near_miss, (x - 3) * (x - 3) - (p * p) - 1e-8)
PLANE_CURVE(hyperbola, (x * p) - 1)
PLANE_CURVE(half_line, creal(p) > 1 ? NAN : x - p)
PLANE_CURVE(corner, x - 3 - (creal(p) > 0.5 ? 1 - p : p))
PLANE_CURVE(broken_line, x - p - (creal(p) > 0.5 ? 5 : 3))
/* The line x = 1, until at p = 1 every x becomes a solution. */
PLANE_CURVE(fading, (x - 1) * (creal(p) < 1 ? (1 - p) * (1 - p) : 0))

static double turning(const sample *at) {
    return at->tangent[1];
}

static double past_half(const sample *at) {
    return at->u[1] - 0.5;
}

static double close_pair(const sample *at) {
    return past_half(at) * (past_half(at) - 1e-6);
}

static double touching(const sample *at) {
    return past_half(at) * past_half(at);
}

static double jumping(const sample *at) {
    return past_half(at) < 0 ? -1 : 1;
}

TEST(a_loop_is_traced_once_with_both_folds) {
    plain c = {circle, turning, .start = {0.8, 0.6}};
    trace(&c, END_CLOSED, END_CLOSED);
    assert_int_equal(c.event_count, 2);
    assert_event(&c, 0, -1, 1e-13);
    assert_event(&c, 1, 1, 1e-13);
    assert_near(distance(&c, path_row(&c.rows, 0), last_row(&c), c.scale), 0, 1e-13);
}

TEST(a_sharp_fold_is_rounded_and_its_cost_counted) {
    plain c = {hairpin, turning, .start = {1.001, -0.5}};
    trace(&c, END_RANGE, END_RANGE);
    assert_int_equal(c.event_count, 1);
    assert_event(&c, 0, 0.5, 1e-13);
    assert_near(last_row(&c)[0], 1 - sqrt(2.5e-6), 1e-13);
    const effort *cost = &c.rows.cost;
    assert_int_equal(cost->steps, path_count(&c.rows) - 2); /* all but the start and the fold */
    assert_true(cost->newton_iterations >= cost->steps);
    assert_true(cost->rejections[REJECTED_TURN] + cost->rejections[REJECTED_UNRESOLVED] > 0);
}

TEST(crossings_are_located_and_passed_straight_through) {
    plain c = {two_curves, .start = {1, 0}};
    trace(&c, END_RANGE, END_RANGE);
    assert_int_equal(c.event_count, 2);
    assert_true(c.events[0].singular && c.events[1].singular);
    assert_event(&c, 0, 0.5, 1e-10);
    assert_event(&c, 1, 1.5, 1e-10);
    assert_near(last_row(&c)[0], 5, 1e-13);
}

TEST(a_curve_that_passes_close_by_is_not_jumped_to) {
    plain c = {near_miss, .start = {3 + sqrt(1 + 1e-8), -1}};
    trace(&c, END_RANGE, END_RANGE);
    assert_int_equal(c.event_count, 0);
    assert_near(last_row(&c)[0], 3 + sqrt(4 + 1e-8), 1e-13);
}

TEST(zeros_far_closer_than_a_step_are_both_found) {
    plain c = {line, close_pair, .start = {-1, -1}};
    trace(&c, END_RANGE, END_RANGE);
    assert_int_equal(c.event_count, 2);
    assert_event(&c, 0, 0.5, 1e-8);
    assert_event(&c, 1, 0.5 + 1e-6, 1e-8);
}

TEST(a_touch_a_jump_and_a_corner_are_doubts_and_no_events) {
    plain cases[] = {{line, touching, .start = {-1, -1}},
                     {line, jumping, .start = {-1, -1}},
                     {corner, .start = {2, -1}}};
    static const doubt kinds[] = {DOUBT_TOUCH, DOUBT_JUMP, DOUBT_LEAP};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        trace(&cases[i], END_RANGE, END_RANGE);
        assert_int_equal(cases[i].event_count, 0);
        assert_int_equal(cases[i].doubts[kinds[i]], 1);
    }
}

TEST(a_curve_ends_exactly_on_its_range_or_bounds) {
    plain c = {corner, .start = {2, -1}, .bound = {3.25}};
    trace(&c, END_RANGE, END_BOUNDS);
    assert_near(path_parameter(&c.rows, 0), -2, 0);
    assert_near(last_row(&c)[0], 3.25, 0);
}

TEST(a_curve_ends_at_the_edge_of_its_domain) {
    plain c = {half_line, .start = {-1, -1}};
    trace(&c, END_RANGE, END_DOMAIN);
    assert_near(last_row(&c)[1], 1, 1e-9);
}

TEST(an_asymptote_ends_as_diverged) {
    plain c = {hyperbola, .start = {1, 1}};
    trace(&c, END_DIVERGED, END_RANGE);
    assert_true(path_row(&c.rows, 0)[0] > 1e5);
}

TEST(a_gap_ends_as_stalled) {
    plain c = {broken_line, .start = {2, -1}};
    trace(&c, END_RANGE, END_STALLED);
    assert_near(last_row(&c)[1], 0.5, 1e-9);
    assert_true(c.rows.cost.rejections[REJECTED_NO_POINT] > 0);
}

TEST(a_turn_too_sharp_for_the_least_step_ends_as_stalled) {
    plain c = {hairpin, .start = {1.001, -0.5}, .route = {.min_step = 0.004}};
    trace(&c, END_RANGE, END_STALLED);
    assert_true(last_row(&c)[0] > 1);
}

TEST(equations_that_vanish_end_as_degenerate) {
    plain c = {fading, .start = {1, 0}};
    trace(&c, END_RANGE, END_DEGENERATE);
    assert_near(last_row(&c)[1], 1, 1e-3);
}

TEST(a_curve_runs_from_its_origin_to_the_event_that_stops_it) {
    plain c = {line, past_half, .start = {-0.99, -0.99}, .verdict = END_STOP_AT,
               .route = {.origin = (const double[]){-1, -1}, .origin_label = SPECIAL}};
    trace(&c, END_JOINED, END_STOP_AT);
    assert_near(path_parameter(&c.rows, 0), -1, 0);
    assert_int_equal(c.rows.labels.items[0], SPECIAL);
    assert_near(last_row(&c)[1], 0.5, 1e-15);
}

static bool until_ten_rows(void *context, const char *task, size_t done, size_t total) {
    (void)context, (void)task, (void)total;
    return done < 10;
}

TEST(max_points_and_the_watcher_each_cut_a_curve_short) {
    plain limited = {line, .start = {1, 1}, .route = {.max_points = 10}};
    trace(&limited, END_MAX_POINTS, END_MAX_POINTS);
    assert_int_equal(path_count(&limited.rows), 10);
    plain watched = {line, .start = {1, 1}, .watch = {until_ten_rows, NULL}};
    trace(&watched, END_INTERRUPTED, END_INTERRUPTED);
    assert_int_equal(path_count(&watched.rows), 10);
}

/* Three coefficients of a large variable, and among them the two of a small one. */
static void coefficients(const double complex *u, double complex *g) {
    const double complex p = u[5];
    g[0] = u[0] * 1e-6 - (3 + p);
    g[1] = u[1] * 1e6 - p * p;
    g[2] = u[2] * 1e-6 - p;
    g[3] = u[3] * 1e-6;
    g[4] = u[4] * 1e6 - 2;
}

static double small_coefficient(const sample *at) {
    return at->u[1] * 1e6 - 0.25;
}

TEST(uneven_groups_share_scales_and_keep_their_own_limits) {
    plain c = {coefficients,
               small_coefficient,
               .size = 6,
               .group = {1, 0, 1, 1, 0},
               .group_count = 2,
               .start = {3e6, 0, 0, 0, 2e-6, 0},
               .bound = {[2] = 1.5e6}};
    trace(&c, END_BOUNDS, END_BOUNDS);
    assert_int_equal(c.event_count, 2);
    assert_event(&c, 0, -0.5, 1e-13);
    assert_event(&c, 1, 0.5, 1e-13);
    assert_near(last_row(&c)[2], 1.5e6, 0);
    assert_true(c.scale[0] == c.scale[2] && c.scale[0] == c.scale[3] && c.scale[1] == c.scale[4]);
    assert_near(c.scale[0], 3.5e6, 1e5);
    assert_near(c.scale[1], 2e-6, 1e-7);
}

RUN_TESTS(CASE(a_loop_is_traced_once_with_both_folds),
          CASE(a_sharp_fold_is_rounded_and_its_cost_counted),
          CASE(crossings_are_located_and_passed_straight_through),
          CASE(a_curve_that_passes_close_by_is_not_jumped_to),
          CASE(zeros_far_closer_than_a_step_are_both_found),
          CASE(a_touch_a_jump_and_a_corner_are_doubts_and_no_events),
          CASE(a_curve_ends_exactly_on_its_range_or_bounds),
          CASE(a_curve_ends_at_the_edge_of_its_domain), CASE(an_asymptote_ends_as_diverged),
          CASE(a_gap_ends_as_stalled), CASE(a_turn_too_sharp_for_the_least_step_ends_as_stalled),
          CASE(equations_that_vanish_end_as_degenerate),
          CASE(a_curve_runs_from_its_origin_to_the_event_that_stops_it),
          CASE(max_points_and_the_watcher_each_cut_a_curve_short),
          CASE(uneven_groups_share_scales_and_keep_their_own_limits))
