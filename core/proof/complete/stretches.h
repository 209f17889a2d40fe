/* The stability of each stretch of a branch between its special points. */
#ifndef BIFMAP_COMPLETE_STRETCHES_H
#define BIFMAP_COMPLETE_STRETCHES_H

#include "bifurcation/diagram/request.h"
#include "proof/complete/census.h"
#include "proof/complete/completeness.h"
#include "proof/complete/tube.h"

/* `found` has every cycle in the tube with a multiplier on the unit circle, but for those in the
 * boxes of `left`. A stretch ends where it meets one of those. False if memory runs out. */
bool prove_stretches(const study *s, size_t branch_index, const tube *t, const box_census *found,
                     const undecided *left, completeness *proof);

#endif
