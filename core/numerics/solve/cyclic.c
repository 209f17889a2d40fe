/* A long cycle is folded in the middle, so that stages j and k-1-j share a level and the corner
 * block lies next to the diagonal. Each level gets its own copy of e and a running sum for each
 * border row. The matrix is then banded, and partial pivoting has a growth bound free of k. */
#include "numerics/solve/cyclic.h"

#include "base/vector.h"
#include "numerics/solve/lu.h"

struct cyclic {
    size_t n, k, m;
    size_t level_size, levels; /* both 0 when the matrix is dense */
    lu *factors;
    double *row_factors, *work;
    const double *scale;
    const bool *held;
};

cyclic *cyclic_create(arena *memory, size_t n, size_t k, size_t m) {
    cyclic *system = ARENA_NEW(memory, cyclic, 1);
    if (!system)
        return NULL;
    *system = (cyclic){.n = n, .k = k, .m = m};
    if (k > 4) {
        system->level_size = 2 * (n + m);
        system->levels = (k + 1) / 2;
    }
    const size_t size = system->levels ? system->levels * system->level_size : n * k + m;
    system->factors = lu_create(memory, size, system->level_size);
    system->row_factors = arena_doubles(memory, n * k + m);
    system->work = arena_doubles(memory, size);
    return memory->failed ? NULL : system;
}

static size_t level_of(const cyclic *system, size_t stage) {
    return stage < system->levels ? stage : system->k - 1 - stage;
}

/* Where a stage's unknowns, and its equations, begin in the matrix. */
static size_t stage_position(const cyclic *system, size_t stage) {
    if (!system->levels)
        return stage * system->n;
    return level_of(system, stage) * system->level_size + (stage < system->levels ? 0 : system->n);
}

/* Where the copy of e that a stage uses begins. The running sums follow it. */
static size_t border_position(const cyclic *system, size_t stage) {
    if (!system->levels)
        return system->k * system->n;
    return level_of(system, stage) * system->level_size + 2 * system->n;
}

static double reciprocal(double largest) {
    return largest > 1e-300 ? 1 / largest : 1;
}

static void put_stage(cyclic *system, const cyclic_matrix *matrix, size_t stage, lu_entries to) {
    const size_t n = system->n, m = system->m, next = stage + 1 < system->k ? stage + 1 : 0;
    const size_t own = stage_position(system, stage), following = stage_position(system, next);
    const size_t border = border_position(system, stage);
    const double *scale = matrix->scale, *border_scale = scale + n * system->k;
    const double *columns = matrix->columns + stage * n * m;
    for (size_t i = 0; i < n; i++) {
        double *row = to.origin + own + i;
        if (matrix->held && matrix->held[i]) {
            row[(following + i) * to.stride] = -1;
            system->row_factors[stage * n + i] = 1;
            continue;
        }
        const double *block = matrix->blocks + (stage * n + i) * n;
        double largest = system->k > 1 ? scale[i] : 0;
        for (size_t j = 0; j < n; j++)
            largest = larger(largest, fabs(block[j]) * scale[j]);
        for (size_t b = 0; b < m; b++)
            largest = larger(largest, fabs(columns[b * n + i]) * border_scale[b]);
        const double factor = system->row_factors[stage * n + i] = reciprocal(largest);
        for (size_t j = 0; j < n; j++)
            row[(own + j) * to.stride] = factor * block[j] * scale[j];
        for (size_t b = 0; b < m; b++)
            row[(border + b) * to.stride] = factor * columns[b * n + i] * border_scale[b];
        if (system->k > 1)
            row[(following + i) * to.stride] = -factor * scale[i];
    }
}

static void put_border(cyclic *system, const cyclic_matrix *matrix, size_t b, lu_entries to) {
    const size_t n = system->n, k = system->k, m = system->m;
    const size_t offset = b + (system->levels ? m : 0);
    const double *w = matrix->rows[b], *scale = matrix->scale;
    double largest = 0;
    for (size_t i = 0; i < n * k + m; i++)
        largest = larger(largest, fabs(w[i]) * scale[i]);
    const double factor = system->row_factors[n * k + b] = reciprocal(largest);
    for (size_t stage = 0; stage < k; stage++) {
        double *row = to.origin + border_position(system, stage) + offset;
        const size_t own = stage_position(system, stage);
        for (size_t i = 0; i < n; i++)
            row[(own + i) * to.stride] = factor * w[stage * n + i] * scale[i];
    }
    const size_t first = border_position(system, 0);
    for (size_t i = 0; i < m; i++)
        to.origin[first + offset + (first + i) * to.stride] =
            factor * w[n * k + i] * scale[n * k + i];
}

/* Equates the copies of e, chains the sums, and sets the last sum to the right side. */
static void put_links(const cyclic *system, lu_entries to) {
    const size_t m = system->m, diagonal = to.stride + 1, level_size = system->level_size;
    for (size_t level = 0; level < system->levels; level++)
        for (size_t b = 0; b < m; b++) {
            const size_t copy = border_position(system, level) + b, sum = copy + m;
            to.origin[sum * diagonal] = -1;
            if (level > 0)
                to.origin[sum + (sum - level_size) * to.stride] = 1;
            if (level + 1 < system->levels) {
                to.origin[copy * diagonal] = 1;
                to.origin[copy + (copy + level_size) * to.stride] = -1;
            } else
                to.origin[copy + sum * to.stride] = 1;
        }
    /* An odd cycle leaves half of its last level empty. */
    for (size_t i = 0; system->k % 2 && i < system->n; i++)
        to.origin[((system->levels - 1) * level_size + system->n + i) * diagonal] = 1;
}

void cyclic_factor(cyclic *system, const cyclic_matrix *matrix) {
    const lu_entries to = lu_clear(system->factors);
    for (size_t stage = 0; stage < system->k; stage++)
        put_stage(system, matrix, stage, to);
    for (size_t b = 0; b < system->m; b++)
        put_border(system, matrix, b, to);
    if (system->levels)
        put_links(system, to);
    lu_factor(system->factors);
    system->scale = matrix->scale;
    system->held = matrix->held;
}

void cyclic_solve(cyclic *system, double *right_side) {
    const size_t n = system->n, k = system->k;
    const size_t border = border_position(system, system->levels ? system->levels - 1 : 0);
    const bool *held = system->held;
    double *work = system->work;
    vector_fill(system->levels * system->level_size, 0, work);
    for (size_t stage = 0; stage < k; stage++)
        for (size_t i = 0, at = stage_position(system, stage); i < n; i++)
            work[at + i] = held && held[i]
                               ? 0
                               : right_side[stage * n + i] * system->row_factors[stage * n + i];
    for (size_t b = 0; b < system->m; b++)
        work[border + b] = right_side[n * k + b] * system->row_factors[n * k + b];
    lu_solve(system->factors, work);
    for (size_t stage = 0; stage < k; stage++)
        for (size_t i = 0, at = stage_position(system, stage); i < n; i++)
            right_side[stage * n + i] = held && held[i] ? 0 : work[at + i] * system->scale[i];
    for (size_t b = 0; b < system->m; b++)
        right_side[n * k + b] = work[border + b] * system->scale[n * k + b];
}

int cyclic_sign(const cyclic *system) {
    return lu_sign(system->factors);
}

double cyclic_log_determinant(const cyclic *system) {
    double sum = lu_log_determinant(system->factors);
    for (size_t i = 0; i < system->n * system->k + system->m; i++)
        sum -= log(system->row_factors[i]);
    return sum;
}
