#include "numerics/continuation/events.h"

#include "base/vector.h"
#include "numerics/continuation/bracket.h"
#include "numerics/continuation/branch_point_interpolant.h"

/* A test function that is still larger than this where its sign changes has jumped, or has a pole.
 * Less would call a steep zero a jump; more would list a small jump as a special point. */
#define CONTINUOUS 1e-6
/* So has one that keeps this part of its size at the step's nearer end, however small that is. */
#define UNDIMINISHED 0.5
/* In a longer step, a jump may be two test functions that have changed places. Their prediction
 * improves as the square of the step, and at this length it is good to Newton's tolerance. */
#define UNCONFUSED_STEP 1e-6
/* Two zeros are one if they lie within this many times the error: twice that of each. Less would
 * split a double point by rounding; more would join distinct ones. */
#define MERGING 4
/* In steps: the error that is reported where the chord is too flat to give one. */
#define WORST_ERROR 10
/* In radians: twice the turn that a whole step may have, so no point inside one reaches it. */
#define STRAYED (2 * MAX_TURN)

struct events {
    arena *memory;
    corrector *c;
    const curve *shape;
    const monitor *signs;
    interpolant *singular; /* made when first needed, like each event's arrays */
    event *items;
    size_t count;
};

events *events_create(arena *memory, corrector *c, const monitor *signs) {
    events *list = ARENA_NEW(memory, events, 1);
    const curve *shape = corrector_metric(c)->shape;
    if (list)
        *list = (events){.memory = memory,
                         .c = c,
                         .shape = shape,
                         .signs = signs,
                         .items = ARENA_NEW(memory, event, shape->test_count + 1)};
    return memory->failed ? NULL : list;
}

size_t events_count(const events *list) {
    return list->count;
}

event *events_at(events *list, size_t index) {
    return &list->items[index];
}

/* The next free event, not yet counted. */
static event *blank(events *list) {
    event *next = &list->items[list->count];
    if (!next->crossing) {
        sample_init(&next->at, list->memory, list->shape);
        next->crossing = ARENA_NEW(list->memory, bool, list->shape->test_count);
    }
    if (list->memory->failed)
        return NULL;
    for (size_t k = 0; k < list->shape->test_count; k++)
        next->crossing[k] = false;
    next->singular = false;
    return next;
}

static bool locate_singular(events *list, step taken, size_t test, double guess, event *found) {
    if (!list->singular)
        list->singular = interpolant_create(list->memory, list->c);
    return list->singular && interpolant_locate(list->singular, taken, test, guess, found);
}

static double slope_of(step taken, size_t k) {
    return fabs(taken.to->test[k] - taken.from->test[k]) / taken.length;
}

/* Joins a test function to an event already found, if it is zero there as far as can be told. */
static bool merge(events *list, step taken, size_t k) {
    for (size_t i = 0; i < list->count; i++) {
        event *known = &list->items[i];
        const double slack = known->at.noise[k] + slope_of(taken, k) * known->offset_error;
        if (fabs(known->at.test[k]) <= MERGING * slack) {
            known->crossing[k] = true;
            return true;
        }
    }
    return false;
}

/* The test function's noise over its slope, doubled because the chord only approximates that. */
static void estimate_error(events *list, step taken, size_t k, double at_least, event *found) {
    const curve *shape = list->shape;
    const double spread = corrector_measure(list->c, &found->at);
    const double blur = found->at.noise[k] + fabs(found->at.test[k]);
    found->offset_error =
        larger(smaller(2 * blur / slope_of(taken, k), WORST_ERROR * taken.length), at_least);
    found->error = spread + found->offset_error * vector_largest(shape->parameter_count,
                                                                 found->at.tangent + shape->size -
                                                                     shape->parameter_count);
}

static bool is_jump(step taken, size_t k, double remaining) {
    const double noise = larger(taken.from->noise[k], taken.to->noise[k]);
    const double ends = smaller(fabs(taken.from->test[k]), fabs(taken.to->test[k]));
    return fabs(remaining) > BEYOND_NOISE * noise &&
           (fabs(remaining) > CONTINUOUS || fabs(remaining) > UNDIMINISHED * ends);
}

/* Whether the corrector was ill conditioned at `point`, or strayed to another curve. */
static bool suspect(const events *list, step taken, const sample *point) {
    return point->uncertainty >
               BEYOND_NOISE * larger(taken.from->uncertainty, taken.to->uncertainty) ||
           metric_turn(corrector_metric(list->c), taken.from->tangent, point->tangent) > STRAYED;
}

typedef enum zero_finding { FOUND_ZERO, FOUND_JUMP, FOUND_NOTHING } zero_finding;

static bool changes_orientation(step taken) {
    return taken.from->orientation != taken.to->orientation;
}

/* Whether the test function is not zero where it was located, and a shorter step may mend that. */
static bool is_confused(const events *list, step taken, size_t k, const sample *at) {
    return monitor_resolves(list->signs, k) && taken.length > UNCONFUSED_STEP &&
           fabs(at->test[k]) > BEYOND_NOISE * (at->noise[k] + slope_of(taken, k) * at->uncertainty);
}

