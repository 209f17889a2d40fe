/* The section `sensitivity`: how special points, fixed points and outputs move with each parameter.
 */
#ifndef BIFMAP_SENSITIVITY_ANALYSIS_H
#define BIFMAP_SENSITIVITY_ANALYSIS_H

#include "bifurcation/sensitivity/gradient.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct sensitive_value {
    const char *code;  /* of a special point; NULL for a cycle */
    size_t index;      /* among those points, or the cycles of `fixed_points`, or the branches */
    size_t row;        /* of that branch, from 1; otherwise 0 */
    const char *place; /* in words: "cycle 2" */
    size_t period;
    const char *name; /* the continued parameter, a variable or an output */
    bool is_output;
    double value, speed;
    const derivative *by; /* each parameter */
} sensitive_value;

typedef struct sensitivity_job {
    LIST(sensitive_value) values; /* the special points come first */
    bool only_outputs;            /* the rows of branches have too many variables */
} sensitivity_job;

extern const analysis sensitivity_analysis;

static inline sensitivity_job *sensitivity_of(const run *r) {
    return run_data(r, &sensitivity_analysis);
}

/* The parameters but the continued one, by the size of their elasticities, and at most
 * `most` of them. Returns how many. */
size_t sensitivity_rank(const sensitive_value *one, size_t parameters, size_t most, size_t *order);

void publish_sensitivity(const run *r, publication *out);
void draw_sensitivity(const run *r, publication *out);

#endif
