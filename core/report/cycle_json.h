/* What several parts of the summary share. */
#ifndef BIFMAP_REPORT_CYCLE_JSON_H
#define BIFMAP_REPORT_CYCLE_JSON_H

#include "analysis/results.h"
#include "output/json.h"

json_t *json_of_state(const bifmap_plugin *plugin, const double *values);
/* core/run has functions of these names. */
#define put_cycle report_put_cycle

/* The keys `state` and, unless it is a fixed point, `cycle`. */
void put_cycle(json_t **object, const bifmap_plugin *plugin, size_t period, const double *states);
/* The keys `file`, `points` and `ends`. */
void put_path(json_t **object, const char *file, const path *rows);

/* A special point that is no bifurcation of its cycle, at this value of the continued parameter. */
typedef struct point_outline {
    point_type type;
    size_t period, branch;
    double value, error;
    const double *states;
    const double *multipliers; /* may be NULL */
} point_outline;

/* It has every key that any special point has, so that a reader of the list needs no exception. */
json_t *json_of_outline(const run *asked, point_outline point);

#endif
