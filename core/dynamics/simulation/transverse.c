#include "dynamics/simulation/transverse.h"

#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

#include <stdlib.h>

/* Of two orbits, as a part of the scale: as far from rounding as from the bends of the map. */
#define APART 1e-8
/* Two variables are compared in full if their last moves are in the same ratio to within this. */
#define LIKE_MOVES 1e-6
/* They are in step if they differ by the rounding of a few operations, and of their slope. */
#define IN_STEP (16 * LAST_BITS)
/* The logarithm of a nudge's size has a trend once it has moved by CLEAR, and by SETBACKS times the
 * most that it ever went the other way. One that stays within UNCHANGED changes a conserved total.
 */
#define CLEAR 4.0
#define SETBACKS 3.0
#define UNCHANGED 1e-4
/* A nudge along an invariant subspace leaves it by rounding, which is APART of the nudge. */
#define ASTRAY 1e-4
/* A species has spread if it has grown by this factor. It is still rare if its rate of growth
 * changes by less than that part when it is halved. */
#define SPREAD 10.0
#define UNCROWDED 1e-3
enum {
    TRIED_STATES = 2,
    LEAST_STEPS = 64,
    MOST_STEPS = 1 << 14,
    MOST_WORK = 1 << 24,
    WATCHED_STEPS = 1024
};

typedef struct ranked_variable {
    double key;
    size_t index;
} ranked_variable;

struct transverse {
    const bifmap_plugin *plugin;
    size_t n;
    evaluator *map;
    /* On the subspace, variable i moves by slopes[i] times the move of variable leaders[i]. A free
     * one leads itself with the slope 1, and a constant one with the slope 0. */
    size_t *leaders;
    double *slopes;
    ranked_variable *ranks;
    double *units, *nudge, *gap, *beside, *image;
    double *x, *next; /* the orbit beyond its tail */
};

transverse *transverse_create(arena *memory, const bifmap_plugin *plugin) {
    const size_t n = plugin->variable_count;
    transverse *work = ARENA_NEW(memory, transverse, 1);
    if (work)
        *work = (transverse){.plugin = plugin,
                             .n = n,
                             .map = evaluator_create(memory, plugin),
                             .leaders = ARENA_NEW(memory, size_t, n),
                             .slopes = arena_doubles(memory, n),
                             .ranks = ARENA_NEW(memory, ranked_variable, n),
                             .units = arena_doubles(memory, n),
                             .nudge = arena_doubles(memory, n),
                             .gap = arena_doubles(memory, n),
                             .beside = arena_doubles(memory, n),
                             .image = arena_doubles(memory, n),
                             .x = arena_doubles(memory, n),
                             .next = arena_doubles(memory, n)};
    return memory->failed ? NULL : work;
}

/* From the tail's first state. */
static double move_of(const scaled_tail *seen, size_t variable, size_t at) {
    const double *x = seen->tail.states + variable;
    return turn_difference(seen->plugin, variable, x[at * seen->plugin->variable_count], *x);
}

static bool follows(const scaled_tail *seen, size_t variable, size_t leader, double slope) {
    const double tolerance = IN_STEP * (seen->scale[variable] + fabs(slope) * seen->scale[leader]);
    for (size_t at = 1; at < seen->tail.count; at++)
        if (fabs(move_of(seen, variable, at) - slope * move_of(seen, leader, at)) > tolerance)
            return false;
    return true;
}

static bool is_constant(const scaled_tail *seen, size_t variable) {
    const double tolerance = LAST_BITS * fabs(seen->tail.states[variable]);
    for (size_t at = 1; at < seen->tail.count; at++)
        if (fabs(move_of(seen, variable, at)) > tolerance)
            return false;
    return true;
}

static bool join(const transverse *work, const scaled_tail *seen, size_t variable, size_t leader) {
    size_t farthest = 0;
    for (size_t at = 1; at < seen->tail.count; at++)
        if (fabs(move_of(seen, leader, at)) > fabs(move_of(seen, leader, farthest)))
            farthest = at;
    const double slope = move_of(seen, variable, farthest) / move_of(seen, leader, farthest);
    /* A variable that hardly moves follows any other. */
    if (fabs(move_of(seen, variable, farthest)) < REPEATS * seen->scale[variable] ||
        fabs(move_of(seen, leader, farthest)) < REPEATS * seen->scale[leader] ||
        !follows(seen, variable, leader, slope))
        return false;
    work->leaders[variable] = leader;
    work->slopes[variable] = slope;
    return true;
}

