/* A model's map as quotients. With a forcing it is the map of a whole period. */
#ifndef BIFMAP_SYMBOLIC_FIELD_MAP_H
#define BIFMAP_SYMBOLIC_FIELD_MAP_H

#include "proof/symbolic/cases.h"

enum { MOST_SYMBOLIC_VARIABLES = 12, MOST_SYMBOLIC_PARAMETERS = 64 };

typedef struct map_request {
    const bifmap_plugin *plugin;
    const double *parameters;           /* the run's, or NULL */
    const char *const *parameter_texts; /* as typed; NULL for one that has the model's default */
    const bool *kept; /* for each parameter, whether it stays at its exact value; or NULL */
    watcher watch;
    const int *signs; /* what is assumed of each parameter; NULL for the sign of its value */
} map_request;

typedef struct field_map {
    field *in;
    const quotient *next[MOST_SYMBOLIC_VARIABLES];
    /* Where the map has a value, as it was typed: its divisors, and the arguments of its roots,
     * powers and logarithms. */
    quotient_list nonzero, not_negative;
} field_map;

/* Fails with the reason, as a clause, for a model in C, a piecewise one, one with angles, or one
 * past a limit. Either way the caller releases map->in, which may be NULL, with field_free. */
bool field_map_read(const map_request *request, field_map *map, failure *why);

#endif
