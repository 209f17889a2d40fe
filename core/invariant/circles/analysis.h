/* The key `circles` of a continuation: the invariant circles born at its Neimark-Sacker points. */
#ifndef BIFMAP_CIRCLES_ANALYSIS_H
#define BIFMAP_CIRCLES_ANALYSIS_H

#include "invariant/circles/family.h"
#include "run/analysis.h"

typedef struct circles_job {
    circle_families found;
} circles_job;

extern const analysis circles_analysis;

static inline circles_job *circles_of(const run *r) {
    return run_data(r, &circles_analysis);
}

void publish_circles(const run *r, struct publication *out);
void draw_circles(const run *r, struct publication *out);

#endif