static int by_key(const void *first, const void *second) {
    const ranked_variable *a = first, *b = second;
    return a->key != b->key ? sign_of(a->key - b->key) : a->index < b->index ? -1 : 1;
}

/* Variables in step have their moves in the same ratio, so sorting by that brings them together. */
static bool find_subspace(const transverse *work, const scaled_tail *seen) {
    const size_t last = seen->tail.count - 1;
    size_t moving = 0;
    for (size_t i = 0; i < work->n; i++) {
        work->leaders[i] = i;
        work->slopes[i] = !is_constant(seen, i);
        const double first = fabs(move_of(seen, i, last - 1)),
                     second = fabs(move_of(seen, i, last));
        if (work->slopes[i] != 0)
            work->ranks[moving++] = (ranked_variable){first > 0 ? first / (first + second) : 0, i};
    }
    bool confined = moving < work->n;
    qsort(work->ranks, moving, sizeof *work->ranks, by_key);
    for (const ranked_variable *own = work->ranks + 1; own < work->ranks + moving; own++)
        if (own->key - own[-1].key < LIKE_MOVES &&
            join(work, seen, own->index, work->leaders[own[-1].index]))
            confined = true;
    return confined;
}

/* Makes the nudge from these directions of the gap, and returns how many units long they were. */
static double renew_nudge(const transverse *work, nudge_direction direction) {
    double size = 0;
    for (size_t i = 0; i < work->n; i++) {
        const double along = direction == NUDGE_ANYWHERE
                                 ? work->gap[i]
                                 : work->slopes[i] * work->gap[work->leaders[i]];
        work->nudge[i] = direction == NUDGE_ACROSS ? work->gap[i] - along : along;
        size = larger(size, fabs(work->nudge[i]) / work->units[i]);
    }
    if (size > 0)
        vector_scale(work->n, 1 / size, work->nudge);
    return size;
}

/* Uneven, so as to break every symmetry. Upwards, it is how a species invades. */
static void seed_nudge(const transverse *work, const scaled_tail *seen, nudge_direction direction,
                       double sign) {
    for (size_t i = 0; i < work->n; i++) {
        work->units[i] = APART * seen->scale[i];
        work->gap[i] = sign * (1 + scatter(0, i)) * work->units[i];
    }
    renew_nudge(work, direction);
}

/* The logarithm of the nudge's growth in the step from `x` to `next`. NaN outside the domain. */
static double stretch(const transverse *work, const scaled_tail *seen, nudge_direction direction,
                      const double *x, const double *next) {
    vector_step(work->n, x, 1, work->nudge, work->beside);
    if (!evaluate_step(work->map, work->beside, seen->tail.parameters, work->image))
        return NAN;
    for (size_t i = 0; i < work->n; i++)
        work->gap[i] = turn_difference(work->plugin, i, work->image[i], next[i]);
    return log(renew_nudge(work, direction));
}

/* The same for a step of the tail, or for the steps beyond it in turn. A nudge that leaves the
 * domain is made anew, to either side. */
static double growth_in_step(const transverse *work, const scaled_tail *seen,
                             nudge_direction direction, size_t step) {
    const size_t n = work->n, last = seen->tail.count - 1;
    const double *x = work->x, *next = work->next;
    if (step < last) {
        x = seen->tail.states + step * n;
        next = x + n;
    } else {
        vector_copy(n, step == last ? seen->tail.states + last * n : next, work->x);
        if (!evaluate_step(work->map, x, seen->tail.parameters, work->next))
            return NAN;
    }
    double growth = stretch(work, seen, direction, x, next);
    for (int sign = 1; isnan(growth) && sign >= -1; sign -= 2) {
        seed_nudge(work, seen, direction, sign);
        growth = stretch(work, seen, direction, x, next);
    }
    return growth;
}

static bool is_free(const transverse *work, size_t variable) {
    return work->leaders[variable] == variable && work->slopes[variable] != 0;
}

