/* The eigenvalues of a product of matrices, without forming it. */
#ifndef BIFMAP_SOLVE_PRODUCT_H
#define BIFMAP_SOLVE_PRODUCT_H

#include "solve/eigen.h"

typedef struct product product;

product *product_create(arena *memory, size_t n, size_t k);

/* Of blocks[k-1] ... blocks[1] blocks[0]. A small eigenvalue keeps its relative accuracy beside a
 * huge one. `scale` holds a typical size for each of the n variables. */
bool product_eigenvalues(product *work, const double *blocks, const double *scale,
                         eigenvalue *values);

#endif
