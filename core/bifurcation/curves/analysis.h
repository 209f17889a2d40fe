/* The section `curves`. The curves and their points join the continuation's diagram. */
#ifndef BIFMAP_CURVES_ANALYSIS_H
#define BIFMAP_CURVES_ANALYSIS_H

#include "bifurcation/diagram/request.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct curves_job {
    parameter_range across; /* the second parameter */
    curves_request request;
} curves_job;

extern const analysis curves_analysis;

static inline curves_job *curves_of(const run *r) {
    return run_data(r, &curves_analysis);
}

void publish_curves(const run *r, publication *out);
void draw_curves(const run *r, publication *out);
/* Gives the curves these axes, for a picture to lie under them. NULL if there are no curves in the
 * two parameters. */
figure_panel *curves_underlay(publication *out, figure_axis x, figure_axis y);

#endif
