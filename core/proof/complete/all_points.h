/* Proves that a diagram lists every special point of its period, and the stability between them. */
#ifndef BIFMAP_COMPLETE_ALL_POINTS_H
#define BIFMAP_COMPLETE_ALL_POINTS_H

#include "bifurcation/diagram/request.h"
#include "proof/complete/completeness.h"

/* Fills a study's diagram, which is empty. */
typedef struct exploration {
    void *self;
    bool (*run)(void *self, const study *s, failure *why);
} exploration;

/* Follows an exploration, which left the warnings after the first `earlier`. If that missed points,
 * it is run `again`, with seeds at them. */
bool prove_all_points(const study *s, exploration again, size_t earlier,
                      const completeness_task *task, completeness *proof, failure *why);

#endif
