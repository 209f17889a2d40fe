/* A circle as a spline in a chart of its own, with knots where its shape needs them. */
#ifndef BIFMAP_CIRCLES_MESH_H
#define BIFMAP_CIRCLES_MESH_H

#include "invariant/circles/chart.h"
#include "invariant/circles/spline.h"

/* With more spans than the most, a step takes a good part of a second, and a circle that needs them
 * has all but lost its smoothness. */
enum { FEWEST_SPANS = 16, MOST_SPANS = 512 };

/* Starts zeroed, and is released with its arena. */
typedef struct mesh {
    arena memory;
    chart frame;
    spline shape;     /* for whoever last set it */
    double *controls; /* of the curve as it was fitted */
    double *heading;  /* for each control point, the way that the circle is moving */
} mesh;

/* These return false if memory runs out, which marks the mesh's, or if the curve is degenerate. */

/* The ellipse centre + first cos t + second sin t, growing. */
bool mesh_of_ellipse(mesh *made, const return_map *f, const double *centre, const double *first,
                     const double *second);
/* The curve that the shape of `old` has now, with its heading, on knots that should multiply its
 * error by `gain`. */
bool mesh_adapt(mesh *made, const mesh *old, double gain);

#endif
