/* What a whole turn of each angle does to the nodes of a graph, in exact arithmetic. */
#ifndef BIFMAP_EQUATIONS_TURN_EFFECTS_H
#define BIFMAP_EQUATIONS_TURN_EFFECTS_H

#include "model/equations/graph.h"

/* A map in a graph without loops. Its lengths and the parameters' values come before it there. */
typedef struct turned_map {
    const graph *g;
    size_t variables;
    const node *next;
    const node *lengths; /* for each variable: of its circle, or NODE_ZERO */
    const bool *turned;  /* for each variable: whether it is an angle that is to be tried */
    const node *values;  /* for each parameter, a constant or its own leaf; NULL for all leaves */
    /* A constant such as 6.2831853 stands for 2 pi, and a node that too many angles move is passed.
     * This proves nothing. */
    bool lenient;
} turned_map;

/* Sets doubted[i] for some of the angles that are tried, unless it is proven for each of them that
 * a turn adds whole turns to the angles' next values and changes no other. False if memory fails.
 */
bool turn_effects_doubted(turned_map map, bool *doubted);

/* Whether two constants are proven equal. */
bool constants_proven_equal(const graph *g, node a, node b);

#endif
