/* A saddle cycle in a scaled map's units, with the directions in which its one-dimensional
 * manifolds leave each of its points. */
#ifndef BIFMAP_MANIFOLDS_SADDLE_H
#define BIFMAP_MANIFOLDS_SADDLE_H

#include "invariant/manifolds/scaled_map.h"
#include "numerics/solve/eigen.h"
#include "numerics/solve/lu.h"

typedef enum manifold_kind { MANIFOLD_STABLE, MANIFOLD_UNSTABLE, MANIFOLD_KINDS } manifold_kind;

/* "stable" or "unstable". */
const char *manifold_name(manifold_kind kind);

typedef struct saddle {
    size_t period;
    double *states;
    /* The rest is for each kind, and only where that has one dimension. */
    size_t dimension[MANIFOLD_KINDS];
    double multiplier[MANIFOLD_KINDS];
    double *directions[MANIFOLD_KINDS]; /* a unit vector at each point */
    double *stretch[MANIFOLD_KINDS];    /* the map takes each to the next, times this */
    double *jacobians, *product, *partial;
    eigenvalue *values;
    eigen *eigenvalues;
    lu *shifted;
} saddle;

saddle *saddle_create(arena *memory, size_t n, size_t period);

/* `states` are in the model's units. Each direction keeps to the side that it had before. False
 * where the map has no derivative, or the cycle is no saddle. */
bool saddle_place(saddle *s, const scaled_map *f, const double *states);

/* The distance to the nearest of its points. */
double saddle_distance(const saddle *s, const scaled_map *f, const double *y);

#endif
