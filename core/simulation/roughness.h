/* Whether an orbit with no positive exponent is on a curve at all. Under quasiperiodic forcing it
 * may be on a strange nonchaotic attractor: however closely the phase comes back, there are times
 * at which the other variables do not. One workspace serves one thread. */
#ifndef BIFMAP_SIMULATION_ROUGHNESS_H
#define BIFMAP_SIMULATION_ROUGHNESS_H

#include "simulation/recurrence.h"

typedef struct roughness roughness;

roughness *roughness_create(arena *memory, const bifmap_plugin *plugin);

/* `lag` is that of the tail's nearest return. False if the watcher stopped it. */
bool roughness_test(roughness *work, const scaled_tail *seen, size_t lag, watcher watch,
                    bool *strange);

#endif
