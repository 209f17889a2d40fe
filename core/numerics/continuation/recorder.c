#include "numerics/continuation/recorder.h"

#include "base/vector.h"
#include "numerics/continuation/bracket.h"

/* Marks that are closer than this along a step are reached together, and a fixed order decides: a
 * parameter's limit before a state's, and closing before either. It is far above the error of a
 * landing, so that rounding does not choose how the curve ends, and far below an ordinary step. */
#define TIE 1e-9
/* In scaled length. A point is moved onto a mark by no more than this, however large its error:
 * further, and its row would no longer satisfy the equations to about ten digits. */
#define LONGEST_SNAP (100 * NEWTON_STEP_TOLERANCE)
/* Closing is watched for in a parameter unless it moves this many times slower than a state. At a
 * fold it does, and there its starting value is touched and never crossed. */
#define PARAMETER_FAVOUR 1e6
/* The curve has closed if it passes its start within this many times their error. The margin is
 * wide since a miss sends it round again until max_points. */
#define CLOSING_MARGIN 1e3
/* Bounds on that distance, in scaled length. The lower covers an error that was underestimated. The
 * upper keeps an ill-conditioned start from being taken for another sheet that passes by. */
#define SURELY_CLOSED 1e-9
#define SURELY_OPEN 1e-5
/* A step may hold the start if the way through that is no longer than this many times its chord.
 * Each pass gains a digit or more. */
#define DETOUR 1.1
enum { CLOSING_PASSES = 10 };

struct recorder {
    arena *memory;
    corrector *c;
    const metric *lengths;
    const curve *shape;
    const course *route;
    path *rows;
    double own_landing; /* NaN if there is none */
    sample start;
    size_t start_unknown; /* the one that changes fastest at the start */
    sample landed;
    double *behind; /* the last row's unknowns, and its offset in the present step */
    double behind_offset;
};

recorder *recorder_create(arena *memory, corrector *c, path *rows) {
    recorder *r = ARENA_NEW(memory, recorder, 1);
    if (!r)
        return NULL;
    const metric *lengths = corrector_metric(c);
    *r = (recorder){.memory = memory,
                    .c = c,
                    .lengths = lengths,
                    .shape = lengths->shape,
                    .route = lengths->route,
                    .rows = rows,
                    .own_landing = NAN,
                    .behind = arena_doubles(memory, lengths->shape->size)};
    sample_init(&r->start, memory, r->shape);
    sample_init(&r->landed, memory, r->shape);
    return memory->failed ? NULL : r;
}

void recorder_add_landing(recorder *r, double value) {
    r->own_landing = value;
}

/* A parameter is preferred: a cycle may come back to the start with its points in another order. */
void recorder_watch_for(recorder *r, const sample *start) {
    const curve *shape = r->shape;
    sample_copy(shape, start, &r->start);
    vector_copy(shape->size, start->u, r->behind);
    double fastest = 0;
    for (size_t i = 0; i < shape->size; i++) {
        const double favour = i >= curve_states(shape) ? PARAMETER_FAVOUR : 1;
        const double speed = favour * fabs(start->tangent[i]) / r->lengths->scale[i];
        if (speed > fastest) {
            fastest = speed;
            r->start_unknown = i;
        }
    }
}

void recorder_add(recorder *r, const sample *point, unsigned label) {
    double *row = path_add(r->rows, label);
    if (!row) {
        r->memory->failed = true;
        return;
    }
    vector_copy(r->shape->size, point->u, row);
    r->shape->methods->keep(r->shape->self, point, row + r->shape->size);
    vector_copy(r->shape->size, point->u, r->behind);
}

end_reason recorder_add_if_room(recorder *r, const sample *point, unsigned label) {
    if (path_count(r->rows) >= r->route->max_points)
        return END_MAX_POINTS;
    recorder_add(r, point, label);
    return END_NONE;
}

/* How far an unknown may be from a value and still count as on it. */
static double tolerance(const recorder *r, size_t unknown, double value) {
    return NEWTON_STEP_TOLERANCE * r->lengths->scale[unknown] + 2 * FEW_ULPS * fabs(value);
}

bool recorder_limit(const recorder *r, const double *from, const double *to, limit *first) {
    double earliest = INFINITY;
    for (size_t i = r->shape->size; i-- > 0;) {
        const double edge = clamp(to[i], r->route->lower[i], r->route->upper[i]);
        if (edge == to[i] || fabs(to[i] - edge) <= tolerance(r, i, edge))
            continue;
        const double fraction = (edge - from[i]) / (to[i] - from[i]);
        if (fraction < earliest - TIE) {
            earliest = fraction;
            *first = (limit){i, edge, i < curve_states(r->shape) ? END_BOUNDS : END_RANGE};
        }
    }
    return earliest < INFINITY;
}

