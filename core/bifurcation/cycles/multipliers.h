/* The multipliers of a cycle, their distance from the unit circle, and their identity along a
 * curve. */
#ifndef BIFMAP_CYCLES_MULTIPLIERS_H
#define BIFMAP_CYCLES_MULTIPLIERS_H

#include "bifurcation/cycles/shooting.h"

/* Only doubles, so that an array of them can be a curve's extras. */
typedef struct multiplier {
    double re, im; /* infinite beyond the range of a double */
    double excess; /* re - 1, accurate even where the map is close to the identity */
    /* (|L|^2 - 1)/2 up to |L| = 2, and logarithmic beyond: negative inside the circle. */
    double level;
    double noise;            /* of the level, from the eigenvalue computation alone */
    double mark_re, mark_im; /* L - 1, drawn in beyond |L| = 2 so that it is always finite */
} multiplier;

/* An error e splits a double multiplier by its square root; finite differences have e = 1e-9. */
#define SPLIT_DOUBLE 3e-5

enum { MULTIPLIER_DOUBLES = sizeof(multiplier) / sizeof(double) };

multiplier multiplier_from_excess(double excess, double im, double error);
/* Whether the imaginary part is more than rounding can make of a double real multiplier. */
bool multiplier_is_complex(const multiplier *one, size_t count, const multiplier *all);
/* |L - 1| if `sign` is 1, and |L + 1| if it is -1; never infinite. */
double multiplier_gap(const multiplier *one, int sign);
/* The position of the one with the least gap. */
size_t multipliers_nearest(size_t count, const multiplier *all, int sign);

/* The sign of det(A - sign I) times its two smallest factors: it cannot overflow, and is smooth
 * both where one multiplier crosses and where two collide. */
double multipliers_parity(size_t count, const multiplier *all, int sign, double *noise);

typedef struct spectrum spectrum;

/* `members` is NULL, or marks the variables of one diagonal block, whose multipliers are wanted. */
spectrum *spectrum_create(arena *memory, const cycle_spec *spec, const bool *members);
size_t spectrum_size(const spectrum *s);
bool spectrum_compute(spectrum *s, linear_part linear, const double *scale, multiplier *out);

/* All the multipliers at u, for a caller that wants them once. NULL without a derivative, or if
 * `memory` fails. */
multiplier *multipliers_of_cycle(arena *memory, const cycle_spec *spec, const double *u,
                                 const double *scale);

/* Reorders `all` so that each is in the place of the one of `expected` that it continues. */
void multipliers_match(size_t count, const multiplier *expected, multiplier *all);
/* Writes re and im of each, the largest first. `all` is left in that order. */
void multipliers_write(size_t count, multiplier *all, double *pairs);

typedef enum stability {
    STABILITY_SINK,
    STABILITY_SADDLE,
    STABILITY_SOURCE,
    STABILITY_NON_HYPERBOLIC,
    STABILITY_SINGULAR
} stability;

stability stability_of(size_t count, const multiplier *all);
/* Of a hyperbolic cycle with so many of its n multipliers outside the unit circle. */
static inline stability stability_by_count(size_t outside, size_t n) {
    return outside == 0 ? STABILITY_SINK : outside < n ? STABILITY_SADDLE : STABILITY_SOURCE;
}
const char *stability_name(stability kind);

#endif
