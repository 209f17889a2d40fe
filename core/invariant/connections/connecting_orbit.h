/* A connecting orbit of a planar map, cut off where it is very near its saddles. */
#ifndef BIFMAP_CONNECTIONS_CONNECTING_ORBIT_H
#define BIFMAP_CONNECTIONS_CONNECTING_ORBIT_H

#include "invariant/connections/ends.h"

/* An end is put this near to its saddle. There the manifold is straight to rounding. */
#define NEAR_SADDLE 1e-8
/* It takes as many steps to come that near at a multiplier of 1.025 or 0.975, at both ends. */
enum { LONGEST_CONNECTION = 1500 };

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
