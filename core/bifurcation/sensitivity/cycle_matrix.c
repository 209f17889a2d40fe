#include "bifurcation/sensitivity/cycle_matrix.h"

#include "base/vector.h"
#include "numerics/solve/cyclic.h"

#include <float.h>

/* How far from a multiplier the factors are taken, as a part of the diagonal's size. */
#define BESIDE (8 * DBL_EPSILON)
#define LEAST_DIAGONAL 1e-8

struct cycle_matrix {
    size_t n, period, size;
    const double *unit;
    arena *memory;
    sparsity pattern;
    double *blocks;
    bool lowered; /* the one block has the identity taken off */
    double complex excess;
    double *parts;     /* a vector as the factors take it */
    monodromy *sparse; /* NULL if the rest is used */
    evaluator *map;
    cyclic *factors[2][2]; /* by whether they are complex, and transposed */
    bool factored[2];
    double *real_blocks, *ones;
};

static sparsity full_pattern(arena *memory, size_t n) {
    size_t *starts = ARENA_NEW(memory, size_t, n + 1), *columns = ARENA_NEW(memory, size_t, n * n);
    for (size_t at = 0; !memory->failed && at < n * n; at++) {
        columns[at] = at % n;
        starts[at / n + 1] = at + 1;
    }
    return (sparsity){starts, columns, n * n};
}

cycle_matrix *cycle_matrix_create(arena *memory, const bifmap_plugin *plugin, size_t period,
                                  const double *unit, const large_model *sparse) {
    const size_t n = plugin->variable_count;
    cycle_matrix *k = ARENA_NEW(memory, cycle_matrix, 1);
    if (!k)
        return NULL;
    *k = (cycle_matrix){.n = n,
                        .period = period,
                        .size = n * period,
                        .unit = unit,
                        .memory = memory,
                        .pattern = sparse ? sparse->pattern : full_pattern(memory, n),
                        .lowered = !sparse && period == 1,
                        .parts = arena_doubles(memory, 2 * n * period),
                        .sparse = sparse ? monodromy_create(memory, sparse, period) : NULL,
                        .map = sparse ? NULL : evaluator_create(memory, plugin)};
    k->blocks = k->sparse ? k->sparse->blocks : arena_doubles(memory, period * k->pattern.count);
    return k;
}

void cycle_matrix_free(cycle_matrix *k) {
    if (k)
        monodromy_free(k->sparse);
}

bool cycle_matrix_linearise(cycle_matrix *k, const double *states, const double *parameters) {
    const size_t n = k->n;
    if (k->sparse)
        return monodromy_linearise(k->sparse, states, parameters);
    for (size_t at = 0; at < k->size; at += n) {
        double *block = k->blocks + at * n;
        if (!evaluate_jacobian(k->map, states + at, parameters, k->unit,
                               k->lowered ? JACOBIAN_OF_CHANGE : JACOBIAN_OF_MAP, block))
            return false;
        for (size_t i = 0; i < n * n; i++)
            block[i] *= k->unit[i % n] / k->unit[i / n];
    }
    return true;
}

