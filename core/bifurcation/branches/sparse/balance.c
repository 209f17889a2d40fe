/* Along a spanning tree of the couplings that go both ways, the two of each pair are made equal. */
#include "bifurcation/branches/sparse/balance.h"

#include "base/vector.h"

/* An entry of a vector counts as at least this part of the largest, whose square is still a double.
 */
#define LEAST_ENTRY 1e-150
enum { INVERSE_ITERATIONS = 3 };

struct balance {
    const large_model *model;
    size_t *mirror; /* for entry (i, j), the place of (j, i), or SIZE_MAX */
    size_t *queue;
    double *sizes, *logs, *factors;
    double complex *right, *left;
    bool adapted; /* the units are no longer those of the tree */
};

balance *balance_create(arena *memory, const large_model *model) {
    balance *b = ARENA_NEW(memory, balance, 1);
    if (b)
        *b = (balance){model,
                       ARENA_NEW(memory, size_t, model->pattern.count),
                       ARENA_NEW(memory, size_t, model->n),
                       arena_doubles(memory, model->pattern.count),
                       arena_doubles(memory, model->n),
                       arena_doubles(memory, model->pattern.count),
                       ARENA_NEW(memory, double complex, model->n),
                       ARENA_NEW(memory, double complex, model->n),
                       false};
    if (!b || memory->failed)
        return NULL;
    for (size_t i = 0; i < model->n; i++)
        for (size_t at = model->pattern.starts[i]; at < model->pattern.starts[i + 1]; at++)
            b->mirror[at] = sparsity_find(&model->pattern, model->pattern.columns[at], i);
    return b;
}

static void spread_from(const balance *b, size_t root) {
    const large_model *m = b->model;
    b->logs[b->queue[0] = root] = 0;
    for (size_t done = 0, count = 1; done < count; done++) {
        const size_t i = b->queue[done];
        for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++) {
            const size_t j = m->pattern.columns[at];
            if (!isnan(b->logs[j]) || b->mirror[at] == SIZE_MAX || b->sizes[at] == 0 ||
                b->sizes[b->mirror[at]] == 0)
                continue;
            b->logs[j] = b->logs[i] + (log(b->sizes[b->mirror[at]]) - log(b->sizes[at])) / 2;
            b->queue[count++] = j;
        }
    }
}

void balance_choose(balance *b, const monodromy *plain) {
    const large_model *m = b->model;
    if (b->adapted)
        return;
    vector_fill(m->pattern.count, 0, b->sizes);
    for (size_t stage = 0; stage < plain->period; stage++)
        for (size_t at = 0; at < m->pattern.count; at++)
            b->sizes[at] += fabs(plain->blocks[stage * m->pattern.count + at]);
    vector_fill(m->n, NAN, b->logs);
    for (size_t i = 0; i < m->n; i++)
        if (isnan(b->logs[i]))
            spread_from(b, i);
    double before = 0, after = 0, top = -INFINITY;
    for (size_t i = 0; i < m->n; i++) {
        top = larger(top, b->logs[i]);
        for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++) {
            b->factors[at] = exp(b->logs[m->pattern.columns[at]] - b->logs[i]);
            before += b->sizes[at] * b->sizes[at];
            after += b->sizes[at] * b->factors[at] * b->sizes[at] * b->factors[at];
        }
    }
    /* The sum of squares exceeds that of the eigenvalues by the departure from normality. Round a
     * ring the drift cannot be scaled away, and the sum grows. */
    const bool better = after < before;
    for (size_t i = 0; i < m->n; i++)
        b->logs[i] = better ? b->logs[i] - top : 0;
    if (!better)
        vector_fill(m->pattern.count, 1, b->factors);
}

/* Returns the vector's length; its largest entry is 1. */
static double iterate(const monodromy *l, bool transposed, double complex *v) {
    const size_t n = l->model->n;
    for (size_t i = 0; i < n; i++)
        v[i] = rounding_pattern(i);
    for (size_t pass = 0; pass < INVERSE_ITERATIONS; pass++) {
        monodromy_resolve_complex(l, v, transposed);
        vector_scale(2 * n, 1 / vector_largest(2 * n, (double *)v), (double *)v);
    }
    return sqrt(vector_dot(2 * n, (double *)v, (double *)v));
}

double balance_adapt(balance *b, monodromy *balanced, double complex shift) {
    const large_model *m = b->model;
    if (!monodromy_factor(balanced, shift))
        return 1;
    const double lengths = iterate(balanced, false, b->right) * iterate(balanced, true, b->left);
    double overlap = 0, top = -INFINITY;
    for (size_t i = 0; i < m->n; i++)
        overlap += cabs(b->right[i]) * cabs(b->left[i]);
    if (!(lengths > SENSITIVE * overlap))
        return isfinite(lengths) ? lengths / overlap : (double)INFINITY;
    for (size_t i = 0; i < m->n; i++) {
        b->logs[i] +=
            (log(cabs(b->right[i]) + LEAST_ENTRY) - log(cabs(b->left[i]) + LEAST_ENTRY)) / 2;
        top = larger(top, b->logs[i]);
    }
    for (size_t i = 0; i < m->n; i++)
        b->logs[i] -= top;
    for (size_t i = 0; i < m->n; i++)
        for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++)
            b->factors[at] =
                smaller(exp(b->logs[m->pattern.columns[at]] - b->logs[i]), 1 / LEAST_ENTRY);
    b->adapted = true;
    return lengths / overlap;
}

void balance_apply(const balance *b, const monodromy *plain, monodromy *balanced) {
    const size_t entries = b->model->pattern.count;
    for (size_t first = 0; first < plain->period * entries; first += entries)
        for (size_t at = 0; at < entries; at++)
            balanced->blocks[first + at] = plain->blocks[first + at] * b->factors[at];
}

const double *balance_logs(const balance *b) {
    return b->logs;
}
