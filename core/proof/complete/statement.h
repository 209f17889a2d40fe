/* What has been proven, in sentences that can stand in a paper. They are written from the question
 * and the enclosures alone: nothing that the search or the tracer computed is in reach here. */
#ifndef BIFMAP_COMPLETE_STATEMENT_H
#define BIFMAP_COMPLETE_STATEMENT_H

#include "bifurcation/diagram/request.h"
#include "proof/complete/completeness.h"
#include "proof/complete/cycle_graph.h"

typedef struct proven_cycle {
    const interval *box; /* round one of its points */
    size_t outside;      /* the multipliers outside the unit circle */
} proven_cycle;

typedef struct proven_point {
    point_type type;
    interval box[BOX_SIZE];
} proven_point;

/* Each writes the proof's statement, with its undecided boxes and stretches. Any cycle or point
 * that is not given has a point in such a box. */
void state_cycles(const cycle_graph *map, const completeness_task *task, size_t count,
                  const proven_cycle *cycles, completeness *proof);
void state_points(const cycle_graph *map, const completeness_task *task,
                  const continuation_request *request, size_t count, const proven_point *points,
                  completeness *proof);
/* Adds that the results list more than the proof covers. */
void state_other_periods(completeness *proof);

#endif
