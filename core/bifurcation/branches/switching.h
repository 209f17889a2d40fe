/* From a branch point onto the other branch, and from a flip onto the doubled cycle. */
#ifndef BIFMAP_BRANCHES_SWITCHING_H
#define BIFMAP_BRANCHES_SWITCHING_H

#include "bifurcation/branches/algebra.h"

/* From best to worst. The first two come with a seed. */
typedef enum departure {
    DEPARTURE_FOUND,
    DEPARTURE_UNSURE,  /* there is a seed, but its branch may only pass close by */
    DEPARTURE_OUTSIDE, /* the new branch lies outside the range or the bounds */
    DEPARTURE_FAILED
} departure;

/* How many directions are worth trying: more than one where several multipliers cross. */
size_t switching_directions(const algebra *a, const special_point *point);

/* The seed lives in `memory`, which is marked as failed if it runs out. */
departure switching_seed(const algebra *a, const special_point *point, size_t direction,
                         arena *memory, seed *found);

#endif
