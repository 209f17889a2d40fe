/* Nodes of a graph as C statements. Node i is the local constant `vi`. */
#ifndef BIFMAP_EQUATIONS_EMIT_H
#define BIFMAP_EQUATIONS_EMIT_H

#include "base/text.h"
#include "model/equations/graph.h"

/* What follows the name of a bifmap_function. */
#define SIGNATURE "(const double *x, const double *p, double *out) {\n"

/* Defines `outputs` and all that they need, from the arrays x and p. */
void emit_statements(text *out, const graph *g, const node *outputs, size_t count);

/* The expression of one instruction that is no index, element or sum. `subscript` follows the
 * number of a variable or parameter inside its brackets. */
void emit_value(text *out, const instruction *step, const char *subscript);

/* Tables: the array `code`, an array of nodes, and one of strings. */
void emit_code(text *out, const instruction *code, size_t count);
void emit_nodes(text *out, const char *name, const node *nodes, size_t count);
void emit_strings(text *out, const char *list, const char *const *names, size_t count);

/* A double as a C literal that means exactly it. */
void emit_double(text *out, double value);

/* A string literal, or NULL. Every byte that could end or change the literal is escaped. */
void emit_string(text *out, const char *string);

/* A text of embedded.h, without the lines that include bifmap's own files. */
void emit_embedded(text *out, const unsigned char *source);

#endif
