/* Why something could not be done. A function that can fail returns false or NULL and fills one. */
#ifndef BIFMAP_BASE_FAILURE_H
#define BIFMAP_BASE_FAILURE_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

typedef enum failure_kind {
    FAILURE_NONE,
    FAILURE_INPUT,   /* the user can mend it in what they gave */
    FAILURE_NUMERIC, /* the computation found no answer */
    FAILURE_SYSTEM,  /* files, the compiler, other programs */
    FAILURE_MEMORY
} failure_kind;

/* A position in a user's file. Lines and columns count from 1; line 0 means the whole file. */
typedef struct place {
    const char *file;
    size_t line, column;
} place;

enum { MESSAGE_BYTES = 4096 };

typedef struct failure {
    failure_kind kind;
    char message[MESSAGE_BYTES];
} failure;

void failure_set(failure *why, failure_kind kind, place where, const char *format, ...)
    PRINTF_LIKE(4);

/* Each is an expression that is false, for `return FAIL(...)`. */
#define FAIL(why, kind, ...) (failure_set(why, kind, (place){0}, __VA_ARGS__), false)
#define FAIL_AT(why, where, ...) (failure_set(why, FAILURE_INPUT, where, __VA_ARGS__), false)
#define FAIL_MEMORY(why) FAIL(why, FAILURE_MEMORY, "out of memory; ask for fewer points or steps")

#endif
