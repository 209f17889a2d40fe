/* The diagram of a model that is too large for dense matrices. */
#ifndef BIFMAP_SPARSE_LARGE_H
#define BIFMAP_SPARSE_LARGE_H

<<<<<<< HEAD
#include "bifurcation/branches/sparse/sparse_algebra.h"

/* Loads the sparse library, and reads the pattern. The units are still to be chosen. */
bool large_describe(large_model *m, const study *s, arena *memory, failure *why);
=======
#include "bifurcation/branches/sparse/monodromy.h"
#include "bifurcation/diagram/request.h"
>>>>>>> 8d11fa4 (Give the sensitivities of special points, fixed points and outputs)

/* As `explore`, from the start, watching the request's number of multipliers. The plugin has a
 * sparse Jacobian. */
bool large_explore(const study *s, failure *why);

/* Loads the sparse algebra, and reads the plugin's pattern. The units are left at 0. */
bool large_describe(large_model *m, const bifmap_plugin *plugin, arena *memory, failure *why);

#endif
