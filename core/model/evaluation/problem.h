/* A model with its numbers: what every analysis starts from. The caller owns all of it. */
#ifndef BIFMAP_EVALUATION_PROBLEM_H
#define BIFMAP_EVALUATION_PROBLEM_H

#include "base/notes.h"
#include "bifmap/plugin.h"

typedef struct problem {
    const bifmap_plugin *plugin;
    const double *parameters;
    const double *start;           /* NULL if there is none */
    const double *lower, *upper;   /* for each variable; infinite where it has no bound */
    const struct outputs *outputs; /* NULL if there are none */
} problem;

/* A parameter, by its position, between two values with lower < upper. */
typedef struct parameter_range {
    size_t parameter;
    double lower, upper;
    bool logarithmic; /* it is divided in equal ratios, and lower > 0 */
} parameter_range;

/* The value that lies this part of the way along. */
double range_at(parameter_range along, double part);
/* The end of the first `index` of so many equal parts. */
double range_node(parameter_range along, size_t index, size_t parts);
/* What a small change near `value` is measured against: the width that the range would have if it
 * were divided everywhere as it is there, but no more than it has. */
double range_width_at(parameter_range along, double value);

/* Why two values cannot be the ends of a range, or NULL if they can. */
const char *range_fault(double first, double second);
/* Moves the parameter to the nearer end if it lies outside, and says so. */
void range_enter(const bifmap_plugin *plugin, parameter_range along, double *parameters,
                 notes *remarks);

/* The bounds that hold for a variable. An angle's are an arc of its circle, and are infinite if
 * they leave out nothing. */
typedef struct variable_bounds {
    double lower, upper;
} variable_bounds;
variable_bounds problem_bounds(const problem *posed, size_t variable);
/* The value moved by whole turns to be nearest to its arc, or without one to zero. */
double problem_nearest(const problem *posed, size_t variable, double value);
/* That for every value of `count` states. */
void problem_settle(const problem *posed, size_t count, double *states);

#endif
