#include "dynamics/simulation/departure.h"

#include "base/vector.h"
#include "model/evaluation/scales.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

/* Bounded chaos sets a record in each of this many parts of its tail once in 5! = 120 times. */
enum { PARTS = 5 };
/* The orbit's age is doubled at least three times, which gives two ratios of gains to compare. Its
 * growth is believed from the first of these ages if it is steady, and at the second if it lasts.
 */
enum { LEAST_DOUBLINGS = 3, STEADY_AGE = 1 << 15, LAST_AGE = 1 << 20 };
/* Each doubling of the age adds the same to a logarithm, the slowest growth in common use, and ever
 * less to a variable that converges. */
#define LEAST_GAIN_RATIO 0.9
/* The ratio is constant for a power of time. It falls by more than this at STEADY_AGE if the
 * variable converges within a million steps. */
#define STEADY_RATIO 0.01
/* A phase is sampled over the stretch that it has covered, and again this many stretches on, where
 * a power of it would differ by far more than two samples of one periodic function do. */
enum { PHASE_SAMPLES = 16, FAR_STRETCHES = 1000, LIKE_SPREAD = 10 };
/* A nudge stands clear of the tolerance of a period. One that grows to DRIVEN_OFF within the laps
 * has a multiplier above 1.007. */
#define NUDGE 1e-6
#define DRIVEN_OFF 1e-3
enum { NUDGED_LAPS = 1000 };

/* How one variable's greatest distance from the start has changed. */
typedef struct trend {
    bool growing;
    double first, distance, gain, ratio;
} trend;

struct departure {
    const bifmap_plugin *plugin;
    size_t n;
    evaluator *map;
    trend *trends;
    interval *near, *far; /* of each variable's change */
    double *x, *next, *moved, *size, *terms, *farthest;
};

departure *departure_create(arena *memory, const bifmap_plugin *plugin) {
    const size_t n = plugin->variable_count;
    departure *work = ARENA_NEW(memory, departure, 1);
    if (work)
        *work = (departure){.plugin = plugin,
                            .n = n,
                            .map = evaluator_create(memory, plugin),
                            .trends = ARENA_NEW(memory, trend, n),
                            .near = ARENA_NEW(memory, interval, n),
                            .far = ARENA_NEW(memory, interval, n),
                            .x = arena_doubles(memory, n),
                            .next = arena_doubles(memory, n),
                            .moved = arena_doubles(memory, n),
                            .size = arena_doubles(memory, n),
                            .terms = arena_doubles(memory, n),
                            .farthest = arena_doubles(memory, n)};
    return memory->failed ? NULL : work;
}

/* Growing, if each part of the tail goes farther than the one before. */
static trend trend_of(size_t n, orbit_tail tail, size_t variable) {
    const size_t parts = tail.count < PARTS ? tail.count : PARTS;
    double record = -1;
    for (size_t part = 0, at = 0; part < parts; part++) {
        double distance = 0;
        for (const size_t end = (part + 1) * tail.count / parts; at < end; at++)
            distance =
                larger(distance, fabs(tail.states[at * n + variable] - tail.start[variable]));
        if (distance <= record)
            return (trend){.growing = false};
        record = distance;
    }
    return (trend){.growing = true, .first = record, .distance = record};
}

/* The changes of the state, with one variable moved on by `first` to `first + 1` stretches. */
static bool sample_changes(const departure *work, orbit_tail tail, size_t variable, double first,
                           interval *changes) {
    const double stretch = work->x[variable] - tail.start[variable];
    vector_copy(work->n, work->x, work->moved);
    for (size_t sample = 0; sample < PHASE_SAMPLES; sample++) {
        work->moved[variable] = work->x[variable] + (first + scatter(0, sample)) * stretch;
        if (!evaluate_change(work->map, work->moved, tail.parameters, work->next, work->size))
            return false;
        for (size_t i = 0; i < work->n; i++) {
            const interval change = {work->next[i], work->next[i]};
            changes[i] = sample ? interval_hull(changes[i], change) : change;
            work->terms[i] = larger(work->terms[i], work->size[i]);
        }
    }
    return true;
}

/* Whether the map depends on the variable, and does so far ahead just as it does here. */
static bool is_phase(const departure *work, orbit_tail tail, size_t variable) {
    vector_fill(work->n, 0, work->terms);
    if (!sample_changes(work, tail, variable, 0, work->near) ||
        !sample_changes(work, tail, variable, FAR_STRETCHES, work->far))
        return false;
    bool felt = false;
    for (size_t i = 0; i < work->n; i++) {
        const interval near = work->near[i], far = work->far[i];
        const double whole = larger(near.upper, far.upper) - smaller(near.lower, far.lower),
                     shared = smaller(near.upper, far.upper) - larger(near.lower, far.lower);
        if (is_rounding_noise(whole, work->terms[i]))
            continue;
        if (whole > LIKE_SPREAD * shared)
            return false;
        felt = true;
    }
    return felt;
}

