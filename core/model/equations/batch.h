/* A small model's `map` and `batch` as C, with the same arithmetic in both. */
#ifndef BIFMAP_EQUATIONS_BATCH_H
#define BIFMAP_EQUATIONS_BATCH_H

#include "base/text.h"
#include "model/equations/checked.h"

/* `next` has a node of `g` for each variable, all below `length`. */
void emit_map_and_batch(text *out, graph *g, const node *next, size_t length,
                        checked_model *checked);

#endif
