/* Whether a proven cycle is inside the bounds, where its box may reach across their edge. */
#ifndef BIFMAP_COMPLETE_EDGES_H
#define BIFMAP_COMPLETE_EDGES_H

#include "proof/complete/cycle_graph.h"

/* For the box round one point of a cycle at fixed parameters. True if the point is proven to be
 * inside the bounds as they are printed, or on their edge. `memory` is marked if it fails. */
bool edges_hold(const cycle_graph *map, const interval *box, arena *memory);

#endif
