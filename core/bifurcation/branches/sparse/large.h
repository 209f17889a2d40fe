/* The diagram of a model that is too large for dense matrices. */
#ifndef BIFMAP_SPARSE_LARGE_H
#define BIFMAP_SPARSE_LARGE_H

#include "bifurcation/branches/sparse/sparse_algebra.h"

/* Loads the sparse library, and reads the pattern. The units are still to be chosen. */
bool large_describe(large_model *m, const study *s, arena *memory, failure *why);

/* As `explore`, from the start, watching the request's number of multipliers. The plugin has a
 * sparse Jacobian. */
bool large_explore(const study *s, failure *why);

#endif
