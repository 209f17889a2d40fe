#include "numerics/solve/sparse/module.h"

__attribute__((visibility("default")))
const sparse_library bifmap_sparse = {.version = BIFMAP_VERSION,
                                      .create = sparse_lu_create,
                                      .release = sparse_lu_release,
                                      .factor = sparse_lu_factor,
                                      .solve = sparse_lu_solve,
                                      .determinant = sparse_lu_determinant,
                                      .arnoldi = arnoldi_run};
