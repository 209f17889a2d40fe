/* Tells folds from branch points. Both have the multiplier 1, and so both solve a fold's equations;
 * but only at a fold do the parameters move the equations along the left eigenvector. */
#ifndef BIFMAP_CURVES_FOLD_CHECK_H
#define BIFMAP_CURVES_FOLD_CHECK_H

#include "bifurcation/curves/entrance.h"

typedef enum fold_verdict {
    VERDICT_FOLD,
    VERDICT_BRANCH_POINT,
    VERDICT_SINGULAR /* no fold, but a branch point of several multipliers */
} fold_verdict;

/* Of an entrance that solves a fold's equations. A branch point is given that type, and moved onto
 * its curve. */
fold_verdict fold_check(const plane_study *p, entrance *at, arena *memory);
/* Checks rows all along a fold curve, and warns of a stretch that is none. */
void fold_check_curve(const plane_study *p, const entrance *at, const path *rows, const char *name);

/* A fold curve is singular where it touches a curve of branch points, and its own points there are
 * blurred. One within this part of the scales may be that place. */
#define TOUCH_BLUR 1e-3
/* How far a branch point is from u, as a part of the scales. Infinite if none is found. */
double branch_point_distance(const cycle_spec *spec, const double *u, const double *scale,
                             arena *memory);

/* Moves the entrance onto a curve of branch points, as curve_newton_solve does with `normal`, and
 * exactly into any invariant plane that it then lies in. On failure it is left alone. */
bool branch_point_settle(entrance *at, const double *normal, arena *memory);
/* Whether a curve of branch points leads away from such an entrance. */
bool branch_point_persists(const entrance *at, arena *memory);

#endif
