/* The equations of a k-cycle by multiple shooting, F(x_j) - x_(j+1) = 0; a fixed point has k = 1.
 * The unknowns u are the k states, then the active parameters. An angle's equation holds up to
 * whole turns, and its unknowns may lie on any turn. */
#ifndef BIFMAP_CYCLES_SHOOTING_H
#define BIFMAP_CYCLES_SHOOTING_H

#include "bifmap/plugin.h"
#include "numerics/solve/cyclic.h"

typedef struct cycle_spec {
    const bifmap_plugin *plugin;
    const double *parameters; /* all of them; those that are active come from u instead */
    size_t period;
    size_t active_count, active[MAX_BORDERS];
} cycle_spec;

static inline size_t cycle_states(const cycle_spec *spec) {
    return spec->plugin->variable_count * spec->period;
}

static inline size_t cycle_size(const cycle_spec *spec) {
    return cycle_states(spec) + spec->active_count;
}

typedef struct shooting shooting;

shooting *shooting_create(arena *memory, cycle_spec spec);

/* Holds the variables that are zero in u and that the map keeps at zero: extinct species. They then
 * stay exactly zero, and the equations stay regular where another branch leaves their plane. NULL
 * releases them. Returns which are held. */
const bool *shooting_hold_planes(shooting *c, const double *u, const double *scale);
/* Holds these variables where they are, whatever the map does. The map then needs a derivative only
 * in the others. */
void shooting_pin(shooting *c, const bool *pinned);

/* All the parameters at u. */
const double *shooting_parameters(shooting *c, const double *u);
/* What to measure each variable against at u, by the rule of model/evaluation/scales.h. */
void shooting_scales(shooting *c, const double *u, double *scales);

/* These return false outside the domain, or where there is no derivative. */
bool shooting_residual(shooting *c, const double *u, double *g);
bool shooting_differentiate(shooting *c, const double *u, const double *scale);
/* After shooting_residual at the same u: differentiates, factors the matrix with one of `rows`
 * under it for each active parameter, and sets each equation's rounding error. */
bool shooting_factor(shooting *c, const double *u, const double *scale, const double *const *rows,
                     double *rounding);
cyclic *shooting_factors(const shooting *c);

/* The k Jacobians last found, and where; for k = 1, the Jacobian minus I. */
typedef struct linear_part {
    const double *blocks, *states;
    double error; /* beyond rounding, if they come from finite differences */
    const double *parameters;
} linear_part;
linear_part shooting_linear_part(const shooting *c);

/* Moves the inactive parameters by their rounding errors. Trial 0 puts them back. */
void shooting_jitter(shooting *c, uint64_t trial);

#endif
