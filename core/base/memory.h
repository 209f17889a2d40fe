/* Arenas, whose allocations are freed together, and lists that grow. */
#ifndef BIFMAP_BASE_MEMORY_H
#define BIFMAP_BASE_MEMORY_H

#include "base/failure.h"

#include <stdarg.h>
#include <stdlib.h>

/* Starts zeroed. `failed` stays set once an allocation has returned NULL, so a run of allocations
 * needs one check at its end. */
typedef struct arena {
    struct arena_block *blocks;
    bool failed;
} arena;

/* Zeroed memory for `count` items; not NULL for a count of zero. */
void *arena_allocate(arena *memory, size_t count, size_t size);
#define ARENA_NEW(memory, type, count) ((type *)arena_allocate(memory, count, sizeof(type)))
double *arena_doubles(arena *memory, size_t count);
/* A copy with a zero byte after it, so that a copied string is terminated. */
void *arena_copy(arena *memory, const void *source, size_t bytes);
char *arena_format(arena *memory, const char *format, ...) PRINTF_LIKE(2);
char *arena_vformat(arena *memory, const char *format, va_list arguments);
/* `memory` may itself lie inside one of its allocations. */
void arena_free(arena *memory);

/* A hint that most of a large array will be written. Large pages then save most of the faults. */
void memory_expect_filled(void *first, size_t bytes);

/* A list starts zeroed and is released with free(list.items). */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `needed` items in the array whose pointer is at `items`. */
bool list_grow(void *items, size_t *capacity, size_t needed, size_t size);
#define LIST_RESERVE(list, extra)                                                                  \
    ((list).count + (extra) <= (list).capacity ||                                                  \
     list_grow(&(list).items, &(list).capacity, (list).count + (extra), sizeof *(list).items))
#define LIST_PUSH(list, item)                                                                      \
    (LIST_RESERVE(list, 1) && ((list).items[(list).count++] = (item), true))

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
