#include "bifurcation/windows/near_returns.h"

#include "base/parallel.h"
#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"

#include <stdatomic.h>

enum {
    TRANSIENT = 512,
    PIECES = 4, /* of an orbit; each gives its closest return of each period */
    PIECE = 256,
    EARLY_PIECE = 3,
    STARTS = 9,
    VALUES = RANGE_PARTS * VALUES_IN_PART,
    REACH = 8 /* spacings of the values; a fold farther off is left to the values beside it */
};

/* As parts of the orbit's extent: a return that is worth Newton's method, and one that shows a
 * stable cycle. An orbit that spans less than STILL of its size is a fixed point. */
#define NEAR 0.1
#define EARLY_NEAR 0.5
#define SETTLED 1e-4
#define STILL 1e-6
/* As a part of each variable: how far from a branch an orbit starts. */
#define NUDGE 0.05
/* Without bounds, starts spread to both sides of zero, this many times as far as the user's. */
#define ROAM 2

typedef struct gathering {
    const study *s;
    size_t round, first;
    seed_part *parts;
    atomic_size_t next;
    atomic_bool stopped;
} gathering;

typedef struct scout {
    const study *s;
    size_t n, length;
    evaluator *map;
    fold_refiner *refiner;
    double *parameters, *orbit, *weights;
    window_seed trial;
} scout;

/* A point of some branch at this value, chosen by chance; NULL if there is none. */
static const double *branch_point(const study *s, double value, uint64_t stream) {
    const double *chosen = NULL;
    size_t seen = 0;
    for (size_t i = 0; i < s->found->branches.count; i++) {
        const branch *b = &s->found->branches.items[i];
        for (size_t row = 1; b->period == s->request->period && row < path_count(&b->rows); row++)
            if ((path_parameter(&b->rows, row - 1) < value) !=
                (path_parameter(&b->rows, row) < value)) {
                seen++;
                chosen =
                    scatter(~stream, seen) * (double)seen < 1 ? path_row(&b->rows, row) : chosen;
            }
    }
    return chosen;
}

/* In turn beside the user's start, beside a branch, and anywhere in the bounds. */
static void choose_start(const scout *c, double value, uint64_t stream) {
    const problem *posed = &c->s->posed;
    const double *beside = stream % 3 == 1 ? branch_point(c->s, value, stream) : NULL;
    beside = beside ? beside : posed->start;
    for (size_t i = 0; i < c->n; i++) {
        const double chance = scatter(stream, i), turn = turn_length(posed->plugin, i);
        const double width = turn > 0 ? turn : posed->upper[i] - posed->lower[i];
        const double centre = beside ? beside[i] : 0;
        if (isfinite(width) && (stream % 3 == 2 || !beside))
            c->orbit[i] = (turn > 0 ? 0 : posed->lower[i]) + chance * width;
        else if (stream % 3 == 2)
            c->orbit[i] = clamp((2 * chance - 1) * ROAM * (centre != 0 ? centre : 1),
                                posed->lower[i], posed->upper[i]);
        else
            c->orbit[i] = centre + (2 * chance - 1) * NUDGE *
                                       (centre != 0       ? centre
                                        : isfinite(width) ? width
                                                          : 1);
    }
}

static bool simulate(const scout *c) {
    const size_t n = c->n;
    for (size_t t = 0; t + 1 < c->length; t++)
        if (!evaluate_step(c->map, c->orbit + t * n, c->parameters, c->orbit + (t + 1) * n))
            return false;
    return true;
}

/* Sets the scales from the orbit's extent. False if it stands still. */
static bool measure(const scout *c) {
    bool moves = false;
    for (size_t i = 0; i < c->n; i++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t t = TRANSIENT; t < c->length; t++) {
            low = smaller(low, c->orbit[t * c->n + i]);
            high = larger(high, c->orbit[t * c->n + i]);
        }
        const double size = larger(fabs(low), fabs(high));
        /* A variable that only dies away says nothing of returns. */
        const bool counts = high - low > STILL * size && isnormal(size * size) &&
                            fabs(c->orbit[(c->length - 1) * c->n + i]) +
                                    fabs(c->orbit[(c->length - 2) * c->n + i]) >
                                STILL * STILL * size;
        c->trial.scale[i] = counts ? high - low : size > STILL ? size : 1;
        c->weights[i] = counts ? 1 / (high - low) : 0;
        moves = moves || counts;
    }
    return moves;
}

static double return_gap(const scout *c, size_t t, size_t period, double enough) {
    const double *x = c->orbit + t * c->n, *later = x + period * c->n;
    double gap = 0;
    for (size_t i = 0; i < c->n && gap < enough; i++)
        gap = larger(gap,
                     fabs(turn_difference(c->s->posed.plugin, i, later[i], x[i])) * c->weights[i]);
    return gap;
}

