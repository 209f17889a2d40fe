/* The C of a small model: straight code for each function, without a loop. */
#ifndef BIFMAP_EQUATIONS_STRAIGHT_LINE_H
#define BIFMAP_EQUATIONS_STRAIGHT_LINE_H

#include "base/text.h"
#include "model/equations/checked.h"

/* A C compiler's time grows faster than the length of a function. Past this size a function runs
 * the graph as a table instead: slower by a constant, just as exact, and compiled at once. */
enum { MAX_STRAIGHT_NODES = 800 };

/* Writes the functions and the names that the descriptor refers to. */
bool emit_straight(checked_model *checked, text *out, failure *why);

#endif
