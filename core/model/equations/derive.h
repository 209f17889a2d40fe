/* Expressions derived from a model's own. */
#ifndef BIFMAP_EQUATIONS_DERIVE_H
#define BIFMAP_EQUATIONS_DERIVE_H

#include "model/equations/graph.h"

/* Sets slopes[i] to the derivative of node i by the leaf `by`, for the first `count` nodes. */
void derive_slopes(graph *g, size_t count, node by, node *slopes);

/* next - variable, with the variable cancelled where the expression shows how: x + d gives d, and
 * x*exp(a) gives x*expm1(a). */
node derive_change(graph *g, node next, node variable);

/* Sets sizes[i] to node i with every term of a sum taken as positive, and with the rounding of
 * each function's arguments carried through it, for the first `count` nodes. Its rounding error is
 * about that times the machine epsilon. */
void derive_sizes(graph *g, size_t count, node *sizes);

#endif
