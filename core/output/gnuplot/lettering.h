/* Text in figures: names set as in a paper, the user's own words, and the room that they take. */
#ifndef BIFMAP_GNUPLOT_LETTERING_H
#define BIFMAP_GNUPLOT_LETTERING_H

#include "base/limits.h"
#include "base/text.h"

/* In points, on a page at its full scale. */
enum { LABEL_POINTS = 10, SMALL_POINTS = 9 };

/* Text in gnuplot's markup, which holds no quotes; or if it is `plain`, any text of the user's. */
typedef struct typeset {
    char text[3 * MAX_NAME_BYTES + 200];
    bool plain;
} typeset;

/* With Greek letters, italics and subscripts. */
typeset typeset_name(const char *name);
/* From the words of a figure, as run/figure.h describes them. */
typeset typeset_words(const char *words);
typeset typeset_format(const char *format, ...) PRINTF_LIKE(1);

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
