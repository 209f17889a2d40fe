/* A season's Jacobian times vectors, in linear memory: by the model's `step_tangent`, its sparse
 * Jacobian or its series, or else by differences. One workspace serves one thread. */
#ifndef BIFMAP_SIMULATION_TANGENT_H
#define BIFMAP_SIMULATION_TANGENT_H

#include "base/memory.h"
#include "bifmap/plugin.h"

typedef struct tangent_map tangent_map;

tangent_map *tangent_create(arena *memory, const bifmap_plugin *plugin);

/* Each is false where there is no derivative. `parameters` and `scale`, a typical size for each
 * variable, must last until the next call of tangent_move. */
bool tangent_move(tangent_map *work, size_t season, const double *x, const double *parameters,
                  const double *scale);
bool tangent_apply(tangent_map *work, const double *v, double *image);

#endif
