/* From a near-return of an orbit onto a branch of cycles, and along that to a fold. It is tried
 * many thousands of times and mostly fails, so it is far lighter than the tracer. */
#ifndef BIFMAP_WINDOWS_FOLD_REFINEMENT_H
#define BIFMAP_WINDOWS_FOLD_REFINEMENT_H

#include "bifurcation/diagram/request.h"

/* A place at which a window is likely. */
typedef struct window_seed {
    size_t period;
    double *u;     /* the states, then the parameter */
    double *scale; /* of each variable */
    /* NULL for a cycle on which an orbit has settled. At a fold, the branch's tangent, with 1 for
     * the unknown `pin`; `bend` is the parameter's second derivative by that unknown. */
    double *tangent;
    size_t pin;
    double bend;
} window_seed;

/* One serves one thread. */
typedef struct fold_refiner fold_refiner;
fold_refiner *fold_refiner_create(arena *memory, const study *s);

/* Moves `at` to a fold within `reach` of its parameter, and fills its tangent, pin and bend. */
bool refine_to_fold(fold_refiner *w, double reach, window_seed *at);

#endif
