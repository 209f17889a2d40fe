/* Newton's method on the defining system of a bifurcation curve, with both parameters free. */
#ifndef BIFMAP_CURVES_CURVE_NEWTON_H
#define BIFMAP_CURVES_CURVE_NEWTON_H

#include "bifurcation/curves/entrance.h"

typedef struct curve_newton curve_newton;

/* For curves of the entrance's type and period, near it. It lives in `memory`, and needs
 * curve_newton_free before that is released. NULL where defining_function_create gives that. */
curve_newton *curve_newton_create(arena *memory, const entrance *at);
void curve_newton_free(curve_newton *c);

/* As defining_function_is_across_plane. */
bool curve_newton_is_across_plane(const curve_newton *c);

/* Moves u onto a curve: within the hyperplane through u that has this normal, or by the shortest
 * steps if that is NULL. On failure u is left anywhere. */
bool curve_newton_solve(curve_newton *c, const double *normal, double *u);
/* The tangent at u, whose largest entry is that entry's scale. */
bool curve_newton_tangent(curve_newton *c, const double *u, double *tangent);
/* The angle of the critical pair at u. NaN if the pair is real, as at a neutral saddle. */
double curve_newton_angle(curve_newton *c, const double *u);

#endif
