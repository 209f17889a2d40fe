/* The zero of a function along one step of a curve, where the curve is regular. */
#ifndef BIFMAP_CONTINUATION_BRACKET_H
#define BIFMAP_CONTINUATION_BRACKET_H

#include "numerics/continuation/corrector.h"
#include "numerics/continuation/monitor.h"

/* Each sets `point` and its *offset from the step's start, and fails if the corrector does. */

/* Where a test function, of opposite signs at the step's ends, is zero, or jumps across it. */
bool bracket_test(corrector *c, step taken, size_t test, sample *point, double *offset);

/* A part of a step, by its offsets and by the values of one unknown there. */
typedef struct stretch {
    double first, last;
    double first_value, last_value;
} stretch;

/* Where an unknown has exactly `value`, which lies between its values at the ends of `part`. */
bool bracket_value(corrector *c, step taken, stretch part, size_t unknown, double value,
                   sample *point, double *offset);

#endif
