/* From the start of a large model to a point of a branch. */
#ifndef BIFMAP_SPARSE_SEEDS_H
#define BIFMAP_SPARSE_SEEDS_H

#include "bifurcation/branches/sparse/monodromy.h"
#include "bifurcation/branches/start.h"

/* As start_find, by Newton's method from the start or else from where its orbit has come to. It
 * sets the model's groups and units to suit what it finds. */
bool large_start(const study *s, large_model *model, arena *memory, start_seeds *found,
                 failure *why);

#endif
