/* The curves that folds, flips, Neimark-Sacker points and branch points trace in two parameters. */
#ifndef BIFMAP_CURVES_BIFURCATION_CURVE_H
#define BIFMAP_CURVES_BIFURCATION_CURVE_H

#include "bifurcation/curves/entrance.h"

/* Adds the curve through the entrance to the diagram, and returns NULL; or else says what stands in
 * the way. If memory runs out, the diagram's is marked. */
const char *bifurcation_curve_trace(const plane_study *p, const entrance *at);

#endif
