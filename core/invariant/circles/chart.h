/* Coordinates in which a circle is roughly round and of radius 1, however small it is, however
 * thin, and whatever its variables' units. Held variables come last, and are zero on it. */
#ifndef BIFMAP_CIRCLES_CHART_H
#define BIFMAP_CIRCLES_CHART_H

#include "invariant/circles/return_map.h"

/* Each variable is measured in its `unit`, and then the direction `thin` is stretched. */
typedef struct chart {
    const return_map *f;
    size_t *variable; /* of each coordinate */
    double *centre, *unit, *thin;
    double stretch;
    double radius;   /* as a part of the variables' scales */
    double rounding; /* of a coordinate, after the map */
} chart;

/* For `count` points in their order round the circle, each at a part `turn` of the way. */
void chart_fit(chart *c, arena *memory, const return_map *f, size_t count, const double *points,
               const double *turn);

/* z has `count` coordinates: those of the curve, or all. */
void chart_vector_in(const chart *c, const double *v, size_t count, double *z);
void chart_vector_out(const chart *c, const double *z, size_t count, double *v);
/* An angle is taken within half a turn of the centre. */
void chart_point_in(const chart *c, const double *x, double *z);
void chart_point_out(const chart *c, const double *z, double *x);
/* The part of a Jacobian that concerns the curve's coordinates. `work` has room for a point. */
void chart_matrix_in(const chart *c, const double *jacobian, double *matrix, double *work);

#endif
