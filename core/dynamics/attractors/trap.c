#include "dynamics/attractors/trap.h"

#include "base/vector.h"
#include "dynamics/simulation/limit_cycle.h"
#include "model/evaluation/turns.h"

/* A variable is measured against its own values, so that a wide box does not join two small cycles.
 * Below the first part of the box it is zero, and it gets no less than the second. */
#define VANISHED 1e-9
#define LEAST_PART 1e-4
/* REPEATS of this part of a value is still well above the rounding that a slow approach gathers. */
#define RESOLVED 1e-3
#define WIDEST 0.125
/* Each radius that is tried is this much smaller than the last. The trap is smaller by as much than
 * the first that passes, since a few trials can miss a thin tongue of another basin. */
#define SHRINK 4
enum { POINTS_A_ROUND = 4, MOST_ROUNDS = 8, FIRST_STEPS = 32, LONGEST_TRIAL = 1 << 21 };
/* A trial may take this many times as long as the cycle's exponent predicts, and some laps more. */
enum { DAWDLING = 3, SPARE_LAPS = 256, LAPS_WITHOUT_EXPONENT = 4096 };
/* A box reaches this part of the way to zero, or to another attractor, and its trials farther. */
#define FENCE 0.5
#define TRIAL_BEYOND_FENCE 1.9
/* A box round zero that is already the narrowest shrinks by this factor, down to that size. */
#define DEEPER 1e-6
#define DEEPEST 1e-200
enum { CHECK_LOOKS = 2, CHECK_STEPS = 37 };

void trap_measure(trap *t, const search_box *home) {
    for (size_t i = 0; i < home->n; i++) {
        const double size = home->size[i];
        double extent = 0;
        for (size_t at = 0; at < t->period; at++)
            extent = larger(extent, fabs(t->points[at * home->n + i]));
        t->scale[i] = extent < VANISHED * size || turn_length(home->plugin, i) > 0
                          ? size
                          : larger(clamp(extent, LEAST_PART * size, size), RESOLVED * extent);
    }
    t->radius = REPEATS;
}

void trap_fence(trap *t, const search_box *home) {
    const size_t n = home->n, end = t->period * n;
    for (size_t i = 0; i < n; i++) {
        const interval range = vector_range(t->period, n, t->points + i);
        const double least = smaller(0, range.lower), most = larger(0, range.upper);
        const bool keeps_sign = (least == 0 || most == 0) && turn_length(home->plugin, i) == 0 &&
                                most - least >= VANISHED * home->size[i];
        for (size_t at = i; at < end; at += n)
            t->fences[at] =
                keeps_sign && t->points[at] != 0 ? FENCE * fabs(t->points[at]) : (double)INFINITY;
    }
}

static inline double half_width(const trap *t, size_t first, size_t variable) {
    const double width = t->radius * t->scale[variable];
    return t->fences ? smaller(width, t->fences[first + variable]) : width;
}

/* Where the point whose box holds the state begins among the points, or SIZE_MAX. */
static inline size_t box_of(const trap *t, const search_box *home, const double *state) {
    const size_t n = home->n;
    /* Most points are ruled out by the first variable, unless that is an angle. */
    const double reach =
        turn_length(home->plugin, 0) > 0 ? (double)INFINITY : t->radius * t->scale[0];
    for (size_t first = 0; first < t->period * n; first += n) {
        const double *point = t->points + first;
        if (fabs(*state - *point) > reach)
            continue;
        size_t i = 0;
        while (i < n && fabs(turn_difference(home->plugin, i, state[i], point[i])) <=
                            half_width(t, first, i))
            i++;
        if (i == n)
            return first;
    }
    return SIZE_MAX;
}

bool trap_holds(const trap *t, const search_box *home, const double *state) {
    return box_of(t, home, state) != SIZE_MAX;
}

static bool all_arrive(const trap *t, orbit_batch *f, double *states, size_t allowed) {
    const size_t n = f->home->n;
    size_t count = BIFMAP_LANES;
    for (size_t age = 0; count && age < allowed && !f->stopped;) {
        const size_t steps = FIRST_STEPS + age / 2, before = count;
        orbit_batch_advance(f, count, states, steps);
        age += steps;
        count = 0;
        for (const double *x = states; x < states + before * n; x += n) {
            if (isnan(*x))
                return false;
            if (!trap_holds(t, f->home, x))
                vector_copy(n, x, states + count++ * n);
        }
    }
    return !count;
}

