/* Text to expression graph. */
#ifndef BIFMAP_EQUATIONS_PARSE_H
#define BIFMAP_EQUATIONS_PARSE_H

#include "model/equations/parser.h"

/* A parser at the start of `source`, whose first character is at `where`. */
parser parser_of(graph *g, const scope *names, const char *source, place where, failure *why);
/* All that is left of its text. */
bool parse_rest(parser *p, node *result);

/* An expression on its own, whose names all stand for nodes. */
bool parse_expression(graph *g, const scope *names, const char *source, place where, node *result,
                      failure *why);

/* The finite value of an expression without names, such as 1/3 or 2*pi. */
bool parse_constant(const char *source, place where, double *value, failure *why);
/* The same with its exact form, and whether it is finite or not. */
bool parse_exactly(const char *source, place where, exact_value *value, failure *why);

#endif
