/* The C of a model with large arrays or with forcing. The map is loops, as it was typed.
 * Derivatives come from a tape that the plugin unrolls when it is loaded, so no size enters the
 * time to compile. */
#ifndef BIFMAP_EQUATIONS_LOOPED_H
#define BIFMAP_EQUATIONS_LOOPED_H

#include "base/text.h"
#include "model/equations/checked.h"

/* Writes the functions and the names that the descriptor refers to. The map's graph is replaced. */
bool emit_looped(program *map, text *out, failure *why);

#endif
