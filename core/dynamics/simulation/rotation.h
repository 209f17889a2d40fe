/* Rotation numbers: the turns that each angle makes in a step, on average. */
#ifndef BIFMAP_SIMULATION_ROTATION_H
#define BIFMAP_SIMULATION_ROTATION_H

#include "dynamics/simulation/departure.h"

/* Writes one number for each angle, in the order of the variables. It is an exact fraction if the
 * tail has a `period`, and NaN if it has no states. `image` is room for a state. */
void rotation_measure(const bifmap_plugin *plugin, orbit_tail tail, size_t period, double *image,
                      double *rotations);

/* A plain mean of N steps on an invariant circle is off by 1/N. With weights that fade smoothly to
 * both ends, the error falls faster than any power of N (a weighted Birkhoff average). */
double birkhoff_weight(size_t step, size_t count);

#endif
