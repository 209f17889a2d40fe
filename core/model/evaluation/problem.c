#include "model/evaluation/problem.h"

#include "base/number.h"
#include "base/vector.h"
#include "model/evaluation/turns.h"

#include <float.h>

/* Bounds within this part of a whole turn mean one, as [0, 6.283] does. */
#define NEARLY_A_TURN 1e-4

const char *range_fault(double first, double second) {
    const double width = fabs(second - first), size = larger(fabs(first), fabs(second));
    /* Ends that are typed 1e-100 apart may be nearer by their rounding. */
    const double rounding = 2 * DBL_EPSILON * size;
    if (width + rounding <= 1e-13 * size)
        return "the two ends are equal, or too close for double precision; widen the range";
    return width + rounding >= 1e-100 && size <= 1e100
               ? NULL
               : "this range is beyond the limits of 1e-100 to 1e100; rescale the parameter";
}

void range_enter(const bifmap_plugin *plugin, parameter_range along, double *parameters,
                 notes *remarks) {
    const double given = parameters[along.parameter];
    parameters[along.parameter] = clamp(given, along.lower, along.upper);
    if (parameters[along.parameter] != given)
        notes_warn(
            remarks, WARNING_VALUE_OUTSIDE_RANGE,
            "%s = %s lies outside its range, so the continuation starts from the nearer end, %s",
            plugin->parameter_names[along.parameter], number_exact(given).text,
            number_exact(parameters[along.parameter]).text);
}

variable_bounds problem_bounds(const problem *posed, size_t variable) {
    const variable_bounds given = {posed->lower[variable], posed->upper[variable]};
    const double length = turn_length(posed->plugin, variable);
    return length > 0 && given.upper - given.lower >= (1 - NEARLY_A_TURN) * length
               ? (variable_bounds){-INFINITY, INFINITY}
               : given;
}

double problem_nearest(const problem *posed, size_t variable, double value) {
    const double length = turn_length(posed->plugin, variable);
    if (length == 0)
        return value;
    const variable_bounds arc = problem_bounds(posed, variable);
    const double middle = isfinite(arc.lower) ? (arc.lower + arc.upper) / 2 : 0;
    return value - length * rint((value - middle) / length);
}

void problem_settle(const problem *posed, size_t count, double *states) {
    const size_t n = posed->plugin->variable_count;
    for (size_t at = 0; posed->plugin->angle_lengths && at < count * n; at++)
        states[at] = problem_nearest(posed, at % n, states[at]);
}

double range_at(parameter_range along, double part) {
    return along.logarithmic ? along.lower * pow(along.upper / along.lower, part)
                             : along.lower + (along.upper - along.lower) * part;
}

/* In extended precision, so that a value that should be round, such as 3.95, nearly always is. */
double range_node(parameter_range along, size_t index, size_t parts) {
    if (!along.logarithmic)
        return (double)(((long double)along.lower * (parts - index) +
                         (long double)along.upper * index) /
                        parts);
    if (index == 0 || index == parts)
        return index ? along.upper : along.lower;
    /* The logarithms are rounded to doubles, in which that of 1e-8 is whole. */
    const long double first = (double)log10l(along.lower), last = (double)log10l(along.upper);
    return clamp((double)powl(10, (first * (parts - index) + last * index) / parts), along.lower,
                 along.upper);
}

double range_width_at(parameter_range along, double value) {
    const double width = along.upper - along.lower;
    return along.logarithmic
               ? smaller(width, larger(value, along.lower) * log(along.upper / along.lower))
               : width;
}
