/* Whether an orbit with no positive exponent is on a curve at all. Under quasiperiodic forcing it
 * may be on a strange nonchaotic attractor: however closely the phase comes back, there are times
 * at which the other variables do not. One workspace serves one thread. */
#ifndef BIFMAP_SIMULATION_ROUGHNESS_H
#define BIFMAP_SIMULATION_ROUGHNESS_H

#include "dynamics/simulation/recurrence.h"

typedef struct roughness roughness;

roughness *roughness_create(arena *memory, const bifmap_plugin *plugin);

/* Sets *rough if the jumps outlast a search for closer returns. `lag` is that of the tail's
 * nearest. Unless it is `thorough`, the search is as long as the tail, and rules out only the
 * smoother curves. Weak chaos is rough too. False if the watcher stopped it. */
bool roughness_test(roughness *work, const scaled_tail *seen, size_t lag, bool thorough,
                    watcher watch, bool *rough);

#endif
