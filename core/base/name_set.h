/* Names in the order of their adding, found by their spelling. */
#ifndef BIFMAP_BASE_NAME_SET_H
#define BIFMAP_BASE_NAME_SET_H

#include "base/index.h"
#include "base/memory.h"
#include "base/names.h"

/* Starts zeroed. */
typedef struct name_set {
    LIST(const char *) names;
    hash_index index;
} name_set;

/* Its position, or NOT_FOUND. */
size_t name_set_find(const name_set *set, const spelling *wanted);
/* The position of a name, which is added if it is new. The set keeps the pointer. NOT_FOUND if
 * memory has run out. */
size_t name_set_enter(name_set *set, const char *name);
void name_set_free(name_set *set);

#endif
