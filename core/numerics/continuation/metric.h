/* The scaled variables in which lengths and angles along a curve are measured. A parameter's range
 * has length 1, a group of states is measured against its largest member, and its members count as
 * their mean square. */
#ifndef BIFMAP_CONTINUATION_METRIC_H
#define BIFMAP_CONTINUATION_METRIC_H

#include "base/memory.h"
#include "numerics/continuation/curve.h"

typedef struct metric {
    const curve *shape;
    const course *route;
    double *scale;  /* for each unknown, like the weight */
    double *weight; /* the inner product is the sum of weight * a * b */
    double *least;  /* for each group: what its rounding noise allows */
    /* The states of group g are members[first[g]] up to, but without, members[first[g + 1]]. */
    size_t *members, *first;
} metric;

void metric_init(metric *m, arena *memory, const curve *shape, const course *route);

/* The scales for a start at u. `tangent` may be NULL, and need not have unit length. */
void metric_begin(metric *m, const double *u, const double *tangent);
/* Lets the scales follow the curve to `point` after a step, and renormalises its tangent. */
void metric_follow(metric *m, sample *point, double step);

double metric_dot(const metric *m, const double *a, const double *b);
double metric_length(const metric *m, const double *v);
void metric_normalise(const metric *m, double *v);
/* The angle between two unit vectors, near enough for small ones. */
double metric_turn(const metric *m, const double *a, const double *b);
/* The parameters' part of a unit tangent: 0 at a fold, and 1 where the variables stand still. */
double metric_parameter_speed(const metric *m, const double *tangent);

#endif
