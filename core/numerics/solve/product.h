/* The eigenvalues of a product of matrices, without forming it. */
#ifndef BIFMAP_SOLVE_PRODUCT_H
#define BIFMAP_SOLVE_PRODUCT_H

#include "numerics/solve/eigen.h"

typedef struct product product;

product *product_create(arena *memory, size_t n, size_t k);

/* The k Jacobians of a cycle, its k points, and a typical size for each of the n variables. */
typedef struct factors {
    const double *blocks, *states, *scale;
} factors;

/* Of blocks[k-1] ... blocks[1] blocks[0]. A small eigenvalue keeps its relative accuracy beside a
 * huge one. */
bool product_eigenvalues(product *work, factors of, eigenvalue *values);

#endif
