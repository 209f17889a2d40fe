#include "numerics/continuation/tracer.h"

#include "base/vector.h"
#include "numerics/continuation/stepper.h"

#include <time.h>

/* The first guess at the tangent is the last unknown's axis, tilted by this much at random: at a
 * fold the axis itself is normal to the curve. Being small, the tilt leaves the direction to the
 * axis. */
#define GUESS_TILT 0.01
/* One pass finds the tangent, a second refines it for the scales, and the last uses those. */
enum { ENTRY_PASSES = 3 };
/* How far the corrector may move a start that is leaving a special point: about the first offset
 * tried. With more, the long offsets could settle on a neighbouring curve. */
#define LEAVING_REACH 2e-4
/* The growth that marks an asymptote. Less would cut off steep curves that level off; much more is
 * not reached, since near a pole the parameter's last digits run out first. */
#define RUNAWAY 1e6
/* A state this large has diverged whatever the parameters do. Its square is still a double. */
#define OVERFLOWING 1e120
/* The first step as a part of the distance from the origin, where another curve crosses: the curve
 * bends on the scale of that distance. */
#define FROM_ORIGIN 0.25
/* How far the start of a segment may be from its curve, in scaled length: as far as the corrector
 * may move the prediction of a usual step. */
#define ENTRY_REACH 2e-3

typedef struct tracer {
    arena memory;
    const curve *shape;
    const course *route;
    watcher watch;
    path *rows;
    metric lengths;
    corrector *c;
    recorder *r;
    stepper *s;
    sample start, other;
    double *first_scale, *first_weight;
    double began;
} tracer;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool tracer_init(tracer *t) {
    *t->rows = (path){.size = t->shape->size, .kept_count = t->shape->kept_count};
    t->began = seconds_now();
    metric_init(&t->lengths, &t->memory, t->shape, t->route);
    sample_init(&t->start, &t->memory, t->shape);
    sample_init(&t->other, &t->memory, t->shape);
    t->first_scale = arena_doubles(&t->memory, t->shape->size);
    t->first_weight = arena_doubles(&t->memory, t->shape->size);
    t->c = corrector_create(&t->memory, &t->lengths);
    t->r = t->c ? recorder_create(&t->memory, t->c, t->rows) : NULL;
    t->s = t->r ? stepper_create(&t->memory, &t->lengths, t->c, t->r, &t->rows->cost) : NULL;
    return t->s != NULL;
}

/* Makes the point the borders' home, and returns how many it lies on. */
static size_t settle_at(const tracer *t, const sample *point) {
    const fence *borders = t->shape->borders;
    return borders ? borders->settle(borders->self, point->u, t->lengths.scale, true) : 0;
}

/* Finds the tangent at u by inverse iteration from a guess, and with it the scales. */
static bool enter(tracer *t, const double *u) {
    const size_t size = t->shape->size;
    sample *start = &t->start;
    vector_copy(size, u, start->u);
    metric_begin(&t->lengths, u, NULL);
    settle_at(t, start);
    if (t->route->origin)
        vector_step(size, u, -1, t->route->origin, start->tangent);
    else
        for (size_t i = 0; i < size; i++)
            start->tangent[i] =
                t->lengths.scale[i] * (i + 1 == size ? 1 : GUESS_TILT * scatter(3, i));
    for (int pass = 0; pass < ENTRY_PASSES; pass++) {
        metric_normalise(&t->lengths, start->tangent);
        corrector_aim(t->c, start->tangent);
        if (!corrector_examine(t->c, NULL, NULL, 0, start))
            return false;
        if (pass == ENTRY_PASSES - 2)
            metric_begin(&t->lengths, u, start->tangent);
    }
    corrector_measure(t->c, start);
    return true;
}

static size_t tests_at_zero(const tracer *t, const sample *point) {
    size_t count = settle_at(t, point);
    for (size_t k = 0; k < t->shape->test_count; k++)
        count += !(fabs(point->test[k]) > BEYOND_NOISE * point->noise[k]); /* NaN is no escape */
    return count;
}

