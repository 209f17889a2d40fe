/* Drawing a run's figures with gnuplot. */
#ifndef BIFMAP_GNUPLOT_FIGURES_H
#define BIFMAP_GNUPLOT_FIGURES_H

#include "output/gnuplot/drawn.h"

/* Writes a script for each figure, and runs them. `drawn` starts zeroed, and gets those that have a
 * PNG in the folder's staging place. A gnuplot that is missing or fails only gives a warning. */
bool draw_figures(publication *all, folder *f, notes *warnings, drawn_list *drawn, failure *why);

#endif
