/* The section `manifolds`: those of the saddles at the given parameters. */
#ifndef BIFMAP_MANIFOLDS_ANALYSIS_H
#define BIFMAP_MANIFOLDS_ANALYSIS_H

#include "invariant/manifolds/manifolds.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct manifolds_job {
    manifolds_request request;
    manifold_list found;
} manifolds_job;

extern const analysis manifolds_analysis;

static inline manifolds_job *manifolds_of(const run *r) {
    return run_data(r, &manifolds_analysis);
}

void publish_manifolds(const run *r, publication *out);
void draw_manifolds(const run *r, publication *out);
/* Any manifolds, with their cycles, in colours that show on a picture. */
void draw_manifolds_over(const run *r, publication *out, figure_panel *picture);

#endif
