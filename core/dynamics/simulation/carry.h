/* A state handed from one value of a parameter to the next. */
#ifndef BIFMAP_SIMULATION_CARRY_H
#define BIFMAP_SIMULATION_CARRY_H

#include "bifmap/plugin.h"

/* Moves `state` slightly, so that it can leave a cycle, an extinct plane or a plane of symmetry
 * that has become unstable. It goes towards `anchor`, a state in the map's domain: a population
 * stays positive, and a total that the two share is kept. */
void carry_nudge(const bifmap_plugin *plugin, const double *anchor, double *state);

#endif
