/* Each state gets a copy of e, and a running sum of each w_b . d. The borders are then part of a
 * band, and LAPACK's pivoting covers them too. */
#include "numerics/solve/chain.h"

#include "base/vector.h"

struct chain {
    size_t count, m;
    size_t width; /* the unknowns of a state: d, e, and the sums */
    lu *band;
    lu_entries entries;
    double *work;
    double scale[MAX_BORDERS], row_size[MAX_BORDERS];
};

chain *chain_create(arena *memory, size_t count, size_t m) {
    chain *c = ARENA_NEW(memory, chain, 1);
    const size_t width = 2 + 2 * m;
    if (c)
        *c = (chain){.count = count,
                     .m = m,
                     .width = width,
                     .band = lu_create(memory, count * width, width + m + 1),
                     .work = arena_doubles(memory, count * width)};
    return memory->failed ? NULL : c;
}

static void set(const chain *c, size_t row, size_t column, double value) {
    c->entries.origin[row + column * c->entries.stride] = value;
}

/* The equations come as: the first, then for each state its m sums and, unless it is the last, its
 * two steps and m copies; then the last, and the m totals. */
static size_t row_of(const chain *c, size_t equation) {
    return equation ? 1 + c->m + (equation - 1) / 2 * c->width + (equation - 1) % 2 : 0;
}

static void set_equation(const chain *c, const chain_matrix *matrix, size_t equation, size_t state,
                         const double *slopes) {
    for (size_t i = 0; i < 2; i++)
        set(c, row_of(c, equation), state * c->width + i, slopes[i]);
    for (size_t b = 0; b < c->m; b++)
        set(c, row_of(c, equation), state * c->width + 2 + b,
            matrix->columns[b][equation] * c->scale[b]);
}

static void set_border(chain *c, const chain_matrix *matrix, size_t b) {
    const size_t m = c->m, width = c->width, states = 2 * c->count;
    const double *w = matrix->rows[b];
    double size = vector_largest(states, w);
    for (size_t other = 0; other < m; other++)
        size = larger(size, fabs(w[states + other]) * c->scale[other]);
    c->row_size[b] = size = size > 0 ? size : 1;
    for (size_t j = 0; j < c->count; j++) {
        const size_t sum = j * width + 2 + m + b, row = 1 + j * width + b;
        set(c, row, sum, -1);
        set(c, row, j * width, w[2 * j] / size);
        set(c, row, j * width + 1, w[2 * j + 1] / size);
        if (j == 0)
            continue;
        set(c, row, sum - width, 1);
        set(c, row - m, (j - 1) * width + 2 + b, 1);
        set(c, row - m, j * width + 2 + b, -1);
    }
    const size_t total = c->count * width - m + b, last = (c->count - 1) * width;
    set(c, total, last + 2 + m + b, 1);
    for (size_t other = 0; other < m; other++)
        set(c, total, last + 2 + other, w[states + other] * c->scale[other] / size);
}

void chain_factor(chain *system, const chain_matrix *matrix) {
    chain *c = system;
    c->entries = lu_clear(c->band);
    vector_copy(c->m, matrix->scale, c->scale);
    set_equation(c, matrix, 0, 0, matrix->first);
    for (size_t at = 0; at < 2 * (c->count - 1); at++) {
        set_equation(c, matrix, 1 + at, at / 2, matrix->blocks + 2 * at);
        set(c, row_of(c, 1 + at), (at / 2 + 1) * c->width + at % 2, -1);
    }
    set_equation(c, matrix, 2 * c->count - 1, c->count - 1, matrix->last);
    for (size_t b = 0; b < c->m; b++)
        set_border(c, matrix, b);
    lu_factor(c->band);
}

void chain_solve(chain *system, double *right_side) {
    const chain *c = system;
    const size_t states = 2 * c->count, size = c->count * c->width;
    vector_fill(size, 0, c->work);
    for (size_t i = 0; i < states; i++)
        c->work[row_of(c, i)] = right_side[i];
    for (size_t b = 0; b < c->m; b++)
        c->work[size - c->m + b] = right_side[states + b] / c->row_size[b];
    lu_solve(c->band, c->work);
    for (size_t i = 0; i < states; i++)
        right_side[i] = c->work[i / 2 * c->width + i % 2];
    for (size_t b = 0; b < c->m; b++)
        right_side[states + b] = c->work[2 + b] * c->scale[b];
}

const lu *chain_factors(const chain *system) {
    return system->band;
}
