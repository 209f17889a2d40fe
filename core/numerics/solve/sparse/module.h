/* The functions of the module sparse.so, as numerics/solve/sparse.h describes them. */
#ifndef BIFMAP_SPARSE_MODULE_H
#define BIFMAP_SPARSE_MODULE_H

#include "numerics/solve/sparse.h"

sparse_lu *sparse_lu_create(size_t size, const int *starts, const int *columns, bool is_complex);
void sparse_lu_release(sparse_lu *factors);
sparse_outcome sparse_lu_factor(sparse_lu *factors, const double *values);
void sparse_lu_solve(sparse_lu *factors, double *right_side, bool transposed);
int sparse_lu_determinant(sparse_lu *factors);

sparse_outcome arnoldi_run(const arnoldi_task *task, ritz_value *values);

#endif
