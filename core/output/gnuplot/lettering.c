#include "output/gnuplot/lettering.h"

#include "base/names.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Gnuplot sets subscripts and superscripts at this part of the size. */
#define SCRIPT_SIZE 0.8
#define WORD_JOINER "\u2060"

static typeset bare_name(const char *name) {
    size_t stem = strcspn(name + 1, "_") + 1;
    if (!name[stem])
        while (isdigit((unsigned char)name[stem - 1]))
            stem--;
    const char *greek = greek_letter(name, stem), *index = name + stem + (name[stem] == '_');
    typeset set = {0};
    char *end = set.text + sprintf(set.text, "{/:Italic %s%.*s}",
                                   greek            ? greek
                                   : name[0] == '_' ? "\\"
                                                    : "",
                                   greek ? 0 : (int)stem, name);
    if (!*index)
        return set;
    end = stpcpy(end, "_{");
    for (; *index; index++)
        *end++ = (char)(*index == '_' ? ',' : *index);
    stpcpy(end, "}");
    return set;
}

/* An element's indices, and a delay, join the subscript. */
typeset typeset_name(const char *name) {
    const size_t length = name_length(name);
    const char *rest = name + length;
    typeset set = bare_name(typeset_format("%.*s", (int)length, name).text);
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

/* A phrase in parentheses gets braces, which keep it on one line. */
typeset typeset_words(const char *words) {
    typeset set = {0};
    for (const char *at = words; *at; at++) {
        const size_t length = strcspn(at, *at == '(' ? "){" : "}"), used = strlen(set.text);
        typeset part = typeset_format("%c", *at);
        if (*at == '{' && (at == words || at[-1] != '_')) {
            part = typeset_format("%.*s", (int)length - 1, at + 1);
            part = name_length(part.text) ? typeset_name(part.text) : typeset_number(part.text);
            at += at[length] ? length : length - 1;
        } else if (*at == '(' && at[length] == ')') {
            part = typeset_format("{%.*s)}", (int)length, at);
            at += length;
        }
        if (used + strlen(part.text) < sizeof set.text)
            stpcpy(set.text + used, part.text);
    }
    return set;
}

/* As a part of the font's size. */
static double advance(uint32_t code) {
    if (code >= 0x80)
        return code >= 0x2E80 ? 1 : code == 0x2212 || code == 0xD7 ? 0.84 : 0.68;
    const int letter = (int)code;
    return strchr("ijlI.,:;'|/ ", letter) ? 0.31
           : strchr("frt()[]-", letter)   ? 0.39
           : strchr("mwMW%@+=", letter)   ? 0.9
           : isupper(letter)              ? 0.69
           : isdigit(letter)              ? 0.64
                                          : 0.61;
}

/* Of the text before `end`. */
static double width_of(const char *at, const char *end, bool plain, double points) {
    double widest = 0, line = 0, size = 1;
    while (at < end) {
        const uint32_t code = utf8_next(&at);
        if (code == '\n')
            line = 0;
        else if (plain || code >= 0x80 || !strchr("{}_^\\", (int)code))
            line += size * advance(code);
        else if (code == '{' && *at == '/')
            at += strcspn(at, " ") + 1;
        else if (code != '{' && code != '\\')
            size = code == '}' ? 1 : SCRIPT_SIZE;
        widest = fmax(widest, line);
    }
    return widest * points / 72;
}

double typeset_width(const typeset *words, double points) {
    return width_of(words->text, words->text + strlen(words->text), words->plain, points);
}

size_t typeset_lines(const typeset *words) {
    size_t lines = words->text[0] != '\0';
    for (const char *at = words->text; *at; at++)
        lines += *at == '\n';
    return lines;
}

/* The first space, line break or terminator that is not within markup. */
static char *word_end(char *at, bool plain) {
    for (int depth = 0; *at && (depth || !strchr(" \n", *at)); at++)
        depth += plain ? 0 : (*at == '{') - (*at == '}');
    return at;
}

void typeset_wrap(typeset *words, double room) {
    const char *line = words->text;
    for (char *gap = word_end(words->text, words->plain), *next = NULL; *gap; gap = next) {
        next = word_end(gap + 1, words->plain);
        if (width_of(line, next, words->plain, LABEL_POINTS) > room)
            *gap = '\n';
        if (*gap == '\n')
            line = gap + 1;
    }
}

/* Whatever gnuplot could take for more than a letter goes by its octal code, which has four digits
 * if it begins with a zero. */
quoted typeset_quote(const typeset *words) {
    quoted string;
    char *end = stpcpy(string.text, "\"");
    for (const char *at = words->text; *at; at++) {
        const unsigned byte = (unsigned char)*at;
        if (*at == '\n')
            end = stpcpy(end, "\\n");
        else if (*at == '&' && at[1] == '#') /* or an SVG would take it for a character's code */
            end = stpcpy(end, "&" WORD_JOINER);
        else if (strchr(words->plain ? "\"'`\\@$#;{}" : "\\", *at))
            end += sprintf(end, byte < 0100 ? "\\%04o" : "\\%03o", byte);
        else
            *end++ = *at;
    }
    stpcpy(end, words->plain ? "\" noenhanced" : "\" enhanced");
    return string;
}
