/* Where long orbits have been, from samples of their transients. One that keeps to the same region
 * need not be followed on to see whether it grows. */
#ifndef BIFMAP_SIMULATION_VISITED_RANGE_H
#define BIFMAP_SIMULATION_VISITED_RANGE_H

#include "dynamics/simulation/departure.h"

/* What has held up to this age is believed to last. */
enum { LASTING_AGE = 1 << 15 };

typedef struct visited_range visited_range;

/* For `lane_count` orbits whose tails begin at step `transient`. A short one gets no samples. */
visited_range *visited_range_create(arena *memory, const bifmap_plugin *plugin, size_t lane_count,
                                    size_t transient);

void visited_range_begin(visited_range *seen);
/* The step at which the next sample is due, or SIZE_MAX. */
size_t visited_range_due(const visited_range *seen);
/* `states` holds that of each orbit in turn. */
void visited_range_add(visited_range *seen, const double *states);

/* NULL unless every variable has kept its range. Otherwise, until the next call, the distance from
 * the start that each must pass to be suspected of a creeping growth: the farthest that it has
 * been, or infinity if its records have not kept rising. */
const double *visited_range_reach(const visited_range *seen, size_t lane, orbit_tail tail);

#endif
