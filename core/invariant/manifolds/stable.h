/* A one-dimensional stable manifold. The curves through the saddle's points grow first, each into
 * the next. In the plane, the other preimages of each curve are then looked for: they are the
 * pieces that come back from far outside the bounds, or that a folding map keeps apart. */
#ifndef BIFMAP_MANIFOLDS_STABLE_H
#define BIFMAP_MANIFOLDS_STABLE_H

#include "invariant/manifolds/growth.h"

typedef struct stable stable;

/* NULL only if memory runs out. The task's scaled map and saddle must outlast it. */
stable *stable_grow(const growth_task *task, growth_end *end);
void stable_free(stable *w);

/* A state inside the bounds from which errors hide how it goes on, or NULL. */
const double *stable_unresolved(const stable *w);
/* Follows a sample of the vertices to the saddle. Sets `failed` to one that does not arrive, or to
 * NULL. False if memory runs out. */
bool stable_check(stable *w, const double **failed);

bool stable_visit(const stable *w, chord_visitor visit, void *context);
/* The orbit from this part of a chord to beside the saddle, with errors like those of the chords.
 * False if it has more than `most` states. */
bool stable_future(const stable *w, chord_name name, double part, size_t most,
                   orbit_states *future);

#endif
