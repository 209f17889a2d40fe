#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* One block for each allocation, so that the sanitizers see every overrun. */
struct arena_block {
    struct arena_block *next;
    max_align_t data[];
};

void *arena_allocate(arena *memory, size_t count, size_t size) {
    struct arena_block *block = NULL;
    if (count <= SIZE_MAX / 2 / size)
        block = calloc(1, sizeof *block + count * size);
    if (!block) {
        memory->failed = true;
        return NULL;
    }
    block->next = memory->blocks;
    memory->blocks = block;
    return block->data;
}

double *arena_doubles(arena *memory, size_t count) {
    return ARENA_NEW(memory, double, count);
}

void memory_expect_filled(void *first, size_t bytes) {
    enum { LARGE_PAGE = 2 << 20 };
    const size_t skipped = LARGE_PAGE - (uintptr_t)first % LARGE_PAGE;
    if (first && bytes >= skipped + LARGE_PAGE)
        (void)madvise((char *)first + skipped, (bytes - skipped) / LARGE_PAGE * LARGE_PAGE,
                      MADV_HUGEPAGE);
}

void *arena_copy(arena *memory, const void *source, size_t bytes) {
    void *copy = arena_allocate(memory, bytes + 1, 1);
    if (copy && bytes)
        memcpy(copy, source, bytes);
    return copy;
}

char *arena_vformat(arena *memory, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const size_t bytes = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    char *result = arena_allocate(memory, bytes, 1);
    if (result)
        vsnprintf(result, bytes, format, again);
    va_end(again);
    return result;
}

char *arena_format(arena *memory, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *result = arena_vformat(memory, format, arguments);
    va_end(arguments);
    return result;
}

void arena_free(arena *memory) {
    struct arena_block *block = memory->blocks;
    *memory = (arena){0};
    while (block) {
        struct arena_block *next = block->next;
        free(block);
        block = next;
    }
}

bool list_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    if (needed > SIZE_MAX / 4 / size)
        return false;
    const size_t wanted = needed + needed / 2 + 8;
    void *array = NULL;
    memcpy(&array, items, sizeof array);
    array = realloc(array, wanted * size);
    if (!array)
        return false;
    memcpy(items, &array, sizeof array);
    *capacity = wanted;
    return true;
}
