/* A zero along a step where another curve crosses, so that the corrector is singular at it.
 *
 * The curve itself is smooth through the crossing. It is sampled at Chebyshev points on both sides,
 * where Newton's method is well conditioned, and the zero is found on the interpolant. */
#ifndef BIFMAP_CONTINUATION_BRANCH_POINT_INTERPOLANT_H
#define BIFMAP_CONTINUATION_BRANCH_POINT_INTERPOLANT_H

#include "numerics/continuation/corrector.h"
#include "numerics/continuation/monitor.h"

/* In place of a test function: the determinant whose sign is the orientation. */
#define TEST_ORIENTATION ((size_t)-1)

typedef struct interpolant interpolant;

interpolant *interpolant_create(arena *memory, corrector *c);

/* Sets the event's point, offset and errors. Fails unless the samples lie on one smooth curve to
 * within rounding; they do not if the step has jumped between two curves that pass close by.
 * `guess` is an offset that is known to be near the zero, or NaN. */
bool interpolant_locate(interpolant *w, step taken, size_t test, double guess, event *found);

#endif
