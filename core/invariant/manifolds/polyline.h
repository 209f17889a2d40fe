/* Chords, cut to the bounds and joined into pieces to draw. */
#ifndef BIFMAP_MANIFOLDS_POLYLINE_H
#define BIFMAP_MANIFOLDS_POLYLINE_H

#include "invariant/manifolds/growth.h"

/* Starts zeroed. */
typedef struct polyline {
    LIST(double) states; /* in the model's units */
    LIST(size_t) pieces; /* for each state, counted from 1 */
    double length;       /* in scaled units */
} polyline;

void polyline_free(polyline *line);

/* Writes to a polyline. A chord that begins where the last ended goes on with its piece. */
typedef struct pen pen;

pen *pen_create(arena *memory, const scaled_map *f, polyline *line);
/* A chord_visitor whose context is the pen. False if memory runs out. */
bool pen_draw(void *self, chord_name name, const double *from, const double *to);

#endif
