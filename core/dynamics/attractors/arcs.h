/* Near a resonance p/q, an orbit on an invariant circle creeps along q short arcs, and may need any
 * number of steps to join them. Leaps along its own drift show the rest of the circle. */
#ifndef BIFMAP_ATTRACTORS_ARCS_H
#define BIFMAP_ATTRACTORS_ARCS_H

#include "dynamics/attractors/orbit_batch.h"

typedef enum arcs_outcome {
    ARCS_MEET,   /* the orbit leaves only small holes in its circle */
    ARCS_JOINED, /* `whole` covers it */
    ARCS_APART   /* the drift turns back, as it does at a cycle, or cannot be followed */
} arcs_outcome;

/* `orbit` has `count` successive states, and `whole` has room for as many. `across` is the negative
 * exponent with which the circle draws orbits in. `gap` becomes the width, as a part of the box, of
 * the holes that the states leave in the circle, or 0 if the arcs are apart. */
arcs_outcome arcs_join(orbit_batch *f, size_t count, const double *orbit, double across,
                       double *whole, double *gap);

#endif
