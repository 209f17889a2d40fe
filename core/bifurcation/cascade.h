/* Feigenbaum's ratios along a cascade of flips. */
#ifndef BIFMAP_BIFURCATION_CASCADE_H
#define BIFMAP_BIFURCATION_CASCADE_H

#include "bifurcation/diagram.h"

/* For three flips in a row at a, b and c, the last gets the ratio (b - a)/(c - b). */
void cascade_add_ratios(diagram *d, size_t parameter);

#endif
