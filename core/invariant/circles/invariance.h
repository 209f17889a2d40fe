/* The equations of an invariant circle: the image of each of its points lies on it. Where on it is
 * left free, so they hold through phase locking too.
 *
 * The unknowns u are the moves of a mesh's control points across the curve, then the parameter.
 * There are over twice as many equations, solved by least squares. As many as unknowns would be
 * stable for an attracting circle or for a repelling one, according to where they are imposed, but
 * never for both. */
#ifndef BIFMAP_CIRCLES_INVARIANCE_H
#define BIFMAP_CIRCLES_INVARIANCE_H

#include "invariant/circles/mesh.h"
#include "numerics/solve/least_squares.h"

typedef struct invariance {
    mesh *knots;
    size_t size;         /* of u */
    size_t samples;      /* the points whose images are taken */
    double *from, *onto; /* their arguments, and those of their images, both increasing */
    double *residual;    /* the images' offsets from the curve */
    sparse_rows slopes;  /* their derivatives; the dense row is the caller's */
    bool outside;        /* the last failure was the map's, and not the curve's */
    double *mirrors, *controls, *work;
} invariance;

/* Chooses the samples for the mesh's own curve at this value. False as for invariance_evaluate, or
 * if the mesh's memory fails. */
bool invariance_init(invariance *e, mesh *knots, double parameter);

/* Gives the mesh's shape, and the return map's parameter, the values of u. */
void invariance_move(invariance *e, const double *u);
/* That, and sets the images, the residual and the slopes. False if the map fails, or the images do
 * not go once round the curve in order. */
bool invariance_evaluate(invariance *e, const double *u);

/* The largest gap between two images, in spans. */
double invariance_gap(const invariance *e);
/* The farthest that a change of the unknowns moves the curve. */
double invariance_shift(const invariance *e, const double *change);
/* Between a change of the unknowns and the mesh's heading. */
void invariance_heading_in(const invariance *e, double *change);
void invariance_heading_out(const invariance *e, const double *change);

#endif
