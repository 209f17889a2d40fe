/* From the user's rough guess to a point of a branch. */
#ifndef BIFMAP_BIFURCATION_START_H
#define BIFMAP_BIFURCATION_START_H

#include "bifurcation/study.h"

/* The cycle of the requested period that is nearest to the problem's start, of those that Newton's
 * method finds from it, from its orbit and from points around it. The seed lives in `memory`. */
bool start_find(const study *s, arena *memory, seed *found, failure *why);

#endif
