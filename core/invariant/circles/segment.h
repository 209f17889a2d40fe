/* A family of circles as a curve for the tracer, for as long as one mesh serves it. */
#ifndef BIFMAP_CIRCLES_SEGMENT_H
#define BIFMAP_CIRCLES_SEGMENT_H

#include "bifurcation/diagram/request.h"
#include "invariant/circles/family.h"
#include "invariant/circles/mesh.h"
#include "model/evaluation/outputs.h"

/* What passes from one segment to the next. An error is a part of the variables' sizes, and is at
 * least the residual as a part of the circle's radius. */
typedef struct segment_handover {
    double parameter, rate; /* the latter goes with the mesh's heading */
    double step;
    double error, noise;   /* of the last circle, and what rounding alone would make it */
    double tolerated;      /* a mesh that has a few times this error is renewed */
    double amplified;      /* how far the curve moves for a residual of 1 */
    circle_stability last; /* of the last circle that was stable or unstable, or neutral */
    bool begun;            /* the first circle has its row */
} segment_handover;

typedef struct segment_task {
    const study *s;
    const double *landings; /* the rows at these values are drawn too */
    size_t landing_count;
    circle_family *family;
    arena *kept;         /* for its drawings and folds */
    output_meter *meter; /* NULL without outputs */
} segment_task;

typedef enum segment_outcome {
    SEGMENT_NOT_ENTERED, /* no circle is near the mesh's, or memory has failed there */
    SEGMENT_TOO_COARSE,
    SEGMENT_TRACED
} segment_outcome;

/* Adds rows to the family, and leaves the last circle in the mesh's shape and heading. *end is
 * END_NONE if the family goes on. */
segment_outcome segment_trace(const segment_task *task, mesh *knots, segment_handover *handover,
                              end_reason *end);

#endif
