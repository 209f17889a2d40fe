#include "base/failure.h"

#include <stdarg.h>
#include <stdio.h>

void failure_set(failure *why, failure_kind kind, place where, const char *format, ...) {
    char cause[MESSAGE_BYTES / 2]; /* apart, since an argument may be the earlier message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    why->kind = kind;
    if (where.file && where.line)
        snprintf(why->message, sizeof why->message, "%.2000s:%zu:%zu: %s", where.file, where.line,
                 where.column, cause);
    else if (where.file)
        snprintf(why->message, sizeof why->message, "%.2000s: %s", where.file, cause);
    else
        snprintf(why->message, sizeof why->message, "%s", cause);
}
