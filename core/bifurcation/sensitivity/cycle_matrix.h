/* The matrix K(L) of a cycle's linearised equations, on dense or sparse factors, in variables that
 * are divided by their units. Row j of K(L) v is A_j v_j - v_(j+1), and the last is A_j v_j - L
 * v_0. It is singular where L is a multiplier. L is given as its excess L - 1. */
#ifndef BIFMAP_SENSITIVITY_CYCLE_MATRIX_H
#define BIFMAP_SENSITIVITY_CYCLE_MATRIX_H

#include "bifurcation/branches/sparse/monodromy.h"

typedef struct cycle_matrix cycle_matrix;

/* `sparse` is NULL, or has the same units. The caller checks `memory`, and calls cycle_matrix_free
 * before releasing it. */
cycle_matrix *cycle_matrix_create(arena *memory, const bifmap_plugin *plugin, size_t period,
                                  const double *unit, const large_model *sparse);
void cycle_matrix_free(cycle_matrix *k);

/* False where the map has no derivative. */
bool cycle_matrix_linearise(cycle_matrix *k, const double *states, const double *parameters);
/* out = K v. Returns the largest sum of the sizes of a row's terms. */
double cycle_matrix_apply(const cycle_matrix *k, double complex excess, const double complex *v,
                          double complex *out);
/* The part of w . K v that depends on the Jacobians. Adds the sizes of its terms to *terms. */
double complex cycle_matrix_form(const cycle_matrix *k, const double complex *w,
                                 const double complex *v, double *terms);

/* Factors K beside this multiplier, by a few roundings times `side`, so that it is not singular. */
bool cycle_matrix_factor(cycle_matrix *k, double complex excess, int side);
/* In place. For a real multiplier v must be real. The transpose does not conjugate. */
void cycle_matrix_solve(cycle_matrix *k, double complex *v, bool transposed);

#endif
