/* Traces a curve from a point on it to both of its ends. It knows nothing of maps.
 *
 * stepper.c chooses each step, with corrector.c for the point and metric.c for the scales.
 * monitor.c decides whether a step resolves every test function, events.c locates their zeros,
 * crossing.c takes the curve over a border, and recorder.c stores the rows. A curve whose number of
 * unknowns changes on the way, as a circle's does, is traced in segments. */
#ifndef BIFMAP_CONTINUATION_TRACER_H
#define BIFMAP_CONTINUATION_TRACER_H

#include "base/notes.h"
#include "numerics/continuation/path.h"

/* `start` lies on the curve, near enough for Newton's method, and not where two curves cross.
 * `rows` starts zeroed, and runs so that the last unknown increases at the start (or away from the
 * course's origin). Fails with FAILURE_NUMERIC if the curve cannot be entered at `start`. */
bool trace_curve(const curve *shape, const course *route, const double *start, watcher watch,
                 path *rows, failure *why);

/* Where a segment begins. */
typedef struct segment_start {
    const double *u;       /* near the curve */
    const double *heading; /* roughly its tangent */
    double step;           /* the first, in scaled length; it is left as the next */
    bool with_row;
} segment_start;

/* For a curve whose discretisation must be renewed on the way: traces it one way, until it ends or
 * is `worn_out`, which leaves END_NONE as the last end. Fails as trace_curve does. */
bool trace_segment(const curve *shape, const course *route, segment_start *start, watcher watch,
                   path *rows, failure *why);

#endif
