/* A connecting orbit of a planar map, cut off where it is very near its two saddles, which move
 * with the parameters. */
#ifndef BIFMAP_CONNECTIONS_CONNECTING_ORBIT_H
#define BIFMAP_CONNECTIONS_CONNECTING_ORBIT_H

#include "bifurcation/cycles/cycle_newton.h"
#include "invariant/manifolds/saddle.h"

/* An end is put this near to its saddle. There the manifold is straight to rounding. */
#define NEAR_SADDLE 1e-8
/* It takes as many steps to come that near at a multiplier of 1.025 or 0.975, at both ends. */
enum { LONGEST_CONNECTION = 1500 };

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

typedef struct connecting_orbit {
    branch_cycle ends[ORBIT_ENDS];
    size_t phases[ORBIT_ENDS]; /* the point of each saddle that its end lies beside */
    size_t count;
    const double *states;  /* in scaled units */
    const double *heading; /* NULL, or how each state moves along the curve that is followed */
    double values[2];      /* of the parameters that vary */
    double rates[2];       /* and their part of the heading */
} connecting_orbit;

/* A copy that lives in `memory`. */
connecting_orbit connecting_orbit_copy(const connecting_orbit *p, arena *memory);

/* A copy with states added or taken off at each end, so that both are just within NEAR_SADDLE of
 * these saddles. Its count is 0 if it would be longer than LONGEST_CONNECTION. */
connecting_orbit connecting_orbit_fit(const connecting_orbit *p, const scaled_map *f,
                                      const saddle *const *saddles, arena *memory);

typedef struct excursion {
    size_t steps;    /* states that are not beside either saddle */
    size_t farthest; /* the state that is farthest from both */
} excursion;
excursion connecting_orbit_excursion(const connecting_orbit *p, const scaled_map *f,
                                     const saddle *const *saddles);

/* Whether two are one orbit but for a shift in time. `landmark` is a state of the first that is
 * well away from its saddles. */
bool connecting_orbits_match(const scaled_map *f, const connecting_orbit *a, size_t landmark,
                             const connecting_orbit *b, double within);

#endif
