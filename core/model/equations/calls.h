/* Calls of functions: those that are built in, sums and products, and the model's own. */
#ifndef BIFMAP_EQUATIONS_CALLS_H
#define BIFMAP_EQUATIONS_CALLS_H

#include "model/equations/parser.h"

/* In both, the function's name is the previous token. This one explains a name that is none. */
bool parse_built_in(parser *p, node *result);
bool parse_user_call(parser *p, user_function *called, node *result);

/* The usual name of the built-in function that is called by this one, or NULL. */
const char *built_in_name(spelling name);

/* A small whole exponent, typed as digits, becomes products: exact, and defined below zero. */
node power_of(graph *g, node base, node exponent);

#endif
