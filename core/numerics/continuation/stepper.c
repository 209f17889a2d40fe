#include "numerics/continuation/stepper.h"

#include "base/vector.h"
#include "numerics/continuation/crossing.h"

/* How far the corrector may move a prediction, as a part of the step. An arc that turns by MAX_TURN
 * leaves its tangent by MAX_TURN / 2, so this refuses only what has gone to another curve. */
#define REACH 0.2

/* Lengths are scaled, so that a parameter's range is 1. */

/* The default longest steps: 200 or 100 rows across a range. Longer ones draw visible corners and
 * can miss a narrow feature's flanks altogether; shorter ones only cost time. */
#define THOROUGH_STEP 0.005
#define USUAL_STEP 0.01
/* Nothing is known of the test functions at the start, so the first step is short: three doublings
 * from the longest. It is no round number, so that steps do not fall on round bifurcation
 * values. */
#define START_LENGTH 1e-3
#define FIRST_STEP (START_LENGTH * M_SQRT1_2)
/* The slopes of the test functions are taken over this part of a step: short enough to be local,
 * and long enough to be above their noise. */
#define BEARING 0.125
/* A step below some fifty ulps, or a few times the point's uncertainty, has no direction. */
#define SHORTEST_STEP 1e-14
#define SHORTEST_IN_UNCERTAINTIES 4
/* The cubic through the last two points predicts up to this many times their distance ahead. Its
 * error grows as the fourth power, so further on the tangent does better. */
#define CUBIC_REACH 3

/* The next step aims at this strain. Nearer 1, more steps are refused; further below, more taken.
 */
#define AIMED_STRAIN 0.7
/* Keeps the division finite on a straight line. */
#define LEAST_STRAIN 1e-9
/* Divided differences mislead if neighbouring steps differ much. Just after a rejection, a doubled
 * step would run into the same obstacle. */
#define GROWTH 2
#define GROWTH_AFTER_REJECTION 1.2
/* After a rejection the step aims lower, and shrinks to between about a quarter and a half; or by
 * MILD_CUT, if its length was not at fault. They are no simple fractions, so that later steps do
 * not add up to the point that was refused. */
#define RETRY_STRAIN 0.6
#define DEEPEST_CUT 0.23
#define LEAST_CUT 0.53
#define MILD_CUT 0.61

/* When noise is measured: in a step that has shrunk to TINY_STEP (against a longest of
 * THOROUGH_STEP), at a crossing that ends within NEAR_ZERO, or when a bulge below SMALL_BULGE is
 * more than half of what is allowed. Test functions are of order 1, so these are well above the
 * noise of a well-conditioned one. Larger values cost time; smaller ones leave the step to shrink
 * after noise that the curve's formula underestimates. */
#define TINY_STEP 1e-5
#define NEAR_ZERO 1e-7
#define SMALL_BULGE 1e-9
#define NOTABLE_STRAIN 0.5
/* Uncertainty grows as the inverse of the distance to a crossing of two curves. One that grows this
 * much in a step has ended within a thousandth of the step from it, and matters once it is well
 * above Newton's own tolerance. A lower factor would refuse the steps that merely approach one. */
#define SINGULAR_GROWTH 1e3
#define SINGULAR_UNCERTAINTY (100 * NEWTON_STEP_TOLERANCE)
/* Where no step can be taken, a point that has lost seven digits blames singular equations. At a
 * corner they stay well conditioned; at a double root half the digits go, which is 1e-8. */
#define DEGENERATE_UNCERTAINTY 1e-9

/* A distance is that of the farthest unknown, and a step's length a mean, so the part is small. */
#define OF_WAYPOINT 0.2

/* A leap, in shortest steps: it clears the blur of a corner, and is too short to hide anything. */
#define LEAP 100
/* After a step of a hundred leaps, the corner is behind. Leaps that come sooner are a crawl. */
#define ORDINARY (100 * LEAP)
enum { MAX_LEAPS_IN_A_ROW = 3 };
/* In radians: beyond a corner the curve must be straight over a leap, so well within MAX_TURN. */
#define LEAP_TURN 0.05
/* The cosine of a tangent that leads back the way the curve came, to within about LEAP_TURN. */
#define REVERSED (-0.999)
/* The edge of the domain is sought this many leaps away, within these bounds. Steps fail some way
 * before an edge where the derivative is infinite; a wider search would blame an edge that is
 * merely in the neighbourhood. */
#define EDGE_IN_LEAPS 100
#define NEAREST_EDGE 1e-9
#define FARTHEST_EDGE 1e-5

