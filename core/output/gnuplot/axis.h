/* An axis of a figure: its label, its range with the user's settings applied, and its ticks. */
#ifndef BIFMAP_GNUPLOT_AXIS_H
#define BIFMAP_GNUPLOT_AXIS_H

#include "base/vector.h"
#include "output/gnuplot/lettering.h"
#include "run/figure.h"
#include "run/figure_settings.h"

#define EMPTY_INTERVAL ((interval){INFINITY, -INFINITY})

/* What some values span, for a linear axis or a logarithmic one. */
typedef struct extent {
    interval all;
    double least_positive;
} extent;

#define EMPTY_EXTENT ((extent){EMPTY_INTERVAL, INFINITY})
void extent_include(extent *spanned, double value);

typedef struct axis {
    typeset label;
    interval range;
    bool log;
    bool whole;       /* it counts something */
    const char *lost; /* NULL, or its name if it was to be logarithmic and has values up to zero */
} axis;

/* `described` is bound. `values` are those of its layers, and `start` is its variable's, or NaN. */
axis axis_fit(const figure_settings *settings, figure_axis described, extent values, double start);
/* The number of a grid's node that is nearest to a value, or NOT_FOUND beyond its ends. */
size_t grid_node(figure_grid grid, double value);

/* The part of the way along at which a value lies, and the reverse. */
double axis_part(const axis *along, double value);
double axis_value(const axis *along, double part);

enum { MAX_TICKS = 24 };

typedef struct ticks {
    size_t count;
    struct tick {
        double value, width; /* of its label, in inches */
        char label[64];
    } items[MAX_TICKS];
    double widest;
} ticks;

/* Round values whose labels have room on an axis of so many inches. */
ticks axis_ticks(const axis *along, double length, bool horizontal);

#endif
