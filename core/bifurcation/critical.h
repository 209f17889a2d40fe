/* The one equation, g = 0, that is added to a cycle's own to define a boundary. For a fold, a
 * branch point or a flip, g has the zeros of det(A -+ I) on the block of the critical multiplier.
 * For a Neimark-Sacker point it is L1 L2 - 1 for the critical pair. Both stay smooth where two
 * multipliers collide. */
#ifndef BIFMAP_BIFURCATION_CRITICAL_H
#define BIFMAP_BIFURCATION_CRITICAL_H

#include "bifurcation/diagram.h"
#include "bifurcation/multipliers.h"

typedef struct critical critical;

/* For the boundary through `point`, which is at u. NULL if `memory` fails, or if it is a branch
 * point that no invariant plane keeps in being. */
critical *critical_create(arena *memory, const cycle_spec *spec, cycle *equations,
                          const special_point *point, const double *u, const double *scale);

/* How many multipliers are not critical. */
size_t critical_others(const critical *c);
/* Of several pairs, the critical one is that whose mean is near 1 + excess. */
void critical_expect(critical *c, double excess);

bool critical_value(critical *c, const double *u, const double *scale, double *g, double *noise);
/* All the multipliers at a point of the boundary, the critical ones last. *excess is their mean
 * less 1.
 */
bool critical_multipliers(critical *c, const double *u, const double *scale, multiplier *all,
                          double *excess);

#endif
