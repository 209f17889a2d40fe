/* A run's start and bounds as functions of its parameters. A start may also use an element's
 * indices, i and j, and the time t of an earlier value. */
#ifndef BIFMAP_RUN_STATE_FORMULAS_H
#define BIFMAP_RUN_STATE_FORMULAS_H

#include "model/equations/followers.h"
#include "model/equations/typed_limits.h"
#include "model/evaluation/problem.h"
#include "run/document/document.h"

typedef struct state_formulas state_formulas;

/* `start` and `bounds` have an entry or NULL for each variable. The result lives in `memory`, and
 * is NULL on failure. */
const state_formulas *state_formulas_read(const bifmap_plugin *plugin, const followers *tied,
                                          const entry *const *start, const entry *const *bounds,
                                          arena *memory, failure *why);

bool start_uses_parameters(const state_formulas *all);
/* NaN for a variable that has no start. Fails where a formula has no finite value. */
bool start_at(const state_formulas *all, const double *parameters, double *start, failure *why);

/* The box that holds the bounds for all values in the ranges, of which there are at most two. */
bool bounds_over(const state_formulas *all, const double *parameters, const parameter_range *ranges,
                 size_t range_count, double *lower, double *upper, failure *why);
/* Puts the bounds into `limits`, whose graph has been initialised, and which has room for them. */
bool bounds_as_typed(const state_formulas *all, typed_limits *limits, failure *why);

#endif
