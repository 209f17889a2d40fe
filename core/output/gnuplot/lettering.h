/* Text for gnuplot: its markup, the user's own words, and the room that they take. */
#ifndef BIFMAP_GNUPLOT_LETTERING_H
#define BIFMAP_GNUPLOT_LETTERING_H

#include "output/typeset.h"

/* In points, on a page at its full scale. */
enum { LABEL_POINTS = 10, SMALL_POINTS = 9 };

/* In gnuplot's markup, which holds no quotes. */
typeset typeset_words(const char *words);

/* In inches, of its widest line. It is that in DejaVu Sans, and most other fonts are narrower. */
double typeset_width(const typeset *words, double points);
size_t typeset_lines(const typeset *words);
/* Turns spaces into line breaks where a label would be longer than so many inches. */
void typeset_wrap(typeset *words, double room);

/* As a string of a gnuplot command, with the option that keeps plain text from being markup. */
typedef struct quoted {
    char text[5 * sizeof(typeset)];
} quoted;
quoted typeset_quote(const typeset *words);

#endif
