#include "base/names.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *spelled, *letter;
} greek[] = {{"alpha", "α"},  {"beta", "β"},    {"gamma", "γ"},  {"delta", "δ"}, {"epsilon", "ε"},
             {"zeta", "ζ"},   {"eta", "η"},     {"theta", "θ"},  {"iota", "ι"},  {"kappa", "κ"},
             {"lambda", "λ"}, {"mu", "μ"},      {"nu", "ν"},     {"xi", "ξ"},    {"omicron", "ο"},
             {"pi", "π"},     {"rho", "ρ"},     {"sigma", "σ"},  {"tau", "τ"},   {"upsilon", "υ"},
             {"phi", "φ"},    {"chi", "χ"},     {"psi", "ψ"},    {"omega", "ω"}, {"Gamma", "Γ"},
             {"Delta", "Δ"},  {"Theta", "Θ"},   {"Lambda", "Λ"}, {"Xi", "Ξ"},    {"Pi", "Π"},
             {"Sigma", "Σ"},  {"Upsilon", "Υ"}, {"Phi", "Φ"},    {"Psi", "Ψ"},   {"Omega", "Ω"}};

static const struct {
    uint32_t first, last, plain;
} lookalikes[] = {{0x09, 0x0d, ' '},       {0xa0, 0xa0, ' '},         {0x2000, 0x200b, ' '},
                  {0x202f, 0x202f, ' '},   {0x205f, 0x2061, ' '},     {0xfeff, 0xfeff, ' '},
                  {0x2010, 0x2014, '-'},   {0x2212, 0x2212, '-'},     {0xb7, 0xb7, '*'},
                  {0xd7, 0xd7, '*'},       {0x2217, 0x2217, '*'},     {0x2219, 0x2219, '*'},
                  {0x22c5, 0x22c5, '*'},   {0x2022, 0x2022, '*'},     {0x2062, 0x2062, '*'},
                  {0xf7, 0xf7, '/'},       {0x2044, 0x2044, '/'},     {0x2215, 0x2215, '/'},
                  {0x2c6, 0x2c6, '^'},     {0x210e, 0x210e, 'h'},     {0xb5, 0xb5, 0x3bc},
                  {0x3f5, 0x3f5, 0x3b5},   {0x3d1, 0x3d1, 0x3b8},     {0x3d5, 0x3d5, 0x3c6},
                  {0x3f1, 0x3f1, 0x3c1},   {0x3c2, 0x3c2, 0x3c3},     {0x2206, 0x2206, 0x394},
                  {0x2126, 0x2126, 0x3a9}, {0x1d716, 0x1d716, 0x3b5}, {0x1d719, 0x1d719, 0x3c6}};

/* Alphabets that repeat another in order: full-width, subscript digits, mathematical italics. */
static const struct {
    uint32_t first, last, plain;
} alphabets[] = {{0xff01, 0xff5e, '!'},   {0x2080, 0x2089, '0'},     {0x1d434, 0x1d44d, 'A'},
                 {0x1d44e, 0x1d467, 'a'}, {0x1d6e2, 0x1d6fa, 0x391}, {0x1d6fc, 0x1d714, 0x3b1}};

uint32_t plain_character(uint32_t code) {
    if (code >= ' ' && code < 0x80)
        return code;
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++)
        if (code >= lookalikes[i].first && code <= lookalikes[i].last)
            return lookalikes[i].plain;
    for (size_t i = 0; i < COUNT_OF(alphabets); i++)
        if (code >= alphabets[i].first && code <= alphabets[i].last)
            return alphabets[i].plain + (code - alphabets[i].first);
    return code;
}

/* Beyond ASCII, anything outside Unicode's blocks of punctuation and symbols is a letter. */
static bool is_letter(uint32_t code) {
    if (code < 0x80)
        return code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    return (code >= 0xc0 && code < 0x2b0) || (code >= 0x300 && code < 0x2000) ||
           (code >= 0x3040 && code < 0xd800) || (code >= 0x1d400 && code < 0x1d800);
}

size_t name_length(const char *string) {
    const char *end = string;
    for (;;) {
        const char *next = end;
        const uint32_t code = plain_character(utf8_next(&next));
        if (!is_letter(code) && !(end != string && code >= '0' && code <= '9'))
            return (size_t)(end - string);
        end = next;
    }
}

