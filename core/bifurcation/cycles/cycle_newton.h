/* Newton's method on one cycle, and what the cycle is like. With an active parameter it stays on a
 * hyperplane. */
#ifndef BIFMAP_CYCLES_CYCLE_NEWTON_H
#define BIFMAP_CYCLES_CYCLE_NEWTON_H

#include "bifurcation/cycles/multipliers.h"
#include "model/evaluation/problem.h"
#include "numerics/solve/newton.h"

typedef struct cycle_newton cycle_newton;

/* The solver lives in `memory`, and needs cycle_newton_free before that is released. `spec` has at
 * most one active parameter. */
cycle_newton *cycle_newton_create(arena *memory, cycle_spec spec);
void cycle_newton_free(cycle_newton *s);
shooting *cycle_newton_equations(const cycle_newton *s);

/* Sets the typical size of each variable, and of the active parameter. Returns one per unknown. */
const double *cycle_newton_set_scale(cycle_newton *s, const double *variables, double parameter);
/* The same from the point u itself, but no less than `least` times the fallback. A variable that
 * has no size there, as an extinct species, gets the fallback if `least` is 0. */
const double *cycle_newton_fit_scale(cycle_newton *s, const double *u, const double *fallback,
                                     double least);
/* Where to write the normal of the hyperplane. */
double *cycle_newton_normal(const cycle_newton *s);

/* Solves from u, on the hyperplane through u. On failure u is left anywhere. */
bool cycle_newton_solve(cycle_newton *s, newton_method method, double reach, double *u);
/* Factors the equations at u, for shooting_factors(). */
bool cycle_newton_linearise(cycle_newton *s, const double *u);
/* With an active parameter: as `tangent` in bifurcation/branches/algebra.h. */
bool cycle_newton_tangent(cycle_newton *s, const double *u, double *way, double *drift);

/* Makes a solution's variables exactly zero where they are zero as far as can be told, and holds
 * the invariant planes that it then lies in. */
void cycle_newton_tidy(cycle_newton *s, double *u);

/* The multipliers at a solution, with the noise that its rounding gives them, or NULL where the map
 * has no derivative. *uncertainty is that of u, as a part of the scale. */
multiplier *cycle_newton_multipliers(cycle_newton *s, const double *u, double *uncertainty);

/* Whether every point of a cycle is inside the bounds, or outside by no more than rounding. */
bool inside_bounds(const problem *posed, size_t period, const double *states, const double *scale);

#endif
