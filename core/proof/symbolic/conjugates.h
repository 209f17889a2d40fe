/* The points that are likely to be algebraic conjugates of a point of a cycle: the cycle's others,
 * and their images under a symmetry of the map. They serve guesses, so nothing here is proven. */
#ifndef BIFMAP_SYMBOLIC_CONJUGATES_H
#define BIFMAP_SYMBOLIC_CONJUGATES_H

#include "proof/symbolic/deflation.h"

/* Changes of sign and a reversal of the variables' order, as bits. */
typedef unsigned mirror;
enum { NO_MIRROR };

/* One that takes the cycle through the unknowns u to another cycle, if there is any. */
mirror conjugates_mirror(const deflated *d, arb_srcptr u, size_t period);

/* Encloses nodes of the equations, a row for each, with the cycle begun at every so many of its
 * points. With a mirror, the second half of the columns is that of the cycle's image. */
bool conjugates_enclose(const deflated *d, arb_srcptr u, const node *nodes, size_t stride,
                        mirror image, arb_mat_t values);

#endif
