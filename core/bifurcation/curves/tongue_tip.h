/* The tip of an Arnold tongue. Its width falls as the amplitude to the power q - 2, and the fold's
 * defining function sinks into rounding long before the root. There the cycles of every phase have
 * the same parameters, to within that width, so an edge goes on as the cycles of one phase. */
#ifndef BIFMAP_CURVES_TONGUE_TIP_H
#define BIFMAP_CURVES_TONGUE_TIP_H

#include "bifurcation/curves/augmented.h"
#include "bifurcation/curves/entrance.h"

/* The tip begins where the defining function's slope across the edge is this small. Differences
 * still give that slope to four digits, and the tongue is narrower by the cube of its period. */
#define TIP_SLOPE 1e-6

/* The equation that keeps the phase that the cycle has at u. The caller checks `memory`. */
extra_equation tongue_tip_equation(arena *memory, const entrance *edge, const double *u);

#endif
