/* The figures of basins, and of a sweep that looks for all attractors. */
#ifndef BIFMAP_ATTRACTORS_FIGURES_H
#define BIFMAP_ATTRACTORS_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

void draw_basins(const run *r, publication *out);
void draw_coexistence(const run *r, publication *out);

#endif
