/* Watches the test functions from step to step: whether a step was short enough that none can have
 * crossed zero and returned unseen, and which have changed sign. */
#ifndef BIFMAP_CONTINUATION_MONITOR_H
#define BIFMAP_CONTINUATION_MONITOR_H

#include "base/memory.h"
#include "numerics/continuation/curve.h"

typedef struct monitor monitor;

/* In radians: the most that a step may turn. Two branches that pass close by meet at a larger angle
 * than this, so a step that jumps from one to the other is refused. */
#define MAX_TURN 0.15

/* From one point of the curve to the next. `length` is the offset between them. */
typedef struct step {
    const sample *from;
    sample *to;
    double length;
} step;

monitor *monitor_create(arena *memory, const curve *shape);

/* Begins at `start`, whose signs are taken as the ones before any crossing. */
void monitor_begin(monitor *m, const sample *start);
/* Forgets how the test functions were moving. `neighbour`, at `offset` from the present point,
 * tells anew. */
void monitor_restart(monitor *m, const sample *present, const sample *neighbour, double offset);

/* The strain of a step that is refused with no measure of by how much. */
#define STRAIN_REFUSED 2

/* At most 1 if the step resolves every test function, and roughly proportional to its length.
 * *deviation is the worst test function's departure from a straight line. */
double monitor_strain(monitor *m, step taken, double *deviation);

/* Whether the step that was last judged had to resolve a test function, and not only its sign. */
bool monitor_resolves(const monitor *m, size_t test);
/* Whether a test function that was well clear of zero is within its noise at the step's end. */
bool monitor_lands_on_zero(const monitor *m, step taken);
/* Whether a test function has changed sides by the step's end. If the curve ends there, reaching
 * zero counts too. */
bool monitor_crossed(const monitor *m, step taken, size_t test, bool last);
/* Whether it has been within its noise for so long that it is taken to be constant. */
bool monitor_is_flat(const monitor *m, size_t test);
/* For how long a test function had already been at zero at the step's start. */
double monitor_time_at_zero(const monitor *m, size_t test);

/* Moves on to the step's end, and passes any doubts to the curve. */
void monitor_advance(monitor *m, step taken);
/* For the step that passes a limit. A zero at its end cannot be told from one at the limit. */
void monitor_overshoot(monitor *m, step taken);
/* Passes on the doubts that are still open where the curve ends. */
void monitor_finish(monitor *m, const sample *last);

#endif
