/* The layout of a figure: its size, its panels with their axes, and its key. */
#ifndef BIFMAP_GNUPLOT_PAGE_H
#define BIFMAP_GNUPLOT_PAGE_H

#include "output/gnuplot/panel.h"

/* Begins the commands for `count` panels like the first, in place of any earlier commands. The
 * calls below learn how much room the labels and the key need, so they lay a page out well only the
 * second time. */
void plot_begin(plot *p, const fitted_panel *first, size_t count);
/* Begins the next panel, and gives it its size. They go row by row from the top. */
void plot_panel(plot *p, fitted_panel *in);
/* Three axes, after which plot_element makes a splot command. */
void plot_space(plot *p, const fitted_panel *in);

typedef struct key_entry {
    const char *words;
    char style[96]; /* what follows `with` */
} key_entry;

/* Adds the entries to the plot command. They fill centred rows above the panels. */
void plot_key(plot *p, const key_entry *entries, size_t count);

#endif
