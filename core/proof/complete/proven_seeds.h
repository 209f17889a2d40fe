/* What the tracer is told of the special points that it missed. */
#ifndef BIFMAP_COMPLETE_PROVEN_SEEDS_H
#define BIFMAP_COMPLETE_PROVEN_SEEDS_H

#include "bifurcation/diagram/request.h"
#include "proof/complete/attempt.h"

/* Every solution becomes a waypoint, and each one without a match gives seeds on both sides. They
 * live in `memory`, which is marked if it fails. */
proven_seeds proven_seeds_from(proof_attempt *a, const size_t *matches, arena *memory);

#endif
