/* A layer of cells, as an image with a byte for each. */
#ifndef BIFMAP_GNUPLOT_CELLS_H
#define BIFMAP_GNUPLOT_CELLS_H

#include "output/gnuplot/fit.h"

/* The bytes at the ends of a bar. 0 stands for no value. */
enum { FIRST_SHADE = 1, LAST_SHADE = 255 };

typedef struct cell_image {
    const layer *of;
    const unsigned char *bytes; /* NULL if memory has run out */
    bool used[UINT8_MAX + 1];
} cell_image;

cell_image cells_of(const fitted_panel *in, const trace *t, arena *memory);
/* The colour of the cells with this byte, if they are an area or have no value. */
rgb cells_colour(const plot *p, const cell_image *image, size_t byte);
/* For the panel's bar, with a place for no value if it is that of cells. */
void set_bar_palette(plot *p, bar_palette palette, bool of_cells);
/* Begins the panel's plot command. */
void cells_draw(plot *p, const fitted_panel *in, const cell_image *image);

#endif
