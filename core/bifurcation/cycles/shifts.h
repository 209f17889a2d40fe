/* A cycle is the same cycle whichever of its points comes first. */
#ifndef BIFMAP_CYCLES_SHIFTS_H
#define BIFMAP_CYCLES_SHIFTS_H

#include "bifmap/plugin.h"

/* The k points of a cycle in n variables, with a typical size for each variable. */
typedef struct cycle_points {
    size_t n, k;
    const double *states;
    const double *scale;
    const bifmap_plugin *plugin; /* tells which variables are angles */
} cycle_points;

/* The largest scaled difference between point j of `a` and point j + shift of `b`. It is exact only
 * up to `enough`. */
double cycle_gap(cycle_points a, const double *b, size_t shift, double enough);
/* The least gap over all shifts, and that shift if it is asked for. */
double cycle_distance(cycle_points a, const double *b, size_t *shift);
/* The least period, if points within `tolerance` are one. */
size_t cycle_least_period(cycle_points a, double tolerance);

/* Puts point `shift` first. */
void cycle_rotate(size_t n, size_t k, size_t shift, double *states);
/* The largest magnitude of one variable over the cycle. */
double cycle_extent(size_t n, size_t k, const double *states, size_t variable);
/* Sets one variable at every point of the cycle. */
void cycle_fill(size_t n, size_t k, size_t variable, double value, double *states);

#endif
