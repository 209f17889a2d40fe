#include "bifurcation/branches/sparse/shift_invert.h"

#include "base/vector.h"

#include <float.h>

/* Of each residual. With a shift, a multiplier's error is this part of its distance from it, or the
 * square of this part if the matrix is nearly normal. */
#define SHIFTED_TOLERANCE 1e-10
/* The same for a shift that is farther than FAR_OFF from the unit circle. It saves a third of the
 * solves, and leaves the listed multipliers about 9 digits. */
#define ROUGH_TOLERANCE 1e-6
#define FAR_OFF 0.02
#define PLAIN_TOLERANCE 1e-13
/* No computed multiplier is better than this part of its size, and a shift keeps this many times as
 * far from one, so that the others are not lost in its rounding. */
#define LEAST_ERROR (16 * DBL_EPSILON)
#define LEAST_MARGIN 1e3
/* Two copies of one multiplier differ by at most this many times their error bounds. */
#define COPIES 10
/* A shift that is too far comes this part as near, and one inside a cluster moves out by this many
 * times the width that it saw. */
#define APPROACH 0.02
#define RETREAT 4
/* Nearer to the real axis than this part of its modulus, a shift is put on it. */
#define NEARLY_REAL 1e-6
enum { OUTLINE_BASIS = 30, SPARE_BASIS = 6, RESTARTS = 4, PLAIN_RESTARTS = 8, MOST_ROUNDS = 24 };

struct shift_invert {
    monodromy *l;
    size_t wanted;
    size_t asked; /* more than that, where multipliers come in copies or with their conjugates */
    size_t most_asked;
    double radius; /* that the last shift saw */
    double *start;
    uint64_t trial; /* of that start */
    ritz_value *values;
    multiplier_set seen; /* from one shift */
};

static size_t position_in(const multiplier_set *set, ritz_value found) {
    size_t at = 0;
    while (at < set->count && cabs(set->items[at].value - found.value) >
                                  COPIES * (set->items[at].residual + found.residual) + set->blur)
        at++;
    return at;
}

bool multiplier_set_add(multiplier_set *set, ritz_value found) {
    found.residual += LEAST_ERROR * cabs(found.value);
    const double height = fabs(cimag(found.value));
    found.value = creal(found.value) +
                  (height > COPIES * found.residual + set->blur ? height : 0) * (double complex)I;
    if (position_in(set, found) < set->count)
        return false;
    size_t at = set->count;
    set->count += set->count < set->room;
    for (; at > 0 && cabs(set->items[at - 1].value) < cabs(found.value); at--)
        if (at < set->room)
            set->items[at] = set->items[at - 1];
    if (at < set->room)
        set->items[at] = found;
    return true;
}

static size_t basis_for(const shift_invert *c, size_t asked, size_t least) {
    const size_t basis = 2 * asked + SPARE_BASIS > least ? 2 * asked + SPARE_BASIS : least;
    return basis < c->l->model->n ? basis : c->l->model->n;
}

static void choose_start(shift_invert *c, uint64_t trial) {
    for (size_t i = 0; c->trial != trial && i < 2 * c->l->model->n; i++)
        c->start[i] = 2 * scatter(trial, i) - 1;
    c->trial = trial;
}

shift_invert *shift_invert_create(arena *memory, monodromy *l, size_t wanted) {
    shift_invert *c = ARENA_NEW(memory, shift_invert, 1);
    if (!c)
        return NULL;
    *c = (shift_invert){
        .l = l, .wanted = wanted, .asked = wanted + 1, .radius = INFINITY, .trial = UINT64_MAX};
    /* A double complex pair is four eigenvalues. */
    c->most_asked = 4 * c->asked + 2 < l->model->n ? 4 * c->asked : l->model->n - 2;
    const size_t room = basis_for(c, c->most_asked, OUTLINE_BASIS);
    c->start = arena_doubles(memory, 2 * l->model->n);
    c->values = ARENA_NEW(memory, ritz_value, room);
    c->seen = (multiplier_set){ARENA_NEW(memory, ritz_value, room), 0, room, 0};
    return memory->failed ? NULL : c;
}

static int by_modulus(const void *a, const void *b) {
    const double complex first = ((const ritz_value *)a)->value,
                         second = ((const ritz_value *)b)->value;
    const int order = sign_of(cabs(second) - cabs(first));
    return order ? order : sign_of(cimag(second) - cimag(first));
}

