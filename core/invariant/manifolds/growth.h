/* A manifold as it is grown, in a scaled map's units: chords whose ends know their orbits. */
#ifndef BIFMAP_MANIFOLDS_GROWTH_H
#define BIFMAP_MANIFOLDS_GROWTH_H

#include "invariant/manifolds/saddle.h"

/* Within this distance of its saddle a manifold is taken as straight, which is right to 1e-10. */
#define GROWTH_ROOT 1e-5
/* Of one manifold. They bound its memory to some tens of megabytes in the plane. */
enum { MOST_VERTICES = 500000 };

typedef struct growth_task {
    const scaled_map *view;
    const saddle *from;
    double length; /* that is wanted inside the bounds */
    size_t grid;   /* lines a side, on which the far pieces of a stable manifold are looked for */
    watcher watch;
    bool fine; /* a stable manifold takes shorter steps */
} growth_task;

typedef enum growth_end {
    GROWTH_WHOLE,   /* nothing more of it was found */
    GROWTH_LENGTH,  /* it has the length that was wanted */
    GROWTH_LIMIT,   /* the limit on work came first */
    GROWTH_STOPPED, /* by the watcher */
    GROWTH_MEMORY,
    GROWTH_UNRESOLVED /* no more was found, but rounding hides how some of it goes on */
} growth_end;

/* A chord, by the line that it belongs to and the vertex at its far end. */
typedef struct chord_name {
    size_t line, vertex;
} chord_name;

/* Is called for each chord of a manifold, in order along each line. False stops the visit. */
typedef bool (*chord_visitor)(void *context, chord_name name, const double *from, const double *to);

/* Consecutive states of an orbit. Starts zeroed. */
typedef struct orbit_states {
    LIST(double) states;
    size_t phase; /* the saddle's point beside which it begins, or ends */
} orbit_states;

#endif