struct stepper {
    metric *lengths;
    corrector *c;
    recorder *r;
    effort *cost;
    const curve *shape;
    monitor *signs;
    events *found;
    crossing *corners;
    sample previous, present, next;
    bool has_previous;
    double length, longest;
    int leaps; /* since the steps were last of ordinary length */
};

typedef enum attempt {
    ATTEMPT_TAKEN,
    ATTEMPT_NO_POINT,  /* the corrector found none, or none that is regular */
    ATTEMPT_UNRESOLVED /* too much happens within the step */
} attempt;

stepper *stepper_create(arena *memory, metric *lengths, corrector *c, recorder *r, effort *cost) {
    stepper *s = ARENA_NEW(memory, stepper, 1);
    monitor *signs = monitor_create(memory, lengths->shape);
    if (!s || !signs)
        return NULL;
    *s = (stepper){.lengths = lengths,
                   .c = c,
                   .r = r,
                   .cost = cost,
                   .shape = lengths->shape,
                   .signs = signs,
                   .corners = crossing_create(memory, c, r),
                   .found = events_create(memory, c, signs)};
    sample_init(&s->previous, memory, s->shape);
    sample_init(&s->present, memory, s->shape);
    sample_init(&s->next, memory, s->shape);
    const double usual = s->shape->thorough ? THOROUGH_STEP : USUAL_STEP;
    s->longest = lengths->route->max_step > 0 ? lengths->route->max_step
                                              : larger(usual, lengths->route->min_step);
    return memory->failed ? NULL : s;
}

const sample *stepper_position(const stepper *s) {
    return &s->present;
}

static void anchor(stepper *s) {
    const fence *borders = s->shape->borders;
    if (borders)
        borders->settle(borders->self, s->present.u, s->lengths->scale, false);
    if (s->shape->methods->anchor)
        s->shape->methods->anchor(s->shape->self, &s->present);
    corrector_aim(s->c, s->present.tangent);
}

/* Learns the test functions' slopes from a point on the tangent, at `offset` or else opposite. */
static void take_bearings(stepper *s, double offset) {
    anchor(s);
    s->has_previous = false;
    for (int side = 1; side >= -1; side -= 2) {
        corrector_predict(s->c, &s->present, NULL, side * offset, s->next.u);
        if (corrector_correct(s->c, fabs(offset), s->next.u) == NEWTON_CONVERGED &&
            corrector_examine(s->c, &s->present, &s->present, 0, &s->next)) {
            monitor_restart(s->signs, &s->present, &s->next, side * offset);
            return;
        }
    }
    monitor_restart(s->signs, &s->present, &s->present, offset);
}

void stepper_begin(stepper *s, const sample *start, double longest) {
    const course *route = s->lengths->route;
    sample_copy(s->shape, start, &s->present);
    const double wanted = route->initial_step > 0 ? route->initial_step : FIRST_STEP;
    s->length = larger(smaller(wanted, smaller(s->longest, longest)), route->min_step);
    s->leaps = 0;
    monitor_begin(s->signs, start);
    take_bearings(s, -smaller(s->length, START_LENGTH) * BEARING);
}

void stepper_resume(stepper *s, const sample *start, double length) {
    sample_copy(s->shape, start, &s->present);
    s->length = clamp(length, s->lengths->route->min_step, s->longest);
    monitor_begin(s->signs, start);
    monitor_restart(s->signs, start, start, -s->length);
    anchor(s);
}

double stepper_length(const stepper *s) {
    return s->length;
}

static double shortest(const stepper *s) {
    return SHORTEST_STEP + SHORTEST_IN_UNCERTAINTIES * s->present.uncertainty;
}

static void predict(stepper *s, double length) {
    const double last = s->has_previous ? corrector_offset(s->c, s->previous.u, s->present.u) : 0;
    if (length <= CUBIC_REACH * last)
        corrector_predict(s->c, &s->previous, &s->present, last + length, s->next.u);
    else
        corrector_predict(s->c, &s->present, NULL, length, s->next.u);
}

/* Corrects and examines the predicted point. */
static bool reach_next(stepper *s, double length, double reach) {
    const double last = s->has_previous ? corrector_offset(s->c, s->previous.u, s->present.u) : 0;
    if (corrector_correct(s->c, reach, s->next.u) != NEWTON_CONVERGED)
        return false;
    return last > 0
               ? corrector_examine(s->c, &s->previous, &s->present, 1 + length / last, &s->next)
               : corrector_examine(s->c, &s->present, &s->present, 0, &s->next);
}

