/* KLU and LAPACK take a matrix by columns, so they are given the transpose. */
#include "numerics/solve/sparse/module.h"

#include <klu.h>
#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

/* A matrix with more than this part of its entries, as a dispersal kernel has, fills in altogether,
 * and LAPACK factors it many times faster. */
#define DENSE_PART 0.1
/* A pivot on the diagonal is kept down to this part of its column. */
#define PIVOT_TOLERANCE 0.01
/* The last pivots are used again until they let the entries grow by the inverse of this. */
#define LEAST_RECIPROCAL_GROWTH 1e-3

struct sparse_lu {
    int size, *starts, *columns;
    bool is_complex;
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    double *dense; /* in place of those two */
    int *pivots;   /* LAPACK's, or room for a permutation */
};

/* KLU changes none of its inputs, but does not declare them const. */
static void *unconst(const void *input) {
    void *same = NULL;
    memcpy(&same, &input, sizeof same);
    return same;
}

sparse_lu *sparse_lu_create(size_t size, const int *starts, const int *columns, bool is_complex) {
    sparse_lu *f = calloc(1, sizeof *f);
    if (!f)
        return NULL;
    *f = (sparse_lu){.size = (int)size,
                     .starts = unconst(starts),
                     .columns = unconst(columns),
                     .is_complex = is_complex,
                     .pivots = calloc(size, sizeof *f->pivots)};
    klu_defaults(&f->common);
    f->common.tol = PIVOT_TOLERANCE;
    f->common.scale = -1; /* the caller has scaled the matrix, and checked its pattern */
    if (starts[size] > DENSE_PART * (double)size * (double)size)
        f->dense = calloc(size * size, (is_complex ? 2 : 1) * sizeof *f->dense);
    else
        f->symbolic = klu_analyze(f->size, f->starts, f->columns, &f->common);
    if (f->pivots && (f->dense || f->symbolic))
        return f;
    sparse_lu_release(f);
    return NULL;
}

static void drop_numeric(sparse_lu *f) {
    (f->is_complex ? klu_z_free_numeric : klu_free_numeric)(&f->numeric, &f->common);
}

void sparse_lu_release(sparse_lu *factors) {
    if (!factors)
        return;
    drop_numeric(factors);
    klu_free_symbolic(&factors->symbolic, &factors->common);
    free(factors->dense);
    free(factors->pivots);
    free(factors);
}

static sparse_outcome factor_dense(const sparse_lu *f, const double *values) {
    const size_t size = (size_t)f->size, parts = f->is_complex ? 2 : 1;
    memset(f->dense, 0, size * size * parts * sizeof *f->dense);
    for (size_t i = 0; i < size; i++)
        for (size_t at = (size_t)f->starts[i]; at < (size_t)f->starts[i + 1]; at++)
            for (size_t part = 0; part < parts; part++)
                f->dense[(i * size + (size_t)f->columns[at]) * parts + part] =
                    values[at * parts + part];
    const int zero_pivot = f->is_complex ? LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, f->size, f->size,
                                                               (void *)f->dense, f->size, f->pivots)
                                         : LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, f->size, f->size,
                                                               f->dense, f->size, f->pivots);
    return zero_pivot ? SPARSE_SINGULAR : SPARSE_DONE;
}

sparse_outcome sparse_lu_factor(sparse_lu *factors, const double *values) {
    sparse_lu *f = factors;
    double *entries = unconst(values);
    if (f->dense)
        return factor_dense(f, values);
    if (f->numeric &&
        (f->is_complex ? klu_z_refactor : klu_refactor)(f->starts, f->columns, entries, f->symbolic,
                                                        f->numeric, &f->common) &&
        (f->is_complex ? klu_z_rgrowth : klu_rgrowth)(f->starts, f->columns, entries, f->symbolic,
                                                      f->numeric, &f->common) &&
        (f->is_complex ? klu_z_rcond : klu_rcond)(f->symbolic, f->numeric, &f->common) &&
        f->common.rgrowth > LEAST_RECIPROCAL_GROWTH && f->common.rcond > 0)
        return SPARSE_DONE;
    drop_numeric(f);
    f->numeric = (f->is_complex ? klu_z_factor : klu_factor)(f->starts, f->columns, entries,
                                                             f->symbolic, &f->common);
    return f->numeric                         ? SPARSE_DONE
           : f->common.status == KLU_SINGULAR ? SPARSE_SINGULAR
                                              : SPARSE_NO_MEMORY;
}

void sparse_lu_solve(sparse_lu *factors, double *right_side, bool transposed) {
    sparse_lu *f = factors;
    const char way = transposed ? 'N' : 'T';
    if (f->dense && f->is_complex)
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, way, f->size, 1, (void *)f->dense, f->size, f->pivots,
                            (void *)right_side, f->size);
    else if (f->dense)
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, way, f->size, 1, f->dense, f->size, f->pivots,
                            right_side, f->size);
    else if (transposed)
        (f->is_complex ? klu_z_solve : klu_solve)(f->symbolic, f->numeric, f->size, 1, right_side,
                                                  &f->common);
    else if (f->is_complex)
        klu_z_tsolve(f->symbolic, f->numeric, f->size, 1, right_side, 0, &f->common);
    else
        klu_tsolve(f->symbolic, f->numeric, f->size, 1, right_side, &f->common);
}

static int parity(const sparse_lu *f, const int *permutation) {
    int sign = 1, *order = f->pivots;
    memcpy(order, permutation, (size_t)f->size * sizeof *order);
    for (int i = 0; i < f->size; i++)
        for (int other = order[i]; other != i; other = order[i]) {
            order[i] = order[other];
            order[other] = other;
            sign = -sign;
        }
    return sign;
}

int sparse_lu_determinant(sparse_lu *factors) {
    const sparse_lu *f = factors;
    int sign = f->dense ? 1 : parity(f, f->numeric->Pnum) * parity(f, f->symbolic->Q);
    for (size_t i = 0; i < (size_t)f->size; i++) {
        const double pivot =
            f->dense ? f->dense[i * (size_t)f->size + i] : ((const double *)f->numeric->Udiag)[i];
        const bool swapped = f->dense && (size_t)f->pivots[i] != i + 1;
        sign = (pivot < 0) != swapped ? -sign : sign;
    }
    return sign;
}
