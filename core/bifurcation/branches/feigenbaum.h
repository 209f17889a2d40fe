/* Feigenbaum's ratios along a cascade of flips. */
#ifndef BIFMAP_BRANCHES_FEIGENBAUM_H
#define BIFMAP_BRANCHES_FEIGENBAUM_H

#include "bifurcation/diagram/diagram.h"

/* For three flips in a row at a, b and c, the last gets the ratio (b - a)/(c - b), unless one is
 * subcritical or a fold lies between. The points must have their coefficients. */
void feigenbaum_add_ratios(diagram *d, size_t parameter);

#endif