/* Measuring the noise costs three more points, so it is done only where the answer could matter. */
static double test_strain(stepper *s, step taken) {
    const bool tiny = taken.length < TINY_STEP * s->longest / THOROUGH_STEP;
    bool in_doubt = false;
    for (size_t k = 0; k < s->shape->test_count; k++) {
        s->next.noise[k] *= monitor_is_flat(s->signs, k) ? BEYOND_NOISE : 1;
        /* Noise that was measured is remembered, and fades by half with each step. */
        s->next.noise[k] = larger(s->present.noise[k] / 2, s->next.noise[k]);
        in_doubt = in_doubt || ((tiny || fabs(s->next.test[k]) < NEAR_ZERO) &&
                                monitor_crossed(s->signs, taken, k, false));
    }
    double deviation = 0;
    const double strain = monitor_strain(s->signs, taken, &deviation);
    if (!in_doubt && !(strain > NOTABLE_STRAIN && (tiny || deviation < SMALL_BULGE)))
        return strain;
    corrector_measure(s->c, &s->next);
    return monitor_strain(s->signs, taken, &deviation);
}

static attempt reject(stepper *s, rejection reason, attempt outcome) {
    s->cost->rejections[reason]++;
    return outcome;
}

/* Tries the point predicted in s->next. *strain is at most 1 for a step that is short enough. */
static attempt try_step(stepper *s, step taken, step_kind kind, bool first_try, double *strain) {
    *strain = STRAIN_REFUSED;
    if (!reach_next(s, taken.length, REACH * taken.length + s->present.uncertainty))
        return reject(s, REJECTED_NO_POINT, ATTEMPT_NO_POINT);
    /* A point that is almost on a crossing of two curves has no reliable tangent. */
    if (kind == STEP_ORDINARY && s->next.uncertainty > SINGULAR_GROWTH * s->present.uncertainty &&
        s->next.uncertainty > SINGULAR_UNCERTAINTY)
        return reject(s, REJECTED_NEAR_SINGULAR, ATTEMPT_NO_POINT);
    *strain = metric_turn(s->lengths, s->present.tangent, s->next.tangent) / MAX_TURN;
    if (*strain > 1)
        return reject(s, REJECTED_TURN, ATTEMPT_NO_POINT);
    if (kind == STEP_LAST)
        corrector_measure(s->c, &s->next);
    *strain = larger(*strain, test_strain(s, taken));
    if (*strain > 1)
        return reject(s, REJECTED_UNRESOLVED, ATTEMPT_UNRESOLVED);
    if (first_try && kind == STEP_ORDINARY && monitor_lands_on_zero(s->signs, taken))
        return reject(s, REJECTED_ON_ZERO, ATTEMPT_UNRESOLVED);
    if (!events_find(s->found, taken, kind))
        return reject(s, REJECTED_NOT_LOCATED, ATTEMPT_UNRESOLVED);
    s->cost->steps++;
    return ATTEMPT_TAKEN;
}

static end_reason accept(stepper *s, step taken) {
    const end_reason end = recorder_step(s->r, taken, s->found);
    if (end_is_limit(end))
        monitor_overshoot(s->signs, taken);
    if (end != END_NONE)
        return end;
    monitor_advance(s->signs, taken);
    const sample spare = s->previous;
    s->previous = s->present;
    s->present = s->next;
    s->next = spare;
    s->has_previous = true;
    metric_follow(s->lengths, &s->present, taken.length);
    anchor(s);
    return END_NONE;
}

/* Steps normally overshoot a limit, and the recorder looks back for it. Where the curve does not
 * exist beyond the limit, this steps exactly onto it. */
static end_reason try_landing(stepper *s) {
    limit edge;
    corrector_predict(s->c, &s->present, NULL, s->length, s->next.u);
    if (!recorder_limit(s->r, s->present.u, s->next.u, &edge))
        return END_NONE;
    const double rate = s->present.tangent[edge.unknown];
    const step taken = {&s->present, &s->next, (edge.value - s->present.u[edge.unknown]) / rate};
    /* A curve that runs along a bound seems to leave it, by the error of its tangent. */
    if (taken.length <= 0)
        return fabs(rate) > sqrt(DBL_EPSILON) * s->lengths->scale[edge.unknown] ? edge.reason
                                                                                : END_NONE;
    corrector_aim_at(s->c, edge.unknown, rate);
    predict(s, taken.length);
    s->next.u[edge.unknown] = edge.value;
    double strain = 0;
    if (try_step(s, taken, STEP_LAST, false, &strain) == ATTEMPT_TAKEN) {
        const end_reason end = recorder_step(s->r, taken, s->found);
        return end == END_NONE ? edge.reason : end;
    }
    corrector_aim(s->c, s->present.tangent);
    return END_NONE;
}

