/* The check of a stable manifold: whether a true orbit beside a rough one ends on the saddle. */
#ifndef BIFMAP_MANIFOLDS_ARRIVAL_H
#define BIFMAP_MANIFOLDS_ARRIVAL_H

#include "invariant/manifolds/growth.h"

typedef struct arrival arrival;

/* NULL if memory runs out. The scaled map and the saddle must outlast it. */
arrival *arrival_create(arena *memory, const scaled_map *f, const saddle *to);

/* Whether the first state lies on the stable manifold, within MANIFOLD_PROMISE. The states need not
 * map exactly to each other, and the last is within GROWTH_ROOT of the saddle. */
bool arrival_holds(arrival *a, const orbit_states *future);

#endif
