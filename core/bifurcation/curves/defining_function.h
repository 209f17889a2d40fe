/* The one equation, g = 0, that is added to a cycle's own to define a bifurcation curve. For a
 * fold, a branch point or a flip, g has the zeros of det(A -+ I) on the block of the critical
 * multiplier. For a Neimark-Sacker point it is L1 L2 - 1 for the critical pair. Both stay smooth
 * where two multipliers collide. */
#ifndef BIFMAP_CURVES_DEFINING_FUNCTION_H
#define BIFMAP_CURVES_DEFINING_FUNCTION_H

#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/diagram/diagram.h"

typedef struct defining_function defining_function;

/* For the bifurcation curve through `point`, which is at u. NULL if `memory` fails, or if there
 * is no derivative. */
defining_function *defining_function_create(arena *memory, const cycle_spec *spec,
                                            shooting *equations, const special_point *point,
                                            const double *u, const double *scale);

/* Whether the critical multiplier belongs to variables that are held at zero. The cycle's equations
 * are then regular at a branch point too, and g defines its curve. */
bool defining_function_is_across_plane(const defining_function *c);
/* How many multipliers are not critical. */
size_t defining_function_others(const defining_function *c);
/* Of several pairs, the critical one is that whose mean is near 1 + excess. */
void defining_function_expect(defining_function *c, double excess);

/* `self` is the defining function, so that this serves as an extra_equation. */
bool defining_function_value(void *self, const double *u, const double *scale, double *g,
                             double *noise);
/* All the multipliers at a point of the bifurcation curve, the critical ones last. *excess is their
 * mean less 1. */
bool defining_function_multipliers(defining_function *c, const double *u, const double *scale,
                                   multiplier *all, double *excess);

#endif
