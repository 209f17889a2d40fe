/* The map in the picture's own units, in which the bounds of each variable are 1 apart. An angle is
 * kept on the turn that is nearest to the picture. One scaled map serves one thread. */
#ifndef BIFMAP_MANIFOLDS_SCALED_MAP_H
#define BIFMAP_MANIFOLDS_SCALED_MAP_H

#include "model/evaluation/evaluator.h"
#include "model/evaluation/problem.h"

#include <math.h>

/* Manifolds are followed this far beyond the bounds, since they may come back. */
#define MANIFOLD_MARGIN 1.0
/* How far a polyline may lie from its manifold. */
#define MANIFOLD_PROMISE 1e-5
/* How far a chord may lie from its arc. With the thinning of the output, it leaves a polyline well
 * within the promise. */
#define MANIFOLD_SAG 2e-6
/* A longer chord could hide a whole wave between its ends. */
#define MANIFOLD_LONGEST_CHORD 0.01

typedef struct scaled_map {
    const bifmap_plugin *plugin;
    size_t n;
    double *parameters; /* its own copy, which the caller may change */
    /* A variable is origin + size * y. The origin is 0 where it can be, so that 0 stays exact. */
    double *origin, *size;
    double *lower; /* the upper bound is 1 above */
    double *turn;  /* 0 for a variable that is no angle */
    evaluator *map;
    double *x, *image;
} scaled_map;

/* The problem's bounds are finite, but for those of angles. NULL if memory runs out. */
scaled_map *scaled_map_create(arena *memory, const problem *posed);

/* One state into scaled units, and back. `to` may be `from`. */
void scaled_map_enter(const scaled_map *f, const double *from, double *to);
void scaled_map_leave(const scaled_map *f, const double *from, double *to);
/* Takes the whole turns off. */
void scaled_map_wrap(const scaled_map *f, double *y);

/* These return false outside the domain. `image` may be `y`. */
bool scaled_map_map(const scaled_map *f, const double *y, double *image);
bool scaled_map_jacobian(const scaled_map *f, const double *y, double *jacobian);
/* The rounding error of variable i of an image of y, given the Jacobian there. */
double scaled_map_rounding(const scaled_map *f, const double *y, const double *jacobian, size_t i);

/* a - b in one variable; for an angle, the shorter way round. */
static inline double scaled_map_gap(const scaled_map *f, size_t i, double a, double b) {
    return f->turn[i] > 0 && fabs(a - b) > f->turn[i] / 2 ? remainder(a - b, f->turn[i]) : a - b;
}

double scaled_map_distance(const scaled_map *f, const double *a, const double *b);
/* The distance from y to the chord from a to b, and the part of it at which y lies. */
double scaled_map_off_chord(const scaled_map *f, const double *y, const double *a, const double *b,
                            double *part);
/* The point at that part of a chord. */
void scaled_map_between(const scaled_map *f, const double *a, const double *b, double part,
                        double *y);

/* Whether `count` states all lie beyond one side of the bounds, by more than the margin. An angle
 * whose bounds leave out nothing has no sides. */
bool scaled_map_beyond(const scaled_map *f, size_t count, const double *states, double margin);

#endif
