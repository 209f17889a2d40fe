#include "base/text.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(text *to, size_t count) {
    to->failed = to->failed || !LIST_RESERVE(*to, count + 1);
    return !to->failed && to->items;
}

void text_append(text *to, const char *bytes, size_t count) {
    if (!make_room(to, count))
        return;
    memcpy(to->items + to->count, bytes, count);
    to->count += count;
    to->items[to->count] = '\0';
}

void text_add(text *to, const char *string) {
    text_append(to, string, strlen(string));
}

void text_format(text *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t count = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (!make_room(to, count))
        return;
    va_start(arguments, format);
    vsnprintf(to->items + to->count, count + 1, format, arguments);
    va_end(arguments);
    to->count += count;
}

const char *text_string(const text *from) {
    return from->items && from->count ? from->items : "";
}

void text_free(text *string) {
    free(string->items);
    *string = (text){0};
}

uint32_t utf8_next(const char **cursor) {
    const unsigned char *bytes = (const unsigned char *)*cursor;
    if (bytes[0] < 0x80) {
        *cursor += bytes[0] != 0;
        return bytes[0];
    }
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned more = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
    uint32_t code = bytes[0] & (0x3fU >> more);
    ++*cursor;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return UTF8_INVALID;
    for (unsigned i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return UTF8_INVALID;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    if (code < least[more] || code >= UTF8_INVALID || (code >= 0xd800 && code < 0xe000))
        return UTF8_INVALID;
    *cursor += more;
    return code;
}

bool utf8_valid(const char *string) {
    while (*string)
        if (utf8_next(&string) == UTF8_INVALID)
            return false;
    return true;
}

size_t utf8_length(const char *string, size_t bytes) {
    size_t count = 0;
    for (size_t i = 0; i < bytes; i++)
        count += ((unsigned char)string[i] & 0xc0) != 0x80;
    return count;
}

bool ends_with(const char *string, const char *ending) {
    const size_t length = strlen(string), tail = strlen(ending);
    return length >= tail && strcmp(string + length - tail, ending) == 0;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return hash;
}

void text_add_valid(text *to, const char *string) {
    while (*string) {
        const char *first = string;
        if (utf8_next(&string) == UTF8_INVALID)
            text_add(to, "?");
        else
            text_append(to, first, (size_t)(string - first));
    }
}
