#include "model/runtime/element_names.h"

#include <stdio.h>
#include <string.h>

void element_name(const array *of, array_label label, long i, long j, char *out, size_t room) {
    if (label.is_past && of->rank == 1)
        snprintf(out, room, "%s(t-%ld)", label.name, i);
    else if (label.is_past)
        snprintf(out, room, "%s[%ld](t-%ld)", label.name, i, j);
    else if (of->rank == 2)
        snprintf(out, room, "%s[%ld,%ld]", label.name, i, j);
    else if (of->rank == 1)
        snprintf(out, room, "%s[%ld]", label.name, i);
    else
        snprintf(out, room, "%s", label.name);
}

const char **element_names(const array *arrays, const array_label *labels, size_t count,
                           array_role role, size_t total, arena *memory) {
    const char **names = ARENA_NEW(memory, const char *, total);
    for (size_t k = 0; names && k < count; k++) {
        const array *of = &arrays[k];
        if (of->role != role)
            continue;
        const size_t size = (size_t)of->count[0] * of->count[1],
                     room = strlen(labels[k].name) + INDEX_BYTES;
        char *store = arena_allocate(memory, size, room);
        if (!store)
            return NULL;
        for (size_t at = 0; at < size; at++, store += room) {
            element_name(of, labels[k], of->first[0] + (long)(at / of->count[1]),
                         of->first[1] + (long)(at % of->count[1]), store, room);
            names[of->offset + at] = store;
        }
    }
    return names;
}
