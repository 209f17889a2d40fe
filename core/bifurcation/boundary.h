/* The curves that folds, flips, Neimark-Sacker points and branch points trace in two parameters. */
#ifndef BIFMAP_BIFURCATION_BOUNDARY_H
#define BIFMAP_BIFURCATION_BOUNDARY_H

#include "bifurcation/study.h"

/* Follows every special point of the study's branches, each curve once. The second parameter's
 * value lies in its range. */
bool boundaries_trace(const study *s, parameter_range second, failure *why);

#endif
