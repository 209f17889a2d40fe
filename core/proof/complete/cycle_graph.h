/* The k-th iterate of a model as one graph, with its Jacobian and its invariant faces.
 *
 * The graph's variables are the model's n, then the continued parameter, then 2 - 2 cos(angle) of a
 * pair of multipliers on the unit circle. A box has an interval for each of them. */
#ifndef BIFMAP_COMPLETE_CYCLE_GRAPH_H
#define BIFMAP_COMPLETE_CYCLE_GRAPH_H

#include "base/limits.h"
#include "model/evaluation/problem.h"
#include "proof/complete/per_capita.h"
#include "proof/complete/range_tape.h"

enum { BOX_SIZE = MAX_PROVEN_VARIABLES + 2 };

/* A set of variables, with bit i for variable i. */
typedef unsigned variable_set;

/* A face is a set of variables that the map keeps at 0 together. A group of a face is a least set
 * of others with which it makes a larger face: a species, or all the stages of one. */
typedef struct face_plan {
    bool exists;       /* it is reached from the empty face, group by group */
    variable_set last; /* the group of the last of those steps */
    variable_set group[MAX_PROVEN_VARIABLES]; /* of each variable, or 0; no two overlap */
} face_plan;

typedef struct cycle_graph {
    const problem *posed;
    size_t n, period;
    graph g;
    node *orbit;                       /* the states after 1 to k steps */
    node *parameters;                  /* as typed; the continued one is variable n */
    node change[MAX_PROVEN_VARIABLES]; /* the last of them, less the first state */
    node slopes[MAX_PROVEN_VARIABLES][MAX_PROVEN_VARIABLES]; /* of the change */
    face_plan *faces;                                        /* for each set of variables */
    variable_set planes; /* those that are in some face; their bounds hold 0 */
    interval bounds[MAX_PROVEN_VARIABLES], turn[MAX_PROVEN_VARIABLES]; /* 0 if it is no angle */
    per_capita growth[MAX_PROVEN_VARIABLES];
    range_tape orbit_tape, polynomial;
    arena memory;
} cycle_graph;

/* `texts` are the parameters as typed, or NULL for a default, and `continued` is NOT_FOUND if none
 * varies. It is released with cycle_graph_free whether or not this succeeds. */
bool cycle_graph_build(cycle_graph *map, const problem *posed, const char *const *texts,
                       size_t continued, size_t period, failure *why);
void cycle_graph_free(cycle_graph *map);

/* A face among these variables that lies in no other such. */
variable_set cycle_graph_face(const cycle_graph *map, variable_set zeros);
/* Whether the box has a point at which all these variables are 0. */
bool box_may_lack(variable_set variables, const interval *box);

/* det(slopes + shift I), of the rows and columns in a set. */
node cycle_graph_determinant(cycle_graph *map, variable_set block, node shift);
/* The coefficients of det(z I - slopes) for that block, after the leading 1. Returns their number.
 */
size_t cycle_graph_polynomial(cycle_graph *map, variable_set block, node *coefficients);

/* An angle's interval, moved by whole turns to be near a value. */
interval cycle_graph_near(const cycle_graph *map, size_t variable, interval values, double near);
/* At every step from the box. `work` has room for the orbit's tape. */
bool cycle_graph_is_smooth(const cycle_graph *map, const interval *box, range *work);
/* False if no value of the interval is inside the variable's bounds. */
bool cycle_graph_allows(const cycle_graph *map, size_t variable, interval values);

#endif