static size_t run(shift_invert *c, arnoldi_task task, uint64_t trial) {
    choose_start(c, trial);
    task.self = c->l;
    task.size = c->l->model->n;
    task.wanted = c->asked;
    task.start = c->start;
    const sparse_outcome outcome = c->l->model->library->arnoldi(&task, c->values);
    c->l->memory->failed = c->l->memory->failed || outcome == SPARSE_NO_MEMORY;
    if (outcome != SPARSE_DONE)
        return 0;
    qsort(c->values, task.basis, sizeof *c->values, by_modulus);
    return task.basis;
}

size_t shift_invert_outline(shift_invert *c, size_t restarts, uint64_t trial,
                            const ritz_value **values) {
    *values = c->values;
    return run(c,
               (arnoldi_task){.apply = monodromy_apply,
                              .basis = basis_for(c, c->asked, OUTLINE_BASIS),
                              .restarts = restarts,
                              .tolerance = PLAIN_TOLERANCE},
               trial);
}

/* From an eigenvalue of the resolvent, the largest of which has this modulus. */
static ritz_value unshifted(ritz_value inverse, double complex shift, double largest) {
    const double size = cabs(inverse.value);
    return (ritz_value){shift + 1 / inverse.value,
                        (inverse.residual + LEAST_ERROR * largest) / size / size};
}

size_t shift_invert_scout(shift_invert *c, double shift, const ritz_value **values) {
    const arnoldi_task task = {.apply = monodromy_resolve, .basis = basis_for(c, c->asked, 0)};
    const size_t count = monodromy_factor(c->l, shift) ? run(c, task, 0) : 0;
    const double largest = cabs(c->values[0].value);
    for (size_t i = 0; i < count; i++)
        c->values[i] = unshifted(c->values[i], shift, largest);
    *values = c->values;
    return count;
}

/* Asks for as many more as were copies. False if it cannot. */
static bool ask_for_more(shift_invert *c) {
    const size_t before = c->asked;
    c->asked += c->wanted - c->seen.count + 1;
    c->asked = c->asked < c->most_asked ? c->asked : c->most_asked;
    return c->asked > before;
}

bool shift_invert_plain(shift_invert *c, multiplier_set *found) {
    do {
        const ritz_value *values = NULL;
        if (!shift_invert_outline(c, PLAIN_RESTARTS, 0, &values))
            return false;
        c->seen.count = 0;
        c->seen.blur = found->blur;
        for (size_t i = 0; i < c->asked && c->seen.count < c->wanted; i++) {
            const double error = PLAIN_TOLERANCE * cabs(values[0].value);
            if (values[i].residual > error)
                return false;
            multiplier_set_add(
                &c->seen, (ritz_value){values[i].value,
                                       values[i].residual + LEAST_ERROR * cabs(values[0].value)});
        }
    } while (c->seen.count < c->wanted && ask_for_more(c));
    for (size_t i = 0; i < c->seen.count; i++)
        multiplier_set_add(found, c->seen.items[i]);
    return true;
}

/* What one shift shows. */
typedef struct view {
    double complex shift;
    bool whole;         /* all that were asked for have converged */
    double radius;      /* within which they have */
    ritz_value nearest; /* of those that have not, with a rough error */
} view;

static double complex outwards(double complex z) {
    return z == 0 ? 1 : z / cabs(z);
}

/* Leaves in c->seen the multipliers that have converged, but for those that `known` has. */
static bool look(shift_invert *c, bearing from, size_t restarts, const multiplier_set *known,
                 view *v) {
    const double size = cabs(from.near);
    const double complex near =
        fabs(cimag(from.near)) > NEARLY_REAL * size ? from.near : creal(from.near);
    *v = (view){.shift = near + outwards(near) * larger(from.margin, LEAST_MARGIN * LEAST_ERROR *
                                                                         larger(size, 1))};
    const double tolerance = fabs(size - 1) > FAR_OFF + c->radius && c->radius < FAR_OFF
                                 ? ROUGH_TOLERANCE
                                 : SHIFTED_TOLERANCE;
    c->seen.count = 0;
    c->seen.blur = known->blur;
    if (!monodromy_factor(c->l, v->shift) || !run(c,
                                                  (arnoldi_task){.apply = monodromy_resolve,
                                                                 .is_complex = c->l->is_complex,
                                                                 .basis = basis_for(c, c->asked, 0),
                                                                 .restarts = restarts,
                                                                 .tolerance = tolerance},
                                                  0))
        return false;
    const double largest = cabs(c->values[0].value);
    v->whole = true;
    for (size_t i = 0; i < c->asked && v->whole; i++) {
        const double inverse = cabs(c->values[i].value);
        v->nearest = unshifted(c->values[i], v->shift, largest);
        v->whole = inverse > 0 && c->values[i].residual <= COPIES * tolerance * inverse;
        v->radius = v->whole ? 1 / inverse : v->radius;
        ritz_value upper = v->nearest;
        upper.value = cimag(upper.value) < 0 ? conj(upper.value) : upper.value;
        if (v->whole && position_in(known, upper) == known->count)
            multiplier_set_add(&c->seen, upper);
    }
    c->radius = v->radius;
    return isfinite(v->nearest.residual) || c->seen.count;
}

