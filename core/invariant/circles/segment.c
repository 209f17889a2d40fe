/* The tracer needs one equation fewer than unknowns. It is given the Gauss-Newton correction of the
 * least squares, which is held normal to the last tangent, so that one entry follows from the rest.
 */
#include "invariant/circles/segment.h"

#include "base/vector.h"
#include "invariant/circles/extent.h"
#include "invariant/circles/motion.h"
#include "invariant/circles/stability.h"
#include "model/evaluation/turns.h"
#include "numerics/continuation/tracer.h"

#include <string.h>

/* How far conjugate gradients reduce the gradient: for a correction, for the tangent that goes with
 * one, for the tangent of a point, and for an error. The parameter's part of the tangent, which
 * finds folds, converges last: a change of it can look much like a shift of the circle. */
#define CORRECTION_REDUCTION 1e-4
#define ROUGH_TANGENT_REDUCTION 1e-3
#define TANGENT_REDUCTION 1e-10
#define ERROR_REDUCTION 0.1

/* What is then left in that part. A fold's parameter is off by its square. */
#define TANGENT_NOISE 1e-7

/* The longest step, in scaled length, is that of a branch with many variables. It moves the circle
 * by at most these parts of its radius, and of the variables' sizes. */
#define LONGEST_STEP 0.01
#define OF_RADIUS 0.3
#define OF_SIZE 0.03
/* A circle that allows no longer step than this is wrinkling faster than a mesh can follow. */
#define SHORTEST_STEP 1e-6
/* A segment ends when the circle has moved this part of its radius, since control points that move
 * in fixed directions then begin to crowd. */
#define FARTHEST_MOVE 0.25
/* A segment ends when the error has grown to so many times the tolerated one, and a step is refused
 * beyond the second factor. Likewise for the gaps between the samples' images, in spans: past 1, a
 * span may hold none. */
#define WORN_ERROR 2
#define REFUSED_ERROR 10
#define WORN_GAP 0.75
#define REFUSED_GAP 0.95
/* The true error was below the estimate without this factor in nine trials of ten. */
#define ERROR_MARGIN 2
/* Newton's method need not go far below the error of the mesh. */
#define OF_RESIDUAL 0.02
/* Noise moves single control points this much more than it moves the curve. */
#define CONTROL_NOISE 10

/* The longest orbits for the rotation. Beside a tongue they would have to be endless. */
enum { USUAL_ORBIT = 1 << 16, LANDING_ORBIT = 1 << 21 };
/* Points for each span of a drawing, and in all at least. */
enum { DRAWN_IN_SPAN = 2, FEWEST_DRAWN = 256 };

enum extra { EXTRA_ERROR, EXTRA_NOISE, EXTRA_GAP, EXTRA_PARAMETER_ERROR, EXTRAS };

typedef struct circle_segment {
    const segment_task *task;
    mesh *knots;
    segment_handover *handover;
    invariance e;
    least_squares *solver;
    double scale;    /* of the moves */
    size_t pivot;    /* the entry of a correction that is left out */
    double *at;      /* where the equations were last evaluated */
    bool evaluated;  /* with success */
    double *full;    /* a whole correction */
    double *null;    /* the tangent, as last solved for */
    double *pattern; /* a right side */
    const double *row;
    double residual;   /* the largest, at `at` */
    double fold_error; /* of the last fold */
    size_t steps;
    bool too_coarse;
} circle_segment;

static bool evaluate(circle_segment *l, const double *u) {
    if (l->evaluated && memcmp(u, l->at, l->e.size * sizeof *u) == 0)
        return true;
    vector_copy(l->e.size, u, l->at);
    l->evaluated = invariance_evaluate(&l->e, u);
    l->residual = vector_largest(l->e.slopes.rows, l->e.residual);
    return l->evaluated;
}

static bool residual(void *self, const double *u, double *g) {
    circle_segment *l = self;
    vector_fill(l->e.size, 0, l->full);
    if (!evaluate(l, u) ||
        !least_squares_solve(l->solver, l->e.residual, 0, CORRECTION_REDUCTION, l->full))
        return false;
    for (size_t i = 0; i + 1 < l->e.size; i++)
        g[i] = l->full[i + (i >= l->pivot)];
    return true;
}

static double parameter_scale(const circle_segment *l) {
    return l->knots->frame.f->parameter_scale;
}

