/* A panel with its layers read and its axes fitted to them, and the ways to draw those layers. */
#ifndef BIFMAP_GNUPLOT_PANEL_H
#define BIFMAP_GNUPLOT_PANEL_H

#include "output/gnuplot/plot.h"

typedef struct fitted_panel {
    bound_panel bound;
    axis axes[PANEL_AXES];
    trace *traces; /* from the bottom up */
    size_t count;
    size_t points[LAYER_KINDS]; /* in the layers of each kind */
    const unsigned char *cells; /* a byte for each, if the lowest layer has cells; or NULL */
    bool used[UINT8_MAX + 1];   /* whether some cell has that byte */
    double width, height;       /* in inches, once it is laid out */
} fitted_panel;

static inline bool has_axis(const fitted_panel *in, size_t which) {
    return in->bound.axes[which].kind != AXIS_NONE;
}

/* fit.c */
void panel_fit(plot *p, layer_reader *reader, const bound_panel *bound, fitted_panel *made);
/* The end of the orbit, or other run of points with one x, that begins at this point. */
size_t orbit_end(const trace *t, size_t first);

/* looks.c: what a layer's style becomes in gnuplot, in colour and in greyscale. */
typedef struct look {
    rgb colour;
    char style[80];  /* what follows `with` */
    char sample[96]; /* likewise, for the key */
    char along[64];  /* of symbols along a line; empty for none */
    size_t rank;     /* of its colour among those that greyscale tells apart */
    bool joined;     /* it has lines */
} look;

look look_of(const plot *p, const fitted_panel *in, const trace *t);
/* A cloud under lines is grey, since they have the colours. */
bool is_backdrop(const fitted_panel *in, const layer *one);

/* cells.c: the bytes at the ends of a bar. 0 stands for no value. */
enum { FIRST_SHADE = 1, LAST_SHADE = 255 };
/* Sets `cells` and `used`, once the axes are fitted. */
void cells_shade(fitted_panel *in, arena *memory);
/* The colour of the cells with this byte, if they are an area or have no value. */
rgb cells_colour(const plot *p, const fitted_panel *in, size_t byte);
void set_bar_palette(plot *p, const fitted_panel *in);
/* Begins the panel's plot command. */
void cells_draw(plot *p, const fitted_panel *in);

/* raster.c: lays all the clouds of a panel under it as one picture of their density, so that a
 * vector file does not hold a million dots. False, having done nothing, if dots are better. */
bool raster_draw(plot *p, const fitted_panel *in);
size_t nodes_in_sight(const fitted_panel *in, figure_grid grid);

/* strokes.c: adds lines, points or dots to the plot command. The script holds those that show. */
void strokes_draw(plot *p, const fitted_panel *in, const trace *t);
/* marks.c: the bands, and the marks with labels that keep clear of the other layers. */
void marks_draw(plot *p, const fitted_panel *in);

#endif
