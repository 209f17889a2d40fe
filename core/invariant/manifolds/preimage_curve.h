/* A smooth curve that the map takes into another, its target, and how to lengthen it. No inverse of
 * the map is needed: where the map folds, the image simply turns back along the target. */
#ifndef BIFMAP_MANIFOLDS_PREIMAGE_CURVE_H
#define BIFMAP_MANIFOLDS_PREIMAGE_CURVE_H

#include "invariant/manifolds/growth.h"

/* A vertex is these, then its state, its unit tangent, and its blur: an estimate of its error
 * across the curve, as a vector of either sign. A place on a curve is its distance
 * from the seed along the chords, and is negative on the second half. */
enum vertex_value { VERTEX_LENGTH, VERTEX_IMAGE, VERTEX_STATE };

typedef struct preimage_half {
    LIST(double) vertices;
    double slope; /* of the image's place, by the length, at the tip */
    double step;
    bool ended;
} preimage_half;

/* Starts zeroed, but for its target. */
typedef struct preimage_curve {
    size_t target;
    preimage_half halves[2];
} preimage_curve;

static inline size_t vertex_size(size_t n) {
    return VERTEX_STATE + 3 * n;
}

static inline size_t half_count(const preimage_half *half, size_t n) {
    return half->vertices.count / vertex_size(n);
}

static inline const double *half_vertex(const preimage_half *half, size_t n, size_t index) {
    return half->vertices.items + index * vertex_size(n);
}

static inline const double *half_tip(const preimage_half *half, size_t n) {
    return half_vertex(half, n, half_count(half, n) - 1);
}

/* The `tangent` of a vertex that is being made is its unit tangent, then the slope of the image's
 * place, then the blur. */
static inline size_t tangent_size(size_t n) {
    return 2 * n + 1;
}

/* The state and the unit tangent at a place, by cubic pieces, and straight on beyond the tips.
 * Returns roughly the place of its image. */
double preimage_curve_at(const preimage_curve *s, const scaled_map *f, double where, double *y,
                         double *tangent);
/* `u` is a state and then the place of its image. False if memory runs out. */
bool half_add(preimage_half *half, const scaled_map *f, const double *u, const double *tangent);
void preimage_curve_free(preimage_curve *s);

typedef struct preimager preimager;

preimager *preimager_create(arena *memory, const growth_task *task);
void preimager_free(preimager *p);

/* Moves u, a state and a place on the target, until the state's image is at that place. It moves at
 * right angles to `normal`. Sets the tangent on that side. */
bool preimager_solve(preimager *p, const preimage_curve *target, const double *normal, double *u,
                     double *tangent);

/* Whether the blur of that solution is too large for it to be a vertex. */
bool preimager_blurred(const preimager *p, const double *tangent);

typedef enum preimage_step {
    PREIMAGE_GREW,
    PREIMAGE_WAITS,
    PREIMAGE_ENDED,
    PREIMAGE_BLURRED, /* it has ended, since errors hide how it goes on */
    PREIMAGE_MEMORY
} preimage_step;

/* Adds one vertex. It waits when its image has reached a tip of the target. */
preimage_step preimager_step(preimager *p, const preimage_curve *target, preimage_half *half);

#endif