static bool factor(void *self, const double *u, const double *scale, const double *row,
                   double *rounding) {
    (void)scale;
    circle_segment *l = self;
    const double blur =
        l->handover->amplified * larger(CONTROL_NOISE * l->knots->frame.rounding,
                                        OF_RESIDUAL * smaller(l->residual, l->handover->tolerated));
    l->row = row;
    vector_fill(l->e.size - 1, blur, rounding);
    if (l->pivot + 1 < l->e.size)
        rounding[l->e.size - 2] =
            blur * parameter_scale(l) / l->scale + FEW_ULPS * fabs(u[l->e.size - 1]);
    return evaluate(l, u);
}

static void solve(void *self, double *right) {
    circle_segment *l = self;
    const size_t size = l->e.size;
    const double *normal = l->e.slopes.dense, along = right[size - 1];
    const bool for_tangent = vector_largest(size - 1, right) == 0;
    for (size_t i = size - 1; i > l->pivot; i--)
        right[i] = right[i - 1];
    right[l->pivot] = 0;
    right[l->pivot] = -vector_dot(size, normal, right) / normal[l->pivot];
    if (least_squares_solve(l->solver, NULL, 1,
                            for_tangent ? TANGENT_REDUCTION : ROUGH_TANGENT_REDUCTION, l->null))
        vector_step(size, right,
                    (along - vector_dot(size, l->row, right)) / vector_dot(size, l->row, l->null),
                    l->null, right);
    else
        vector_fill(size, NAN, right);
}

/* Corrections are held normal to `tangent`, by a row that weighs as much as all the others. */
static void hold_normal(circle_segment *l, const double *tangent) {
    const size_t last = l->e.size - 1;
    double *normal = l->e.slopes.dense;
    for (size_t i = 0; i < last; i++)
        normal[i] = tangent[i] / (l->scale * l->scale * (double)last);
    normal[last] = tangent[last] / (parameter_scale(l) * parameter_scale(l));
    const double square = vector_dot(l->e.size, normal, tangent);
    vector_scale(l->e.size, l->scale * sqrt((double)l->e.slopes.rows / square), normal);
    l->pivot = last;
    double most = fabs(normal[last]) * parameter_scale(l);
    for (size_t i = 0; i < last; i++)
        if (fabs(normal[i]) * l->scale > most) {
            most = fabs(normal[i]) * l->scale;
            l->pivot = i;
        }
    vector_copy(l->e.size, tangent, l->null);
    vector_scale(l->e.size, 1 / vector_dot(l->e.size, normal, tangent), l->null);
}

static void anchor(void *self, const sample *point) {
    hold_normal(self, point->tangent);
}

static double distance(void *self, const double *u, const double *v, const double *scale) {
    (void)self, (void)u, (void)v, (void)scale;
    return INFINITY; /* a family that was born at a point does not close */
}

/* What is left of the residual is beyond the mesh. The curve answers it about as it answers a
 * residual of that size with signs at random, which the mesh can partly hold. */
static bool observe(void *self, const double *scale, const double *expected, sample *point) {
    (void)expected;
    circle_segment *l = self;
    const size_t last = l->e.size - 1;
    const double rounding = l->knots->frame.rounding, left = l->residual + rounding;
    for (size_t row = 0; row < l->e.slopes.rows; row++)
        l->pattern[row] = scatter_sign(0, row) * (fabs(l->e.residual[row]) + rounding);
    vector_fill(l->e.size, 0, l->full);
    if (!least_squares_solve(l->solver, l->pattern, 0, ERROR_REDUCTION, l->full))
        return false;
    const double error = ERROR_MARGIN * (invariance_shift(&l->e, l->full) + left);
    const double part = larger(error * smaller(1, l->knots->frame.radius), ERROR_MARGIN * left);
    l->handover->amplified = error / left;
    point->extra[EXTRA_ERROR] = part;
    point->extra[EXTRA_NOISE] = part / left * rounding;
    point->extra[EXTRA_GAP] = invariance_gap(&l->e);
    point->extra[EXTRA_PARAMETER_ERROR] = ERROR_MARGIN * fabs(l->full[last]);
    point->test[0] = point->tangent[last] / scale[last];
    point->noise[0] = (TANGENT_NOISE + error) * smaller(1, l->knots->frame.radius);
    return true;
}

static bool review(void *self, const sample *from, const sample *to, attention *paid) {
    (void)from, (void)paid;
    const circle_segment *l = self;
    return to->extra[EXTRA_ERROR] <= REFUSED_ERROR * l->handover->tolerated &&
           to->extra[EXTRA_GAP] <= REFUSED_GAP;
}

/* At a given parameter the circle is less certain than the family is, and at a fold by a square
 * root. */
