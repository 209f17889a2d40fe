/* The statistics of the outputs over a stretch of an orbit. */
#ifndef BIFMAP_SIMULATION_ORBIT_OUTPUTS_H
#define BIFMAP_SIMULATION_ORBIT_OUTPUTS_H

#include "dynamics/simulation/orbit_classification.h"
#include "model/evaluation/outputs.h"

/* `count` states, which begin `skipped` steps after the first of `states`. Those are all there, or
 * with `followed` only that first one is. */
typedef struct orbit_stretch {
    const double *states, *parameters;
    size_t skipped, count;
    bool followed;
    orbit_kind kind;
} orbit_stretch;

/* The statistics are NaN if the orbit escapes, or if it is stopped. `room` holds a state. */
void orbit_outputs(output_meter *meter, orbit_stretch stretch, watcher watch, double *room,
                   double *statistics);

#endif
