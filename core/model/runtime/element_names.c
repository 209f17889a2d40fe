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
                           array_role role, size_t total) {
    size_t bytes = (total + 1) * sizeof(const char *);
    for (size_t k = 0; k < count; k++)
        if (arrays[k].role == role)
            bytes += array_size(&arrays[k]) * (strlen(labels[k].name) + INDEX_BYTES);
    const char **names = calloc(bytes, 1);
    if (!names)
        return NULL;
    char *store = (char *)(names + total + 1);
    for (size_t k = 0; k < count; k++) {
        const array *of = &arrays[k];
        const size_t room = strlen(labels[k].name) + INDEX_BYTES;
        for (size_t at = 0; of->role == role && at < array_size(of); at++, store += room) {
            element_name(of, labels[k], of->first[0] + (long)(at / of->count[1]),
                         of->first[1] + (long)(at % of->count[1]), store, room);
            names[of->offset + at] = store;
        }
    }
    return names;
}
