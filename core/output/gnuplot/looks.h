/* What a layer's style becomes in gnuplot, in colour and in greyscale. */
#ifndef BIFMAP_GNUPLOT_LOOKS_H
#define BIFMAP_GNUPLOT_LOOKS_H

#include "output/gnuplot/fit.h"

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

#endif
