/* A change x g, where the rate g has a fractional power of x, at x = 0.
 *
 * The product rule gives 0 times infinity there. But if g is continuous, the difference quotient,
 * which is g itself, tends to its value at 0; and x g is 0 all over that plane. */
#ifndef BIFMAP_COMPLETE_PER_CAPITA_H
#define BIFMAP_COMPLETE_PER_CAPITA_H

#include "model/equations/graph.h"

typedef struct per_capita {
    bool applies;
    node rate;
    /* Whether x enters g only through one power u = (q x)^b, with a constant b > 1 and q free of x.
     * Where g = 0, the slope of x g by x is then b u dg/du, which is 0 just if x or q dg/du is. */
    bool one_power;
    node steepness;    /* q dg/du */
    node rate_at_zero; /* g with u = 0 */
} per_capita;

/* If the change of variable `own` has that form, this replaces its slopes by all `n` variables. The
 * new nodes have the usual values where x is not 0. Over a box with x exactly 0 they count as
 * smooth if g is continuous there, and smooth along the plane. */
per_capita per_capita_of(graph *g, size_t n, size_t own, node change, node *slopes);

#endif
