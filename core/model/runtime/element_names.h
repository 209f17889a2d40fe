/* The names of an array's elements, as results have them: x, x[3], x[3,4], x(t-1) and x[3](t-1). */
#ifndef BIFMAP_RUNTIME_ELEMENT_NAMES_H
#define BIFMAP_RUNTIME_ELEMENT_NAMES_H

#include "model/runtime/tables.h"

/* Two indices of up to eleven characters, their brackets, and the terminator. */
enum { INDEX_BYTES = 32 };

RUNTIME void element_name(const array *of, array_label label, long i, long j, char *out,
                          size_t room);

/* Of the `total` elements of the arrays of one role, in one block for the caller to free. NULL if
 * memory has run out. */
RUNTIME const char **element_names(const array *arrays, const array_label *labels, size_t count,
                                   array_role role, size_t total);

#endif