bool name_valid(const char *string) {
    const size_t length = name_length(string);
    return length > 0 && length <= MAX_NAME_BYTES && string[length] == '\0';
}

static const char *greek_spelled(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(greek); i++) {
        const char *letter = greek[i].letter;
        if (utf8_next(&letter) == code)
            return greek[i].spelled;
    }
    return NULL;
}

spelling name_spelling(const char *name, size_t bytes) {
    spelling result;
    char *out = result.text;
    const char *end = name + (bytes < MAX_NAME_BYTES ? bytes : MAX_NAME_BYTES);
    while (name < end && *name) {
        const char *first = name;
        const uint32_t code = plain_character(utf8_next(&name));
        const char *spelled = code < 0x80 ? NULL : greek_spelled(code);
        if (code == ' ') /* as in x[3, 4] */
            continue;
        if (code < 0x80)
            *out++ = (char)code;
        else if (spelled)
            out = stpcpy(out, spelled);
        else
            out = mempcpy(out, first, (size_t)(name - first));
    }
    *out = '\0';
    return result;
}

size_t name_find(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return i;
    const spelling wanted = name_spelling(name, strlen(name));
    for (size_t i = 0; i < count; i++)
        if (strcmp(wanted.text, name_spelling(names[i], strlen(names[i])).text) == 0)
            return i;
    return NOT_FOUND;
}

const char *greek_letter(const char *spelled, size_t bytes) {
    for (size_t i = 0; i < COUNT_OF(greek); i++)
        if (strlen(greek[i].spelled) == bytes && memcmp(greek[i].spelled, spelled, bytes) == 0)
            return greek[i].letter;
    return NULL;
}

enum { COMPARED_BYTES = 40 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, COMPARED_BYTES), columns = strnlen(b, COMPARED_BYTES);
    size_t cost[COMPARED_BYTES + 1][COMPARED_BYTES + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const size_t differ = strncasecmp(a + i - 1, b + j - 1, 1) != 0;
            cost[i][j] =
                least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

/* The neighbour of a missing element is another quantity, not another spelling. */
static bool advise_on_element(const char *unknown, const char *const *names, size_t count,
                              advice *result) {
    const size_t stem = strcspn(unknown, "[(");
    const char *first = NULL, *last = NULL;
    for (size_t i = 0; unknown[stem] && i < count; i++)
        if (strncmp(unknown, names[i], stem + 1) == 0) {
            first = first ? first : names[i];
            last = names[i];
        }
    if (first)
        snprintf(result->text, sizeof result->text, "its elements run from %s to %s", first, last);
    return first != NULL;
}

advice name_advice(const char *unknown, const char *const *names, size_t count) {
    advice result = {"there are none to choose from"};
    if (advise_on_element(unknown, names, count, &result))
        return result;
    const spelling typed = name_spelling(unknown, strlen(unknown));
    size_t best = NOT_FOUND, best_distance = least(strlen(typed.text) / 2, 3) + 1;
    for (size_t i = 0; i < count; i++) {
        const size_t distance =
            edit_distance(typed.text, name_spelling(names[i], strlen(names[i])).text);
        if (distance < best_distance) {
            best = i;
            best_distance = distance;
        }
    }
    if (best != NOT_FOUND) {
        snprintf(result.text, sizeof result.text, "did you mean '%s'?", names[best]);
        return result;
    }
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        const bool fits = used + strlen(names[i]) + 32 < sizeof result.text;
        used += (size_t)snprintf(result.text + used, sizeof result.text - used, "%s%s",
                                 i ? ", " : "choose from ", fits ? names[i] : "...");
        if (!fits)
            break;
    }
    return result;
}

name_parts name_parts_of(const char *name) {
    const int length = (int)name_length(name);
    const char *mark = length > 2 ? memchr(name + 1, '_', (size_t)length - 2) : NULL;
    int stem = mark ? (int)(mark - name) : length;
    while (!mark && stem > 1 && isdigit((unsigned char)name[stem - 1]))
        stem--;
    const int skipped = stem + (mark != NULL);
    return (name_parts){stem, length - skipped, name + skipped, name + length};
}
