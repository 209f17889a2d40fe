/* A typed model that has been read and checked: as a program with loops, and as one plain graph. */
#ifndef BIFMAP_EQUATIONS_CHECKED_H
#define BIFMAP_EQUATIONS_CHECKED_H

#include "base/limits.h"
#include "model/equations/assemble.h"

typedef struct checked_model {
    program map, defaults_program;
    double *defaults; /* for each parameter */
    node *lengths;    /* for each variable: of its circle in the map's graph, or NODE_ZERO */
    size_t unrolled;  /* the length of the map's tape */
    arena memory;
} checked_model;

/* `checked` is released with checked_model_free whether or not these succeed. The first sets
 * only the two programs, with every `mod` as it was typed. */
bool equations_assemble(const equations *typed, angle_reading reading, checked_model *checked,
                        failure *why);
bool equations_check(const equations *typed, checked_model *checked, failure *why);
void checked_model_free(checked_model *checked);

/* The names of a model's variables, in `memory`; NULL on failure. */
const char *const *equations_variables(const equations *typed, arena *memory, size_t *count,
                                       failure *why);

/* Any model without loops has fewer operations, and building a graph of them takes only a moment.
 */
enum { MOST_EXPANDED = 3 * MAX_OPERATIONS };

/* The whole map, over all steps of any forcing, without loops. An angle's next value has all its
 * turns. The graph begins with `constant_count` nodes that hold the defaults and the angles'
 * lengths. */
typedef struct parsed_equations {
    graph g;
    node *next, *lengths; /* for each variable; a length is NODE_ZERO unless it is an angle */
    node *default_nodes;  /* for each parameter */
    double *defaults;
    size_t variable_count, parameter_count, constant_count;
    unsigned doubts;
} parsed_equations;

/* `parsed` is released with parsed_equations_free whether or not these succeed. A model that is too
 * large for one graph fails with FAILURE_NUMERIC. */
bool checked_model_expand(checked_model *checked, parsed_equations *parsed, failure *why);
bool equations_parse(const equations *typed, parsed_equations *parsed, failure *why);
void parsed_equations_free(parsed_equations *parsed);

/* The map that a proof is about: the plugin's equations, with all that depends on numbers and fixed
 * parameters decided exactly. `texts` has each parameter as typed, or NULL for its default, and
 * `continued` may be NOT_FOUND. Returns NULL, or why nothing may be proven. Either way `parsed` is
 * to be released. */
const char *equations_parse_at(const bifmap_plugin *plugin, const char *const *texts,
                               size_t continued, parsed_equations *parsed);
/* NULL, or why the compiled map may take such a condition the wrong way. */
const char *equations_doubt(const bifmap_plugin *plugin, const char *const *texts,
                            size_t continued);

#endif
