#include "bifurcation/branches/sparse/monodromy.h"

#include "base/vector.h"

#include <float.h>
#include <limits.h>

enum { NUDGES = 3, NUDGE_GROWTH = 16 };

monodromy *monodromy_create(arena *memory, const large_model *model, size_t period) {
    monodromy *l = ARENA_NEW(memory, monodromy, 1);
    if (l)
        *l = (monodromy){.model = model,
                         .period = period,
                         .blocks = arena_doubles(memory, period * model->pattern.count),
                         .work = arena_doubles(memory, 2 * period * model->n),
                         .memory = memory};
    return memory->failed ? NULL : l;
}

void monodromy_free(monodromy *l) {
    for (size_t i = 0; l && i < COUNT_OF(l->factors); i++) {
        l->model->library->release(l->factors[i]);
        l->factors[i] = NULL;
    }
}

bool monodromy_linearise(monodromy *l, const double *states, const double *parameters) {
    const large_model *m = l->model;
    for (size_t stage = 0; stage < l->period; stage++) {
        double *a = l->blocks + stage * m->pattern.count;
        if (!evaluate_sparse_jacobian(m->map, states + stage * m->n, parameters, m->pattern.count,
                                      a))
            return false;
        for (size_t i = 0; m->group_count > 1 && i < m->n; i++)
            for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++)
                a[at] *= m->unit[m->pattern.columns[at]] / m->unit[i];
    }
    return vector_finite(l->period * m->pattern.count, l->blocks);
}

void monodromy_step(const monodromy *l, size_t stage, const double *in, double *out) {
    const large_model *m = l->model;
    sparsity_multiply(&m->pattern, m->n, l->blocks + stage * m->pattern.count, in, out);
}

void monodromy_apply(void *self, const double *in, double *out) {
    const monodromy *l = self;
    for (size_t stage = 0; stage < l->period; stage++) {
        if (stage)
            vector_copy(l->model->n, out, l->work);
        monodromy_step(l, stage, stage ? l->work : in, out);
    }
}

double monodromy_drift(const monodromy *l, const double *blocks) {
    const large_model *m = l->model;
    double total = 0;
    for (size_t first = 0; first < l->period * m->pattern.count; first += m->pattern.count) {
        double most = 0;
        for (size_t i = 0; i < m->n; i++) {
            double sum = 0;
            for (size_t at = first + m->pattern.starts[i]; at < first + m->pattern.starts[i + 1];
                 at++)
                sum += fabs(l->blocks[at] - (blocks ? blocks[at] : 0));
            most = larger(most, sum);
        }
        total += most;
    }
    return total;
}

/* A row has the entries of its Jacobian, and after them its coupling unless that is among them. */
static bool lay_out(monodromy *l) {
    const large_model *m = l->model;
    const size_t rows = l->period * m->n, most = l->period * m->pattern.count + rows;
    l->memory->failed = l->memory->failed || most > INT_MAX;
    if (l->memory->failed)
        return false;
    l->starts = ARENA_NEW(l->memory, int, rows + 1);
    l->columns = ARENA_NEW(l->memory, int, most);
    l->couplings = ARENA_NEW(l->memory, size_t, rows);
    l->values = arena_doubles(l->memory, 2 * most);
    for (size_t row = 0, count = 0; !l->memory->failed && row < rows; row++) {
        const size_t i = row % m->n, coupled = (row + m->n) % rows;
        l->couplings[row] = SIZE_MAX;
        for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++) {
            if (row - i + m->pattern.columns[at] == coupled)
                l->couplings[row] = count;
            l->columns[count++] = (int)(row - i + m->pattern.columns[at]);
        }
        if (l->couplings[row] == SIZE_MAX) {
            l->couplings[row] = count;
            l->columns[count++] = (int)coupled;
        }
        l->starts[row + 1] = (int)count;
    }
    return !l->memory->failed;
}

static void assemble(const monodromy *l, double complex shift) {
    const large_model *m = l->model;
    const size_t rows = l->period * m->n, parts = l->is_complex ? 2 : 1;
    const double *entry = l->blocks;
    vector_fill(parts * (size_t)l->starts[rows], 0, l->values);
    for (size_t row = 0, i = 0; row < rows; row++, i = i + 1 < m->n ? i + 1 : 0) {
        double *own = l->values + parts * (size_t)l->starts[row];
        for (size_t at = 0; at < m->pattern.starts[i + 1] - m->pattern.starts[i]; at++)
            own[parts * at] = *entry++;
        const double complex coupling = row + m->n < rows ? 1 : shift;
        l->values[parts * l->couplings[row]] -= creal(coupling);
        if (l->is_complex)
            l->values[2 * l->couplings[row] + 1] = -cimag(coupling);
    }
}

bool monodromy_factor(monodromy *l, double complex shift) {
    const sparse_library *library = l->model->library;
    l->is_complex = cimag(shift) != 0;
    sparse_lu **own = &l->factors[l->is_complex];
    if (l->memory->failed || (!l->starts && !lay_out(l)))
        return false;
    if (!*own)
        *own = library->create(l->period * l->model->n, l->starts, l->columns, l->is_complex);
    sparse_outcome outcome = *own ? SPARSE_SINGULAR : SPARSE_NO_MEMORY;
    double nudge = 0;
    for (size_t i = 0; i <= NUDGES && outcome == SPARSE_SINGULAR; i++) {
        assemble(l, shift + nudge);
        outcome = library->factor(*own, l->values);
        nudge = NUDGE_GROWTH * larger(nudge, DBL_EPSILON * larger(1, cabs(shift)));
    }
    l->memory->failed = outcome == SPARSE_NO_MEMORY;
    return outcome == SPARSE_DONE;
}

void monodromy_solve_all(const monodromy *l, double *right_side) {
    l->model->library->solve(l->factors[0], right_side, false);
}

int monodromy_determinant(const monodromy *l) {
    return l->model->library->determinant(l->factors[0]);
}

/* The right side enters at the last point and the answer leaves at the first; transposed, the other
 * way round. A stride of 2 picks one part out of a complex vector. */
static void resolve(const monodromy *l, const double *in, double *out, size_t stride,
                    bool transposed) {
    const size_t n = (l->is_complex ? 2 : 1) * l->model->n, last = (l->period - 1) * n;
    vector_fill(last + n, 0, l->work);
    for (size_t i = 0; i < n; i++)
        l->work[(transposed ? 0 : last) + i] = in[i * stride];
    l->model->library->solve(l->factors[l->is_complex], l->work, transposed);
    for (size_t i = 0; i < n; i++)
        out[i * stride] = l->work[(transposed ? last : 0) + i];
}

void monodromy_resolve(void *self, const double *in, double *out) {
    resolve(self, in, out, 1, false);
}

void monodromy_resolve_complex(const monodromy *l, double complex *v, bool transposed) {
    double *parts = (double *)v;
    resolve(l, parts, parts, l->is_complex ? 1 : 2, transposed);
    if (!l->is_complex)
        resolve(l, parts + 1, parts + 1, 2, transposed);
}
