#include "dynamics/simulation/lyapunov.h"

#include "base/vector.h"
#include "dynamics/simulation/tangent.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"
#include "numerics/solve/product.h"

enum { LEADING_EXPONENTS = 4 };
/* Round a large model's cycle the frame is measured over rounds of about so many steps, until two
 * agree to ROUNDS_AGREE. Otherwise the last rounds count, after LAP_SETTLING steps. */
enum { ROUND_STEPS = 32, LAP_SETTLING = 1024, LAP_MEASURING = 256 };
#define ROUNDS_AGREE 1e-10

/* A vector's square is let range this far from 1, and Gram-Schmidt is repeated if it leaves less
 * than this part of it. */
#define WIDEST_SQUARE 1e30
#define CANCELLED 1e-4
/* Beyond this factor from 1, a square may have lost its digits. */
#define SQUARABLE 1e200
enum { FEW_VARIABLES = 4, WATCHED_STEPS = 1024 };

struct lyapunov {
    const bifmap_plugin *plugin;
    size_t n, count, seasons;
    evaluator *map;
    tangent_map *tangent; /* in place of `jacobian`; may be NULL */
    double *x, *next, *jacobian;
    double *frame, *image; /* `count` orthogonal vectors, and room for one */
    double *weights;       /* of the inner product: each variable is measured against its scale */
    double *squares;       /* of the vectors' lengths, which are let grow for many steps */
    double *balanced;      /* the scales for a cycle's multipliers */
    double *before;        /* the exponents of the round before */
    double *sums;          /* n logarithms of growth */
};

size_t lyapunov_count(const bifmap_plugin *plugin) {
    return plugin_is_large(plugin) ? LEADING_EXPONENTS : plugin->variable_count;
}

lyapunov *lyapunov_create(arena *memory, const bifmap_plugin *plugin, size_t count) {
    const size_t n = plugin->variable_count;
    const bool by_vectors =
        plugin_is_large(plugin) || (season_count(plugin) > 1 && plugin->step_tangent);
    lyapunov *work = ARENA_NEW(memory, lyapunov, 1);
    if (work)
        *work = (lyapunov){.plugin = plugin,
                           .n = n,
                           .count = count,
                           .seasons = season_count(plugin),
                           .map = evaluator_create(memory, plugin),
                           .x = arena_doubles(memory, n),
                           .next = arena_doubles(memory, n),
                           .tangent = by_vectors ? tangent_create(memory, plugin) : NULL,
                           .jacobian = arena_doubles(memory, by_vectors ? 0 : n * n),
                           .frame = arena_doubles(memory, n * count),
                           .image = arena_doubles(memory, n),
                           .weights = arena_doubles(memory, n),
                           .squares = arena_doubles(memory, count),
                           .before = arena_doubles(memory, count),
                           .balanced = arena_doubles(memory, n),
                           .sums = arena_doubles(memory, n)};
    return memory->failed ? NULL : work;
}

static inline double weighted_dot(size_t n, const double *weights, const double *a,
                                  const double *b) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += weights[i] * a[i] * b[i];
    return sum;
}

static double inner(const lyapunov *work, const double *a, const double *b) {
    return weighted_dot(work->n, work->weights, a, b);
}

static inline bool is_moderate(double square) {
    return square > 1 / WIDEST_SQUARE && square < WIDEST_SQUARE;
}

/* Gram-Schmidt, repeated after a cancellation: as accurate as Householder's QR, and for a few
 * variables several times faster. `before` is the square of the column's length, and the new
 * square is returned. */
static inline double orthogonalise(size_t n, const double *weights, double *frame,
                                   const double *squares, size_t column, double before) {
    double *v = frame + column * n, square = before;
    for (int pass = 0; column > 0 && pass < 2 && (pass == 0 || square < CANCELLED * before);
         pass++) {
        for (size_t j = 0; j < column; j++)
            vector_step(n, v, -weighted_dot(n, weights, frame + j * n, v) / squares[j],
                        frame + j * n, v);
        square = weighted_dot(n, weights, v, v);
    }
    return square;
}

static void straighten(const lyapunov *work, size_t column, double before) {
    work->squares[column] =
        orthogonalise(work->n, work->weights, work->frame, work->squares, column, before);
}

