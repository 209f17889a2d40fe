/* How the last states of an orbit come back to each other: exactly, nearly, or ever more closely.
 * Nothing here evaluates the map. */
#ifndef BIFMAP_SIMULATION_RECURRENCE_H
#define BIFMAP_SIMULATION_RECURRENCE_H

#include "dynamics/simulation/departure.h"

#include <float.h>

/* States repeat if they agree to this part of each variable's size. */
#define REPEATS 1e-7
/* States agree to this part of each variable's size if rounding alone parts them. */
#define LAST_BITS (16 * DBL_EPSILON)

/* A tail, with what each variable is measured against. */
typedef struct scaled_tail {
    const bifmap_plugin *plugin;
    orbit_tail tail;
    const double *scale, *weights; /* the weights are the scales to the power -2 */
} scaled_tail;

/* Whether the states repeat to this part of their scale. It does not read the weights. */
bool recurrence_repeats(const scaled_tail *seen, size_t period, double tolerance);
/* The least period with which they repeat, or 0. It does not read the weights. */
size_t recurrence_period(const scaled_tail *seen);
/* Whether the points of a seeming cycle, with this largest exponent, are closing up into a shorter
 * one. They then differ by no more than their own error. */
bool recurrence_closes_up(const scaled_tail *seen, size_t period, double exponent);

/* The lag, up to `longest`, at which the orbit was nearest to its last state, having been twice as
 * far since. 0 if it has not come back. */
size_t recurrence_nearest(const scaled_tail *seen, size_t longest);
/* The logarithm of the factor by which the mean square distance between states `lag` apart changes
 * from the first half of the tail to the second. */
double recurrence_drift(const scaled_tail *seen, size_t lag);
/* Whether the orbit goes round and round, and neither shrinks, grows nor moves away. `lag` is that
 * of its nearest return. */
bool recurrence_goes_round(const scaled_tail *seen, size_t lag);

#endif
