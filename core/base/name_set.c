#include "base/name_set.h"

#include <string.h>

static uint64_t hash_of(const spelling *name) {
    return hash_bytes(HASH_START, name->text, strlen(name->text));
}

size_t name_set_find(const name_set *set, const spelling *wanted) {
    size_t probe = 0;
    for (uint32_t at = 0; index_next(&set->index, hash_of(wanted), &probe, &at);) {
        const char *known = set->names.items[at];
        if (strcmp(name_spelling(known, strlen(known)).text, wanted->text) == 0)
            return at;
    }
    return NOT_FOUND;
}

size_t name_set_enter(name_set *set, const char *name) {
    const spelling spelled = name_spelling(name, strlen(name));
    const size_t known = name_set_find(set, &spelled), next = set->names.count;
    if (known != NOT_FOUND)
        return known;
    return LIST_PUSH(set->names, name) && index_add(&set->index, hash_of(&spelled), (uint32_t)next)
               ? next
               : NOT_FOUND;
}

void name_set_free(name_set *set) {
    free(set->names.items);
    index_free(&set->index);
    *set = (name_set){0};
}