static void seed_column(const lyapunov *work, size_t column) {
    double *v = work->frame + column * work->n;
    for (size_t i = 0; i < work->n; i++)
        v[i] = (scatter(column + 20, i) - 0.3) / sqrt(work->weights[i]);
    straighten(work, column, inner(work, v, v));
}

/* Moves a vector's growth into its sum. One that has collapsed is replaced. */
static void normalise(const lyapunov *work, size_t column) {
    work->sums[column] += log(work->squares[column]) / 2;
    if (work->squares[column] == 0)
        seed_column(work, column);
    vector_scale(work->n, 1 / sqrt(work->squares[column]), work->frame + column * work->n);
    work->squares[column] = 1;
}

static bool differentiate_and_step(const lyapunov *work, orbit_piece piece, size_t season) {
    const bool smooth =
        work->tangent ? tangent_move(work->tangent, season, work->x, piece.parameters, piece.scale)
                      : evaluate_season_jacobian(work->map, season, work->x, piece.parameters,
                                                 piece.scale, work->jacobian);
    if (!smooth || !evaluate_season(work->map, season, work->x, piece.parameters, work->next))
        return false;
    vector_copy(work->n, work->next, work->x);
    return true;
}

/* One step of a population's crash can shrink a vector so far that its square is zero. Such a
 * vector is rescaled. Returns its square. */
static double keep_squarable(const lyapunov *work, size_t column) {
    double *v = work->frame + column * work->n, size = 0;
    const double square = inner(work, v, v);
    if (square > 1 / SQUARABLE && square < SQUARABLE)
        return square;
    for (size_t i = 0; i < work->n; i++)
        size = larger(size, fabs(v[i]) * sqrt(work->weights[i]));
    if (size > 0) {
        vector_scale(work->n, 1 / size, v);
        work->sums[column] += log(size);
    }
    return inner(work, v, v);
}

static bool stretch_frame(const lyapunov *work) {
    const size_t n = work->n;
    for (size_t j = 0; j < work->count; j++) {
        double *v = work->frame + j * n;
        vector_copy(n, v, work->image);
        if (work->tangent && !tangent_apply(work->tangent, work->image, v))
            return false;
        for (size_t i = 0; !work->tangent && i < n; i++)
            v[i] = vector_dot(n, work->jacobian + i * n, work->image);
        straighten(work, j, keep_squarable(work, j));
        if (!is_moderate(work->squares[j]))
            normalise(work, j);
    }
    return true;
}

/* Takes up to `steps` steps with the arithmetic of differentiate_and_step and stretch_frame, and
 * returns how many. It stops before one that needs their care, and leaves the squares to that one.
 * With constant sizes the loops unroll, and a step takes a third of the time. */
__attribute__((always_inline)) static inline size_t plain_steps_of(const lyapunov *work, size_t n,
                                                                   size_t count,
                                                                   const double *parameters,
                                                                   size_t steps, double *trail) {
    const bifmap_plugin *plugin = work->plugin;
    const bool pieces = plugin->switch_count, angles = plugin->angle_lengths;
    double jacobian[FEW_VARIABLES * FEW_VARIABLES], frame[FEW_VARIABLES * FEW_VARIABLES],
        squares[FEW_VARIABLES];
    double *x = work->x, *next = trail ? trail : work->next;
    size_t done = 0;
    for (; done < steps; done++) {
        bool plain = call_map(plugin, x, parameters, next) == BIFMAP_EVALUATED &&
                     call_jacobian(plugin, x, parameters, jacobian) == BIFMAP_EVALUATED &&
                     vector_finite(n, next);
        for (size_t i = 0; pieces && i < n; i++)
            plain = plain && x[i] != 0; /* an extinct state has slopes of its own */
        if (!plain)
            break;
        for (size_t j = 0; j < count; j++) {
            double *v = frame + j * n;
            for (size_t i = 0; i < n; i++)
                v[i] = vector_dot(n, jacobian + i * n, work->frame + j * n);
            const double before = weighted_dot(n, work->weights, v, v);
            squares[j] = orthogonalise(n, work->weights, frame, squares, j, before);
            plain = plain && (j == 0 || before < SQUARABLE) && is_moderate(squares[j]);
        }
        if (!plain)
            break;
        vector_copy(count * n, frame, work->frame);
        if (angles)
            turns_wrap(work->plugin, next);
        double *spare = trail ? next + n : x;
        x = next;
        next = spare;
    }
    vector_copy(n, x, work->x);
    return done;
}

