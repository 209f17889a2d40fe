/* The figures of a run. Each is a gnuplot script beside the data, which draws a PNG and a PDF. */
#ifndef BIFMAP_REPORT_FIGURES_FIGURES_H
#define BIFMAP_REPORT_FIGURES_FIGURES_H

#include "report/folder.h"
#include "report/results.h"

typedef struct figure {
    const char *name, *caption;
} figure;

enum { MAX_FIGURES = 16 };

typedef struct figure_list {
    figure items[MAX_FIGURES];
    size_t count;
} figure_list;

/* After the data files. `drawn` gets those that gnuplot drew; if it is missing or fails, that is a
 * warning. */
bool draw_figures(const results *all, folder *f, notes *warnings, figure_list *drawn, failure *why);

#endif
