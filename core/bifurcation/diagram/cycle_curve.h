/* What branches and bifurcation curves share: both are curves of cycles. */
#ifndef BIFMAP_DIAGRAM_CYCLE_CURVE_H
#define BIFMAP_DIAGRAM_CYCLE_CURVE_H

#include "base/limits.h"
#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/diagram/request.h"

/* Up to this many unknowns, a point takes microseconds. */
enum { FEW_STATES = 16 };

/* The layout of the unknowns, with a group for each variable. The rest is the caller's to fill. */
curve cycle_curve_shape(const cycle_spec *spec, arena *memory);

/* The study's limits and steps. `second` is NULL for a branch. The arrays live in `memory`. */
course cycle_curve_course(const study *s, const cycle_spec *spec, const parameter_range *second,
                          shooting *equations, arena *memory);

/* For curve_methods.distance. */
double cycle_curve_distance(const cycle_spec *spec, const double *u, const double *v,
                            const double *scale);

/* An event as a special point, with room in `scratch` for its multipliers, and as yet no type. A
 * variable that is below its own error is made zero: so a point on an axis lies exactly on it. */
special_point cycle_curve_point(const cycle_spec *spec, const double *parameters, event *found,
                                const double *scale, arena *scratch);

/* "mu = 3.79", or "mu = 3.79, delta = 0.85". */
typedef struct position_text {
    char text[2 * (MAX_NAME_BYTES + 40)];
} position_text;
position_text cycle_curve_position(const cycle_spec *spec, const double *u);

/* Warnings about the curve that is called, say, "branch 2". */
void cycle_curve_warn_of_doubt(notes *warnings, const char *curve_name, doubt kind,
                               position_text at);
void cycle_curve_warn_of_ends(notes *warnings, const char *curve_name, const cycle_spec *spec,
                              const path *rows);

#endif
