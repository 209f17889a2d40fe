/* Which special points an event on a branch is. */
#ifndef BIFMAP_BRANCHES_CLASSIFY_H
#define BIFMAP_BRANCHES_CLASSIFY_H

#include "bifurcation/branches/algebra.h"

typedef struct classify_context {
    const algebra *a;
    const study *s;
    void *equations;
    size_t period;
    size_t carrier;     /* the branch's position in the diagram */
    double turn_before; /* the turn test function at the step's start */
    bool conservative;  /* some multipliers come in pairs L, 1/L */
    bool level_crosses; /* one does, somewhere in the step */
} classify_context;

/* Writes re and im of each known multiplier, the largest first, and NaN for the rest of
 * algebra_room(). Returns how many there are. `all` may be reordered. */
size_t classify_write_multipliers(const algebra *a, multiplier *all, double *pairs);

/* As cycle_curve_point, for this branch. */
special_point classify_point(const classify_context *context, event *found, const double *scale,
                             arena *scratch);

/* Adds the event's points to the diagram, and returns their label. Sets *end where a cycle closes
 * up into a shorter one. */
unsigned classify_event(const classify_context *context, event *found, const double *scale,
                        end_reason *end);

#endif
