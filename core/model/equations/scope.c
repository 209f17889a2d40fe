#include "model/equations/scope.h"

#include <string.h>

static uint64_t spelling_hash(const spelling *name) {
    return hash_bytes(HASH_START, name->text, strlen(name->text));
}

/* The number of names if it is not among them. */
static size_t position_of(const scope *names, const spelling *wanted) {
    size_t probe = 0;
    for (uint32_t at = 0; index_next(&names->index, spelling_hash(wanted), &probe, &at);) {
        const char *known = names->names.items[at];
        if (strcmp(name_spelling(known, strlen(known)).text, wanted->text) == 0)
            return at;
    }
    return names->names.count;
}

const meaning *scope_find(const scope *names, const spelling *wanted) {
    const size_t at = position_of(names, wanted);
    return at < names->names.count ? &names->meanings.items[at] : NULL;
}

bool scope_declare(scope *names, const char *name, meaning meant, place where, failure *why) {
    if (!name_valid(name))
        return FAIL_AT(why, where,
                       "'%.80s' is not a name; use up to %d letters, digits and underscores, "
                       "beginning with a letter",
                       name, MAX_NAME_BYTES);
    const spelling spelled = name_spelling(name, strlen(name));
    const size_t taken = position_of(names, &spelled);
    if (taken < names->names.count)
        return FAIL_AT(why, where, "'%s' is defined twice (before as '%s'); rename one of them",
                       name, names->names.items[taken]);
    return (LIST_PUSH(names->names, name) && LIST_PUSH(names->meanings, meant) &&
            index_add(&names->index, spelling_hash(&spelled), (uint32_t)names->names.count - 1)) ||
           FAIL_MEMORY(why);
}

bool scope_define(scope *names, const char *name, node value, place where, failure *why) {
    return scope_declare(names, name, (meaning){MEANS_VALUE, value}, where, why);
}

void scope_free(scope *names) {
    free(names->names.items);
    free(names->meanings.items);
    index_free(&names->index);
    *names = (scope){0};
}
