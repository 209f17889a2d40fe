/* A curve of border collisions: the cycles on which one switching function is zero. The map is
 * continuous there, so the derivatives of either side give the curve's tangent. */
#ifndef BIFMAP_CURVES_BORDER_CURVE_H
#define BIFMAP_CURVES_BORDER_CURVE_H

#include "bifurcation/curves/entrance.h"

/* Makes `shape`, which has its layout and borders, the curve through a BC point. Its rows
 * keep the multipliers of the same side as the point's. False if `memory` fails. */
bool border_curve_define(arena *memory, const entrance *at, shooting *equations, curve *shape);

#endif
