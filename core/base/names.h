/* The names of variables and parameters: what one may contain, and when two are the same. */
#ifndef BIFMAP_BASE_NAMES_H
#define BIFMAP_BASE_NAMES_H

#include "base/limits.h"
#include "base/text.h"

#define NOT_FOUND ((size_t)-1)

/* The plain form of a character pasted from typeset text: a minus sign gives '-', a centred dot
 * '*', a mathematical italic x the letter x, a thin space ' '. Others come back unchanged. */
uint32_t plain_character(uint32_t code);

/* The number of bytes of the name that `string` starts with; 0 if it starts with none. */
size_t name_length(const char *string);
bool name_valid(const char *string);

/* A name with its Greek letters spelled out, and without spaces. Names are the same when these are.
 */
typedef struct spelling {
    char text[4 * MAX_NAME_BYTES + 8];
} spelling;
spelling name_spelling(const char *name, size_t bytes);

/* The position of `name` in `names`, or NOT_FOUND. */
size_t name_find(const char *name, const char *const *names, size_t count);

/* The Greek letter that the first `bytes` bytes spell, in UTF-8, or NULL. */
const char *greek_letter(const char *spelled, size_t bytes);

/* c_el is c with the index el, and x2 is x with 2. `rest` is what follows a name, as in x[3]. */
typedef struct name_parts {
    int stem_bytes, index_bytes;
    const char *index, *rest;
} name_parts;
name_parts name_parts_of(const char *name);

/* What to say after an unknown name: "did you mean 'alpha'?" if one of `names` is near, or else
 * "choose from a, b, c". */
typedef struct advice {
    char text[512];
} advice;
advice name_advice(const char *unknown, const char *const *names, size_t count);

#endif
