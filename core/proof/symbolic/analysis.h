/* The section `symbolic`: fixed points, their stability and their thresholds, as formulas. */
#ifndef BIFMAP_SYMBOLIC_ANALYSIS_H
#define BIFMAP_SYMBOLIC_ANALYSIS_H

#include "proof/symbolic/symbolic.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct symbolic_job {
    symbolic_task task;
    int *signs; /* the task's */
    symbolic_result found;
    bool derived;
} symbolic_job;

extern const analysis symbolic_analysis;

static inline symbolic_job *symbolic_of(const run *r) {
    return run_data(r, &symbolic_analysis);
}

void publish_formulas(const run *r, publication *out);

#endif
