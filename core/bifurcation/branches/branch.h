/* A branch of fixed points or cycles in one parameter, as a curve for the tracer. */
#ifndef BIFMAP_BRANCHES_BRANCH_H
#define BIFMAP_BRANCHES_BRANCH_H

#include "bifurcation/branches/algebra.h"

/* Adds the branch through the seed, and its special points, to the study's diagram. */
bool branch_trace(const algebra *a, const seed *from, failure *why);

#endif
