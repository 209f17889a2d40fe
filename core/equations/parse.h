/* Text to expression graph. */
#ifndef BIFMAP_EQUATIONS_PARSE_H
#define BIFMAP_EQUATIONS_PARSE_H

#include "equations/graph.h"

/* The names that an expression may use. Starts zeroed. */
typedef struct scope {
    LIST(const char *) names;
    LIST(node) nodes;
    hash_index index;
} scope;

/* Fails if `name` is no name or is taken. The scope keeps the pointer. */
bool scope_define(scope *names, const char *name, node value, place where, failure *why);
void scope_free(scope *names);

/* `where` is the place of the first character. */
bool parse_expression(graph *g, const scope *names, const char *source, place where, node *result,
                      failure *why);

/* The finite value of an expression without names, such as 1/3 or 2*pi. */
bool parse_constant(const char *source, place where, double *value, failure *why);

#endif