/* A start that is itself a special point has no sign to change from. It is moved a little along the
 * curve, and the point is then found like any other. */
static void leave_special_point(tracer *t) {
    const sample *start = &t->start;
    const size_t at_zero = tests_at_zero(t, start), last = t->shape->size - 1;
    /* In scaled length, times an irrational so as to miss round values. The first clears the noise
     * of a simple zero and is well inside a first step. The second is for a start with another zero
     * or a limit close by. The long ones are for a range that is hardly wider than the noise. */
    static const double offsets[] = {1e-4, 1e-7, 1e-2, 1e-1};
    for (size_t attempt = 0; attempt < 2 * COUNT_OF(offsets) && at_zero && !t->route->origin;
         attempt++) {
        const double offset = (attempt % 2 ? -M_SQRT2 : M_SQRT2) * offsets[attempt / 2];
        limit edge;
        settle_at(t, start);
        corrector_predict(t->c, start, NULL, offset, t->other.u);
        if (corrector_correct(t->c, smaller(fabs(offset), LEAVING_REACH), t->other.u) !=
                NEWTON_CONVERGED ||
            recorder_limit(t->r, start->u, t->other.u, &edge) ||
            !corrector_examine(t->c, start, start, 0, &t->other))
            continue;
        corrector_measure(t->c, &t->other);
        if (tests_at_zero(t, &t->other) < at_zero) {
            recorder_add_landing(t->r, start->u[last]);
            sample_copy(t->shape, &t->other, &t->start);
            return;
        }
    }
}

/* A state has grown RUNAWAY times while the parameters have all but stopped: an asymptote. One that
 * began tiny may yet level off, so it is followed until it is large or the curve is `stuck`. */
static bool diverged(const tracer *t, bool stuck) {
    const double speed = metric_parameter_speed(&t->lengths, stepper_position(t->s)->tangent);
    for (size_t i = 0; i < curve_states(t->shape); i++) {
        const double size = t->lengths.scale[i];
        if (size > OVERFLOWING || (speed < 1 / RUNAWAY && size > RUNAWAY * t->first_scale[i] &&
                                   (stuck || size > RUNAWAY)))
            return true;
    }
    return false;
}

static end_reason trace_one_way(tracer *t, double first_step) {
    vector_copy(t->shape->size, t->first_scale, t->lengths.scale);
    vector_copy(t->shape->size, t->first_weight, t->lengths.weight);
    recorder_watch_for(t->r, &t->start);
    settle_at(t, &t->start);
    stepper_begin(t->s, &t->start, first_step);
    const char *task = t->shape->parameter_count == 1 ? "tracing a branch" : "tracing a curve";
    for (;;) {
        if (t->memory.failed || !watcher_proceed(t->watch, task, path_count(t->rows), 0))
            return END_INTERRUPTED;
        const end_reason end = stepper_advance(t->s);
        const bool stuck = end == END_DEGENERATE || end == END_STALLED;
        if ((end == END_NONE || stuck) && diverged(t, stuck))
            return END_DIVERGED;
        if (end != END_NONE)
            return end;
    }
}

static void turn_round(tracer *t) {
    settle_at(t, &t->start);
    vector_copy(t->shape->size, t->first_scale, t->lengths.scale);
    vector_copy(t->shape->size, t->first_weight, t->lengths.weight);
    if (t->shape->methods->anchor)
        t->shape->methods->anchor(t->shape->self, &t->start);
    sample_copy(t->shape, &t->start, &t->other);
    vector_scale(t->shape->size, -1, t->other.tangent);
    corrector_aim(t->c, t->other.tangent);
    if (corrector_examine(t->c, &t->other, &t->other, 0, &t->start))
        vector_copy(t->shape->test_count, t->other.noise, t->start.noise);
}

