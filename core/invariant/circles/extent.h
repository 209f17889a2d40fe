/* The states on a circle and of its images, and the least and greatest value of each variable. */
#ifndef BIFMAP_CIRCLES_EXTENT_H
#define BIFMAP_CIRCLES_EXTENT_H

#include "invariant/circles/mesh.h"
#include "model/evaluation/outputs.h"

/* Of the mesh's shape as it is now, after `steps` steps of the map. `work` has room for two points.
 * x is NaN outside the domain. An angle is not wrapped. */
void extent_point(const mesh *knots, double at, size_t steps, double *x, double *work);

/* Sets the two extremes of each variable, for each circle of the cycle. */
void extent_measure(const mesh *knots, double *extremes, arena *scratch);
/* Widens each output's least and greatest value to those on the whole of all the circles. */
void extent_of_outputs(const mesh *knots, output_meter *meter, double *statistics, arena *scratch);

#endif