static double landing_at(const recorder *r, size_t index) {
    return index < r->route->landing_count ? r->route->landings[index] : r->own_landing;
}

static void snap(const recorder *r, size_t unknown, double value, double error, double *u) {
    const double slack = smaller(error, LONGEST_SNAP) * r->lengths->scale[unknown];
    if (isfinite(value) && fabs(u[unknown] - value) <= slack + FEW_ULPS * fabs(value))
        u[unknown] = value;
}

void recorder_snap(const recorder *r, double error, double *u) {
    const size_t size = r->shape->size;
    for (size_t i = 0; i < size; i++) {
        snap(r, i, r->route->lower[i], error, u);
        snap(r, i, r->route->upper[i], error, u);
        if (i >= curve_states(r->shape))
            snap(r, i, 0, error, u);
    }
    for (size_t j = 0; j <= r->route->landing_count; j++)
        snap(r, size - 1, landing_at(r, j), error, u);
}

static bool land(recorder *r, step taken, const double *ahead, double ahead_offset, limit mark,
                 double *offset) {
    const stretch part = {r->behind_offset, ahead_offset, r->behind[mark.unknown],
                          ahead[mark.unknown]};
    if (bracket_value(r->c, taken, part, mark.unknown, mark.value, &r->landed, offset))
        return true;
    /* The corrector is singular there. The cubic through the step's ends is the best to be had. */
    *offset = part.first + (part.last - part.first) * (mark.value - part.first_value) /
                               (part.last_value - part.first_value);
    corrector_predict(r->c, taken.from, taken.to, *offset, r->landed.u);
    r->landed.u[mark.unknown] = mark.value;
    vector_copy(r->shape->size, taken.from->tangent, r->landed.tangent);
    return corrector_observe(r->c, taken.from, taken.to, *offset / taken.length, &r->landed);
}

/* The first landing strictly between the last row and `ahead`. */
static bool next_landing(const recorder *r, const double *ahead, limit *mark) {
    const size_t last = r->shape->size - 1;
    double nearest = ahead[last];
    for (size_t j = 0; j <= r->route->landing_count; j++) {
        const double value = landing_at(r, j);
        if (sign_of(value - r->behind[last]) * sign_of(nearest - value) > 0)
            nearest = value;
    }
    *mark = (limit){last, nearest, END_NONE};
    return nearest != ahead[last];
}

static double distance_between(const recorder *r, const double *u, const double *v) {
    return r->shape->methods->distance(r->shape->self, u, v, r->lengths->scale);
}

/* A cycle may come back shifted, or an angle a turn on, so that no state has its first value. Where
 * the parameter hardly moves either, the start is found by its distance from the last row. */
static bool closes_by_distance(recorder *r, step taken, const double *ahead, double ahead_offset,
                               double *offset) {
    const double wanted = distance_between(r, r->start.u, r->behind);
    const double length = distance_between(r, r->behind, ahead);
    if (r->route->origin || !(wanted > SURELY_CLOSED && wanted <= length && isfinite(length)) ||
        wanted + distance_between(r, r->start.u, ahead) > DETOUR * length)
        return false;
    size_t i = 0;
    for (size_t j = 1; j < r->shape->size; j++)
        if (fabs(ahead[j] - r->behind[j]) / r->lengths->scale[j] >
            fabs(ahead[i] - r->behind[i]) / r->lengths->scale[i])
            i = j;
    double part = wanted / length;
    for (int pass = 0; pass < CLOSING_PASSES && part > 0 && part <= 1; pass++) {
        const double value = r->behind[i] + part * (ahead[i] - r->behind[i]);
        if (!land(r, taken, ahead, ahead_offset, (limit){i, value, END_CLOSED}, offset))
            return false;
        if (distance_between(r, r->start.u, r->landed.u) <= SURELY_CLOSED)
            return true;
        part *= wanted / distance_between(r, r->behind, r->landed.u);
    }
    return false;
}

/* Whether the curve is back at its start before `ahead`. It is then in r->landed. */
static bool closes(recorder *r, step taken, const double *ahead, double ahead_offset,
                   double *offset) {
    const size_t i = r->start_unknown;
    const double value = r->start.u[i], rate = r->start.tangent[i];
    if (r->route->origin || (value - r->behind[i]) * rate <= 0 || (ahead[i] - value) * rate < 0 ||
        !land(r, taken, ahead, ahead_offset, (limit){i, value, END_CLOSED}, offset))
        return false;
    const double blur = CLOSING_MARGIN * r->start.uncertainty * r->lengths->scale[i] / fabs(rate);
    return distance_between(r, r->start.u, r->landed.u) <= clamp(blur, SURELY_CLOSED, SURELY_OPEN);
}