size_t departure_find_phase(departure *work, orbit_tail tail) {
    vector_copy(work->n, tail.states + (tail.count - 1) * work->n, work->x);
    size_t i = 0;
    while (i < work->n && (turn_length(work->plugin, i) > 0 || !is_phase(work, tail, i)))
        i++;
    return i;
}

/* Whether a variable other than a phase is still growing. */
static bool any_growing(const departure *work, orbit_tail tail) {
    for (size_t i = 0; i < work->n; i++) {
        trend *own = &work->trends[i];
        own->growing = own->growing && !is_phase(work, tail, i);
        if (own->growing)
            return true;
    }
    return false;
}

/* Takes in one doubling of the age. Returns whether every growth is now steady, and has at least
 * doubled its distance, which the slow beat of a rotation near a resonance does not. */
static bool update_trends(const departure *work, const double *parameters) {
    /* The noise of a settled variable grows with a phase that drives it. */
    if (!evaluate_change(work->map, work->x, parameters, work->next, work->size))
        vector_fill(work->n, 0, work->size);
    bool steady = true;
    for (size_t i = 0; i < work->n; i++) {
        const trend old = work->trends[i];
        const double gain = work->farthest[i] - old.distance;
        const double ratio = old.gain > 0 ? gain / old.gain : (double)INFINITY;
        const bool growing = old.growing && gain > 0 && ratio >= LEAST_GAIN_RATIO &&
                             !is_rounding_noise(gain, larger(fabs(work->x[i]), work->size[i]));
        work->trends[i] = (trend){growing, old.first, work->farthest[i], gain, ratio};
        steady = steady && (!growing || (fabs(ratio / old.ratio - 1) <= STEADY_RATIO &&
                                         work->farthest[i] > 2 * old.first));
    }
    return steady;
}

/* Among thousands of variables some set records by chance, so only the farthest is believed. */
static void keep_farthest(const departure *work, orbit_tail tail) {
    const double *last = tail.states + (tail.count - 1) * work->n;
    size_t farthest = 0;
    double record = 0;
    for (size_t i = 0; i < work->n; i++)
        if (turn_length(work->plugin, i) == 0 && fabs(last[i] - tail.start[i]) > record) {
            record = fabs(last[i] - tail.start[i]);
            farthest = i;
        }
    for (size_t i = 0; i < work->n; i++)
        work->trends[i].growing = work->trends[i].growing && i == farthest;
}

bool departure_grows(departure *work, orbit_tail tail, const double *reach, watcher watch,
                     bool *grows) {
    const size_t n = work->n;
    for (size_t i = 0; i < n; i++)
        work->trends[i] =
            turn_length(work->plugin, i) > 0 ? (trend){.growing = false} : trend_of(n, tail, i);
    for (size_t i = 0; reach && i < n; i++)
        work->trends[i].growing = work->trends[i].growing && work->trends[i].distance > reach[i];
    vector_copy(n, tail.states + (tail.count - 1) * n, work->x);
    const bool large = plugin_is_large(work->plugin);
    if (large)
        keep_farthest(work, tail);
    bool steady = false;
    for (size_t age = tail.age, doublings = 0; (*grows = any_growing(work, tail)); doublings++) {
        if (doublings >= LEAST_DOUBLINGS && age >= (steady ? STEADY_AGE : LAST_AGE))
            break;
        vector_fill(n, 0, work->farthest);
        for (const size_t end = 2 * age; age < end; age++) {
            if ((large || age % STEADY_AGE == 0) &&
                !watcher_proceed(watch, "looking ahead", age, 0))
                return false;
            if (!orbit_step(work->map, tail.parameters, &work->x, &work->next))
                return true;
            for (size_t i = 0; i < n; i++)
                work->farthest[i] = larger(work->farthest[i], fabs(work->x[i] - tail.start[i]));
        }
        steady = update_trends(work, tail.parameters);
    }
    return true;
}

bool departure_repels(departure *work, orbit_tail tail, size_t period, const double *scale) {
    const double *point = tail.states + (tail.count - 1) * work->n;
    for (size_t i = 0; i < work->n; i++) /* unequal, so as to leave a plane of symmetry */
        work->x[i] = point[i] + NUDGE * (1 + scatter(0, i)) * scale[i];
    for (size_t done = 1; done <= NUDGED_LAPS * period; done++) {
        if (!orbit_step(work->map, tail.parameters, &work->x, &work->next))
            return done > 1; /* a nudge out of the domain shows nothing */
        for (size_t i = 0; done % period == 0 && i < work->n; i++)
            if (fabs(turn_difference(work->plugin, i, work->x[i], point[i])) >
                DRIVEN_OFF * scale[i])
                return true;
    }
    return false;
}

bool departure_is_expected(double exponent, size_t period) {
    /* Twice the laps that it should take, since the nudge is not along the unstable direction. */
    return exponent * (double)(NUDGED_LAPS * period) > 2 * log(DRIVEN_OFF / NUDGE);
}
