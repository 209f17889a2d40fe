/* Orbits over a grid of parameter values: a sweep has one axis, and a plane two. The
 * results are the same for any number of threads. */
#ifndef BIFMAP_SIMULATION_SCAN_H
#define BIFMAP_SIMULATION_SCAN_H

#include "dynamics/simulation/simulator.h"
#include "dynamics/simulation/trespass.h"
#include "model/evaluation/problem.h"

typedef struct scan_axis {
    parameter_range range;
    size_t points;        /* evenly spaced on the range's scale, ends included */
    const double *values; /* NULL, or the points themselves, in rising order */
} scan_axis;

/* A start that depends on the parameters. Several threads call it at once. */
typedef struct start_rule {
    bool (*at)(const void *self, const double *parameters, double *start);
    const void *self;
} start_rule;

/* The bounds, likewise. With FROM_ALL they are finite, and starts are spread over them. */
typedef struct box_rule {
    bool (*at)(const void *self, const double *parameters, double *lower, double *upper);
    const void *self;
} box_rule;

/* Where each orbit begins. Going up or down the first axis, it is where the one before ended. A
 * scan treats FROM_ALL like FROM_START; the other attractors are the job of
 * dynamics/attractors/coexistence.h. */
typedef enum scan_origin { FROM_START, FROM_UP, FROM_DOWN, FROM_ALL, SCAN_ORIGINS } scan_origin;
/* As run files spell them. */
extern const char *const scan_origin_names[SCAN_ORIGINS];

typedef struct scan_request {
    size_t axis_count;
    scan_axis axes[2];
    timing time;
    start_rule start; /* zeroed for the problem's start in every cell */
    scan_origin from;
    const double *starts; /* NULL, or a start for each cell, in place of the rule */
    box_rule box;         /* zeroed for the problem's bounds in every cell */
    /* With FROM_ALL: so many starts at each value, undecided after `patience` steps (0 for the
     * default). */
    size_t start_count, patience;
} scan_request;

/* `request` may be NULL. */
static inline bool scan_is_of_all(const scan_request *request) {
    return request && request->from == FROM_ALL;
}

/* The first axis runs fastest. */
size_t scan_size(const scan_request *request);
double scan_value(const scan_request *request, size_t axis, size_t cell);
/* Writes a cell's parameters and its own start. False if that has no value. */
bool scan_pose(const problem *posed, const scan_request *request, size_t cell, double *parameters,
               double *start);

/* Starts zeroed, and is released with arena_free(&memory). The arrays have an entry for each cell.
 */
typedef struct scan {
    size_t first, done;    /* the cells from `first` to before `done` have been computed */
    size_t exponent_count; /* lyapunov_count in a sweep, and 1 in a plane */
    fate *fates;
    trespass *outside; /* of the last states of orbits that stayed; NULL without bounds */
    double *exponents;
    size_t angle_count;
    double *rotations;    /* `angle_count` for each cell */
    species_list species; /* none in a plane */
    double *invasion;     /* a rate for each of those in each cell */
    double *statistics;   /* of the outputs, for each cell */
    /* A sweep keeps the last states of each orbit that stayed; of a cycle, one period. */
    size_t room;
    size_t *state_counts;
    double *states; /* `room` of them for each cell; of a huge model, their norms */
    arena memory;
} scan;

static inline double *scan_invasion(const scan *found, size_t cell) {
    return found->invasion + cell * found->species.count;
}

/* `threads` is 0 for one on each processor. */
bool scan_simulate(const problem *posed, const scan_request *request, size_t threads, watcher watch,
                   scan *result, failure *why);

#endif
