/* How many multipliers of a cycle lie outside the unit circle, by the argument principle. */
#ifndef BIFMAP_COMPLETE_WINDING_H
#define BIFMAP_COMPLETE_WINDING_H

#include "proof/complete/cycle_graph.h"

/* For a narrow box round the cycle's first point. `work` has room for the map's polynomial. False
 * if the number is not proven. */
bool count_unstable(const cycle_graph *map, const interval *box, range *work, size_t *outside);

#endif
