/* Proves from its expressions that each step of a map is the same a whole turn later. */
#ifndef BIFMAP_EQUATIONS_PERIODICITY_PROOF_H
#define BIFMAP_EQUATIONS_PERIODICITY_PROOF_H

#include "model/equations/program.h"

/* The parameters at which it is to hold. */
typedef struct typed_values {
    program *defaults;        /* NULL for all values of all parameters */
    const char *const *texts; /* NULL for one that has its default */
    size_t varied;            /* this one has any value; NOT_FOUND if there is none */
    bool lenient;             /* as in a turned_map */
} typed_values;

/* `lengths` has a node for each variable. Sets doubted[i] for some of the angles that are `turned`,
 * unless it is proven for them all. */
bool periodicity_doubts(program *map, const node *lengths, const bool *turned, typed_values at,
                        bool *doubted, failure *why);

#endif
