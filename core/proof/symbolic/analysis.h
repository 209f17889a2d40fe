/* The section `symbolic`: fixed points, their stability and their thresholds, as formulas. */
#ifndef BIFMAP_SYMBOLIC_ANALYSIS_H
#define BIFMAP_SYMBOLIC_ANALYSIS_H

#include "proof/symbolic/algebraic.h"
#include "proof/symbolic/symbolic.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct symbolic_job {
    symbolic_task task;
    int *signs; /* the task's */
    symbolic_result found;
    bool derived;
    const algebraic_value *exact_values; /* NULL, or one for each special point of the diagram */
} symbolic_job;

extern const analysis symbolic_analysis;
/* With a continuation, finds the exact values of its special points. */
extern const analysis exact_values_step;

static inline symbolic_job *symbolic_of(const run *r) {
    return run_data(r, &symbolic_analysis);
}

/* The first of the names, which end with NULL, that the model has not, even with an index. If it
 * has them all, a longer one. */
const char *unused_name(const bifmap_plugin *plugin, const char *const *names, arena *memory);

void publish_propositions(const run *r, publication *out);
void publish_formulas(const run *r, publication *out);
void publish_exact_values(const run *r, publication *out);

#endif
