/* The equations of a large model's cycle, F(x_j) - x_(j+1) = 0, with one row under them. The
 * unknowns are the k states, and then the continued parameter. */
#ifndef BIFMAP_SPARSE_EQUATIONS_H
#define BIFMAP_SPARSE_EQUATIONS_H

#include "bifurcation/branches/sparse/monodromy.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "numerics/solve/newton.h"

typedef struct large_equations large_equations;

large_equations *large_equations_create(arena *memory, const study *s, const large_model *model,
                                        size_t period);
void large_equations_free(large_equations *e);

defining_system large_system(large_equations *e);

/* The Jacobians at the last factoring; or found anew at u, and NULL if there are none. */
const monodromy *large_jacobians(const large_equations *e);
const monodromy *large_linearise(large_equations *e, const double *u);

/* Where to write the normal of a hyperplane. */
double *large_normal(const large_equations *e);
/* Newton's method on that hyperplane through u. On failure u is left anywhere. */
bool large_correct(large_equations *e, newton_method method, const double *scale, double reach,
                   double *u);
/* How far rounding may have moved that solution, as a part of the scale; NaN without a derivative.
 */
double large_uncertainty(large_equations *e, const double *u, const double *scale);
/* As `tangent` in bifurcation/branches/algebra.h. */
bool large_tangent(large_equations *e, const double *u, double *way, double *drift);

#endif
