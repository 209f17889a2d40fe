/* The section `fixed_points`: the cycles of one period, at the given parameters. */
#ifndef BIFMAP_CYCLES_ANALYSIS_H
#define BIFMAP_CYCLES_ANALYSIS_H

#include "bifurcation/cycles/search.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct fixed_points_job {
    search_request request;
    cycle_list found;
    bool provable; /* as run_conditions_hold found */
} fixed_points_job;

extern const analysis fixed_points_analysis;

static inline fixed_points_job *fixed_points_of(const run *r) {
    return run_data(r, &fixed_points_analysis);
}

void publish_fixed_points(const run *r, publication *out);
/* The panel with the unit circle, which the first call makes. */
figure_panel *multipliers_panel(publication *out);
void draw_fixed_points(const run *r, publication *out);

#endif