static double size_of(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static double complex row_times(const cycle_matrix *k, size_t row, const double complex *v,
                                double *terms) {
    const size_t i = row % k->n;
    const double *block = k->blocks + row / k->n * k->pattern.count;
    double complex sum = 0;
    *terms = 0;
    for (size_t at = k->pattern.starts[i]; at < k->pattern.starts[i + 1]; at++) {
        const double complex term = block[at] * v[row - i + k->pattern.columns[at]];
        sum += term;
        *terms += size_of(term);
    }
    return sum;
}

double cycle_matrix_apply(const cycle_matrix *k, double complex excess, const double complex *v,
                          double complex *out) {
    double most = 0, terms = 0;
    for (size_t row = 0; row < k->size; row++) {
        const double complex coupling = row + k->n < k->size ? 1 : excess + (k->lowered ? 0 : 1);
        out[row] = row_times(k, row, v, &terms) - coupling * v[(row + k->n) % k->size];
        most = larger(most, terms);
    }
    return most;
}

double complex cycle_matrix_form(const cycle_matrix *k, const double complex *w,
                                 const double complex *v, double *terms) {
    double complex sum = 0;
    for (size_t row = 0; row < k->size; row++) {
        double own = 0;
        sum += w[row] * row_times(k, row, v, &own);
        *terms += size_of(w[row]) * own;
    }
    return sum;
}

static size_t part_count(const cycle_matrix *k) {
    return cimag(k->excess) != 0 ? 2 : 1;
}

bool cycle_matrix_factor(cycle_matrix *k, double complex excess, int side) {
    double diagonal = k->lowered ? LEAST_DIAGONAL : 1;
    for (size_t i = 0; k->lowered && i < k->n; i++)
        diagonal = larger(diagonal, fabs(k->blocks[i * (k->n + 1)]));
    k->excess = excess + side * BESIDE * diagonal;
    if (k->sparse)
        return monodromy_factor(k->sparse, 1 + k->excess);
    const size_t parts = part_count(k);
    cyclic **own = k->factors[parts - 1];
    for (size_t i = 0; i < 2; i++) {
        own[i] = own[i] ? own[i] : cyclic_create(k->memory, parts * k->n, k->period, 0);
        k->factored[i] = false;
    }
    if (!k->ones) {
        k->real_blocks = arena_doubles(k->memory, 4 * k->size * k->n);
        k->ones = arena_doubles(k->memory, 2 * k->size);
    }
    return !k->memory->failed;
}

/* A cyclic system has no multiplier in it, so the last block is divided by that. */
static double complex stage_factor(const cycle_matrix *k, size_t stage) {
    return k->lowered || stage + 1 < k->period ? 1 : 1 / (1 + k->excess);
}

/* The transpose is a cyclic system too, with its stages in reverse order. A complex entry becomes
 * four real ones. */
static void factor_dense(cycle_matrix *k, bool transposed) {
    const size_t n = k->n, parts = part_count(k), width = parts * n;
    for (size_t row = 0; row < k->size; row++) {
        const size_t stage = row / n, i = row % n;
        const double *block = k->blocks + (transposed ? k->period - 1 - stage : stage) * n * n;
        const double complex factor = stage_factor(k, stage);
        for (size_t j = 0; j < n; j++) {
            const double complex entry = factor * block[transposed ? j * n + i : i * n + j] -
                                         (k->lowered && i == j ? k->excess : 0);
            double *to = k->real_blocks + parts * (row * width + j);
            to[0] = creal(entry);
            if (parts == 2) {
                to[1] = -cimag(entry);
                to[width] = cimag(entry);
                to[width + 1] = creal(entry);
            }
        }
    }
    vector_fill(2 * k->size, 1, k->ones);
    cyclic_factor(k->factors[parts - 1][transposed],
                  &(cyclic_matrix){.blocks = k->real_blocks, .columns = k->ones, .scale = k->ones});
    k->factored[transposed] = true;
}

static size_t source_of(const cycle_matrix *k, size_t row, bool transposed) {
    return transposed && !k->sparse ? (k->period - 1 - row / k->n) * k->n + row % k->n : row;
}

void cycle_matrix_solve(cycle_matrix *k, double complex *v, bool transposed) {
    const size_t parts = part_count(k);
    for (size_t row = 0; row < k->size; row++) {
        const double complex z =
            v[source_of(k, row, transposed)] * (k->sparse ? 1 : stage_factor(k, row / k->n));
        k->parts[parts * row + parts - 1] = cimag(z);
        k->parts[parts * row] = creal(z);
    }
    if (k->sparse)
        k->sparse->model->library->solve(k->sparse->factors[parts - 1], k->parts, transposed);
    else {
        if (!k->factored[transposed])
            factor_dense(k, transposed);
        cyclic_solve(k->factors[parts - 1][transposed], k->parts);
    }
    for (size_t row = 0; row < k->size; row++)
        v[source_of(k, row, transposed)] =
            k->parts[parts * row] + (parts == 2 ? k->parts[2 * row + 1] : 0) * (double complex)I;
}
