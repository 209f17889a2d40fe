/* Tied parameters: those that are formulas of others. Each is compiled as a `let`, so the map, its
 * derivatives and its proofs follow it, and the plugin's parameters are the free ones alone. */
#ifndef BIFMAP_EQUATIONS_TIED_LINES_H
#define BIFMAP_EQUATIONS_TIED_LINES_H

#include "base/name_set.h"
#include "model/equations/equations.h"

/* The position of the name that a left side begins with, which is entered if it is new. NOT_FOUND
 * if memory has run out. */
size_t stem_enter(name_set *stems, const char *left, arena *memory);

/* The position of the next of `stems` that a line's text uses, or NOT_FOUND at its end. *at begins
 * as that text, and is moved on. */
size_t next_use(const name_set *stems, const formula *line, const char **at);

/* Moves each parameter that uses another to the head of `let`, after all that it uses. An array
 * goes as a whole. `typed` has no tied lines yet. */
bool separate_tied_lines(equations *typed, arena *memory, failure *why);

#endif
