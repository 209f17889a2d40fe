/* A string that grows, and UTF-8. */
#ifndef BIFMAP_BASE_TEXT_H
#define BIFMAP_BASE_TEXT_H

#include "base/failure.h"

#include <stdint.h>

/* Starts zeroed. `failed` stays set once memory has run out. */
typedef struct text {
    char *items;
    size_t count, capacity;
    bool failed;
} text;

void text_append(text *to, const char *bytes, size_t count);
void text_add(text *to, const char *string);
/* With a question mark for each byte that is no UTF-8. */
void text_add_valid(text *to, const char *string);
void text_format(text *to, const char *format, ...) PRINTF_LIKE(2);
/* Terminated, and never NULL. */
const char *text_string(const text *from);
void text_free(text *string);

enum { UTF8_INVALID = 0x110000 };

/* The character at *cursor in a terminated string, which moves past it (but not past the
 * terminator). A byte that starts no character gives UTF8_INVALID. */
uint32_t utf8_next(const char **cursor);
bool utf8_valid(const char *string);
/* The number of characters in the first `bytes` bytes. */
size_t utf8_length(const char *string, size_t bytes);

bool ends_with(const char *string, const char *ending);

/* FNV-1a, continued from `hash`; begin with HASH_START. */
#define HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count);

#endif
