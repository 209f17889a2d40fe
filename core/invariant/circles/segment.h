/* A family of circles as a curve for the tracer, for as long as one mesh serves it. */
#ifndef BIFMAP_CIRCLES_SEGMENT_H
#define BIFMAP_CIRCLES_SEGMENT_H

#include "bifurcation/diagram/request.h"
#include "invariant/circles/family.h"
#include "invariant/circles/mesh.h"

/* What passes from one leg to the next. An error is a part of the variables' sizes, and is at least
 * the residual as a part of the circle's radius. */
typedef struct relay {
    double parameter, rate; /* the latter goes with the mesh's heading */
    double step;
    double error, noise;   /* of the last circle, and what rounding alone would make it */
    double tolerated;      /* a mesh that has a few times this error is renewed */
    double amplified;      /* how far the curve moves for a residual of 1 */
    circle_stability last; /* of the last circle that was stable or unstable, or neutral */
    bool begun;            /* the first circle has its row */
} relay;

typedef struct leg_task {
    const study *s;
    const double *landings; /* the rows at these values are drawn too */
    size_t landing_count;
    circle_family *family;
    arena *kept; /* for its drawings and folds */
} leg_task;

typedef enum leg_outcome {
    LEG_NOT_ENTERED, /* no circle is near the mesh's, or memory has failed there */
    LEG_TOO_COARSE,
    LEG_TRACED
} leg_outcome;

/* Adds rows to the family, and leaves the last circle in the mesh's shape and heading. *end is
 * END_NONE if the family goes on. */
leg_outcome leg_trace(const leg_task *task, mesh *knots, relay *baton, end_reason *end);

#endif
