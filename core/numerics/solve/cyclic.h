/* The linear system of multiple shooting on a k-cycle in n variables, with m borders:
 *
 *     A_j d_j - d_(j+1 mod k) + P_j e = r_j    for j = 0..k-1
 *     w_b . (d, e)                    = s_b    for b = 0..m-1
 *
 * For k = 1 the first line is A_0 d_0 + P_0 e = r_0, where A_0 already has the identity taken off.
 * Time and memory are linear in k, and the solve is stable however unstable the cycle. */
#ifndef BIFMAP_SOLVE_CYCLIC_H
#define BIFMAP_SOLVE_CYCLIC_H

#include "base/memory.h"

enum { MAX_BORDERS = 3 };

typedef struct cyclic cyclic;

typedef struct cyclic_matrix {
    const double *blocks;            /* k matrices A_j, row by row */
    const double *columns;           /* for each j, the m columns of P_j */
    const double *rows[MAX_BORDERS]; /* the w_b, each nk + m long */
    const double *scale;             /* of each unknown */
    const bool *held; /* NULL, or the variables whose equations are replaced by d = 0 */
} cyclic_matrix;

cyclic *cyclic_create(arena *memory, size_t n, size_t k, size_t m);
/* `matrix->scale` and `matrix->held` are read again by cyclic_solve. */
void cyclic_factor(cyclic *system, const cyclic_matrix *matrix);
/* (r, s) in, (d, e) out. */
void cyclic_solve(cyclic *system, double *right_side);

/* Of the determinant, up to a factor that depends only on the sizes and the scales. */
int cyclic_sign(const cyclic *system);
double cyclic_log_determinant(const cyclic *system);

#endif
