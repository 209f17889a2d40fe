/* The diagram of a model that is too large for dense matrices. */
#ifndef BIFMAP_SPARSE_LARGE_H
#define BIFMAP_SPARSE_LARGE_H

#include "bifurcation/diagram/request.h"

/* As `explore`, from the start, watching the request's number of multipliers. The plugin has a
 * sparse Jacobian. */
bool large_explore(const study *s, failure *why);

#endif
