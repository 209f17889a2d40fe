/* Sparse linear least squares, by conjugate gradients on the normal equations.
 *
 * Each row has two runs of `run` entries, and one in the last column; one more row is dense. The
 * preconditioner is LAPACK's Cholesky factor of the normal matrix: all of it if that is cheap, and
 * otherwise without the products of runs that lie far apart. */
#ifndef BIFMAP_SOLVE_LEAST_SQUARES_H
#define BIFMAP_SOLVE_LEAST_SQUARES_H

#include "base/memory.h"

#include <stdint.h>

/* The caller fills the arrays, and may change them between solves. Columns may repeat in a row. */
typedef struct sparse_rows {
    size_t rows, size, run;
    size_t band;       /* no two columns of a run are further apart */
    uint32_t *columns; /* 2 * run for each row, all below size - 1 */
    double *values;
    double *last;  /* for each row */
    double *dense; /* size entries */
} sparse_rows;

void sparse_rows_init(sparse_rows *matrix, arena *memory, size_t rows, size_t size, size_t run,
                      size_t band);

typedef struct least_squares least_squares;

/* The first solve decides how much of the normal matrix is factored. */
least_squares *least_squares_create(arena *memory, const sparse_rows *matrix);

/* Improves x until the gradient has fallen to `reduction` of what it is at x = 0. `right` has an
 * entry for each sparse row, or is NULL for zeros. False if it does not get there. */
bool least_squares_solve(least_squares *solver, const double *right, double dense_right,
                         double reduction, double *x);

#endif
