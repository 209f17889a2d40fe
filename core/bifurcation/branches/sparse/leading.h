/* The distinct multipliers of largest modulus along a branch of a large model.
 *
 * A short run of Arnoldi's method outlines the spectrum. Each outermost part of it is then resolved
 * by a shift of its own, and followed from point to point. */
#ifndef BIFMAP_SPARSE_LEADING_H
#define BIFMAP_SPARSE_LEADING_H

#include "bifurcation/branches/sparse/balance.h"
#include "bifurcation/branches/sparse/shift_invert.h"

typedef struct leading leading;

leading *leading_create(arena *memory, const large_model *model, size_t period, size_t wanted);
void leading_free(leading *w);

/* At these Jacobians, which belong to this value of the parameter. NULL if none was found. The set
 * lasts until the next call, and may have fewer than were wanted. `blur` is as in that set. */
const multiplier_set *leading_find(leading *w, const monodromy *plain, double parameter,
                                   double blur);
/* Whether they were once in too many places near the unit circle for all to be followed. */
bool leading_was_crowded(const leading *w);

/* The Jacobians in the units that suit eigenvalues, and the logs of those units. */
monodromy *leading_balanced(leading *w, const monodromy *plain, const double **logs);
/* By another start and without a shift: a modulus that some multiplier surely exceeds. It is 0
 * once the multipliers at `top` have been so sensitive that a small residual shows nothing. */
double leading_lower_bound(leading *w, const monodromy *plain, double complex top, uint64_t trial);

#endif
