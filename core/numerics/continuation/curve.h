/* What the tracer needs to know of a curve G(u) = 0, with one equation fewer than unknowns.
 *
 * The unknowns are the curve's states, then its parameters. Along the curve the tracer watches its
 * test functions, real functions whose zeros are the curve's special points. */
#ifndef BIFMAP_CONTINUATION_CURVE_H
#define BIFMAP_CONTINUATION_CURVE_H

#include <float.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The relative error of a value that has been through a few operations. */
#define FEW_ULPS (4 * DBL_EPSILON)
/* Noise and uncertainty are estimates, which single points exceed severalfold. What exceeds them by
 * this factor is real. Less would let rounding raise doubts; more would hide small true
 * features. */
#define BEYOND_NOISE 100

typedef enum end_reason {
    END_NONE,
    END_RANGE,
    END_BOUNDS,
    END_CLOSED,
    END_DOMAIN,
    END_DIVERGED,
    END_DEGENERATE,
    END_JOINED,
    END_STOP_AT,
    END_MAX_POINTS,
    END_STALLED,
    END_INTERRUPTED,
    END_JUMP,
    END_BORDER
} end_reason;

static inline bool end_is_limit(end_reason end) {
    return end == END_RANGE || end == END_BOUNDS;
}

/* A point of the curve, with all that is known there. */
typedef struct sample {
    double *u;
    double *tangent; /* of unit length in the scaled variables */
    double *test;
    double *noise;      /* of each test function: within it, the sign means nothing */
    double *extra;      /* the curve's own; the tracer only interpolates it */
    double uncertainty; /* of u, from rounding, in scaled length */
    int orientation;    /* the sign of det [G'; tangent], which changes where two curves cross */
    bool measured;      /* the noise comes from perturbing the point, and not only from a formula */
} sample;

/* A place where one or more test functions change sign. */
typedef struct event {
    sample at;
    bool *crossing;      /* for each test function */
    bool singular;       /* G' loses rank here */
    double offset;       /* along the step */
    double offset_error; /* in scaled length */
    double error;        /* of the parameters: the larger, if there are two */
} event;

/* What the tracer could not decide about a test function. */
typedef enum doubt {
    DOUBT_TOUCH, /* it came within its noise of zero, and went back */
    DOUBT_FLAT,  /* it stayed within its noise of zero along a stretch */
    DOUBT_JUMP,  /* it changed sign without passing through zero */
    DOUBT_LEAP   /* the tracer leapt over a corner; no test function is meant */
} doubt;

/* What a step must do about a test function. */
typedef enum attention {
    ATTEND_CLOSELY, /* be short enough to show that it has not crossed zero and come back */
    ATTEND_SIGN,    /* only compare its signs at the two ends */
    ATTEND_NOT      /* nothing: it has no meaning on this step */
} attention;

typedef enum border_hit { BORDER_NONE, BORDER_CORNER, BORDER_JUMP } border_hit;

/* The borders of a curve whose equations are smooth in pieces. */
typedef struct fence {
    void *self;
    /* Makes u the home, and returns how many borders it lies on. These are disregarded until the
     * curve has left them. Unless `afresh`, a border that it had left is not counted again. */
    size_t (*settle)(void *self, const double *u, const double *scale, bool afresh);
    /* The first border on the straight line from home to `to`. Sets the nearest points on either
     * side of it, unless `near` is NULL. */
    border_hit (*meet)(void *self, const double *to, double *near, double *far);
    /* The part of the way from home to `to` within which no switching function, going by its
     * slopes, can pass zero and come back. */
    double (*clearance)(void *self, const double *to);
} fence;

