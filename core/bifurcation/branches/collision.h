/* Border collisions on a branch: what happens there, and the doubled cycle that may be born. */
#ifndef BIFMAP_BRANCHES_COLLISION_H
#define BIFMAP_BRANCHES_COLLISION_H

#include "bifurcation/branches/classify.h"
#include "bifurcation/branches/switching.h"

/* As curve_methods.collide. Adds the point to the diagram. */
unsigned collision_record(const classify_context *context, const fence *borders, event *found,
                          const sample *far, const double *scale, end_reason *end);

/* A seed on the doubled cycle, at a point that `doubles`. It lives in `memory`. */
departure collision_seed(const study *s, const special_point *point, arena *memory, seed *found);

#endif