static void take(scout *c, size_t t, size_t period, double value) {
    c->trial.period = period;
    vector_copy(period * c->n, c->orbit + t * c->n, c->trial.u);
    c->trial.u[period * c->n] = value;
}

static void keep(const scout *c, bool is_fold, seed_part *part) {
    window_seed kept = c->trial;
    const size_t bytes = (kept.period * c->n + 1) * sizeof(double);
    kept.u = arena_copy(&part->memory, kept.u, bytes);
    kept.scale = arena_copy(&part->memory, kept.scale, c->n * sizeof(double));
    kept.tangent = is_fold ? arena_copy(&part->memory, kept.tangent, bytes) : NULL;
    part->memory.failed = part->memory.failed || !LIST_PUSH(part->seeds, kept);
}

/* The closest return of each period among `count` steps, if it is nearer than `near`. */
static void try_piece(scout *c, size_t first, size_t count, double near, seed_part *part) {
    const double value = c->parameters[c->s->request->along.parameter];
    for (size_t k = 2; k <= c->s->request->windows; k++) {
        double least = near;
        size_t best = first;
        for (size_t t = first; t < first + count; t++) {
            const double gap = return_gap(c, t, k, least);
            best = gap < least ? t : best;
            least = smaller(gap, least);
        }
        if (least == near)
            continue;
        take(c, best, k, value);
        if (refine_to_fold(c->refiner, REACH * study_width_at(c->s, value) / VALUES, &c->trial))
            keep(c, true, part);
    }
}

/* The first steps pass by cycles that lie apart from the attractor. */
static void try_returns(scout *c, double value, seed_part *part) {
    const size_t end = TRANSIENT + (size_t)PIECES * PIECE;
    for (size_t first = 0; first < (size_t)PIECES * EARLY_PIECE; first += EARLY_PIECE)
        try_piece(c, first, EARLY_PIECE, EARLY_NEAR, part);
    for (size_t k = 1; k <= c->s->request->windows; k++)
        if (return_gap(c, end - 1, k, SETTLED) < SETTLED) {
            take(c, end - 1, k, value);
            if (k > 1)
                keep(c, false, part);
            return;
        }
    for (size_t first = TRANSIENT; first < end; first += PIECE)
        try_piece(c, first, PIECE, NEAR, part);
}

static void search_part(scout *c, size_t round, size_t index, seed_part *part) {
    const parameter_range along = c->s->request->along;
    for (size_t i = index * VALUES_IN_PART; i < (index + 1) * VALUES_IN_PART; i++) {
        const uint64_t stream = round * VALUES + i;
        const double value = range_at(along, ((double)i + scatter(round, i)) / VALUES);
        c->parameters[along.parameter] = value;
        for (size_t start = 0; start < STARTS; start++) {
            choose_start(c, value, stream * (STARTS + 1) + start);
            if (!simulate(c))
                continue;
            part->orbits++;
            if (measure(c)) {
                try_returns(c, value, part);
                break;
            }
        }
    }
}

static void work(void *context, size_t rank) {
    gathering *g = context;
    const bifmap_plugin *plugin = g->s->posed.plugin;
    const size_t n = plugin->variable_count, longest = g->s->request->windows;
    const size_t length = TRANSIENT + (size_t)PIECES * PIECE + longest;
    arena memory = {0};
    scout c = {.s = g->s,
               .n = n,
               .length = length,
               .map = evaluator_create(&memory, plugin),
               .refiner = fold_refiner_create(&memory, g->s),
               .parameters = arena_copy(&memory, g->s->posed.parameters,
                                        plugin->parameter_count * sizeof(double)),
               .orbit = arena_doubles(&memory, length * n),
               .weights = arena_doubles(&memory, n),
               .trial = {.u = arena_doubles(&memory, longest * n + 1),
                         .scale = arena_doubles(&memory, n),
                         .tangent = arena_doubles(&memory, longest * n + 1)}};
    for (size_t index; !g->stopped && (index = g->next++) < BATCH_PARTS;) {
        if (memory.failed)
            g->parts[index].memory.failed = true;
        else
            search_part(&c, g->round, g->first + index, &g->parts[index]);
        if (!rank && !watcher_proceed(g->s->watch, "searching for windows",
                                      g->round * RANGE_PARTS + g->first + index, 0))
            g->stopped = true;
    }
    arena_free(&memory);
}

bool near_returns_gather(const study *s, size_t round, size_t first, size_t threads,
                         seed_part *parts) {
    gathering g = {.s = s, .round = round, .first = first, .parts = parts};
    parallel_run(threads, BATCH_PARTS, work, &g);
    return !g.stopped;
}
