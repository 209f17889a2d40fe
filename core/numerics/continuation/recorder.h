/* Turns accepted steps into rows: the events, the values to land on, and the place where the curve
 * leaves its limits or closes. */
#ifndef BIFMAP_CONTINUATION_RECORDER_H
#define BIFMAP_CONTINUATION_RECORDER_H

#include "numerics/continuation/events.h"
#include "numerics/continuation/path.h"

typedef struct recorder recorder;

/* If memory runs out, `memory` is marked as failed and the curve ends. */
recorder *recorder_create(arena *memory, corrector *c, path *rows);

/* Also land where the last unknown has this value. */
void recorder_add_landing(recorder *r, double value);
/* The curve closes when it comes back to `start` in the direction of its tangent. */
void recorder_watch_for(recorder *r, const sample *start);
void recorder_add(recorder *r, const sample *point, unsigned label);
/* The same if the curve has room for another point, and then gives END_NONE. */
end_reason recorder_add_if_room(recorder *r, const sample *point, unsigned label);
/* Puts a point exactly on any limit, landing or zero parameter that it is on to within `error`. */
void recorder_snap(const recorder *r, double error, double *u);

/* END_NONE if the curve goes on. */
end_reason recorder_step(recorder *r, step taken, events *found);

typedef struct limit {
    size_t unknown;
    double value;
    end_reason reason;
} limit;

/* The first limit on the straight line from `from`, which is inside them, to `to`. */
bool recorder_limit(const recorder *r, const double *from, const double *to, limit *first);

#endif