/* Half of the trials go to the corners, and half fill the box. `beyond` widens the fences. */
static void release(const trap *t, const orbit_batch *f, double radius, double beyond, size_t round,
                    double *room) {
    const size_t n = f->home->n;
    double *reach = room + BIFMAP_LANES * n;
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++) {
        const size_t seed = round * BIFMAP_LANES + lane, first = seed % t->period * n;
        for (size_t i = 0; i < n; i++)
            reach[i] = smaller(radius * t->scale[i], beyond * t->fences[first + i]) *
                       (scatter(seed, n) < 0.5 ? 1 : scatter(~seed, i));
        orbit_batch_nudge(f, t->points + first, reach, seed, room + lane * n);
    }
}

static bool draws_from(const trap *t, orbit_batch *f, double radius, size_t allowed, double *room) {
    for (size_t round = 0; round < MOST_ROUNDS && round * POINTS_A_ROUND < t->period; round++) {
        release(t, f, radius, TRIAL_BEYOND_FENCE, round, room);
        if (!all_arrive(t, f, room, allowed))
            return false;
    }
    return true;
}

bool trap_widen(trap *t, orbit_batch *f, double exponent, double *room) {
    const double laps = (double)t->period;
    for (double radius = WIDEST; radius > SHRINK * REPEATS && !f->stopped;) {
        const double allowed =
            isnan(exponent) ? LAPS_WITHOUT_EXPONENT * laps
                            : DAWDLING * log(REPEATS / radius) / exponent + SPARE_LAPS * laps;
        if (draws_from(t, f, radius, (size_t)smaller(allowed, LONGEST_TRIAL), room)) {
            t->radius = radius / SHRINK;
            return true;
        }
        radius /= SHRINK;
    }
    return false;
}

/* Puts a fence between a state and each point whose box holds it, along the variable in which they
 * differ most. False if it is one of the points. */
static bool shut_out(trap *t, const search_box *home, const double *state) {
    for (size_t first = 0; (first = box_of(t, home, state)) != SIZE_MAX;) {
        size_t best = 0;
        double widest = 0, most = 0;
        for (size_t i = 0; i < home->n; i++) {
            const double at = t->points[first + i];
            const double gap = fabs(turn_difference(home->plugin, i, state[i], at));
            if (gap > REPEATS * RESOLVED * fabs(at) && gap / half_width(t, first, i) > most) {
                best = i;
                widest = gap;
                most = gap / half_width(t, first, i);
            }
        }
        if (most == 0)
            return false;
        t->fences[first + best] = FENCE * widest;
    }
    return true;
}

static bool leaks(const trap *t, orbit_batch *f, rivals known, double *room) {
    start_label before[BIFMAP_LANES] = {0};
    release(t, f, t->radius, 1, MOST_ROUNDS, room); /* a round that has not been tried */
    for (size_t look = 0; look < CHECK_LOOKS; look++) {
        orbit_batch_advance(f, BIFMAP_LANES, room, CHECK_STEPS);
        bool astray = false;
        for (size_t lane = 0; lane < BIFMAP_LANES && !f->stopped; lane++) {
            const double *x = room + lane * f->home->n;
            const start_label at = isnan(*x) ? LABEL_ESCAPED : known.locate(known.self, x);
            if (at == (start_label)known.own + 1)
                continue;
            if (at && at == before[lane])
                return true;
            before[lane] = at;
            astray = true;
        }
        if (!astray)
            break;
    }
    return false;
}

/* Below the least radius, only a variable that is zero can be told from its neighbours. */
static bool shrink(trap *t, const search_box *home) {
    if (t->radius > SHRINK * REPEATS) {
        t->radius /= SHRINK;
        return true;
    }
    bool shrunk = false;
    for (size_t first = 0; first < t->period * home->n; first += home->n)
        for (size_t i = 0; i < home->n; i++) {
            const double width = DEEPER * half_width(t, first, i);
            if (width > larger(SHRINK * fabs(t->points[first + i]), DEEPEST)) {
                t->fences[first + i] = width;
                shrunk = true;
            }
        }
    return shrunk;
}

trap_state trap_check(trap *t, orbit_batch *f, rivals known, double *room) {
    const search_box *home = f->home;
    trap_state found = TRAP_SOUND;
    for (size_t k = 0; k < known.count; k++)
        for (size_t at = 0; k != known.own && at < known.items[k].point_count; at++) {
            const double *state = known.items[k].points + at * home->n;
            if (!trap_holds(t, home, state))
                continue;
            if (!shut_out(t, home, state))
                return TRAP_UNSOUND;
            found = TRAP_MENDED;
        }
    for (; leaks(t, f, known, room); found = TRAP_MENDED)
        if (!shrink(t, home))
            return TRAP_UNSOUND;
    return found;
}
