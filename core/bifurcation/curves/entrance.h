/* Where a bifurcation curve is entered. */
#ifndef BIFMAP_CURVES_ENTRANCE_H
#define BIFMAP_CURVES_ENTRANCE_H

#include "bifurcation/diagram/request.h"

/* A study in two parameters. */
typedef struct plane_study {
    const study *s;
    parameter_range second;
    const curves_request *request;
    const double *typical; /* the size that each variable has where it is not nearly zero */
    unsigned *multiple;    /* the types of which a multiple crossing has been warned of */
} plane_study;

typedef struct entrance {
    special_point point; /* its type, period and angle; of a border collision, all of it */
    cycle_spec spec;
    double *u, *scale; /* the states, then both parameters */
    rotation_number rotation;
    bool thin; /* all of its tongue that lies inside the ranges is tip */
} entrance;

/* At `point`, which needs only its type, period, angle, states and parameters. Without a scale it
 * gets the model's. The caller checks `memory`. */
entrance entrance_at(const plane_study *p, special_point point, arena *memory);
/* At a row of a curve of this type and period. */
entrance entrance_at_row(const plane_study *p, special_point kind, const double *row,
                         arena *memory);
/* Whether it lies inside the ranges and the bounds. */
bool entrance_is_inside(const plane_study *p, const entrance *at);

/* False if the work is to stop: after a failure, or because the watcher says so. */
bool plane_study_proceed(const plane_study *p, const char *task, size_t done, size_t total);

#endif
