/* A value of a YAML file, with its place. */
#ifndef BIFMAP_DOCUMENT_ENTRY_H
#define BIFMAP_DOCUMENT_ENTRY_H

#include "base/failure.h"

typedef enum entry_kind { ENTRY_EMPTY, ENTRY_SCALAR, ENTRY_LIST, ENTRY_MAPPING } entry_kind;

typedef struct entry {
    entry_kind kind;
    place where;
    const char *text; /* "" unless it is a scalar */
    size_t count;     /* of a list's values, or a mapping's pairs */
    const struct entry **keys, **values;
    size_t weight;      /* the number of values in it, with aliases expanded */
    bool glued;         /* it is the 5 of 2,5: digits straight after digits and a comma */
    bool null;          /* it is ~ or null, which as a scalar may also be a name */
    bool merges;        /* it is the key << */
    const char *remark; /* NULL, or at the root a warning about the file */
} entry;

/* Where a mapping or a list belongs, null is the same as nothing at all. */
static inline bool entry_empty(const entry *value) {
    return value->kind == ENTRY_EMPTY || value->null;
}

#endif
