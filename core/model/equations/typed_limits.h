/* A run's bounds and range as they were typed, which a proof must not round. */
#ifndef BIFMAP_EQUATIONS_TYPED_LIMITS_H
#define BIFMAP_EQUATIONS_TYPED_LIMITS_H

#include "base/limits.h"
#include "model/equations/graph.h"

/* Each pair is in the order of the run file. The graph's leaves are numbers and parameters. */
typedef struct typed_limits {
    graph g;
    node bounds[MAX_PROVEN_VARIABLES][2];
    bool given[MAX_PROVEN_VARIABLES][2]; /* false for an end that is open */
    node range[2];                       /* of the continuation, if there is one */
} typed_limits;

#endif
