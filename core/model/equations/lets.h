/* The values at a state of formulas in a model's names, such as its `let` names. */
#ifndef BIFMAP_EQUATIONS_LETS_H
#define BIFMAP_EQUATIONS_LETS_H

#include "model/equations/equations.h"

typedef struct lets lets;

/* The names under `let`, without their indices; NULL if `memory` fails. */
const char *const *lets_names(const equations *typed, arena *memory);

/* Each of `wanted` may use the names of those before it. The result lives in `memory`, and is NULL
 * on failure. */
const lets *lets_read(const equations *typed, formula_span wanted, arena *memory, failure *why);
/* Likewise for the next value of each variable. */
const lets *lets_of_next_values(const equations *typed, arena *memory, failure *why);

size_t lets_count(const lets *all);
/* How many doubles `work` needs. */
size_t lets_room(const lets *all);
/* `time` counts the steps of a forcing, and is 0 without one. */
void lets_evaluate(const lets *all, size_t time, const double *x, const double *p, double *work,
                   double *values);

/* A state and the parameters, a direction for each, and the errors in that of the state. */
typedef struct lets_move {
    const double *x, *p, *dx, *dp, *errors;
} lets_move;

/* The derivatives in that direction, and their errors. `work` has so many times the usual room. */
enum { LETS_SLOPE_ROOMS = 5 };
void lets_slope(const lets *all, size_t time, lets_move move, double *work, double *slopes,
                double *errors);

#endif
