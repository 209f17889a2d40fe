/* The algebra of sparse Jacobians, in which only the leading multipliers are known. */
#ifndef BIFMAP_SPARSE_SPARSE_ALGEBRA_H
#define BIFMAP_SPARSE_SPARSE_ALGEBRA_H

#include "bifurcation/branches/algebra.h"
#include "bifurcation/branches/sparse/equations.h"

typedef struct large_study {
    const study *s;
    large_model model;
    bool crowded; /* as leading_was_crowded, on any branch */
} large_study;

/* Its `start` chooses the model's units, and comes before all else. */
algebra sparse_algebra(large_study *w);

#endif
