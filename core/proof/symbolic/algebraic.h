/* The exact value of the parameter at a located special point, as plain data. */
#ifndef BIFMAP_SYMBOLIC_ALGEBRAIC_H
#define BIFMAP_SYMBOLIC_ALGEBRAIC_H

#include "base/notes.h"
#include "proof/certify/proof.h"

typedef struct algebraic_value {
    const char *reason;     /* why there is no polynomial; NULL if there is one */
    const char *polynomial; /* the minimal one, in the parameter's name */
    const char *value;      /* NULL above degree 2 */
    size_t degree;
    bool tried; /* the point is of a kind that is covered, in a map that is algebraic */
} algebraic_value;

/* The entry in the prover's module. The text lives in `memory`. `failures` counts the run's
 * searches in vain, from 0. */
typedef struct identifier {
    algebraic_value (*identify)(const proof_task *task, watcher watch, size_t *failures,
                                arena *memory);
} identifier;

__attribute__((visibility("default"))) extern const identifier bifmap_identifier;

#endif
