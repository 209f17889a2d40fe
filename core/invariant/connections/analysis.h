/* The key `connections` of a continuation: orbits between its saddles, and their tangencies. */
#ifndef BIFMAP_CONNECTIONS_ANALYSIS_H
#define BIFMAP_CONNECTIONS_ANALYSIS_H

#include "invariant/connections/connection.h"
#include "run/analysis.h"

/* How many are followed is in the continuation's request. */
typedef struct connections_job {
    connection_list found;
} connections_job;

extern const analysis connections_analysis;

static inline connections_job *connections_of(const run *r) {
    return run_data(r, &connections_analysis);
}

void publish_connections(const run *r, struct publication *out);
void draw_connections(const run *r, struct publication *out);

#endif
