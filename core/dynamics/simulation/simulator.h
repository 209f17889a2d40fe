/* Runs orbits, keeps their last states, and has those that stay classified. One
 * simulator serves one thread. */
#ifndef BIFMAP_SIMULATION_SIMULATOR_H
#define BIFMAP_SIMULATION_SIMULATOR_H

#include "base/notes.h"
#include "bifmap/plugin.h"
#include "dynamics/simulation/invasion.h"
#include "dynamics/simulation/orbit_outputs.h"

/* The first `transient` steps are passed over, and the next `steps` are measured. */
typedef struct timing {
    size_t transient, steps;
} timing;

typedef struct simulation_plan {
    timing time;
    size_t lane_count;
    size_t window; /* how many of the last states are held: from 2 to steps + 1 */
    size_t exponent_count;
} simulation_plan;

/* For a large model of n variables: whether a cycle that seems stable by its largest exponent may
 * not be. */
bool fate_is_doubtful(fate end, double largest, size_t n);

typedef struct simulator simulator;

/* If memory runs out, then or later, `memory` is marked as failed. */
simulator *simulator_create(arena *memory, const bifmap_plugin *plugin, simulation_plan plan);

/* `start` and `parameters` hold those of each of `count` orbits in turn. Writes a fate and the
 * plan's exponents for each. False if it was stopped. */
bool simulator_run(simulator *s, size_t count, const double *start, const double *parameters,
                   watcher watch, fate *fates, double *exponents);
/* The window of one orbit, and how many of its states came before an escape or a stop. */
const double *simulator_states(const simulator *s, size_t lane, size_t *count);
/* The same, but for an orbit with a period one lap of its cycle, even if it has yet to reach it. */
const double *simulator_attractor(const simulator *s, size_t lane, fate end, size_t *count);

/* After a run that finished: the turns a step of each angle over one orbit's window. `parameters`
 * and `end` are that orbit's. */
void simulator_rotations(const simulator *s, size_t lane, const double *parameters, fate end,
                         double *rotations);
/* Likewise its invasion rates, which are all NaN if it escapes. False if it was stopped. */
bool simulator_invasion(const simulator *s, size_t lane, const double *start,
                        const double *parameters, fate *end, watcher watch, double *rates);
/* Likewise the statistics of the outputs: over one lap of a cycle, and otherwise over all the
 * measured steps, which are taken again if the window is shorter. */
void simulator_outputs(const simulator *s, size_t lane, const double *parameters, fate end,
                       output_meter *meter, watcher watch, double *statistics);

#endif