/* Multipliers off the real axis lie along an arc, whose outermost point may be beyond those seen.
 * A parabola through the modulus, by the angle, says where. */
static bool arc_rises(const multiplier_set *seen, const view *v, bearing *onwards) {
    if (seen->count < 3 || cimag(seen->items[0].value) == 0)
        return false;
    const double complex top = seen->items[0].value;
    double angles[2], slopes[2];
    for (size_t i = 0; i < 2; i++) {
        const double complex other = seen->items[i ? seen->count - 1 : seen->count / 2].value;
        angles[i] = carg(other / top);
        slopes[i] = (cabs(other) - cabs(top)) / angles[i];
    }
    const double gap = cabs(top - seen->items[1].value);
    /* If the next along the arc would be within the radius, there is none. */
    if (cabs(top + (top - seen->items[1].value) - v->shift) < v->radius ||
        angles[0] * angles[1] <= 0 || fabs(angles[1]) * cabs(top) < gap / RETREAT)
        return false;
    const double bend = (slopes[1] - slopes[0]) / (angles[1] - angles[0]);
    const double slope = slopes[0] - bend * angles[0],
                 farthest = RETREAT * RETREAT * fabs(angles[1]);
    const double turn =
        bend < 0 ? clamp(-slope / (2 * bend), -farthest, farthest) : copysign(farthest, slope);
    const double rise = turn * (slope + smaller(bend, 0) * turn);
    *onwards = (bearing){top * (1 + rise / cabs(top)) * cexp(turn * (double complex)I), gap};
    return isfinite(rise) && fabs(turn) * cabs(top) > gap &&
           rise > COPIES * seen->items[0].residual;
}

/* Whether the wanted number are at least as large as any that the view has not reached. */
static bool sees_enough(const shift_invert *c, const multiplier_set *found, const view *v) {
    size_t count = c->seen.count;
    for (size_t i = 0; i < found->count; i++)
        count += cabs(found->items[i].value) >= cabs(v->shift) - v->radius * (1 + ROUGH_TOLERANCE);
    return count >= c->wanted;
}

bool shift_invert_cluster(shift_invert *c, bearing from, multiplier_set *found,
                          spectral_cluster *reached) {
    double highest = 0; /* an arc is climbed only while that gains */
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        view v;
        if (!look(c, from, RESTARTS, found, &v))
            return false;
        const bearing nearer = {
            v.nearest.value,
            larger(smaller(v.nearest.residual, cabs(v.nearest.value - v.shift) / 2),
                   APPROACH * cabs(v.nearest.value - v.shift))};
        const double complex top = c->seen.count ? c->seen.items[0].value : v.nearest.value;
        const double spread =
            c->seen.count ? cabs(c->seen.items[c->seen.count - 1].value - top) : 0;
        /* The next may be as near as these are to each other, and yet not have converged. */
        const bool too_far = !v.whole && (!c->seen.count || cabs(v.nearest.value - top) <
                                                                cabs(top - v.shift) / RETREAT);
        if (too_far && round + 1 < MOST_ROUNDS)
            from = (bearing){top, nearer.margin};
        else if (v.whole && c->seen.count && cabs(top) > cabs(v.shift) &&
                 cabs(top) - cabs(v.shift) > v.radius / RETREAT)
            from = (bearing){top, RETREAT * larger(v.radius, from.margin)};
        else if (v.whole && cabs(top) > highest && arc_rises(&c->seen, &v, &from))
            highest = cabs(top);
        else if (!v.whole || sees_enough(c, found, &v) || !ask_for_more(c)) {
            for (size_t i = 0; i < c->seen.count; i++)
                multiplier_set_add(found, c->seen.items[i]);
            *reached = (spectral_cluster){top, spread, v.whole, v.shift, v.radius, nearer};
            return v.whole || c->seen.count;
        }
    }
    return false;
}
