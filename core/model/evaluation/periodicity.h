/* Whether a map treats its angles as angles at the parameters of a run. */
#ifndef BIFMAP_EVALUATION_PERIODICITY_H
#define BIFMAP_EVALUATION_PERIODICITY_H

#include "model/evaluation/problem.h"

/* Warns if the map differs a turn later, at the run's parameters or inside one of the `count`
 * ranges, if a model in C seems to take the turns off its own result, and if a variable is no angle
 * because 2 pi was typed as a decimal. */
void periodicity_check(const problem *posed, size_t count, const parameter_range *ranges,
                       notes *warnings);

/* For a model with equations: fails, with the reason, unless they prove that its angles are angles.
 * The parameters are as typed in `texts`, or where that has NULL at their defaults, and `varied`
 * has any value unless it is NOT_FOUND. */
bool periodicity_prove(const bifmap_plugin *plugin, const char *const *texts, size_t varied,
                       failure *why);

#endif
