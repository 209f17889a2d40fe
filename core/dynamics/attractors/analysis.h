/* The section `basins`, and `from: all` in a sweep. */
#ifndef BIFMAP_ATTRACTORS_ANALYSIS_H
#define BIFMAP_ATTRACTORS_ANALYSIS_H

#include "dynamics/attractors/basins.h"
#include "dynamics/attractors/coexistence.h"
#include "run/analysis.h"

typedef struct basins_job {
    basins_request request;
    basins found;
} basins_job;

/* Its request is the sweep's. */
typedef struct coexistence_job {
    coexistence found;
} coexistence_job;

extern const analysis basins_analysis, coexistence_analysis;
/* Warns of the basins' attractors that leave the bounds, and of any whose invasion rate is in
 * doubt. */
extern const analysis attractor_doubts_step;

static inline basins_job *basins_of(const run *r) {
    return run_data(r, &basins_analysis);
}

static inline coexistence_job *coexistence_of(const run *r) {
    return run_data(r, &coexistence_analysis);
}

void publish_basins(const run *r, struct publication *out);
void publish_coexistence(const run *r, struct publication *out);
void draw_basins(const run *r, struct publication *out);
void draw_coexistence(const run *r, struct publication *out);

#endif
