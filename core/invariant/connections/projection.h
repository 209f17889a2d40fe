/* The equations of a connecting orbit: each state maps to the next, the first lies on its saddle's
 * unstable direction, and the last on its saddle's stable one. With two parameters there is one
 * more: the manifolds are tangent. The unknowns are the states, then the parameters. */
#ifndef BIFMAP_CONNECTIONS_PROJECTION_H
#define BIFMAP_CONNECTIONS_PROJECTION_H

#include "invariant/connections/connecting_orbit.h"
#include "numerics/solve/chain.h"

typedef struct varied {
    size_t count;
    parameter_range ranges[2];
} varied;

typedef struct projection projection;

/* For orbits with the count and the phases of this one. It moves the scaled map's parameters and
 * both saddles to wherever it is evaluated. */
projection *projection_create(arena *memory, scaled_map *f, const varied *along,
                              moving_saddle *ends, const connecting_orbit *start);

/* These are false outside the domain, or where a saddle is lost. */
bool projection_move(projection *p, const double *u);
bool projection_residual(projection *p, const double *u, double *g);
bool projection_factor(projection *p, const double *u, const double *scale, const double *row,
                       double *rounding);
chain *projection_factors(const projection *p);

/* The sine of the angle between the manifolds, at the state where the start had it least. */
bool projection_sine(projection *p, const double *u, double *sine, double *noise);
/* After that: the state, and the unstable manifold's direction there. */
size_t projection_core(const projection *p, double *direction);
/* After projection_move: how far an end is from its saddle. */
double projection_gap(const projection *p, const double *u, orbit_end end);

#endif
