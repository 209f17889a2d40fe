/* The circles' envelopes on the diagram, their outlines in the portrait, and the figures
 * `circle-rotation` and `circles`. */
#ifndef BIFMAP_CIRCLES_FIGURES_H
#define BIFMAP_CIRCLES_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

void draw_circles(const run *r, publication *out);

#endif
