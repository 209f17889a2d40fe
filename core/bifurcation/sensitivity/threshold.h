/* How a special point of a branch moves with each other parameter, by the implicit function
 * theorem. docs/sensitivity.md has the formulas. */
#ifndef BIFMAP_SENSITIVITY_THRESHOLD_H
#define BIFMAP_SENSITIVITY_THRESHOLD_H

#include "bifurcation/diagram/request.h"
#include "bifurcation/sensitivity/gradient.h"

/* For a point of codimension one: sets a derivative for each parameter, and the crossing speed or
 * NaN. `sparse` is NULL for dense matrices; its units are changed. False if memory runs out. */
bool threshold_gradient(const study *s, large_model *sparse, const special_point *point,
                        derivative *all, double *speed);

#endif
