/* Which variables of a large model share a scale, and what that is.
 *
 * With a scale for each, the far tail of a population would be followed in tiny relative steps, and
 * a step would shrink with the number of patches. So patches of one kind are a group. They are told
 * by their sizes and by how they are coupled; names and order play no part. */
#ifndef BIFMAP_SPARSE_UNITS_H
#define BIFMAP_SPARSE_UNITS_H

#include "bifurcation/branches/sparse/monodromy.h"

/* Sets the groups and units for this cycle. A unit is 0 before the first call; after it, a group
 * that is at zero keeps the unit that it had. False if memory runs out. */
bool units_choose(large_model *m, size_t period, const double *states, const double *parameters);

#endif
