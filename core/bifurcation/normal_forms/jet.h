/* The Taylor coefficients of a map's k-th iterate along a line through the first point of a cycle,
 * in variables divided by their scales. They are exact if the plugin has `taylor`. */
#ifndef BIFMAP_NORMAL_FORMS_JET_H
#define BIFMAP_NORMAL_FORMS_JET_H

#include "base/memory.h"
#include "bifmap/plugin.h"

/* A cycle, with all the parameters and a typical size for each variable. */
typedef struct cycle_site {
    const double *states, *parameters, *scale;
} cycle_site;

typedef struct jet jet;

jet *jet_create(arena *memory, const bifmap_plugin *plugin, size_t period);

/* The coefficient of t^order in F^k(x + t direction), where no entry of the direction is far above
 * 1. *error is its error beyond rounding. */
bool jet_coefficient(jet *j, cycle_site at, size_t order, const double *direction, double *out,
                     double *error);

#endif
