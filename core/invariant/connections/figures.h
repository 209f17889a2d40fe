/* The tangencies on the diagram, and the figures `connections` and `tangency-N`. */
#ifndef BIFMAP_CONNECTIONS_FIGURES_H
#define BIFMAP_CONNECTIONS_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

void draw_connections(const run *r, publication *out);

#endif
