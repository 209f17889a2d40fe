/* An expression graph. Equal subexpressions are one node, and operands come before their users.
 * Nothing is rounded in building it: a number keeps the digits that were typed. */
#ifndef BIFMAP_EQUATIONS_GRAPH_H
#define BIFMAP_EQUATIONS_GRAPH_H

#include "base/index.h"
#include "base/memory.h"
#include "model/runtime/exact.h"
#include "model/runtime/tape.h"

typedef uint32_t node;

/* Every graph begins with these. */
enum { NODE_ZERO, NODE_ONE };

/* `failed` stays set once memory has run out; new nodes are then NODE_ZERO. */
typedef struct graph {
    LIST(instruction) code;
    LIST(const char *) digits; /* of each OP_NUMBER, at its instruction's `a` */
    hash_index index;
    arena memory;
    bool failed;
} graph;

void graph_init(graph *g);
void graph_free(graph *g);

/* `digits` is a decimal literal without a sign. */
node graph_number(graph *g, const char *digits);
/* A whole number of either sign. */
node graph_whole(graph *g, double value);
/* OP_PI, or the OP_INDEX, OP_VARIABLE or OP_PARAMETER with that number. */
node graph_leaf(graph *g, operation op, size_t number);
/* A unary instruction names its operand twice. */
node graph_unary(graph *g, operation op, node a);
node graph_binary(graph *g, operation op, node a, node b);
node graph_powi(graph *g, node a, int power);
/* An instruction like `step`, with its `value`, on other operands. */
node graph_like(graph *g, instruction step, node a, node b);
node graph_not(graph *g, node condition);
node graph_if(graph *g, node condition, node then, node otherwise);

/* Copies nodes, and all that they need, into another graph. `variables` and `parameters` give what
 * stands for each of those leaves, or are NULL to keep them. The copies can be differentiated. */
void graph_copy(const graph *from, size_t count, const node *wanted, const node *variables,
                const node *parameters, graph *to, node *copies);
/* The same for the outputs of a tape, whose typed numbers are those of `from`. */
void graph_import(const graph *from, tape wanted, const node *variables, const node *parameters,
                  graph *to, node *copies);

/* The value of each node, which is NaN if it has a variable or a parameter. The caller frees them.
 * NULL if memory has run out. */
exact_value *graph_constants(const graph *g);

/* What a node is in a region where it and all its operands are smooth. */
typedef enum flatness { SLOPED, FLAT, FLAT_AT_ZERO } flatness;
/* Of each node, if only the variables and the parameter `varied` move. */
void graph_flatness(const graph *g, size_t varied, flatness *each);

/* These drop terms and factors that are exactly 0 or 1. They serve derived expressions; what the
 * user typed is kept as it is, with its domain. */
node graph_add(graph *g, node a, node b);
node graph_subtract(graph *g, node a, node b);
node graph_multiply(graph *g, node a, node b);
node graph_divide(graph *g, node a, node b);

#endif
