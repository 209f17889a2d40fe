/* Models that are compiled on first use and kept. */
#ifndef BIFMAP_LOADING_CACHE_H
#define BIFMAP_LOADING_CACHE_H

#include "model/equations/equations.h"
#include "model/loading/model.h"

/* The cache is $BIFMAP_CACHE, or bifmap/ in $XDG_CACHE_HOME or ~/.cache. If it cannot be written,
 * the model is compiled in a temporary folder each time. An entry serves while the source, the
 * files that it includes and the compiler are the same; with no compiler, that of any will do. */
model *model_from_equations(const equations *typed, failure *why);
model *model_from_c(const char *path, failure *why);

#endif
