/* What page.js needs to draw a figure again at any scale, and to tell of its special points. */
#ifndef BIFMAP_OUTPUT_HTML_ZOOM_H
#define BIFMAP_OUTPUT_HTML_ZOOM_H

#include "output/gnuplot/drawn.h"

/* Adds hidden elements, and returns true, if the figure is one that can be zoomed. */
bool zoom_data_of(publication *all, const drawn_figure *drawn, text *out);

#endif
