/* Whether varying a parameter can change anything. */
#ifndef BIFMAP_EVALUATION_INFLUENCE_H
#define BIFMAP_EVALUATION_INFLUENCE_H

#include "model/evaluation/problem.h"

/* Warns if the map does not depend on the parameter. Equations show that; a model in C is tried at
 * many points of the range and inside the bounds. */
void influence_check(const problem *posed, parameter_range along, notes *warnings);

#endif
