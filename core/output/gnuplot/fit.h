/* A panel with its layers read, and its axes fitted to them. */
#ifndef BIFMAP_GNUPLOT_FIT_H
#define BIFMAP_GNUPLOT_FIT_H

#include "output/gnuplot/page.h"

typedef struct fitted_panel {
    bound_panel bound;
    panel_layout layout;
    trace *traces; /* from the bottom up */
    size_t count;
    size_t points[LAYER_KINDS]; /* in the layers of each kind */
    bool has_cells;
    panel_frame frame; /* once it is laid out */
} fitted_panel;

void panel_fit(plot *p, layer_reader *reader, const bound_panel *bound, fitted_panel *made);

/* The end of the orbit, or other run of points with one x, that begins at this point. */
size_t orbit_end(const trace *t, size_t first);

#endif