/* Looks for the curve just beyond a corner, along the tangent that holds there, either way. The
 * curve behind the corner does not count. */
static bool find_beyond(stepper *s, double length) {
    const size_t size = s->shape->size;
    double *beyond = s->previous.tangent;
    s->has_previous = false;
    corrector_predict(s->c, &s->present, NULL, length, s->previous.u);
    if (!corrector_examine(s->c, &s->present, &s->present, 0, &s->previous))
        return false;
    for (int side = 0; side < 2; side++) {
        corrector_aim(s->c, beyond);
        vector_step(size, s->present.u, length, beyond, s->next.u);
        if (reach_next(s, length, length) &&
            metric_turn(s->lengths, beyond, s->next.tangent) < LEAP_TURN &&
            metric_dot(s->lengths, s->present.tangent, s->next.tangent) > REVERSED)
            return true;
        vector_scale(size, -1, beyond);
    }
    return false;
}

/* No step is short enough: the curve has a corner here, or ends. */
static end_reason leap(stepper *s) {
    const step taken = {&s->present, &s->next, LEAP * shortest(s)};
    if (corrector_near_edge(s->c, s->present.u,
                            clamp(EDGE_IN_LEAPS * taken.length, NEAREST_EDGE, FARTHEST_EDGE)))
        return END_DOMAIN;
    if (s->present.uncertainty > DEGENERATE_UNCERTAINTY)
        return END_DEGENERATE;
    if (s->leaps++ >= MAX_LEAPS_IN_A_ROW || !find_beyond(s, taken.length) ||
        !events_find(s->found, taken, STEP_LEAP))
        return END_STALLED;
    if (!events_count(s->found) && s->shape->methods->doubt)
        s->shape->methods->doubt(s->shape->self, DOUBT_LEAP, 0, s->next.u);
    s->cost->steps++;
    const end_reason end = accept(s, taken);
    s->length = taken.length;
    if (end == END_NONE)
        take_bearings(s, taken.length * BEARING);
    return end;
}

static end_reason cross_border(stepper *s) {
    const end_reason end = crossing_pass(s->corners, &s->present, &s->previous);
    if (end == END_NONE) {
        corrector_measure(s->c, &s->previous);
        stepper_begin(s, &s->previous, INFINITY);
    }
    return end;
}

/* A step that goes a part of the way to the second nearest waypoint passes at most one. */
static double waypoint_room(const stepper *s) {
    const course *route = s->lengths->route;
    double nearest = INFINITY, second = INFINITY;
    for (size_t i = 0; i < route->waypoint_count; i++) {
        const double distance = s->shape->methods->distance(
            s->shape->self, s->present.u, route->waypoints + i * s->shape->size, s->lengths->scale);
        second = smaller(second, larger(nearest, distance));
        nearest = smaller(nearest, distance);
    }
    return larger(OF_WAYPOINT * second, LEAP * shortest(s));
}

static end_reason advance(stepper *s) {
    s->length = smaller(s->length, waypoint_room(s));
    s->length = crossing_room(s->corners, &s->present, s->length);
    if (s->length == 0)
        return cross_border(s);
    for (bool first_try = true;; first_try = false) {
        if (s->length < shortest(s))
            return leap(s);
        const step taken = {&s->present, &s->next, s->length};
        const double least = s->lengths->route->min_step;
        double strain = 0;
        predict(s, s->length);
        const attempt outcome = try_step(s, taken, STEP_ORDINARY, first_try, &strain);
        if (outcome == ATTEMPT_TAKEN) {
            s->leaps = s->length > ORDINARY * shortest(s) ? 0 : s->leaps;
            s->length *= clamp(AIMED_STRAIN / (strain + LEAST_STRAIN), AIMED_STRAIN,
                               first_try ? GROWTH : GROWTH_AFTER_REJECTION);
            s->length = clamp(s->length, least, s->longest);
            return accept(s, taken);
        }
        const end_reason end = outcome == ATTEMPT_NO_POINT ? try_landing(s) : END_NONE;
        if (end != END_NONE)
            return end;
        if (s->length <= least)
            return END_STALLED;
        s->length =
            larger(s->length * (strain <= 1 ? MILD_CUT
                                            : clamp(RETRY_STRAIN / strain, DEEPEST_CUT, LEAST_CUT)),
                   least);
    }
}

end_reason stepper_advance(stepper *s) {
    const end_reason end = advance(s);
    if (end_is_limit(end))
        monitor_finish(s->signs, &s->present);
    return end;
}