static void trace_from_origin(tracer *t) {
    const size_t size = t->shape->size;
    sample_copy(t->shape, &t->start, &t->other);
    vector_copy(size, t->route->origin, t->other.u);
    if (corrector_observe(t->c, &t->start, &t->start, 0, &t->other))
        recorder_add(t->r, &t->other, t->route->origin_label);
    recorder_add(t->r, &t->start, 0);
    vector_step(size, t->start.u, -1, t->route->origin, t->other.u);
    t->rows->ends[0] = END_JOINED;
    t->rows->ends[1] = trace_one_way(t, metric_length(&t->lengths, t->other.u) * FROM_ORIGIN);
}

static void trace_both_ways(tracer *t) {
    if (t->start.tangent[t->shape->size - 1] > 0)
        turn_round(t);
    recorder_add(t->r, &t->start, 0);
    end_reason *ends = t->rows->ends;
    ends[0] = ends[1] = trace_one_way(t, INFINITY);
    path_reverse(t->rows);
    if (ends[0] == END_CLOSED || ends[0] == END_INTERRUPTED)
        return;
    turn_round(t);
    ends[1] = trace_one_way(t, INFINITY);
}

static void tracer_finish(tracer *t) {
    t->rows->cost.newton_iterations = t->c ? corrector_iterations(t->c) : 0;
    t->rows->cost.seconds = seconds_now() - t->began;
    corrector_free(t->c);
    arena_free(&t->memory);
}

bool trace_curve(const curve *shape, const course *route, const double *start, watcher watch,
                 path *rows, failure *why) {
    tracer t = {.shape = shape, .route = route, .watch = watch, .rows = rows};
    bool ok = tracer_init(&t) || FAIL_MEMORY(why);
    if (ok && !enter(&t, start))
        ok = FAIL(why, FAILURE_NUMERIC, "the map has no derivative at the start");
    if (ok) {
        leave_special_point(&t);
        vector_copy(shape->size, t.lengths.scale, t.first_scale);
        vector_copy(shape->size, t.lengths.weight, t.first_weight);
        if (route->origin)
            trace_from_origin(&t);
        else
            trace_both_ways(&t);
        ok = !t.memory.failed || FAIL_MEMORY(why);
    }
    tracer_finish(&t);
    return ok;
}

static bool enter_leg(tracer *t, const segment_start *from) {
    sample *start = &t->start;
    vector_copy(t->shape->size, from->u, start->u);
    vector_copy(t->shape->size, from->heading, start->tangent);
    metric_begin(&t->lengths, start->u, NULL);
    metric_normalise(&t->lengths, start->tangent);
    corrector_aim(t->c, start->tangent);
    return corrector_correct(t->c, ENTRY_REACH, start->u) == NEWTON_CONVERGED &&
           corrector_examine(t->c, NULL, NULL, 0, start);
}

static end_reason follow_leg(tracer *t, segment_start *from) {
    const curve *shape = t->shape;
    limit edge;
    if (shape->methods->worn_out(shape->self, &t->start))
        return END_NONE;
    if (recorder_limit(t->r, from->u, t->start.u, &edge))
        return edge.reason;
    if (from->with_row)
        recorder_add(t->r, &t->start, 0);
    recorder_watch_for(t->r, &t->start);
    stepper_resume(t->s, &t->start, from->step);
    for (;;) {
        if (t->memory.failed ||
            !watcher_proceed(t->watch, "tracing a curve", path_count(t->rows), 0))
            return END_INTERRUPTED;
        const end_reason end = stepper_advance(t->s);
        from->step = stepper_length(t->s);
        if (end != END_NONE || shape->methods->worn_out(shape->self, stepper_position(t->s)))
            return end;
    }
}

bool trace_segment(const curve *shape, const course *route, segment_start *start, watcher watch,
                   path *rows, failure *why) {
    tracer t = {.shape = shape, .route = route, .watch = watch, .rows = rows};
    bool ok =
        (tracer_init(&t) || FAIL_MEMORY(why)) &&
        (enter_leg(&t, start) || FAIL(why, FAILURE_NUMERIC, "the curve is not near the start"));
    if (ok) {
        rows->ends[1] = follow_leg(&t, start);
        ok = !t.memory.failed || FAIL_MEMORY(why);
    }
    tracer_finish(&t);
    return ok;
}
