/* The marks and bands of a panel, each with a label where there is room for one. */
#ifndef BIFMAP_GNUPLOT_MARKS_H
#define BIFMAP_GNUPLOT_MARKS_H

#include "output/gnuplot/fit.h"

/* Before the panel's plot command. No label covers another, or a point, and they keep off the other
 * layers if they can. */
void marks_draw(plot *p, const fitted_panel *in);

#endif
