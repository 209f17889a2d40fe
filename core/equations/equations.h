/* A model as its author typed it, and as one expression graph. */
#ifndef BIFMAP_EQUATIONS_EQUATIONS_H
#define BIFMAP_EQUATIONS_EQUATIONS_H

#include "equations/graph.h"

typedef struct formula {
    const char *name, *text;
    place name_place, text_place;
} formula;

/* The caller owns everything here. Only the description, the reference and the start may be NULL.
 */
typedef struct equations {
    const char *name, *description, *reference;
    size_t parameter_count, let_count, variable_count;
    const formula *formulas; /* the parameters' defaults, the subexpressions, the next values */
    const double *start;
} equations;

typedef struct parsed_equations {
    graph g;
    node *next;       /* for each variable */
    double *defaults; /* for each parameter */
} parsed_equations;

/* `parsed` is released with parsed_equations_free whether or not this succeeds. */
bool equations_parse(const equations *typed, parsed_equations *parsed, failure *why);
void parsed_equations_free(parsed_equations *parsed);

/* The equations that a plugin carries. False if it has none, or `memory` fails. */
bool equations_of_plugin(const bifmap_plugin *plugin, arena *memory, equations *typed);

#endif
