/* How a cycle moves with a parameter, and the derivative of anything along such a motion. G stands
 * for the cycle's equations, F(x_j) - x_(j+1). It and the states are divided by their units. */
#ifndef BIFMAP_SENSITIVITY_MOTION_H
#define BIFMAP_SENSITIVITY_MOTION_H

#include "bifurcation/sensitivity/cycle_matrix.h"

typedef struct estimate {
    double value, error;
} estimate;

/* Of a larger eigenspace, so many vectors stand for it. */
enum { MOST_NULL_VECTORS = 16 };

typedef struct moving_cycle {
    const bifmap_plugin *plugin;
    size_t n, period, size;
    const double *unit;
    double *states, *parameters;
    size_t continued; /* a parameter; any will do if no motion changes it */
    double continued_scale;
    double blur;  /* the error of the states, in units */
    double noise; /* the relative error of the map's derivatives */
    arena *memory;
    evaluator *map;
    cycle_matrix *matrix;
    /* Of each switching function at each point: the sign that differences keep to, or 0. */
    int *sides;
    /* While a reading is taken: where, and the switching functions there. */
    double *moved_states, *moved_parameters, *switches;
    double *image, *column, *column_error;
    /* Orthonormal null vectors of K, and of its transpose. */
    size_t nullity;
    double complex *right, *left, *work;
} moving_cycle;

/* The arrays but `unit` are copied. False if `memory` fails; cycle_matrix_free is due either way.
 */
bool moving_open(moving_cycle *c, arena *memory, const bifmap_plugin *plugin, size_t period,
                 const double *states, const double *parameters, const double *unit,
                 const large_model *sparse);
/* Sets the matrix and the sides at the states. False where the map has no derivative. */
bool moving_settle(moving_cycle *c);
/* Sets `switches` at the moved states; NaN where one has no value. */
void moving_switches(const moving_cycle *c);

/* The states change by y, the continued parameter by `along`, and another by `own`. */
typedef struct motion {
    double complex *y; /* real; NULL for zeros */
    double along, own;
    size_t parameter;
} motion;

/* What a change of the parameter is measured against. */
double parameter_scale(const moving_cycle *c, size_t parameter);
/* Its largest part, in units and scales. */
double motion_length(const moving_cycle *c, motion way);

/* So many values at the moved states and parameters. */
typedef struct reading {
    bool (*read)(const moving_cycle *c, const void *self, double *values);
    const void *self;
    size_t count;
    double terms; /* the size of what cancels in them */
} reading;

/* Their derivatives, by differences that keep to the cycle's smooth piece. NaN if there are none.
 */
void motion_slopes(const moving_cycle *c, motion way, reading of, double *slopes, double *errors);

/* Factors K at this multiplier, and finds as many null vectors as it has, up to `wanted`. Each
 * trial, 0 or 1, rounds differently. */
bool moving_factor(moving_cycle *c, double complex excess, size_t wanted, unsigned trial);
/* w . v, over the whole cycle. */
double complex moving_dot(const moving_cycle *c, const double complex *w, const double complex *v);
/* w . (-dK/dL) v, which pairs a left vector with a right one. */
double complex moving_pair(const moving_cycle *c, const double complex *w, const double complex *v);
/* After moving_factor at L = 1: sets `column` to G's derivative by the parameter, and y to the
 * change of the states that cancels as much of that as can be. With `paired`, y pairs to zero with
 * the left null vectors, and so keeps to an invariant subspace that they leave. */
bool moving_respond(const moving_cycle *c, size_t parameter, bool paired, double complex *y);

/* The check, by differences of the map alone: whether the cycle stays one along this motion. */
bool motion_keeps_cycle(const moving_cycle *c, motion way);

#endif
