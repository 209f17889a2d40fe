/* Where each start on a grid over one or two variables leads. */
#ifndef BIFMAP_ATTRACTORS_BASINS_H
#define BIFMAP_ATTRACTORS_BASINS_H

#include "dynamics/attractors/finder.h"
#include "model/evaluation/problem.h"

typedef struct basin_axis {
    size_t variable;
    double lower, upper;
    size_t points; /* evenly spaced, ends included */
} basin_axis;

typedef struct basins_request {
    size_t axis_count;
    basin_axis axes[2];
    /* For each variable, the axis that gives its value, counted from 1; 0 for the start. */
    const unsigned char *sources;
    size_t patience; /* 0 for the finder's own */
} basins_request;

/* The first axis runs fastest. */
size_t basins_size(const basins_request *request);

/* Starts zeroed, and is released with basins_free. */
typedef struct basins {
    const double *nodes[2]; /* of each axis */
    start_label *labels;    /* for each cell; NULL if none was computed */
    census found;           /* with the attractors in falling order of their counts */
    const double *statistics[MOST_ATTRACTORS]; /* of the outputs on each; NULL without any */
    finder *owner;
    arena memory;
} basins;

/* `threads` is 0 for one on each processor. */
bool basins_find(const problem *posed, const basins_request *request, size_t threads, watcher watch,
                 notes *warnings, basins *result, failure *why);
void basins_free(basins *result);

#endif
