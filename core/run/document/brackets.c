#include "run/document/brackets.h"

#include "base/limits.h"

#include <ctype.h>
#include <string.h>

/* These become U+FDD0 and the next few, which Unicode keeps for a program's own use. */
static const char marks[] = ",[]{}";
#define STAND_IN "\xef\xb7"
enum { FIRST_STAND_IN = 0x90 };
#define FENCE "```"

/* Just past the bracket that closes the one at `at`, if all between can be a formula. Otherwise
 * NULL. Giving up on deep nesting keeps a file of open brackets from taking quadratic time. */
static const char *group_end(const char *at) {
    size_t depth = 0;
    for (; *at && depth <= MAX_YAML_DEPTH && !strchr("\n\"#:", *at); at++) {
        depth += strchr("([{", *at) != NULL;
        if (strchr(")]}", *at) && --depth == 0)
            return at + 1;
    }
    return NULL;
}

/* After a list or a mapping of YAML's, no formula can go on. */
static bool goes_on(const char *after) {
    after += strspn(after, " \t");
    return *after && !strchr("\n#,]}:\"'", *after);
}

static bool is_formula(const char *source, const char *opening, const char *after) {
    if (*opening == '(')
        return after[-1] == ')';
    const unsigned char before = opening > source ? (unsigned char)opening[-1] : ' ';
    return isalnum(before) || before > 0x7f || strchr("_^*/+)", before) || goes_on(after);
}

static void add_hidden(const char *from, const char *to, text *hidden) {
    for (; from < to; from++) {
        const char *mark = strchr(marks, *from);
        if (mark)
            text_format(hidden, STAND_IN "%c", (int)(FIRST_STAND_IN + (mark - marks)));
        else
            text_append(hidden, from, 1);
    }
}

static const char *skip_opening_fence(const char *source, text *hidden) {
    const char *first = source + strspn(source, " \n");
    if (strncmp(first, FENCE, strlen(FENCE)) != 0)
        return source;
    text_append(hidden, source, (size_t)(first - source));
    return first + strcspn(first, "\n");
}

static const char *closing_fence(const char *body) {
    const char *end = body + strlen(body), *last = end;
    while (last > body && strchr(" \n", last[-1]))
        last--;
    const size_t length = strlen("\n" FENCE);
    return (size_t)(last - body) >= length && strncmp(last - length, "\n" FENCE, length) == 0
               ? last - strlen(FENCE)
               : end;
}

void brackets_hide(const char *source, text *hidden) {
    const char *at = skip_opening_fence(source, hidden), *end = closing_fence(at);
    while (at < end) {
        const char *after = strchr("([{", *at) ? group_end(at) : NULL;
        if (after && is_formula(source, at, after)) {
            add_hidden(at, after, hidden);
            at = after;
        } else
            text_append(hidden, at++, 1);
    }
}

void brackets_show(char *value) {
    const size_t lead = strlen(STAND_IN);
    for (const char *at = value; *at;) {
        const size_t which = strncmp(at, STAND_IN, lead) == 0
                                 ? (size_t)((unsigned char)at[lead] - FIRST_STAND_IN)
                                 : SIZE_MAX;
        if (which < strlen(marks)) {
            *value++ = marks[which];
            at += lead + 1;
        } else
            *value++ = *at++;
    }
    *value = '\0';
}
