/* The names that an expression may use, and what each stands for. */
#ifndef BIFMAP_EQUATIONS_SCOPE_H
#define BIFMAP_EQUATIONS_SCOPE_H

#include "base/name_set.h"
#include "model/equations/graph.h"

typedef enum meaning_kind {
    MEANS_VALUE,    /* a node */
    MEANS_ARRAY,    /* a parameter or an indexed `let`, by the number of its array */
    MEANS_VARIABLE, /* likewise */
    MEANS_FUNCTION, /* by its position among the model's */
    MEANS_TIME      /* of the forcing */
} meaning_kind;

typedef struct meaning {
    meaning_kind kind;
    uint32_t which;
} meaning;

/* Starts zeroed. */
typedef struct scope {
    name_set known;
    LIST(meaning) meanings;
} scope;

/* Each fails if `name` is no name or is taken. The scope keeps the pointer. */
bool scope_declare(scope *names, const char *name, meaning meant, place where, failure *why);
bool scope_define(scope *names, const char *name, node value, place where, failure *why);
/* NULL if it is not defined. The pointer lasts until the next name is added. */
const meaning *scope_find(const scope *names, const spelling *wanted);
void scope_free(scope *names);

#endif
