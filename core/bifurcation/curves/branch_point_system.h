/* Moore's system for a curve of branch points, whatever keeps the branches crossing: a symmetry, an
 * invariant subspace or feedback.
 *
 * The cycle's equations G lose rank there, so they are unfolded to G + b psi = 0, with psi outside
 * their range. Those solutions have three dimensions, and a branch point is a saddle of b on them
 * at which b is 0. Newton's method for the saddle is regular at a transcritical point and at a
 * pitchfork alike. The residual is G and the length of b's gradient, so the method converges only
 * where two branches do cross. A step costs a solve for each state. */
#ifndef BIFMAP_CURVES_BRANCH_POINT_SYSTEM_H
#define BIFMAP_CURVES_BRANCH_POINT_SYSTEM_H

#include "bifurcation/diagram/cycle_curve.h"

/* For the curve near u. `borders` may be NULL. The caller checks `memory`. */
defining_system branch_point_system(arena *memory, const cycle_spec *spec, shooting *equations,
                                    const fence *borders, const double *u, const double *scale);

/* At a cycle u with the multiplier 1, a parameter moves the equations along the left eigenvector by
 * some amount, which at a branch point is zero for both. This returns how far the states would have
 * to move to cancel that amount, as a part of their scales. NaN without a derivative. */
double parameter_push(arena *memory, const cycle_spec *spec, const double *u, const double *scale);
/* Whether the equations, along the left eigenvector at u, hold at v to within their rounding. */
bool holds_along_eigenvector(arena *memory, const cycle_spec *spec, const double *u,
                             const double *v, const double *scale);

#endif
