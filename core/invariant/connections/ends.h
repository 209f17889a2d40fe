/* The two saddles of a connection in a planar map, which move with the parameters. */
#ifndef BIFMAP_CONNECTIONS_ENDS_H
#define BIFMAP_CONNECTIONS_ENDS_H

#include "bifurcation/cycles/cycle_newton.h"
#include "invariant/manifolds/saddle.h"

typedef enum orbit_end { SOURCE, TARGET, ORBIT_ENDS } orbit_end;

/* A cycle on a branch of the diagram, in the model's units. */
typedef struct branch_cycle {
    size_t branch, period;
    const double *states;
} branch_cycle;

typedef struct moving_saddle {
    branch_cycle at; /* where it was last put */
    saddle *shape;
    cycle_newton *solver;
    double *anchor, *states;
} moving_saddle;

/* False if memory runs out. It reads the scaled map's parameters whenever it is put. */
bool moving_saddle_init(moving_saddle *m, arena *memory, const scaled_map *f, branch_cycle guess);
void moving_saddle_free(moving_saddle *m);
/* Solves for the cycle from its anchor. False if it is not found, or is no saddle. */
bool moving_saddle_put(moving_saddle *m, const scaled_map *f);
/* Makes the place where it was last put its anchor. */
void moving_saddle_anchor(moving_saddle *m);

/* The manifold by which an orbit leaves its source, or reaches its target. */
static inline manifold_kind end_manifold(orbit_end end) {
    return end == SOURCE ? MANIFOLD_UNSTABLE : MANIFOLD_STABLE;
}

static inline double planar_cross(const double *a, const double *b) {
    return a[0] * b[1] - a[1] * b[0];
}

/* y less a point of the saddle. */
void saddle_offset(const saddle *s, const scaled_map *f, size_t phase, const double *y,
                   double *offset);

#endif
