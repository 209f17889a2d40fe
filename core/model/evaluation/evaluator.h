/* A plugin's map and first derivatives, whichever callbacks it has. One evaluator serves one
 * thread. Every function returns false where a value is outside the domain or not finite. */
#ifndef BIFMAP_EVALUATION_EVALUATOR_H
#define BIFMAP_EVALUATION_EVALUATOR_H

#include "base/memory.h"
#include "bifmap/plugin.h"

typedef struct evaluator evaluator;

evaluator *evaluator_create(arena *memory, const bifmap_plugin *plugin);

bool evaluate_map(const evaluator *e, const double *x, const double *p, double *next);
/* The same with the whole turns taken off each angle, as an orbit needs it. */
bool evaluate_step(const evaluator *e, const double *x, const double *p, double *next);
/* F(x) - x, and the size of its terms. */
bool evaluate_change(const evaluator *e, const double *x, const double *p, double *change,
                     double *size);

typedef enum jacobian_form { JACOBIAN_OF_MAP, JACOBIAN_OF_CHANGE } jacobian_form;

/* Row by row. `scale` holds a typical size for each variable. */
bool evaluate_jacobian(evaluator *e, const double *x, const double *p, const double *scale,
                       jacobian_form form, double *jacobian);
/* The `count` entries of the plugin's sparse pattern. */
bool evaluate_sparse_jacobian(evaluator *e, const double *x, const double *p, size_t count,
                              double *entries);
/* The Jacobian times a direction of about the variables' sizes, from the map alone, with an error
 * estimate for each component. */
bool evaluate_difference_along(evaluator *e, const double *x, const double *p,
                               const double *direction, double *slope, double *error);
/* By how much the last Jacobian's diagonal may be off, beyond its own rounding. After
 * evaluate_seasons it is the sum over them. */
double evaluator_jacobian_error(const evaluator *e);

/* A map is a succession of seasons: the steps of its forcing, or else the map alone. Products of
 * Jacobians are taken season by season. Differences would straddle a step's corners, so a plugin
 * that has any, and no `step_tangent`, counts as one season. */
static inline size_t season_count(const bifmap_plugin *plugin) {
    return plugin->forcing_period > 1 && (plugin->step_tangent || !plugin->switch_count)
               ? plugin->forcing_period
               : 1;
}

/* No more entries than this, of the Jacobians of all the seasons of a cycle, are held at once. */
enum { MAX_SEASON_ENTRIES = 1 << 24 };

/* The last season takes the turns off, as evaluate_step does. */
bool evaluate_season(const evaluator *e, size_t season, const double *x, const double *p,
                     double *next);
bool evaluate_season_jacobian(evaluator *e, size_t season, const double *x, const double *p,
                              const double *scale, double *jacobian);
/* That Jacobian times v, in linear memory. */
bool evaluate_season_tangent(evaluator *e, size_t season, const double *x, const double *p,
                             const double *scale, const double *v, double *image);
/* From the state in states[0..n): the Jacobian of each season, and the state after each. */
bool evaluate_seasons(evaluator *e, const double *p, const double *scale, double *states,
                      double *jacobians);

/* dF/dp for one parameter, whose typical size is `scale`. */
bool evaluate_parameter_slope(evaluator *e, const double *x, const double *p, size_t parameter,
                              double scale, double *slope);

/* The derivative by input `input`, from the map alone, with an error estimate for each component.
 * The parameters are numbered after the variables. */
bool evaluate_difference(evaluator *e, const double *x, const double *p, size_t input, double scale,
                         double *slope, double *error);
/* The same of one step of a forcing. */
bool evaluate_season_difference(evaluator *e, size_t season, const double *x, const double *p,
                                size_t input, double scale, double *slope, double *error);

#endif
