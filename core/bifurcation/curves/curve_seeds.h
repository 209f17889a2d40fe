/* Takes points that may lie on bifurcation curves, and traces each curve once. */
#ifndef BIFMAP_CURVES_CURVE_SEEDS_H
#define BIFMAP_CURVES_CURVE_SEEDS_H

#include "bifurcation/curves/entrance.h"

/* From the best to the worst. */
typedef enum seed_outcome {
    SEED_TRACED, /* now or earlier */
    SEED_NONE,   /* it leads to a neutral saddle, or out of the ranges or bounds */
    SEED_FAILED
} seed_outcome;

/* Moves the entrance onto a curve, as curve_newton_solve does with `normal`. A fold that
 * proves to be a branch point is taken as that. */
seed_outcome seed_from_guess(const plane_study *p, entrance *at, const double *normal);
/* A special point of a branch in either parameter. Warns if it cannot be followed; but of
 * a branch point that does not persist, only if the point is `listed` in the results. */
void seed_from_point(const plane_study *p, special_point point, bool listed);

#endif
