/* What branches and bifurcation curves share: both are curves of cycles. */
#ifndef BIFMAP_DIAGRAM_CYCLE_CURVE_H
#define BIFMAP_DIAGRAM_CYCLE_CURVE_H

#include "base/limits.h"
#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/diagram/request.h"

/* Up to this many unknowns, a point takes microseconds. */
enum { FEW_STATES = 16 };

/* The equations of a cycle, and on a bifurcation curve one more. The methods are as in
 * curve_methods. */
typedef struct defining_system {
    void *self;
    bool (*residual)(void *self, const double *u, double *g);
    bool (*factor)(void *self, const double *u, const double *scale, const double *row,
                   double *rounding);
    void (*solve)(void *self, double *right_side);
    int (*determinant)(void *self, double *log_magnitude); /* may be NULL */
    /* Lets the system's own coordinates follow the curve to u. NULL on a branch. */
    void (*anchor)(void *self, const double *u);
} defining_system;

/* The `self` of every curve of cycles begins with this. */
typedef struct cycle_curve {
    cycle_spec spec;
    defining_system system;
    shooting *equations; /* those under the system; NULL if it is sparse */
} cycle_curve;

/* The curve's own methods, with those that its system and its cycles supply. */
curve_methods cycle_curve_methods(const cycle_curve *c, curve_methods own);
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
