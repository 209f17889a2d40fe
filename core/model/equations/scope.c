#include "model/equations/scope.h"

const meaning *scope_find(const scope *names, const spelling *wanted) {
    const size_t at = name_set_find(&names->known, wanted);
    return at < names->meanings.count ? &names->meanings.items[at] : NULL;
}

bool scope_declare(scope *names, const char *name, meaning meant, place where, failure *why) {
    if (!name_valid(name))
        return FAIL_AT(why, where,
                       "'%.80s' is not a name; use up to %d letters, digits and underscores, "
                       "beginning with a letter",
                       name, MAX_NAME_BYTES);
    const size_t at = name_set_enter(&names->known, name);
    if (at < names->meanings.count)
        return FAIL_AT(why, where, "'%s' is defined twice (before as '%s'); rename one of them",
                       name, names->known.names.items[at]);
    return (at == names->meanings.count && LIST_PUSH(names->meanings, meant)) || FAIL_MEMORY(why);
}

bool scope_define(scope *names, const char *name, node value, place where, failure *why) {
    return scope_declare(names, name, (meaning){MEANS_VALUE, value}, where, why);
}

void scope_free(scope *names) {
    name_set_free(&names->known);
    free(names->meanings.items);
    *names = (scope){0};
}
