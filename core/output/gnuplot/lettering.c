#include "output/gnuplot/lettering.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Gnuplot sets subscripts and superscripts at this part of the size. */
#define SCRIPT_SIZE 0.8
#define WORD_JOINER "\u2060"

typeset typeset_words(const char *words) {
    return typeset_with(words, &(typeset_marks){"{/:Italic ", "{", "}", "\\"});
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