/* A variable may be constant on one circle alone, and not beside it. Each that a nudge along the
 * subspace takes off it is set free. Returns whether any other is left. */
static bool keep_invariant_part(const transverse *work, const scaled_tail *seen) {
    bool confined = true;
    for (size_t passed = 0; confined && passed < TRIED_STATES;) {
        seed_nudge(work, seen, NUDGE_ALONG, 1);
        const double growth = growth_in_step(work, seen, NUDGE_ALONG, passed++);
        confined = false;
        for (size_t i = 0; i < work->n; i++) {
            const double across = work->gap[i] - work->slopes[i] * work->gap[work->leaders[i]];
            if (!isnan(growth) && fabs(across) > ASTRAY * work->units[i] * larger(exp(growth), 1)) {
                work->leaders[i] = i;
                work->slopes[i] = 1;
                passed = 0;
            }
            confined = confined || !is_free(work, i);
        }
    }
    return confined;
}

static bool proceeds(const transverse *work, watcher watch, size_t step) {
    return (!plugin_is_large(work->plugin) && (step + 1) % WATCHED_STEPS) ||
           watcher_proceed(watch, "nudging the orbit", step, 0);
}

bool transverse_repels(transverse *work, const scaled_tail *seen, watcher watch, bool *repels) {
    *repels = false;
    if (work->n == 1 || seen->tail.count < 3 || !find_subspace(work, seen) ||
        !keep_invariant_part(work, seen))
        return true;
    const size_t steps = MOST_STEPS * work->n < MOST_WORK ? MOST_STEPS : MOST_WORK / work->n;
    const double shear = CLEAR + log((double)steps); /* the growth that is no sign of repulsion */
    double sum = 0, lowest = 0, highest = 0, rise = 0, fall = 0;
    seed_nudge(work, seen, NUDGE_ACROSS, 1);
    for (size_t step = 0; step < steps; step++) {
        if (!proceeds(work, watch, step))
            return false;
        sum += growth_in_step(work, seen, NUDGE_ACROSS, step);
        if (!isfinite(sum))
            return true;
        lowest = smaller(lowest, sum);
        highest = larger(highest, sum);
        rise = larger(rise, sum - lowest);
        fall = larger(fall, highest - sum);
        if (step < LEAST_STEPS)
            continue;
        if (sum > shear + SETBACKS * fall || -sum > CLEAR + SETBACKS * rise ||
            rise + fall < UNCHANGED)
            break;
    }
    *repels = sum > shear;
    return true;
}

bool transverse_exponent(transverse *work, const scaled_tail *seen, nudge_direction direction,
                         watcher watch, double *exponent) {
    const size_t steps = seen->tail.count - 1;
    double sum = 0;
    seed_nudge(work, seen, direction, 1);
    for (size_t step = 0; step < steps && !isnan(sum); step++) {
        if (!proceeds(work, watch, step))
            return false;
        const double growth = growth_in_step(work, seen, direction, step);
        if (isinf(growth)) /* a flat piece of the map has made the two orbits one */
            seed_nudge(work, seen, direction, 1);
        else
            sum += growth;
    }
    *exponent = sum / (double)steps;
    return true;
}

bool transverse_is_invaded(transverse *work, orbit_tail tail, const double *early,
                           const double *midway) {
    const size_t n = work->n;
    double *factors = work->nudge;
    size_t invader = n, peak = 0;
    for (size_t i = 0; i < n; i++) {
        const bool spread =
            turn_length(work->plugin, i) == 0 &&
            fabs(tail.states[(tail.count - 1) * n + i]) > SPREAD * larger(early[i], midway[i]);
        factors[i] = spread ? 0.5 : 1;
        invader = spread ? i : invader;
    }
    if (invader == n)
        return false;
    for (size_t at = 1; at < tail.count / 2; at++)
        if (fabs(tail.states[at * n + invader]) > fabs(tail.states[peak * n + invader]))
            peak = at;
    for (size_t i = 0; i < n; i++)
        work->beside[i] = factors[i] * tail.states[peak * n + i];
    const double next = tail.states[(peak + 1) * n + invader];
    return evaluate_step(work->map, work->beside, tail.parameters, work->image) &&
           fabs(2 * work->image[invader] - next) < UNCROWDED * fabs(next);
}
