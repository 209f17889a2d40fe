/* LU factors of a dense or banded matrix, by LAPACK. */
#ifndef BIFMAP_SOLVE_LU_H
#define BIFMAP_SOLVE_LU_H

#include "base/memory.h"

typedef struct lu lu;

/* `band` is the number of diagonals on each side of the main one, or 0 for a dense matrix. */
lu *lu_create(arena *memory, size_t size, size_t band);

/* The storage of the matrix, zeroed. Entry (i, j) is at origin[i + j * stride]. */
typedef struct lu_entries {
    double *origin;
    size_t stride;
} lu_entries;
lu_entries lu_clear(lu *matrix);

/* The rows should have entries of order 1. A pivot of zero is replaced by a tiny one, so that a
 * solve with a singular matrix gives a huge multiple of its null vector. */
void lu_factor(lu *matrix);
void lu_solve(const lu *matrix, double *right_side);

int lu_sign(const lu *matrix);
double lu_log_determinant(const lu *matrix);

#endif
