/* The derivatives of one value by every parameter. Each is found in two trials that round
 * differently, and is given only if they agree and the map confirms it. */
#ifndef BIFMAP_SENSITIVITY_GRADIENT_H
#define BIFMAP_SENSITIVITY_GRADIENT_H

#include "bifurcation/sensitivity/motion.h"
#include "model/evaluation/problem.h"

enum { TRIALS = 2 };

typedef enum verdict {
    VERDICT_UNSURE, /* there is no derivative, or too few of its digits are known */
    VERDICT_KNOWN,
    VERDICT_UNFOLDS,  /* the parameter destroys the point, or splits it */
    VERDICT_REFUTED,  /* by the map */
    VERDICT_NO_VALUE, /* of an output that has none */
    VERDICT_CONTINUED
} verdict;

typedef struct derivative {
    verdict kind;
    double value, error; /* NaN unless it is known; a value within its error of 0 is 0 */
    double elasticity;   /* NaN too if what it is of is 0, or too small for the error */
} derivative;

/* `typical` is a size that such a derivative might have, beside which a small one needs no digits.
 */
derivative derivative_of(estimate first, estimate second, double typical);
derivative derivative_lacking(verdict why);
/* For the derivatives by all the cycle's parameters of this value. */
void derivatives_add_elasticities(const moving_cycle *c, estimate of, derivative *all);

/* For a cycle without the multiplier 1. Sets the value of the first `n` variables at its first
 * point and then the mean of each output, and the derivatives of each by every parameter. `sparse`
 * is NULL for dense matrices; its units are changed. False if memory runs out. */
bool cycle_gradients(const problem *posed, large_model *sparse, size_t period, const double *states,
                     size_t n, double *values, derivative *all);

#endif
