/* The section `manifolds`: those of the saddles at the given parameters. */
#ifndef BIFMAP_MANIFOLDS_ANALYSIS_H
#define BIFMAP_MANIFOLDS_ANALYSIS_H

#include "invariant/manifolds/manifolds.h"
#include "run/analysis.h"

typedef struct manifolds_job {
    manifolds_request request;
    manifold_list found;
} manifolds_job;

extern const analysis manifolds_analysis;

static inline manifolds_job *manifolds_of(const run *r) {
    return run_data(r, &manifolds_analysis);
}

void publish_manifolds(const run *r, struct publication *out);

#endif
