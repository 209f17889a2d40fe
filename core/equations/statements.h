/* Nodes of a graph as C statements. Node i is the local constant `vi`. */
#ifndef BIFMAP_EQUATIONS_STATEMENTS_H
#define BIFMAP_EQUATIONS_STATEMENTS_H

#include "base/text.h"
#include "equations/graph.h"

/* Defines `outputs` and all that they need, from the arrays x and p. `subscript` follows the number
 * of a variable or parameter inside its brackets. */
void emit_statements(text *out, const graph *g, const node *outputs, size_t count,
                     const char *subscript);

/* A double as a C literal that means exactly it. */
void emit_double(text *out, double value);

/* A string literal, or NULL. Every byte that could end or change the literal is escaped. */
void emit_string(text *out, const char *string);

#endif
