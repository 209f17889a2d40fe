/* A model with its numbers: what every analysis starts from. The caller owns all of it. */
#ifndef BIFMAP_MODEL_PROBLEM_H
#define BIFMAP_MODEL_PROBLEM_H

#include "base/notes.h"
#include "bifmap/plugin.h"

typedef struct problem {
    const bifmap_plugin *plugin;
    const double *parameters;
    const double *start;         /* NULL if there is none */
    const double *lower, *upper; /* for each variable; infinite where it has no bound */
} problem;

/* A parameter, by its position, between two values with lower < upper. */
typedef struct parameter_range {
    size_t parameter;
    double lower, upper;
} parameter_range;

/* Why two values cannot be the ends of a range, or NULL if they can. */
const char *range_fault(double first, double second);
/* Moves the parameter to the nearer end if it lies outside, and says so. */
void range_enter(const bifmap_plugin *plugin, parameter_range along, double *parameters,
                 notes *remarks);

#endif
