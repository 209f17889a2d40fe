/* Whether a seed lies on a branch that has been traced already. */
#ifndef BIFMAP_BIFURCATION_OVERLAP_H
#define BIFMAP_BIFURCATION_OVERLAP_H

#include "bifurcation/study.h"

/* If memory runs out, the diagram's is marked as failed. */
bool seed_is_traced(const study *s, const seed *candidate);

#endif
