/* The stable cycle to which an orbit is converging, however slowly. */
#ifndef BIFMAP_SIMULATION_LIMIT_CYCLE_H
#define BIFMAP_SIMULATION_LIMIT_CYCLE_H

#include "dynamics/simulation/recurrence.h"

/* A cycle's points are off by up to REPEATS, and its exponents by a few times that. */
#define NEUTRAL (10 * REPEATS)

typedef struct limit_cycle limit_cycle;

limit_cycle *limit_cycle_create(arena *memory, const bifmap_plugin *plugin, size_t longest_period);

/* The states of such a cycle with this least period, until the next call, or NULL. The last is the
 * one that the tail's last state is near. The tail has at least four laps. */
const double *limit_cycle_find(limit_cycle *work, orbit_tail tail, const double *scale,
                               size_t period);

#endif
