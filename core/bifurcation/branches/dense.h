/* The algebra of whole Jacobians, in which every multiplier is known. */
#ifndef BIFMAP_BRANCHES_DENSE_H
#define BIFMAP_BRANCHES_DENSE_H

#include "bifurcation/branches/algebra.h"

algebra dense_algebra(const study *s);

#endif
