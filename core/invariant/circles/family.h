/* What is found of the invariant circles that are born at one Neimark-Sacker point. */
#ifndef BIFMAP_CIRCLES_FAMILY_H
#define BIFMAP_CIRCLES_FAMILY_H

#include "numerics/continuation/path.h"

/* A neutral circle neither attracts nor repels, as far as its error can tell. None is unsure once
 * its family is settled. */
typedef enum circle_stability {
    CIRCLE_IS_UNSURE = -2,
    CIRCLE_IS_NEUTRAL,
    CIRCLE_IS_UNSTABLE,
    CIRCLE_IS_STABLE
} circle_stability;

/* What a row keeps. A cycle of period k has k circles, and rates are for k steps of the map. */
enum circle_value {
    CIRCLE_STABLE, /* a circle_stability */
    CIRCLE_ROTATION,
    CIRCLE_ERROR, /* of the curve, as a part of each variable's size, and of the rotation */
    CIRCLE_EXPONENT,
    CIRCLE_EXTREMES /* for each of the k circles and each variable, its least and greatest value */
};

/* The statistics of the outputs follow the extremes. */
static inline size_t circle_statistics_at(size_t n, size_t period) {
    return CIRCLE_EXTREMES + 2 * n * period;
}

/* The points of the circles of one row, in order round each. */
typedef struct circle_drawing {
    size_t row, count;
    double *points; /* count states for each of the k circles */
} circle_drawing;

typedef struct circle_fold {
    size_t row;
    double error;  /* of the parameter; NaN for a change of stability that may be a fold */
    double *state; /* a point of the circle */
} circle_fold;

/* A row's only unknown is the parameter. The first row is the Neimark-Sacker point. */
typedef struct circle_family {
    size_t period;
    size_t branch; /* that it is born on */
    path rows;
    LIST(circle_drawing) drawings;
    LIST(circle_fold) folds;
} circle_family;

static inline circle_stability circle_stability_at(const path *rows, size_t row) {
    return (circle_stability)path_kept(rows, row)[CIRCLE_STABLE];
}

static inline const char *circle_stability_name(circle_stability kind) {
    return kind == CIRCLE_IS_STABLE     ? "stable"
           : kind == CIRCLE_IS_UNSTABLE ? "unstable"
                                        : "neutral";
}

/* From this row to the next. A special point has the stability of the row before it, and a change
 * that is not located counts as the lesser of its two sides. */
static inline circle_stability circle_step_stability(const circle_family *family, size_t row) {
    const circle_stability here = circle_stability_at(&family->rows, row),
                           next = circle_stability_at(&family->rows, row + 1);
    return family->rows.labels.items[row] || next < here ? next : here;
}

static inline bool circle_step_is_stable(const circle_family *family, size_t row) {
    return circle_step_stability(family, row) == CIRCLE_IS_STABLE;
}

/* The next special point after a row, or where the steps change their stability or end. */
static inline size_t circle_stretch_end(const circle_family *family, size_t first) {
    size_t last = first + 1;
    while (last + 1 < path_count(&family->rows) && !family->rows.labels.items[last] &&
           circle_step_stability(family, last) == circle_step_stability(family, first))
        last++;
    return last;
}

/* Starts zeroed. */
typedef struct circle_families {
    LIST(circle_family) families;
    arena memory;
} circle_families;

#endif
