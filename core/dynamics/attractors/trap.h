/* Boxes round the points of a stable cycle, from which orbits go to that cycle and to no other. */
#ifndef BIFMAP_ATTRACTORS_TRAP_H
#define BIFMAP_ATTRACTORS_TRAP_H

#include "dynamics/attractors/attractor.h"
#include "dynamics/attractors/orbit_batch.h"

typedef struct trap {
    size_t period;
    const double *points;
    double *scale;  /* for each variable */
    double radius;  /* as a part of the scale */
    double *fences; /* NULL, or for each point and variable a distance that the box keeps within */
} trap;

/* Sets the scale from the points, and the least radius, within which two cycles are one. */
void trap_measure(trap *t, const search_box *home);
/* Fills the fences, which keep zero out of the box of a variable that never changes its sign: a
 * population may crash to far below its scale, and still be alive. */
void trap_fence(trap *t, const search_box *home);
/* Widens it as far as trial orbits allow. `exponent` is the cycle's largest, and may be NaN. `room`
 * is for BIFMAP_LANES + 1 states. False if even the nearest trials do not arrive. */
bool trap_widen(trap *t, orbit_batch *f, double exponent, double *room);

bool trap_holds(const trap *t, const search_box *home, const double *state);

/* The attractors that are known, of which entry `own` is the trap's. */
typedef struct rivals {
    const attractor *items;
    size_t count, own;
    start_label (*locate)(const void *self, const double *state);
    const void *self;
} rivals;

typedef enum trap_state { TRAP_SOUND, TRAP_MENDED, TRAP_UNSOUND } trap_state;

/* Checks that no other attractor lies in a fenced trap, and that points of it lead to none. It
 * shrinks the trap until that holds, if it can. `room` is as above. */
trap_state trap_check(trap *t, orbit_batch *f, rivals known, double *room);

#endif
