/* Writing gnuplot scripts. The user's own words reach one only through typeset_quote. Names hold no
 * quotes, and may also stand inside single quotes, where gnuplot runs nothing.
 *
 * Lengths are in inches on a page with 10-point labels,
 * which is scaled as a whole to the size asked for. */
#ifndef BIFMAP_GNUPLOT_PLOT_H
#define BIFMAP_GNUPLOT_PLOT_H

#include "output/gnuplot/axis.h"
#include "output/gnuplot/drawn.h"

enum { MAX_KEY_ROWS = 16 };

/* A figure's panels, and the size that it has unless the user sets another. */
typedef struct page_shape {
    double width, panel_height;
    size_t rows, columns;
    bool separate; /* each panel has its own x axis; otherwise those of a column share one */
    bool square;   /* the panels are, at any size */
} page_shape;

/* What lies round each panel, and the key above them all. */
typedef struct page_needs {
    double left, right, below;
    double key_rows[MAX_KEY_ROWS]; /* their widths */
    size_t key_row_count;
} page_needs;

/* The script of one figure. */
typedef struct plot {
    const figure_settings *settings;
    folder *destination;
    notes *warnings;
    failure *why;
    bool failed;
    drawn_figure current;
    text data, commands;
    size_t blocks; /* in the data */
    page_shape shape;
    page_needs needs;
    double width, height, scale;
    bool in_space;   /* it has three axes */
    size_t elements; /* of the present plot command */
} plot;

/* In greyscale, each colour '#rrggbb' in these becomes the grey that is as light. */
void plot_command(plot *p, const char *format, ...) PRINTF_LIKE(2);
/* Adds to the present `plot` command, or begins one; the next plot_command ends it. */
void plot_element(plot *p, const char *format, ...) PRINTF_LIKE(2);
/* Writes a file that the script reads, and frees its content. */
void plot_file(plot *p, const char *name, text *content);
/* Saves the script, and frees it. */
void plot_end(plot *p);

/* Runs the scripts, in several gnuplot processes at once. `threads` is as for parallel_run. False,
 * with a warning, if there are no figures. */
bool plot_run(const plot *p, const drawn_list *scripts, size_t threads);

#endif
