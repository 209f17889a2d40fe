/* What orbits do on an invariant circle, and beside it. */
#ifndef BIFMAP_CIRCLES_MOTION_H
#define BIFMAP_CIRCLES_MOTION_H

#include "invariant/circles/invariance.h"
#include "model/evaluation/outputs.h"

typedef struct motion {
    double rotation, rotation_error; /* turns for each return, in [0, 1/2] */
    double exponent, exponent_error; /* the largest across the circle, for each return */
    double stretching;               /* the exponent along it, which is 0 unless it is locked */
    size_t length;                   /* of the orbit that gave the rotation */
} motion;

/* After invariance_evaluate. The orbit is put back on the curve at each step, so the circle need
 * not attract. It is at most `longest` steps long. The values are NaN if it cannot be followed. */
motion motion_measure(const invariance *e, size_t longest, arena *scratch);
/* The statistics of the outputs over such an orbit, and the steps between its returns. They are
 * left as they were if it cannot be followed. */
void motion_outputs(const invariance *e, motion found, output_meter *meter, double *statistics,
                    arena *scratch);

#endif
