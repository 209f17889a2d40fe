/* The C of a model with large arrays or with forcing. The map is loops, as it was typed.
 * Derivatives come from a tape that bifmap unrolls when it loads the plugin, so no size enters the
 * time to compile. */
#ifndef BIFMAP_EQUATIONS_LOOPED_H
#define BIFMAP_EQUATIONS_LOOPED_H

#include "base/text.h"
#include "model/equations/checked.h"

/* Writes the functions that the descriptor refers to. The map's graph is replaced.
 * `alone` is for PLUGIN_ALONE. */
bool emit_looped(program *map, bool alone, text *out, failure *why);

#endif
