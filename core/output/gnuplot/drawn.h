/* Drawing a run's figures with gnuplot. */
#ifndef BIFMAP_GNUPLOT_DRAWN_H
#define BIFMAP_GNUPLOT_DRAWN_H

#include "output/folder.h"
#include "output/layer_points.h"
#include "run/figure_settings.h"

/* Where a panel lies in its figure's PNG, in pixels from the top left corner. */
typedef struct drawn_panel {
    bound_panel bound;
    double left, top, right, bottom;
    interval x, y; /* the values at its edges */
    bool log_x, log_y;
} drawn_panel;

/* What gnuplot made of a figure, for the page that shows it. */
typedef struct drawn_figure {
    const figure *described;
    double width, height; /* of the PNG, in pixels */
    drawn_panel panels[MAX_BOUND_PANELS];
    size_t panel_count; /* 0 if it has three axes */
} drawn_figure;

typedef LIST(drawn_figure) drawn_list;

/* Writes a script for each figure, and runs them. `drawn` starts zeroed, and gets those that have a
 * PNG in the folder's staging place. A gnuplot that is missing or fails only gives a warning. */
bool draw_figures(publication *all, folder *f, notes *warnings, drawn_list *drawn, failure *why);

#endif
