/* Layers that gnuplot draws point by point: lines, points, and clouds that are not dense. */
#ifndef BIFMAP_GNUPLOT_STROKES_H
#define BIFMAP_GNUPLOT_STROKES_H

#include "output/gnuplot/fit.h"

/* Adds the layer to the plot command. The script reads its table's file where that is quick and has
 * the very numbers, and otherwise holds those of its points that show. */
void strokes_draw(plot *p, const fitted_panel *in, const trace *t);

#endif