/* Records what lies before the point `ahead`, an event or the step's end. */
static end_reason approach(recorder *r, step taken, const double *ahead, double ahead_offset) {
    for (;;) {
        limit edge = {0}, landing = {0};
        double offset = 0, edge_offset = INFINITY, landing_offset = INFINITY;
        if (recorder_limit(r, r->behind, ahead, &edge)) {
            const double inside = r->behind[edge.unknown] - edge.value;
            if (fabs(inside) <= tolerance(r, edge.unknown, edge.value) ||
                inside * (ahead[edge.unknown] - edge.value) > 0)
                return edge.reason;
            if (!land(r, taken, ahead, ahead_offset, edge, &edge_offset))
                return END_STALLED;
        }
        if (next_landing(r, ahead, &landing) &&
            !(edge_offset < INFINITY && landing.unknown == edge.unknown &&
              landing.value == edge.value) &&
            !land(r, taken, ahead, ahead_offset, landing, &landing_offset))
            return END_STALLED;
        limit first = landing_offset < edge_offset ? landing : edge;
        const double first_offset = smaller(landing_offset, edge_offset);
        if ((closes(r, taken, ahead, ahead_offset, &offset) ||
             closes_by_distance(r, taken, ahead, ahead_offset, &offset)) &&
            offset <= first_offset + TIE)
            first.reason = END_CLOSED;
        else if (first_offset == INFINITY)
            return END_NONE;
        else if (!land(r, taken, ahead, ahead_offset, first, &offset))
            return END_STALLED;
        if (recorder_add_if_room(r, &r->landed, 0) != END_NONE)
            return END_MAX_POINTS;
        r->behind_offset = offset;
        if (first.reason != END_NONE || r->memory->failed)
            return first.reason;
    }
}

static void label_last_row(recorder *r, unsigned label) {
    r->rows->labels.items[path_count(r->rows) - 1] |= label;
}

/* The curve has ended on a limit. An event beyond it by less than its error may as well be inside,
 * so it is moved onto the last row. */
static void record_at_limit(recorder *r, event *found) {
    const curve *shape = r->shape;
    const double gap = found->offset - r->behind_offset;
    if (gap > found->offset_error + found->at.uncertainty || r->memory->failed)
        return;
    double shift = 0;
    for (size_t i = curve_states(shape); i < shape->size; i++)
        shift = larger(shift, fabs(found->at.u[i] - r->behind[i]));
    found->error += shift;
    found->offset_error += gap;
    vector_copy(shape->size, r->behind, found->at.u);
    end_reason unused = END_NONE;
    label_last_row(r, shape->methods->judge(shape->self, found, r->lengths->scale, &unused));
}

static end_reason record_event(recorder *r, step taken, event *found) {
    recorder_snap(r, found->offset_error + found->at.uncertainty, found->at.u);
    end_reason end = approach(r, taken, found->at.u, found->offset);
    if (end_is_limit(end))
        record_at_limit(r, found);
    if (end != END_NONE)
        return end;
    if (path_count(r->rows) >= r->route->max_points)
        return END_MAX_POINTS;
    const unsigned label = r->shape->methods->judge(r->shape->self, found, r->lengths->scale, &end);
    if (found->offset == 0 && path_count(r->rows))
        label_last_row(r, label);
    else
        recorder_add(r, &found->at, label);
    r->behind_offset = found->offset;
    return end;
}

end_reason recorder_step(recorder *r, step taken, events *found) {
    end_reason end = END_NONE;
    r->behind_offset = 0;
    for (size_t i = 0; i < events_count(found); i++)
        if (end == END_NONE)
            end = record_event(r, taken, events_at(found, i));
        else if (end_is_limit(end))
            record_at_limit(r, events_at(found, i));
    if (end != END_NONE || r->behind_offset >= taken.length)
        return end;
    recorder_snap(r, FEW_ULPS, taken.to->u);
    /* States may run along a bound. A parameter is often known far better than the point. */
    for (size_t i = 0; i < curve_states(r->shape); i++) {
        snap(r, i, r->route->lower[i], taken.to->uncertainty, taken.to->u);
        snap(r, i, r->route->upper[i], taken.to->uncertainty, taken.to->u);
    }
    end = approach(r, taken, taken.to->u, taken.length);
    return end == END_NONE ? recorder_add_if_room(r, taken.to, 0) : end;
}
