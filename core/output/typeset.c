#include "output/typeset.h"

#include "base/names.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static typeset bare_name(const char *name, const typeset_marks *with) {
    size_t stem = strcspn(name + 1, "_") + 1;
    if (!name[stem])
        while (isdigit((unsigned char)name[stem - 1]))
            stem--;
    const char *greek = greek_letter(name, stem), *index = name + stem + (name[stem] == '_');
    typeset set = {0};
    char *end = set.text + sprintf(set.text, "%s%s%.*s%s", with->italic,
                                   greek            ? greek
                                   : name[0] == '_' ? with->escape
                                                    : "",
                                   greek ? 0 : (int)stem, name, with->end);
    if (!*index)
        return set;
    end = stpcpy(end, "_{");
    for (; *index; index++)
        *end++ = (char)(*index == '_' ? ',' : *index);
    stpcpy(end, "}");
    return set;
}

/* An element's indices, and a delay, join the subscript. */
static typeset typeset_name(const char *name, const typeset_marks *with) {
    const size_t length = name_length(name);
    const char *rest = name + length;
    typeset set = bare_name(typeset_format("%.*s", (int)length, name).text, with);
    if (!*rest)
        return set;
    char *end = set.text + strlen(set.text);
    end = strstr(set.text, "_{") ? stpcpy(end - 1, ",") : stpcpy(end, "_{");
    for (rest++; rest[1]; rest++)
        if (*rest == '-')
            end = stpcpy(end, "−");
        else if (*rest != '(')
            *end++ = (char)(*rest == ']' ? ',' : *rest);
    stpcpy(end, "}");
    return set;
}

typeset typeset_format(const char *format, ...) {
    typeset set = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(set.text, sizeof set.text, format, arguments);
    va_end(arguments);
    return set;
}

static typeset typeset_number(const char *digits) {
    const char *sign = *digits == '-' ? "−" : "", *power = strchr(digits, 'e');
    digits += *digits == '-';
    if (!power)
        return typeset_format("%s%s", sign, digits);
    const long exponent = strtol(power + 1, NULL, 10);
    return typeset_format("%s%.*s×10^{%s%ld}", sign, (int)(power - digits), digits,
                          exponent < 0 ? "−" : "", labs(exponent));
}

typeset typeset_with(const char *words, const typeset_marks *with) {
    typeset set = {0};
    for (const char *at = words; *at; at++) {
        const size_t length = strcspn(at, *at == '(' ? "){" : "}"), used = strlen(set.text);
        typeset part = typeset_format("%c", *at);
        if (*at == '{' && (at == words || at[-1] != '_')) {
            part = typeset_format("%.*s", (int)length - 1, at + 1);
            part =
                name_length(part.text) ? typeset_name(part.text, with) : typeset_number(part.text);
            at += at[length] ? length : length - 1;
        } else if (*at == '(' && at[length] == ')') {
            part = typeset_format("%s%.*s)%s", with->together, (int)length, at, with->end);
            at += length;
        }
        if (used + strlen(part.text) < sizeof set.text)
            stpcpy(set.text + used, part.text);
    }
    return set;
}