/* Whether a test function that is zero at both ends of the step is not so at `at`. The zero there
 * is then its own, under the name of one that passes through it, as on a line of fixed points. */
static bool has_borrowed_zero(const events *list, step taken, const sample *at) {
    for (size_t j = 0; j < list->shape->test_count; j++) {
        const double before = taken.from->noise[j], after = taken.to->noise[j];
        if (monitor_resolves(list->signs, j) && fabs(taken.from->test[j]) <= before &&
            fabs(taken.to->test[j]) <= after &&
            fabs(at->test[j]) > BEYOND_NOISE * (before + after + at->noise[j]))
            return true;
    }
    return false;
}

/* A step that changes the orientation, and has no smooth curve through its zero, has jumped between
 * two curves. */
static zero_finding locate_inside(events *list, step taken, size_t k, event *found) {
    const bool bracketed = bracket_test(list->c, taken, k, &found->at, &found->offset);
    if (!bracketed || suspect(list, taken, &found->at) ||
        (changes_orientation(taken) && has_borrowed_zero(list, taken, &found->at))) {
        found->singular = true;
        if (locate_singular(list, taken, k, bracketed ? found->offset : NAN, found))
            return is_confused(list, taken, k, &found->at) ? FOUND_NOTHING : FOUND_ZERO;
        if (changes_orientation(taken) ||
            !bracket_test(list->c, taken, k, &found->at, &found->offset))
            return FOUND_NOTHING;
    }
    const bool jumps = is_jump(taken, k, found->at.test[k]);
    if (!jumps)
        estimate_error(list, taken, k, found->singular ? found->at.uncertainty : 0, found);
    if (is_confused(list, taken, k, &found->at) || (jumps && changes_orientation(taken)))
        return FOUND_NOTHING;
    return jumps ? FOUND_JUMP : FOUND_ZERO;
}

static zero_finding locate(events *list, step taken, step_kind kind, size_t k, event *found) {
    const double before = taken.from->test[k], after = taken.to->test[k];
    const double at_zero = monitor_time_at_zero(list->signs, k);
    if (kind != STEP_LEAP && before * after < 0 && fabs(after) > taken.to->noise[k]) {
        const zero_finding result = locate_inside(list, taken, k, found);
        if (result == FOUND_ZERO && at_zero > 0)
            estimate_error(list, taken, k, at_zero, found);
        return result;
    }
    /* The zero is at an end of the step, as far as can be told. */
    const bool at_start = kind == STEP_ORDINARY;
    sample_copy(list->shape, at_start ? taken.from : taken.to, &found->at);
    found->offset = at_start ? 0 : taken.length;
    if (kind == STEP_LEAP ? fabs(after - before) > CONTINUOUS : isnan(before))
        return FOUND_JUMP;
    estimate_error(list, taken, k, kind == STEP_LEAP ? taken.length : at_zero, found);
    return FOUND_ZERO;
}

static void sort_by_offset(events *list) {
    for (size_t i = 1; i < list->count; i++)
        for (size_t j = i; j > 0 && list->items[j].offset < list->items[j - 1].offset; j--) {
            const event later = list->items[j - 1];
            list->items[j - 1] = list->items[j];
            list->items[j] = later;
        }
}

/* The zeros of those test functions that the step resolves, or else of the others. */
static bool find_zeros(events *list, step taken, step_kind kind, bool resolved) {
    const curve *shape = list->shape;
    for (size_t k = 0; k < shape->test_count; k++) {
        if (monitor_resolves(list->signs, k) != resolved ||
            !monitor_crossed(list->signs, taken, k, kind == STEP_LAST) || merge(list, taken, k))
            continue;
        event *found = blank(list);
        const zero_finding result = found ? locate(list, taken, kind, k, found) : FOUND_NOTHING;
        if (result == FOUND_NOTHING)
            return false;
        if (result == FOUND_JUMP)
            shape->methods->doubt(shape->self, DOUBT_JUMP, k, found->at.u);
        else {
            found->crossing[k] = true;
            list->count++;
        }
    }
    return true;
}

/* Where the orientation changes, unless an event is singular already. */
static bool find_crossing_curve(events *list, step taken) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].singular)
            return true;
    event *found = blank(list);
    if (!found || !locate_singular(list, taken, TEST_ORIENTATION, NAN, found))
        return false;
    found->singular = true;
    for (size_t i = 0; i < list->count; i++) {
        event *known = &list->items[i];
        if (fabs(known->offset - found->offset) <=
            MERGING * (known->offset_error + found->offset_error))
            return known->singular = true;
    }
    list->count++;
    return true;
}

/* A test function that the step resolves has one zero in it. The determinant has one for each mode
 * that crosses, and is a product of all the others, so it comes second. */
bool events_find(events *list, step taken, step_kind kind) {
    list->count = 0;
    if (!find_zeros(list, taken, kind, true) ||
        (kind == STEP_ORDINARY && changes_orientation(taken) &&
         !find_crossing_curve(list, taken)) ||
        !find_zeros(list, taken, kind, false))
        return false;
    sort_by_offset(list);
    return true;
}
