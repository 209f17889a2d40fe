/* The key `complete` of `certify`: proofs that the lists of cycles and of special points lack none.
 */
#ifndef BIFMAP_COMPLETE_ANALYSIS_H
#define BIFMAP_COMPLETE_ANALYSIS_H

#include "proof/complete/completeness.h"
#include "run/analysis.h"

typedef struct complete_job {
    size_t max_boxes; /* 0 for the default */
    typed_limits limits;
    completeness all_cycles; /* of `fixed_points`, if that is asked for */
    completeness all_points; /* of `continuation`, likewise */
} complete_job;

extern const analysis complete_analysis;
/* A proof adds to its list what it finds lacking, so each comes before others use that list. */
extern const analysis all_cycles_step, all_points_step;

static inline complete_job *complete_of(const run *r) {
    return run_data(r, &complete_analysis);
}

void publish_completeness(const run *r, struct publication *out);

#endif