static double error_at_parameter(circle_segment *l, const sample *point) {
    const double slip = point->extra[EXTRA_PARAMETER_ERROR];
    const double speed =
        invariance_shift(&l->e, point->tangent) / fabs(point->tangent[l->e.size - 1]);
    const bool at_fold = fabs(point->test[0]) <= BEYOND_NOISE * point->noise[0];
    return point->extra[EXTRA_ERROR] +
           (at_fold ? 0 : slip * speed * smaller(1, l->knots->frame.radius));
}

static void keep(void *self, const sample *point, double *kept) {
    circle_segment *l = self;
    const return_map *f = l->knots->frame.f;
    arena scratch = {0};
    vector_fill(l->task->family->rows.kept_count, NAN, kept);
    kept[CIRCLE_STABLE] = CIRCLE_IS_UNSURE;
    if (!evaluate(l, point->u))
        return;
    const motion found = motion_measure(
        &l->e,
        vector_holds(l->task->landing_count, l->task->landings, point->u[l->e.size - 1])
            ? LANDING_ORBIT
            : USUAL_ORBIT,
        &scratch);
    const double error = error_at_parameter(l, point);
    kept[CIRCLE_STABLE] = stability_by_motion(found, point->extra[EXTRA_ERROR]);
    kept[CIRCLE_ROTATION] = found.rotation;
    kept[CIRCLE_EXPONENT] = found.exponent;
    kept[CIRCLE_ERROR] = error + found.rotation_error;
    extent_measure(l->knots, kept + CIRCLE_EXTREMES, &scratch);
    if (l->task->meter) {
        double *statistics = kept + circle_statistics_at(f->n, f->period);
        motion_outputs(&l->e, found, l->task->meter, statistics, &scratch);
        extent_of_outputs(l->knots, l->task->meter, statistics, &scratch);
    }
    l->knots->memory.failed = l->knots->memory.failed || scratch.failed;
    arena_free(&scratch);
}

static unsigned judge(void *self, event *found, const double *scale, end_reason *end) {
    (void)scale;
    circle_segment *l = self;
    l->fold_error = found->at.extra[EXTRA_PARAMETER_ERROR] + found->error;
    if (l->task->s->request->stop_at & point_bit(POINT_LPC))
        *end = END_STOP_AT;
    return point_bit(POINT_LPC);
}

static void ignore_doubt(void *self, doubt kind, size_t test, const double *u) {
    (void)self, (void)kind, (void)test, (void)u; /* a change of stability is noted from the rows */
}

static bool worn_out(void *self, const sample *point) {
    circle_segment *l = self;
    segment_handover *handover = l->handover;
    handover->parameter = point->u[l->e.size - 1];
    handover->rate = point->tangent[l->e.size - 1];
    handover->error = point->extra[EXTRA_ERROR];
    handover->noise = point->extra[EXTRA_NOISE];
    invariance_heading_out(&l->e, point->tangent);
    if (!evaluate(l, point->u))
        return true;
    const bool coarse =
        handover->error > WORN_ERROR * handover->tolerated || point->extra[EXTRA_GAP] > WORN_GAP;
    if (l->steps++ == 0)
        return l->too_coarse = coarse;
    return coarse || invariance_shift(&l->e, point->u) > FARTHEST_MOVE;
}

static const curve_methods methods = {.residual = residual,
                                      .factor = factor,
                                      .solve = solve,
                                      .distance = distance,
                                      .observe = observe,
                                      .review = review,
                                      .anchor = anchor,
                                      .keep = keep,
                                      .judge = judge,
                                      .doubt = ignore_doubt,
                                      .worn_out = worn_out};

static double *draw(circle_segment *l, size_t count) {
    const return_map *f = l->knots->frame.f;
    double *points = arena_doubles(l->task->kept, f->period * count * f->n);
    double *work = arena_doubles(&l->knots->memory, 2 * f->n);
    for (size_t j = 0; points && work && j < f->period * count; j++)
        extent_point(l->knots, (double)(j % count * l->knots->shape.spans) / (double)count,
                     j / count, points + j * f->n, work);
    if (points)
        turns_report(f->plugin, f->period * count, points);
    return points;
}

