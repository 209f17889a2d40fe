/* A branch of fixed points or cycles in one parameter, as a curve for the tracer. */
#ifndef BIFMAP_BIFURCATION_BRANCH_H
#define BIFMAP_BIFURCATION_BRANCH_H

#include "bifurcation/study.h"

/* Adds the branch through the seed, and its special points, to the study's diagram. */
bool branch_trace(const study *s, const seed *from, failure *why);

#endif
