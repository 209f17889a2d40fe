/* The figure `curves`. */
#ifndef BIFMAP_CURVES_FIGURES_H
#define BIFMAP_CURVES_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

void draw_curves(const run *r, publication *out);
/* Gives the curves these axes, for a picture to lie under them. NULL if there are no curves in the
 * two parameters. */
figure_panel *curves_underlay(publication *out, figure_axis x, figure_axis y);

#endif