__attribute__((always_inline)) static inline size_t plain_steps_in(const lyapunov *work, size_t n,
                                                                   const double *parameters,
                                                                   size_t steps, double *trail) {
    return work->count == 1   ? plain_steps_of(work, n, 1, parameters, steps, trail)
           : work->count == n ? plain_steps_of(work, n, n, parameters, steps, trail)
                              : 0;
}

static size_t plain_steps(const lyapunov *work, const double *parameters, size_t steps,
                          double *trail) {
    switch (work->plugin->jacobian && !work->tangent && work->seasons == 1 ? work->n : 0) {
    case 1: return plain_steps_of(work, 1, 1, parameters, steps, trail);
    case 2: return plain_steps_in(work, 2, parameters, steps, trail);
    case 3: return plain_steps_in(work, 3, parameters, steps, trail);
    case FEW_VARIABLES: return plain_steps_in(work, FEW_VARIABLES, parameters, steps, trail);
    default: return 0;
    }
}

/* Takes the state and the frame through one step of the map. */
static bool pass_seasons(const lyapunov *work, orbit_piece piece) {
    for (size_t season = 0; season < work->seasons; season++)
        if (!differentiate_and_step(work, piece, season) || !stretch_frame(work))
            return false;
    return true;
}

/* The same on a cycle, where the orbit is put back on its start after each lap. */
static bool pass_on_cycle(const lyapunov *work, orbit_piece piece, size_t step) {
    if (piece.steps * work->seasons == 1 && step > 0)
        return stretch_frame(work);
    if (step % piece.steps == 0)
        vector_copy(work->n, piece.from, work->x);
    return pass_seasons(work, piece);
}

static int descending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first < second) - (first > second);
}

static void finish(const lyapunov *work, size_t known, size_t steps, double *exponents) {
    qsort(work->sums, known, sizeof *work->sums, descending);
    for (size_t j = 0; j < work->count; j++)
        exponents[j] = work->sums[j] / (double)steps;
}

static void begin_frame(const lyapunov *work, orbit_piece piece, double *exponents) {
    vector_fill(work->count, NAN, exponents);
    vector_copy(work->n, piece.from, work->x);
    for (size_t i = 0; i < work->n; i++)
        work->weights[i] = 1 / (piece.scale[i] * piece.scale[i]);
    for (size_t j = 0; j < work->count; j++)
        seed_column(work, j);
}

static void begin_sums(const lyapunov *work) {
    for (size_t j = 0; j < work->count; j++) {
        normalise(work, j);
        work->sums[j] = 0;
    }
}

static void end_sums(const lyapunov *work, size_t steps, double *exponents) {
    for (size_t j = 0; j < work->count; j++)
        normalise(work, j);
    finish(work, work->count, steps, exponents);
}

bool lyapunov_of_trail(lyapunov *work, orbit_piece piece, watcher watch, double *exponents,
                       double *trail, size_t *reached) {
    const size_t n = work->n, total = piece.settling + piece.steps;
    begin_frame(work, piece, exponents);
    for (size_t step = *reached = 0; step < total; *reached = ++step) {
        if (step == piece.settling)
            begin_sums(work);
        const size_t end = step < piece.settling ? piece.settling : total,
                     unwatched = WATCHED_STEPS - 1 - step % WATCHED_STEPS;
        *reached = step += plain_steps(work, piece.parameters,
                                       end - 1 - step < unwatched ? end - 1 - step : unwatched,
                                       trail ? trail + step * n : NULL);
        if ((work->tangent || work->seasons > 1 || step % WATCHED_STEPS == WATCHED_STEPS - 1) &&
            !watcher_proceed(watch, "Lyapunov exponents", step, total))
            return false;
        if (!pass_seasons(work, piece))
            return true;
        if (trail)
            vector_copy(n, work->x, trail + step * n);
    }
    end_sums(work, piece.steps, exponents);
    return true;
}

bool lyapunov_of_orbit(lyapunov *work, orbit_piece piece, watcher watch, double *exponents) {
    size_t reached = 0;
    return lyapunov_of_trail(work, piece, watch, exponents, NULL, &reached);
}

