/* Pictures with a palette, as PNG files for gnuplot to read. */
#ifndef BIFMAP_GNUPLOT_PNG_H
#define BIFMAP_GNUPLOT_PNG_H

#include "base/text.h"

typedef struct png_picture {
    size_t columns, rows;
    const unsigned char *pixels;  /* row by row from the top */
    const unsigned char *palette; /* red, green and blue of each colour */
    size_t colours;
} png_picture;

void png_encode(png_picture picture, text *out);

#endif
