/* The one-dimensional manifolds of all saddles of one period inside the bounds. */
#ifndef BIFMAP_MANIFOLDS_MANIFOLDS_H
#define BIFMAP_MANIFOLDS_MANIFOLDS_H

#include "bifurcation/cycles/search.h"
#include "invariant/manifolds/polyline.h"

/* In widths of the bounds. A tangle of this length fills a picture, and can still be read. */
#define DEFAULT_MANIFOLD_LENGTH 20.0

typedef struct manifolds_request {
    size_t period;
    double length; /* of each manifold */
} manifolds_request;

typedef struct manifold {
    const found_cycle *saddle;
    manifold_kind kind;
    double multiplier;
    growth_end end;
    polyline line;
} manifold;

/* Starts zeroed. */
typedef struct manifold_list {
    cycle_list cycles; /* all of that period, saddles or not */
    LIST(manifold) manifolds;
    polyline critical, critical_image;
} manifold_list;

/* The problem's bounds are finite, but for those of angles. */
bool manifolds_grow(const problem *posed, manifolds_request request, watcher watch, notes *warnings,
                    manifold_list *found, failure *why);
void manifolds_free(manifold_list *found);

/* As in summary.json. */
const char *growth_end_name(growth_end end);

#endif
