/* The layout of a figure: its size, its panels with their axes, and its key. */
#ifndef BIFMAP_GNUPLOT_PAGE_H
#define BIFMAP_GNUPLOT_PAGE_H

#include "output/gnuplot/plot.h"

/* The width that a figure of this usual width gets. */
double plot_page_width(const plot *p, double usual);
/* Begins the commands, in place of any earlier ones. The calls below learn how much room the labels
 * and the key need, so they lay a page out well only the second time. */
void plot_begin(plot *p, page_shape shape);

typedef struct panel_layout {
    axis axes[PANEL_AXES];
    bool has_bar;
    interval shades; /* the values in an image at the bar's ends; zero if they are the bar's own */
    const char *title; /* may be NULL */
} panel_layout;

/* A rectangle of axes, with its size on the page. */
typedef struct panel_frame {
    axis x, y;
    double width, height;
} panel_frame;

/* Begins the next panel. They go row by row from the top. */
panel_frame plot_panel(plot *p, panel_layout layout);
/* Three axes, after which plot_element makes a splot command. */
void plot_space(plot *p, const panel_layout *layout);

typedef struct key_entry {
    const char *words;
    char style[96]; /* what follows `with` */
} key_entry;

/* Adds the entries to the plot command. They fill centred rows above the panels. */
void plot_key(plot *p, const key_entry *entries, size_t count);

#endif
