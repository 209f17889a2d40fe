/* The values of some of a model's `let` names at a state. */
#ifndef BIFMAP_EQUATIONS_LETS_H
#define BIFMAP_EQUATIONS_LETS_H

#include "model/equations/equations.h"

typedef struct lets lets;

/* The names under `let`, without their indices; NULL if `memory` fails. */
const char *const *lets_names(const equations *typed, arena *memory);

/* The text of each of `wanted` names a `let`, or an element of one. The result lives in `memory`,
 * and is NULL on failure. */
const lets *lets_read(const equations *typed, formula_span wanted, arena *memory, failure *why);

/* How many doubles `work` needs. */
size_t lets_room(const lets *all);
/* `time` counts the steps of a forcing, and is 0 without one. */
void lets_evaluate(const lets *all, size_t time, const double *x, const double *p, double *work,
                   double *values);

#endif
