/* Follows a connecting orbit in one parameter, or a tangent one in two. It goes in segments, since
 * the orbit needs more or fewer states as its saddles change. */
#ifndef BIFMAP_CONNECTIONS_FOLLOW_H
#define BIFMAP_CONNECTIONS_FOLLOW_H

#include "bifurcation/diagram/request.h"
#include "invariant/connections/connection.h"
#include "invariant/connections/projection.h"

/* An orbit at a landing or a tangency, by which its curve is known when it is met again. */
typedef struct known_orbit {
    connecting_orbit orbit;
    excursion reach;
    size_t curve;
    bool tangent;
    double error; /* of the parameter, if it is tangent */
    double multipliers[2 * ORBIT_ENDS];
} known_orbit;

typedef struct orbit_follower {
    const study *s;
    scaled_map *view;
    varied along;
    const double *landings; /* of the last parameter */
    size_t landing_count;
    LIST(known_orbit) seen;
    size_t curves;   /* that have been followed to their ends */
    bool unresolved; /* the angle between two manifolds was lost in rounding, or jumped */
    arena *memory;   /* of the sightings */
} orbit_follower;

typedef enum follow_outcome { FOLLOWED, FOLLOWED_BEFORE, NOT_FOLLOWED } follow_outcome;

/* Whether a curve that has been followed passes through this orbit. */
bool follower_knows(const orbit_follower *w, const connecting_orbit *orbit, size_t landmark,
                    double within);

/* `start` need only be near an orbit. Without a heading it is entered at its last parameter, and
 * with `sliding` at its place along the manifolds. With one parameter `rows` gets the layout of a
 * connection, and with two that of a bifurcation curve. It is left empty unless FOLLOWED. */
follow_outcome follow_orbit(orbit_follower *w, const connecting_orbit *start, bool sliding,
                            path *rows);

#endif
