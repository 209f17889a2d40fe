/* What orbits do on an invariant circle, and beside it. */
#ifndef BIFMAP_CIRCLES_MOTION_H
#define BIFMAP_CIRCLES_MOTION_H

#include "invariant/circles/invariance.h"

typedef struct motion {
    double rotation, rotation_error; /* turns for each return, in [0, 1/2] */
    double exponent, exponent_error; /* the largest across the circle, for each return */
    double stretching;               /* the exponent along it, which is 0 unless it is locked */
} motion;

/* After invariance_evaluate. The orbit is put back on the curve at each step, so the circle need
 * not attract. It is at most `longest` steps long. The values are NaN if it cannot be followed. */
motion motion_measure(const invariance *e, size_t longest, arena *scratch);

#endif
