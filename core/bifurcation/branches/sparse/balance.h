/* A change of units that brings a Jacobian nearer to symmetry. With a drift, as in a river, the
 * eigenvectors fall off exponentially along the patches, and without it no multiplier of a long
 * chain would have a correct digit. */
#ifndef BIFMAP_SPARSE_BALANCE_H
#define BIFMAP_SPARSE_BALANCE_H

#include "bifurcation/branches/sparse/monodromy.h"

/* Multipliers that magnify rounding by more than this call for other units. */
#define SENSITIVE 1e4

typedef struct balance balance;

balance *balance_create(arena *memory, const large_model *model);
/* Chooses the units for these Jacobians. */
void balance_choose(balance *b, const monodromy *plain);
/* Where a flow goes one way, no pair of couplings shows it. This takes the lap in the present
 * units, and returns how much its multipliers beside `shift` magnify rounding. If that is much, it
 * changes the units so that their right and left vectors become alike. */
double balance_adapt(balance *b, monodromy *balanced, double complex shift);
/* Copies the Jacobians into those units. */
void balance_apply(const balance *b, const monodromy *plain, monodromy *balanced);
/* The log of each variable's unit; the largest is 0. */
const double *balance_logs(const balance *b);

#endif
