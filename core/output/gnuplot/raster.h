/* A dense orbit diagram as a picture of the states' density, so that a vector file holds one image
 * instead of a million dots. */
#ifndef BIFMAP_GNUPLOT_RASTER_H
#define BIFMAP_GNUPLOT_RASTER_H

#include "output/gnuplot/fit.h"

size_t nodes_in_sight(const panel_frame *frame, figure_grid grid);
/* Lays all the clouds of a panel under it as one picture, in which a pixel takes the colour that is
 * densest there. False, having done nothing, if they are better drawn as dots. */
bool raster_draw(plot *p, const fitted_panel *in);

#endif
