/* Where a planar map folds: the critical curve det A = 0 inside the bounds, and its image. */
#ifndef BIFMAP_MANIFOLDS_CRITICAL_H
#define BIFMAP_MANIFOLDS_CRITICAL_H

#include "invariant/manifolds/polyline.h"

/* Both stay empty if the determinant keeps its sign. False if memory runs out. */
bool critical_trace(const scaled_map *f, watcher watch, polyline *curve, polyline *image);

#endif