static bool adopt_row(circle_segment *l, const path *rows, size_t index) {
    circle_family *family = l->task->family;
    const size_t at = path_count(&family->rows), spans = l->knots->shape.spans;
    double *row = path_add(&family->rows, rows->labels.items[index]);
    if (!row)
        return false;
    vector_copy(1 + rows->kept_count, path_kept(rows, index) - 1, row);
    const bool drawn = vector_holds(l->task->landing_count, l->task->landings, row[0]),
               located = rows->labels.items[index] != 0;
    const circle_stability own = circle_stability_at(&family->rows, at), last = l->handover->last;
    const bool sure = !located && own >= CIRCLE_IS_UNSTABLE;
    const bool folds = located || (sure && last != CIRCLE_IS_NEUTRAL && own != last);
    l->handover->last = sure ? own : last;
    if (drawn || folds)
        invariance_move(&l->e, path_row(rows, index));
    const size_t count =
        DRAWN_IN_SPAN * spans > FEWEST_DRAWN ? DRAWN_IN_SPAN * spans : FEWEST_DRAWN;
    return (!drawn || LIST_PUSH(family->drawings, ((circle_drawing){at, count, draw(l, count)}))) &&
           (!folds ||
            LIST_PUSH(family->folds,
                      ((circle_fold){at, located ? l->fold_error : (double)NAN, draw(l, 1)})));
}

static void adopt_rows(circle_segment *l, const path *rows) {
    for (size_t i = 0; i < path_count(rows) && !l->knots->memory.failed; i++)
        l->knots->memory.failed = !adopt_row(l, rows, i) || l->task->kept->failed;
    invariance_move(&l->e, l->at);
    effort_add(&l->task->family->rows.cost, &rows->cost);
}

static course course_of(circle_segment *l) {
    const continuation_request *request = l->task->s->request;
    const size_t last = l->e.size - 1, rows = path_count(&l->task->family->rows);
    double *lower = arena_doubles(&l->knots->memory, last + 1);
    double *upper = arena_doubles(&l->knots->memory, last + 1);
    for (size_t i = 0; lower && upper && i <= last; i++) {
        lower[i] = i < last ? -INFINITY : request->along.lower;
        upper[i] = i < last ? INFINITY : request->along.upper;
    }
    return (course){.lower = lower,
                    .upper = upper,
                    .logarithmic = request->along.logarithmic,
                    .scale = &l->scale,
                    .landings = l->task->landings,
                    .landing_count = l->task->landing_count,
                    .min_step = SHORTEST_STEP,
                    .max_step = request->max_step > 0 ? request->max_step : LONGEST_STEP,
                    .max_points = request->max_points > rows ? request->max_points - rows : 0};
}

segment_outcome segment_trace(const segment_task *task, mesh *knots, segment_handover *handover,
                              end_reason *end) {
    const return_map *f = knots->frame.f;
    arena *memory = &knots->memory;
    circle_segment l = {.task = task, .knots = knots, .handover = handover};
    l.scale = smaller(OF_RADIUS, OF_SIZE / knots->frame.radius) / LONGEST_STEP /
              sqrt((double)f->dimension - 1);
    *end = END_NONE;
    if (!invariance_init(&l.e, knots, handover->parameter))
        return SEGMENT_NOT_ENTERED;
    const size_t size = l.e.size;
    static const double signs_only = INFINITY;
    const curve shape = {.self = &l,
                         .methods = &methods,
                         .size = size,
                         .parameter_count = 1,
                         .group = ARENA_NEW(memory, size_t, size),
                         .group_count = 1,
                         .test_count = 1,
                         .extra_count = EXTRAS,
                         .kept_count = task->family->rows.kept_count,
                         .finest = &signs_only};
    const course route = course_of(&l);
    double *start = arena_doubles(memory, size), *heading = arena_doubles(memory, size);
    l.solver = least_squares_create(memory, &l.e.slopes);
    l.at = arena_doubles(memory, size);
    l.full = arena_doubles(memory, size);
    l.null = arena_doubles(memory, size);
    l.pattern = arena_doubles(memory, l.e.slopes.rows);
    if (memory->failed)
        return SEGMENT_NOT_ENTERED;
    start[size - 1] = handover->parameter;
    invariance_heading_in(&l.e, heading);
    heading[size - 1] = handover->rate;
    hold_normal(&l, heading);

    path rows;
    failure why;
    segment_start from = {start, heading, handover->step, !handover->begun};
    const bool entered = trace_segment(&shape, &route, &from, task->s->watch, &rows, &why);
    memory->failed = memory->failed || (!entered && why.kind != FAILURE_NUMERIC);
    adopt_rows(&l, &rows);
    handover->begun = handover->begun || path_count(&rows) > 0;
    handover->step = from.step;
    /* The tracer takes any failure of the equations for the edge of the domain. */
    *end = rows.ends[1] == END_DOMAIN && !l.e.outside ? END_STALLED : rows.ends[1];
    path_free(&rows);
    return !entered ? SEGMENT_NOT_ENTERED : l.too_coarse ? SEGMENT_TOO_COARSE : SEGMENT_TRACED;
}
