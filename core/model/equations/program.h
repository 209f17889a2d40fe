/* A model as one graph with loops: its arrays, and the statements that fill them. Arrays, sums and
 * the steps of a forcing stay loops.
 *
 * assemble.c reads the sections into one, and flatten.c writes its loops out for checks and proofs.
 * straight_line.c and batch.c write a small model as C, and looped.c a large or forced one. */
#ifndef BIFMAP_EQUATIONS_PROGRAM_H
#define BIFMAP_EQUATIONS_PROGRAM_H

#include "model/equations/graph.h"
#include "model/runtime/element_names.h"
#include "model/runtime/unroll.h"

/* Loops inside one another, the time's and a statement's included. */
enum { MAX_LOOP_DEPTH = 12 };

/* What the tables do not hold of an array. */
typedef struct array_note {
    place where;
    uint32_t past; /* of a variable: the array of its earlier values, or 0 */
    node length;   /* of a variable that is an angle, or NODE_ZERO */
    bool declared; /* that length was typed under 'angles' */
} array_note;

/* The ends of what a node can be: its value with every index at the first end of its loop, and at
 * the last. NaN unless it is made of numbers and indices alone. */
typedef struct node_ends {
    double first, last;
} node_ends;

typedef struct constant_ends {
    exact_value first, last;
} constant_ends;

/* An array of variables is followed by that of their next values. `g.failed` stands for all of it.
 */
typedef struct program {
    graph g;
    LIST(array) arrays;
    LIST(array_label) labels;
    LIST(array_note) notes;
    LIST(loop) loops;
    LIST(statement) statements;
    LIST(place) places; /* of each statement */
    LIST(constant_ends) ends;
    uint32_t *order;
    size_t variables, parameters, lets; /* how many values */
    size_t forcing;                     /* 0 if there is none */
    unsigned doubts;                    /* of its sizes and other constants */
} program;

void program_init(program *model);
void program_free(program *model);

/* Each returns the number of what it adds. */
uint32_t program_add_array(program *model, array shape, array_label label, place where);
uint32_t program_add_loop(program *model, uint32_t parent, node lower, node upper);
void program_add_statement(program *model, statement added, place where);

node program_element(program *model, uint32_t which, node i, node j);
/* Of the element that a statement sets, in the array `which`. */
node program_element_at(program *model, uint32_t which, const statement *at);
node_ends program_ends(program *model, node value);
/* It is taken for a whole number, which is in doubt if only its double is one. */
void program_take_whole(program *model, node value);
/* NaN unless the node is made of numbers alone. */
double program_constant(program *model, node value);

/* Places each node in its loop. The tables last until the program is changed. */
bool program_schedule(program *model, loop_tables *tables);
/* Puts a copy in the graph's place in which no difference from 1 cancels, and gives each next value
 * its change. */
void program_refine(program *model);

/* The names of the variables, or of the parameters. NULL if memory has run out. */
const char **program_names(const program *model, array_role role, arena *memory);

#endif
