/* A model that is written inside its run file, and need not repeat that file's parameters. */
#ifndef BIFMAP_RUN_MODEL_IN_PLACE_H
#define BIFMAP_RUN_MODEL_IN_PLACE_H

#include "run/document/document.h"

/* The mapping `model`, with the pairs of `parameters` (may be NULL) that it lacks. If it lists
 * parameters of its own, it gains only names that its equations mention, so that a misspelt one is
 * still refused. NULL on failure. */
const entry *model_with_parameters(const entry *model, const entry *parameters, arena *memory,
                                   failure *why);

#endif
