#include "dynamics/simulation/roughness.h"

#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

/* A variable jumps if, at some time, it misses its return by this part of its extent. */
#define JUMP 0.1
/* Closer returns are sought if it misses by SUSPECT times what the best variable ever does. The set
 * is strange if it still misses by STEEP times that, and by UNEVEN times its own closest return. */
#define SUSPECT 4.0
#define STEEP 100.0
#define UNEVEN 30.0
/* A miss that grows by this factor in one step has met a jump of the map, and not of the set. */
#define SUDDEN 30.0
/* Each search is this many times longer than the last. The longest brings a phase back to about
 * 1e-4 of a turn, unless the tail is longer still. */
enum { LONGER = 4, LONGEST_SEARCH = 4096, WATCHED_STEPS = 1024 };

struct roughness {
    const bifmap_plugin *plugin;
    size_t n;
    evaluator *map;
    double *reciprocals; /* of the extents; 0 for a variable that does not move */
    double *misses, *scout, *nearest, *first, *second, *spare;
};

roughness *roughness_create(arena *memory, const bifmap_plugin *plugin) {
    const size_t n = plugin->variable_count;
    roughness *work = ARENA_NEW(memory, roughness, 1);
    if (work)
        *work = (roughness){.plugin = plugin,
                            .n = n,
                            .map = evaluator_create(memory, plugin),
                            .reciprocals = arena_doubles(memory, n),
                            .misses = arena_doubles(memory, n),
                            .scout = arena_doubles(memory, n),
                            .nearest = arena_doubles(memory, n),
                            .first = arena_doubles(memory, n),
                            .second = arena_doubles(memory, n),
                            .spare = arena_doubles(memory, n)};
    return memory->failed ? NULL : work;
}

static void measure_tail(const roughness *work, const scaled_tail *seen, size_t lag) {
    const size_t n = work->n, end = seen->tail.count * n;
    for (size_t i = 0; i < n; i++) {
        const double *x = seen->tail.states + i;
        double least = *x, most = *x, miss = 0;
        for (size_t at = lag * n; at < end; at += n) {
            least = smaller(least, x[at]);
            most = larger(most, x[at]);
            miss = larger(miss, fabs(turn_difference(work->plugin, i, x[at], x[at - lag * n])));
        }
        work->reciprocals[i] = most - least > REPEATS * seen->scale[i] ? 1 / (most - least) : 0;
        work->misses[i] = miss * work->reciprocals[i];
    }
}

static bool one_jumps(const roughness *work, double ratio) {
    double best = INFINITY;
    for (size_t i = 0; i < work->n; i++)
        best = work->reciprocals[i] > 0 ? smaller(best, work->misses[i]) : best;
    return vector_largest(work->n, work->misses) > larger(JUMP, ratio * best);
}

static double miss_of(const roughness *work, size_t variable, const double *a, const double *b) {
    return fabs(turn_difference(work->plugin, variable, a[variable], b[variable])) *
           work->reciprocals[variable];
}

static double distance(const roughness *work, const double *a, const double *b) {
    double most = 0;
    for (size_t i = 0; i < work->n; i++)
        most = larger(most, miss_of(work, i, a, b));
    return most;
}

typedef struct search {
    const double *parameters;
    watcher watch;
    size_t steps;
    bool stopped;
} search;

/* False if the orbit escapes, or the watcher stops it. */
static bool step(const roughness *work, search *s, double *x) {
    if (plugin_is_large(work->plugin) || ++s->steps % WATCHED_STEPS == 0)
        s->stopped = !watcher_proceed(s->watch, "looking ahead", s->steps, 0);
    if (s->stopped || !evaluate_step(work->map, x, s->parameters, work->spare))
        return false;
    vector_copy(work->n, work->spare, x);
    return true;
}

/* Follows a state and its nearest return side by side. False also if the map tears them apart. */
static bool measure_pair(const roughness *work, search *s, const double *from, size_t steps) {
    vector_copy(work->n, from, work->first);
    vector_copy(work->n, work->nearest, work->second);
    vector_fill(work->n, 0, work->misses);
    double before = distance(work, work->first, work->second);
    for (size_t done = 0; done < steps; done++) {
        if (!step(work, s, work->first) || !step(work, s, work->second))
            return false;
        const double apart = distance(work, work->first, work->second);
        if (apart > larger(JUMP, SUDDEN * before))
            return false;
        before = apart;
        for (size_t i = 0; i < work->n; i++)
            work->misses[i] = larger(work->misses[i], miss_of(work, i, work->first, work->second));
    }
    return true;
}

/* Whether the variable that returns best is a forcing, which does not feel the one that returns
 * worst. The slow variable of a relaxation oscillation returns well too, but is none. */
static bool is_forced(const roughness *work, search *s, orbit_tail tail) {
    size_t best = SIZE_MAX, worst = 0;
    for (size_t i = 0; i < work->n; i++) {
        if (work->reciprocals[i] > 0 && (best == SIZE_MAX || work->misses[i] < work->misses[best]))
            best = i;
        worst = work->misses[i] > work->misses[worst] ? i : worst;
    }
    vector_copy(work->n, tail.states, work->first);
    work->first[worst] = tail.states[(tail.count - 1) * work->n + worst];
    return step(work, s, work->first) &&
           miss_of(work, best, work->first, tail.states + work->n) < REPEATS;
}

static bool stays_rough(const roughness *work, search *s, orbit_tail tail, bool thorough) {
    const double *from = tail.states + (tail.count - 1) * work->n;
    double closest = INFINITY;
    vector_copy(work->n, from, work->scout);
    for (size_t lag = 0, length = tail.count;; length *= LONGER) {
        size_t best = 0;
        while (lag++ < length) {
            if (!step(work, s, work->scout))
                return false;
            const double miss = distance(work, work->scout, from);
            if (miss < closest) {
                closest = miss;
                best = lag;
                vector_copy(work->n, work->scout, work->nearest);
            }
        }
        /* A jump comes about once in as many steps as the return takes. */
        if (best && (!measure_pair(work, s, from, length + best) || !one_jumps(work, SUSPECT)))
            return false;
        if (!thorough)
            return true;
        if (length >= LONGEST_SEARCH)
            return one_jumps(work, STEEP) &&
                   vector_largest(work->n, work->misses) > UNEVEN * closest &&
                   is_forced(work, s, tail);
    }
}

bool roughness_test(roughness *work, const scaled_tail *seen, size_t lag, bool thorough,
                    watcher watch, bool *rough) {
    search s = {.parameters = seen->tail.parameters, .watch = watch};
    *rough = false;
    if (work->n == 1 || !lag)
        return true;
    measure_tail(work, seen, lag);
    *rough = one_jumps(work, SUSPECT) && stays_rough(work, &s, seen->tail, thorough);
    return !s.stopped;
}
