/* The multipliers at one outermost part of a large spectrum, by shift-and-invert. The shift has to
 * lie just outside them: from afar a cluster cannot be resolved, and from within its edge is not
 * seen. */
#ifndef BIFMAP_SPARSE_SHIFT_INVERT_H
#define BIFMAP_SPARSE_SHIFT_INVERT_H

#include "bifurcation/branches/sparse/monodromy.h"

/* Distinct multipliers on or above the real axis, the largest first. */
typedef struct multiplier_set {
    ritz_value *items; /* the residual is an error bound */
    size_t count, room;
    double blur; /* how far apart two copies may be, beyond their errors */
} multiplier_set;

/* Adds the multiplier or its conjugate, unless it is there already. Returns whether it was new. */
bool multiplier_set_add(multiplier_set *set, ritz_value found);

typedef struct shift_invert shift_invert;

/* For `wanted` distinct multipliers of this monodromy. */
shift_invert *shift_invert_create(arena *memory, monodromy *l, size_t wanted);

/* Arnoldi's method on M itself, from a start that depends on the trial. Sets *values, the largest
 * first, and returns their number: 0 if it failed. */
size_t shift_invert_outline(shift_invert *c, size_t restarts, uint64_t trial,
                            const ritz_value **values);
/* The same from one pass with this real shift, which magnifies what lies near it. The values are
 * those of M, the nearest first. */
size_t shift_invert_scout(shift_invert *c, double shift, const ritz_value **values);
/* Adds the leading multipliers, if that alone finds them. It does where few are large. */
bool shift_invert_plain(shift_invert *c, multiplier_set *found);

/* A place to look, and how far off it may be. */
typedef struct bearing {
    double complex near;
    double margin;
} bearing;

typedef struct spectral_cluster {
    double complex top;
    double spread; /* of the multipliers that were found there */
    bool whole;    /* they are as many as were wanted */
    double complex shift;
    double radius; /* within which of the shift all are known */
    bearing next;  /* otherwise, where the next one seems to be */
} spectral_cluster;

/* Adds what it finds. False if nothing converged. */
bool shift_invert_cluster(shift_invert *c, bearing from, multiplier_set *found,
                          spectral_cluster *reached);

#endif
