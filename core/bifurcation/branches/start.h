/* From the user's rough guess to a point of a branch. */
#ifndef BIFMAP_BRANCHES_START_H
#define BIFMAP_BRANCHES_START_H

#include "bifurcation/diagram/request.h"

typedef struct start_seeds {
    /* The cycle of the requested period that is nearest to the problem's start, of those that
     * Newton's method finds from it, from its orbit and from points around it. */
    seed nearest;
    /* If a species of the start is extinct there, the cycle that the start's orbit leads to. */
    seed reached;
    size_t extinct; /* that species; NOT_FOUND if there is no second seed */
} start_seeds;

/* The seeds live in `memory`. */
bool start_find(const study *s, arena *memory, start_seeds *found, failure *why);

#endif
