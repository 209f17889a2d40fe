/* The figures `fixed-points` and `multipliers`. */
#ifndef BIFMAP_CYCLES_FIGURES_H
#define BIFMAP_CYCLES_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

/* The panel with the unit circle, which the first call makes. */
figure_panel *multipliers_panel(publication *out);
void draw_fixed_points(const run *r, publication *out);

#endif
