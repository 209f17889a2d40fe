/* The borders of a map that is smooth in pieces, as a curve of cycles meets them. A border is a
 * zero of a switching function, at any point of the cycle, where the map is seen not to be smooth.
 */
#ifndef BIFMAP_DIAGRAM_BORDERS_H
#define BIFMAP_DIAGRAM_BORDERS_H

#include "bifurcation/cycles/shooting.h"
#include "numerics/continuation/curve.h"

/* NULL for a map without switching functions, or if `memory` fails. */
const fence *borders_create(arena *memory, const cycle_spec *spec);

/* The border that `meet` last found: the point of the cycle times switch_count, plus the switching
 * function; and that function's sign on the near side. */
size_t borders_last_met(const fence *borders, int *side);
/* That switching function at u. NaN where it has no value. */
double borders_value(const fence *borders, size_t border, const double *u);
/* Moves the states by `length` times their scales, in a fixed direction that no border contains. */
void borders_displace(size_t states, const double *u, double length, const double *scale,
                      double *moved);

#endif
