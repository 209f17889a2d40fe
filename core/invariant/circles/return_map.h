/* The k-th iterate of the map near a circle of a k-cycle, with one parameter free.
 *
 * A population that cannot pass through 0 is taken by its logarithm, in which a circle that comes
 * close to extinction stays round and keeps its digits. Points and scales here are of that kind. */
#ifndef BIFMAP_CIRCLES_RETURN_MAP_H
#define BIFMAP_CIRCLES_RETURN_MAP_H

#include "model/evaluation/evaluator.h"

typedef struct return_map {
    const bifmap_plugin *plugin;
    size_t n, period, parameter;
    double *parameters;     /* all of them */
    double parameter_scale; /* a typical change of the free one */
    double *scale;          /* a typical size of each variable */
    bool *held;             /* extinct species, which are zero all round the circle */
    bool *logarithmic;
    size_t dimension; /* the number of the other variables */
    evaluator *map;
    double *sizes, *present, *block, *product, *slope;
} return_map;

/* The parameters and the scales are copied, and no variable is held or logarithmic. */
void return_map_init(return_map *f, arena *memory, const bifmap_plugin *plugin, size_t period,
                     size_t parameter, const double *parameters, const double *scale);

/* From a state of the model to a point, and back, in place. */
void return_map_point(const return_map *f, double *x);
void return_map_state(const return_map *f, double *x);

/* These return false outside the domain. */

/* Moves x on by some steps of the map. */
bool return_map_advance(const return_map *f, size_t steps, double *x);
/* Moves x on by a period, and sets the derivatives by x, row by row, and if asked by the parameter.
 */
bool return_map_linearise(const return_map *f, double *x, double *jacobian, double *by_parameter);

#endif
