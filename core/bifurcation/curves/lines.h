/* The search for curves that miss the starting line. Branches are traced along a grid of lines in
 * both directions. Their special points are followed, and from each node Newton's method looks for
 * curves that lie between the lines. */
#ifndef BIFMAP_CURVES_LINES_H
#define BIFMAP_CURVES_LINES_H

#include "bifurcation/curves/entrance.h"

void lines_search(const plane_study *p);

#endif