typedef struct curve_methods {
    /* G(u); false outside the domain. */
    bool (*residual)(void *self, const double *u, double *g);
    /* Factors [G'(u); row], and sets the rounding error of each equation of G. It follows a call of
     * `residual` at the same u. */
    bool (*factor)(void *self, const double *u, const double *scale, const double *row,
                   double *rounding);
    void (*solve)(void *self, double *right_side);
    /* The sign of the factored matrix's determinant, and if asked the log of its magnitude. NULL
     * for a curve whose crossings with others are of no interest. */
    int (*determinant)(void *self, double *log_magnitude);
    /* Moves the constants of G by their own rounding errors, differently for each trial. Trial 0
     * puts them back. NULL for a curve whose other errors outweigh those of its constants. */
    void (*jitter)(void *self, uint64_t trial);
    /* The largest scaled difference between two points, as points of this curve. */
    double (*distance)(void *self, const double *u, const double *v, const double *scale);

    /* After `factor` at point->u: sets the test functions, a floor for their noise, and the extras.
     * `expected` is a guess at the extras, to keep each test function's identity, or NULL at the
     * start. */
    bool (*observe)(void *self, const double *scale, const double *expected, sample *point);
    /* May be NULL. False refuses a step as too long. May change each test function's attention. */
    bool (*review)(void *self, const sample *from, const sample *to, attention *paid);
    /* May be NULL. The next steps begin at this point. */
    void (*anchor)(void *self, const sample *point);
    /* Writes the values that are stored with a point. */
    void (*keep)(void *self, const sample *point, double *kept);

    /* This and `doubt` may be NULL without test functions and a determinant.
     * Takes note of an event, whose point it may refine, and returns a label for its row (0 for
     * none). May set *end. Events come in order along the curve. */
    unsigned (*judge)(void *self, event *found, const double *scale, end_reason *end);
    void (*doubt)(void *self, doubt kind, size_t test, const double *u);
    /* As `judge`, at a corner. `far` has the tangent and extras just beyond it, and is NULL if the
     * curve was not found there. If this method is NULL, the curve ends at every border. */
    unsigned (*collide)(void *self, event *found, const sample *far, const double *scale,
                        end_reason *end);

    /* Only for trace_segment, which asks at the start and after each step. True ends the segment
     * there. */
    bool (*worn_out)(void *self, const sample *point);
} curve_methods;

/* With more variables (groups of states) than this, a point is too dear to be computed again and
 * again for its noise. */
enum { MANY_VARIABLES = 16 };

typedef struct curve {
    void *self;
    const curve_methods *methods;
    const fence *borders;   /* NULL if there are none */
    size_t size;            /* the number of unknowns */
    size_t parameter_count; /* at least 1 */
    /* For each state, its group: say, the variable of which it is a copy or a coefficient. The
     * members of a group share a scale. They may lie anywhere, but each group has at least one. */
    const size_t *group;
    size_t group_count;
    size_t test_count, extra_count, kept_count;
    /* For each test function, the shortest step that is worth taking to resolve it: 0 for any, and
     * INFINITY for a test function of which only the sign counts. */
    const double *finest;
    bool thorough; /* a point is cheap, so take shorter steps, and bracket to the last bit */
    bool dear;     /* a point costs so much that its noise is measured only once */
} curve;

static inline size_t curve_states(const curve *shape) {
    return shape->size - shape->parameter_count;
}

/* Where to trace, and how. */
typedef struct course {
    /* For each unknown. A state's may be infinite; a parameter's are finite, and set its scale. */
    const double *lower, *upper;
    unsigned logarithmic; /* bit b: parameter b is positive, and is crossed in equal ratios */
    /* May be NULL. A typical size for each group, or 0 where none is known. */
    const double *scale;
    /* May be NULL. Sets the least size that each group can be measured against at u, given its
     * rounding noise. `gauge` is its first argument. */
    void (*least_scales)(void *gauge, const double *u, double *least);
    void *gauge;
    const double *landings; /* values of the last unknown that get a row of their own */
    size_t landing_count;
    const double *waypoints; /* points of `size` unknowns, no two of which one step may pass */
    size_t waypoint_count;
    double initial_step, min_step, max_step; /* 0 for the default */
    size_t max_points;
    /* NULL to trace both ways. Otherwise a point just behind the start where the curve is born: it
     * is the first row, with this label, and the curve is traced away from it. */
    const double *origin;
    unsigned origin_label;
} course;

#endif
