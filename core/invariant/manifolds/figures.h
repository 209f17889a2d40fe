/* The figure `manifolds`. */
#ifndef BIFMAP_MANIFOLDS_FIGURES_H
#define BIFMAP_MANIFOLDS_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

void draw_manifolds(const run *r, publication *out);
/* Any manifolds, with their cycles, in colours that show on a picture. */
void draw_manifolds_over(const run *r, publication *out, figure_panel *picture);

#endif
