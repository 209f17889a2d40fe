/* The linear system of a planar boundary value problem of N states, with m borders:
 *
 *     first . d_0 + P_0 e               = r_0
 *     A_j d_j - d_(j+1) + P_j e         = r_j     two equations for each j < N - 1
 *     last . d_(N-1) + P_last e         = r_last
 *     w_b . (d, e)                      = s_b     for b = 0..m-1
 *
 * It stays regular where the problem without its borders is singular. Time is linear in N. */
#ifndef BIFMAP_SOLVE_CHAIN_H
#define BIFMAP_SOLVE_CHAIN_H

#include "numerics/solve/cyclic.h"
#include "numerics/solve/lu.h"

typedef struct chain chain;

typedef struct chain_matrix {
    const double *first, *last;
    const double *blocks;               /* the A_j, row by row */
    const double *columns[MAX_BORDERS]; /* each 2N long, in the order of the equations */
    const double *rows[MAX_BORDERS];    /* each 2N + m long */
    const double *scale;                /* of e; the d have the scale 1 */
} chain_matrix;

chain *chain_create(arena *memory, size_t count, size_t m);
void chain_factor(chain *system, const chain_matrix *matrix);
/* (r, s) in, (d, e) out. */
void chain_solve(chain *system, double *right_side);
/* Its determinant is the system's, up to a factor that depends on the sizes and the scales. */
const lu *chain_factors(const chain *system);

#endif