bool lyapunov_of_laps(lyapunov *work, orbit_piece piece, watcher watch, double *exponents) {
    const size_t lap = piece.steps;
    double *before = work->before;
    begin_frame(work, piece, exponents);
    for (size_t step = 0;;) {
        const bool last = step >= LAP_SETTLING;
        const size_t length = ((last ? LAP_MEASURING : ROUND_STEPS) + lap - 1) / lap * lap;
        vector_copy(work->count, exponents, before);
        vector_fill(work->count, NAN, exponents);
        begin_sums(work);
        for (const size_t end = step + length; step < end; step++) {
            if (!watcher_proceed(watch, "Lyapunov exponents", step, 0))
                return false;
            if (!pass_on_cycle(work, piece, step))
                return true;
        }
        end_sums(work, length, exponents);
        bool agree = true;
        for (size_t j = 0; j < work->count; j++)
            agree = agree &&
                    (exponents[j] == before[j] || fabs(exponents[j] - before[j]) < ROUNDS_AGREE);
        if (agree || last)
            return true;
    }
}

bool lyapunov_of_laps_is_doubtful(double largest, size_t n) {
    /* An unstable direction begins with 1/sqrt(n) of a vector, and may not yet have outgrown the
     * rest. */
    return largest < 0 && -largest * LAP_SETTLING < log((double)n) / 2;
}

/* A variable that is next to zero all round the cycle has no size of its own, and QR would lose the
 * others beside an entry that its units make huge. So each such scale is moved until the variable's
 * row and column balance (Osborne's iteration). Each pass halves the logarithm of an imbalance. */
static void balance_vanished(size_t n, size_t k, factors cycle, double *scale) {
    enum { MOST_PASSES = 32, TOLERATED_RATIO = 16, VANISHED_RATIO = 1000 };
    bool moved = n > 1;
    for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
        moved = false;
        for (size_t i = 0; i < n; i++) {
            double extent = 0, row = 1, column = 1;
            for (size_t stage = 0; stage < k; stage++)
                extent = larger(extent, fabs(cycle.states[stage * n + i]));
            if (VANISHED_RATIO * extent > cycle.scale[i])
                continue;
            for (const double *block = cycle.blocks; block < cycle.blocks + k * n * n;
                 block += n * n)
                for (size_t j = 0; j < n; j++) {
                    row = larger(row, fabs(block[i * n + j]) * scale[j] / scale[i]);
                    column = larger(column, fabs(block[j * n + i]) * scale[i] / scale[j]);
                }
            if (row > TOLERATED_RATIO * column || column > TOLERATED_RATIO * row) {
                scale[i] *= sqrt(row / column);
                moved = true;
            }
        }
    }
}

bool lyapunov_of_cycle(lyapunov *work, orbit_piece piece, double *exponents) {
    const size_t n = work->n, k = piece.steps * work->seasons;
    if (work->seasons > 1 && k * n * n > MAX_SEASON_ENTRIES)
        return lyapunov_of_laps(work, piece, (watcher){0}, exponents);
    arena scratch = {0};
    double *blocks = arena_doubles(&scratch, k * n * n),
           *states = arena_doubles(&scratch, (k + 1) * n);
    eigenvalue *values = ARENA_NEW(&scratch, eigenvalue, n);
    product *multiplier = product_create(&scratch, n, k);
    const bool allocated = !scratch.failed;
    bool known = allocated;
    vector_fill(work->count, NAN, exponents);
    if (allocated)
        vector_copy(n, piece.from, states);
    for (size_t stage = 0; known && stage < k; stage += work->seasons)
        known = evaluate_seasons(work->map, piece.parameters, piece.scale, states + stage * n,
                                 blocks + stage * n * n);
    vector_copy(n, piece.scale, work->balanced);
    if (known)
        balance_vanished(n, k, (factors){blocks, states, piece.scale}, work->balanced);
    if (known &&
        product_eigenvalues(multiplier, (factors){blocks, states, work->balanced}, values)) {
        for (size_t i = 0; i < n; i++)
            work->sums[i] = log(hypot(values[i].re, values[i].im)) + values[i].exponent * M_LN2;
        finish(work, n, piece.steps, exponents);
    }
    arena_free(&scratch);
    return allocated;
}
