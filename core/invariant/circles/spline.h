/* Closed curves as periodic B-splines with uneven knots. The curve's argument counts spans: span i
 * is [i, i + 1), and arguments that differ by the number of spans are the same. */
#ifndef BIFMAP_CIRCLES_SPLINE_H
#define BIFMAP_CIRCLES_SPLINE_H

#include "base/memory.h"

/* The degree is one less. At this order 16 spans hold an ellipse to 1e-11; a higher one gains
 * little on a circle of finite smoothness, and its basis is ill conditioned. */
enum { SPLINE_ORDER = 10 };

typedef struct spline {
    size_t spans, dimension;
    const double *widths; /* of the spans */
    double *basis;        /* for each span and power, a coefficient of each of its B-splines */
    double *pieces;       /* for each span and coordinate, the curve's polynomial */
} spline;

/* There are more spans than SPLINE_ORDER, and as many control points. `widths` is kept. */
void spline_init(spline *s, arena *memory, size_t spans, const double *widths, size_t dimension);
void spline_set(spline *s, const double *controls);

/* Sets the weights of SPLINE_ORDER control points in a row, and returns the first of those. */
size_t spline_weights(const spline *s, double at, double *weights);
/* About where a control point has the most weight. */
double spline_home(const spline *s, size_t control);
/* Control points that are near on the curve get near places, from 0 to spans - 1. */
size_t spline_place(const spline *s, size_t control);

/* `velocity` is by the argument. */
void spline_evaluate(const spline *s, double at, double *point, double *velocity);
/* Moves *at to where the curve passes `target`, and sets the point and the unit tangent there.
 * False if it is not near. */
bool spline_project(const spline *s, const double *target, double *at, double *point,
                    double *tangent);
/* The length of the curve between two arguments in one span. `work` has room for two points. */
double spline_length(const spline *s, double from, double to, double *work);
/* The jump of the last derivative across the curve at the start of a span, in proportion to the
 * error that the knots cause there. `work` has room for three points. */
double spline_roughness(const spline *s, size_t span, double *work);

#endif
