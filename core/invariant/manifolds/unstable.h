/* A one-dimensional unstable manifold, as the successive images of a short chord beside its saddle.
 * Every vertex is an exact image of a point of that chord, so errors do not add up. */
#ifndef BIFMAP_MANIFOLDS_UNSTABLE_H
#define BIFMAP_MANIFOLDS_UNSTABLE_H

#include "invariant/manifolds/growth.h"

typedef struct unstable unstable;

/* NULL only if memory runs out. The task's scaled map and saddle must outlast it. */
unstable *unstable_grow(const growth_task *task, growth_end *end);
void unstable_free(unstable *w);

bool unstable_visit(const unstable *w, chord_visitor visit, void *context);
/* The orbit from beside the saddle to this part of a chord, as far as the chord's image of it. */
bool unstable_past(const unstable *w, chord_name name, double part, orbit_states *past);

#endif
