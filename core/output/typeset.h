/* The words of figures, with names and numbers set as in a paper. */
#ifndef BIFMAP_OUTPUT_TYPESET_H
#define BIFMAP_OUTPUT_TYPESET_H

#include "base/limits.h"
#include "base/text.h"

/* Text with _{subscripts}, ^{superscripts} and a viewer's marks; or if it is `plain`, any text of
 * the user's. */
typedef struct typeset {
    char text[3 * MAX_NAME_BYTES + 200];
    bool plain;
} typeset;

/* What a viewer wants in the text. Any of it may be empty. */
typedef struct typeset_marks {
    const char *italic;   /* before a name */
    const char *together; /* before a phrase in parentheses, which stays on one line */
    const char *end;      /* after either */
    const char *escape;   /* before an underscore that is a letter */
} typeset_marks;

/* From the words of a figure, as run/figure.h describes them. */
typeset typeset_with(const char *words, const typeset_marks *with);
typeset typeset_format(const char *format, ...) PRINTF_LIKE(1);

#endif
