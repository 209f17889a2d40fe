/* The names of an array's elements, as results have them: x, x[3], x[3,4], x(t-1) and x[3](t-1).
 *
 * Like runtime.h, this text is copied into generated plugins. */
#ifndef BIFMAP_EQUATIONS_ELEMENT_NAMES_H
#define BIFMAP_EQUATIONS_ELEMENT_NAMES_H

#ifndef BIFMAP_EQUATIONS_UNROLL_H
#include "model/equations/unroll.h"
#endif

#include <stdio.h>

/* Two indices of up to eleven characters, their brackets, and the terminator. */
enum { INDEX_BYTES = 32 };

typedef struct array_label {
    const char *name;
    int is_past; /* it holds a variable's earlier values, and its last index is the delay */
} array_label;

RUNTIME void element_name(const array *of, array_label label, long i, long j, char *out,
                          size_t room) {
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

/* Names every element of the arrays of one role. `store` has `room` bytes for each. */
RUNTIME void name_elements(const array *arrays, const array_label *labels, size_t count,
                           array_role role, char *store, size_t room, const char **names) {
    for (size_t k = 0; k < count; k++) {
        const array *of = &arrays[k];
        for (size_t at = 0; of->role == role && at < (size_t)of->count[0] * of->count[1]; at++) {
            char *own = store + (of->offset + at) * room;
            element_name(of, labels[k], of->first[0] + (long)(at / of->count[1]),
                         of->first[1] + (long)(at % of->count[1]), own, room);
            names[of->offset + at] = own;
        }
    }
}

#endif
