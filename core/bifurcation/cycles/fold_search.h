/* Newton's method on a cycle with the parameter among the unknowns. It finds a branch however
 * narrow the part of the range is that the branch lives in. */
#ifndef BIFMAP_CYCLES_FOLD_SEARCH_H
#define BIFMAP_CYCLES_FOLD_SEARCH_H

#include "bifurcation/cycles/shooting.h"

typedef struct fold_search fold_search;

/* `spec` has one active parameter, and `scale` an entry for each unknown. It lives in `memory`, and
 * needs fold_search_free before that is released. */
fold_search *fold_search_create(arena *memory, cycle_spec spec, const double *scale);
void fold_search_free(fold_search *f);

typedef enum fold_aim {
    AIM_NEAREST, /* at the nearest point of any branch */
    AIM_FOLD     /* at a fold, which every loop has, and which a plain branch beside it lacks */
} fold_aim;

/* Moves u onto a branch, and a little way off the fold if it ends on one. The `pinned` variables
 * stay where they are. On failure u is left anywhere. */
bool fold_search_solve(fold_search *f, fold_aim aim, const bool *pinned, double *u);

#endif
