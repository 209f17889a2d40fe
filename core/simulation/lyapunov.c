#include "simulation/lyapunov.h"

#include "base/vector.h"
#include "model/evaluator.h"
#include "solve/product.h"

struct lyapunov {
    size_t n, count;
    evaluator *map;
    double *x, *next, *jacobian;
    double *frame, *image; /* `count` vectors, in variables divided by their scales */
    double *growth;        /* the product of the stretches whose logarithm has not been taken yet */
    double *sums;          /* n */
};

lyapunov *lyapunov_create(arena *memory, const bifmap_plugin *plugin, size_t count) {
    const size_t n = plugin->variable_count;
    lyapunov *work = ARENA_NEW(memory, lyapunov, 1);
    if (work)
        *work = (lyapunov){.n = n,
                           .count = count,
                           .map = evaluator_create(memory, plugin),
                           .x = arena_doubles(memory, n),
                           .next = arena_doubles(memory, n),
                           .jacobian = arena_doubles(memory, n * n),
                           .frame = arena_doubles(memory, n * count),
                           .image = arena_doubles(memory, n * count),
                           .growth = arena_doubles(memory, count),
                           .sums = arena_doubles(memory, n)};
    return memory->failed ? NULL : work;
}

/* Gram-Schmidt, repeated after a cancellation: as accurate as Householder's QR, and for a few
 * variables several times faster. Returns the length that was left. */
static double orthonormalise(size_t n, double *frame, size_t column) {
    double *v = frame + column * n;
    const double before = vector_dot(n, v, v);
    double after = before;
    for (int pass = 0; column > 0 && pass < 2 && (pass == 0 || after < 1e-4 * before); pass++) {
        for (const double *earlier = frame; earlier < v; earlier += n)
            vector_step(n, v, -vector_dot(n, earlier, v), earlier, v);
        after = vector_dot(n, v, v);
    }
    const double length = sqrt(after);
    vector_scale(n, 1 / length, v);
    return length;
}

static void seed_column(const lyapunov *work, size_t column) {
    for (size_t i = 0; i < work->n; i++)
        work->frame[column * work->n + i] = scatter(column + 20, i) - 0.3;
    orthonormalise(work->n, work->frame, column);
}

static bool differentiate_and_step(const lyapunov *work, orbit_piece piece, double *jacobian) {
    if (!evaluate_jacobian(work->map, work->x, piece.parameters, piece.scale, JACOBIAN_OF_MAP,
                           jacobian) ||
        !evaluate_map(work->map, work->x, piece.parameters, work->next))
        return false;
    vector_copy(work->n, work->next, work->x);
    return true;
}

static void stretch_frame(const lyapunov *work, const double *scale) {
    const size_t n = work->n;
    for (size_t j = 0; j < work->count; j++) {
        double *v = work->frame + j * n;
        for (size_t i = 0; i < n; i++)
            work->image[i] = v[i] * scale[i];
        for (size_t i = 0; i < n; i++)
            v[i] = vector_dot(n, work->jacobian + i * n, work->image) / scale[i];
        const double length = orthonormalise(n, work->frame, j);
        if (length == 0)
            seed_column(work, j);
        work->growth[j] *= length;
        if (!(work->growth[j] > 1e-100 && work->growth[j] < 1e100)) {
            work->sums[j] += log(work->growth[j]);
            work->growth[j] = 1;
        }
    }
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

bool lyapunov_of_orbit(lyapunov *work, orbit_piece piece, watcher watch, double *exponents) {
    vector_fill(work->count, NAN, exponents);
    vector_copy(work->n, piece.from, work->x);
    for (size_t j = 0; j < work->count; j++)
        seed_column(work, j);
    for (size_t step = 0; step < piece.settling + piece.steps; step++) {
        if (step == 0 || step == piece.settling) {
            vector_fill(work->count, 0, work->sums);
            vector_fill(work->count, 1, work->growth);
        }
        if (step % 1024 == 1023 &&
            !watcher_proceed(watch, "Lyapunov exponents", step, piece.settling + piece.steps))
            return false;
        if (!differentiate_and_step(work, piece, work->jacobian))
            return true;
        stretch_frame(work, piece.scale);
    }
    for (size_t j = 0; j < work->count; j++)
        work->sums[j] += log(work->growth[j]);
    finish(work, work->count, piece.steps, exponents);
    return true;
}

bool lyapunov_of_cycle(lyapunov *work, orbit_piece piece, double *exponents) {
    const size_t n = work->n, k = piece.steps;
    arena scratch = {0};
    double *blocks = arena_doubles(&scratch, k * n * n);
    eigenvalue *values = ARENA_NEW(&scratch, eigenvalue, n);
    product *multiplier = product_create(&scratch, n, k);
    const bool allocated = !scratch.failed;
    bool known = allocated;
    vector_fill(work->count, NAN, exponents);
    vector_copy(n, piece.from, work->x);
    for (size_t stage = 0; known && stage < k; stage++)
        known = differentiate_and_step(work, piece, blocks + stage * n * n);
    if (known && product_eigenvalues(multiplier, blocks, piece.scale, values)) {
        for (size_t i = 0; i < n; i++)
            work->sums[i] = log(hypot(values[i].re, values[i].im)) + values[i].exponent * M_LN2;
        finish(work, n, k, exponents);
    }
    arena_free(&scratch);
    return allocated;
}
