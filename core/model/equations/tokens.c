#include "model/equations/tokens.h"

#include "base/memory.h"
#include "base/names.h"

#include <string.h>

/* Two characters that are one symbol. Those with a dot are MATLAB's. */
static const struct {
    char typed[3];
    uint32_t symbol;
} pairs[] = {{"**", '^'},
             {".*", '*'},
             {"./", '/'},
             {".^", '^'},
             {"..", SYMBOL_UP_TO},
             {"<=", SYMBOL_AT_MOST},
             {">=", SYMBOL_AT_LEAST},
             {"==", SYMBOL_EQUALS},
             {"!=", SYMBOL_DIFFERS},
             {"~=", SYMBOL_DIFFERS},
             {"&&", SYMBOL_AND},
             {"||", SYMBOL_OR}};

static uint32_t peek(const char *at) {
    return plain_character(utf8_next(&at));
}

static const char *skip(const char *at) {
    utf8_next(&at);
    return at;
}

static bool is_digit(const char *at) {
    return *at >= '0' && *at <= '9';
}

static const char *skip_digits(const char *at) {
    while (is_digit(at))
        at++;
    return at;
}

static const char *skip_number(const char *at) {
    at = skip_digits(at);
    if (*at == '.' && at[1] != '.')
        at = skip_digits(at + 1);
    if (*at != 'e' && *at != 'E')
        return at;
    const char *exponent = at + 1;
    if (peek(exponent) == '+' || peek(exponent) == '-')
        exponent = skip(exponent);
    return is_digit(exponent) ? skip_digits(exponent) : at;
}

/* The value of a superscript digit, or -1. */
static int superscript_digit(uint32_t code) {
    static const uint32_t digits[] = {0x2070, 0xb9,   0xb2,   0xb3,   0x2074,
                                      0x2075, 0x2076, 0x2077, 0x2078, 0x2079};
    for (int i = 0; i < 10; i++)
        if (digits[i] == code)
            return i;
    return -1;
}

static bool read_superscript(token *word) {
    const bool negative = peek(word->first) == 0x207b;
    const char *first = negative ? skip(word->first) : word->first, *at = first;
    int power = 0;
    for (; superscript_digit(peek(at)) >= 0 && power < 1000; at = skip(at))
        power = 10 * power + superscript_digit(peek(at));
    if (at == first)
        return false;
    *word = (token){TOKEN_SUPERSCRIPT, word->first, at, 0, negative ? -power : power};
    return true;
}

token token_read(const char *source) {
    while (peek(source) == ' ')
        source = skip(source);
    token word = {.kind = TOKEN_END, .first = source, .end = source};
    if (!*source || read_superscript(&word))
        return word;
    if (is_digit(source) || (*source == '.' && is_digit(source + 1)))
        return (token){.kind = TOKEN_NUMBER, .first = source, .end = skip_number(source)};
    const size_t length = name_length(source);
    if (length)
        return (token){.kind = TOKEN_NAME, .first = source, .end = source + length};
    word = (token){TOKEN_SYMBOL, source, skip(source), peek(source), 0};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (word.symbol == (uint32_t)pairs[i].typed[0] &&
            peek(word.end) == (uint32_t)pairs[i].typed[1])
            return (token){TOKEN_SYMBOL, source, skip(word.end), pairs[i].symbol, 0};
    if (word.symbol == 0x2032 ||
        word.symbol == 0x2019) /* a prime, or what word processors make of one */
        word.symbol = '\'';
    return word;
}

void token_digits(const token *number, char *digits) {
    for (const char *at = number->first; at < number->end; at = skip(at))
        *digits++ = (char)peek(at);
    *digits = '\0';
}

bool token_is(token word, uint32_t symbol) {
    return word.kind == TOKEN_SYMBOL && word.symbol == symbol;
}

bool token_spells(token word, const char *spelled) {
    return word.kind == TOKEN_NAME && strcmp(token_spelling(word).text, spelled) == 0;
}

spelling token_spelling(token word) {
    return name_spelling(word.first, (size_t)(word.end - word.first));
}

char token_closing(token word) {
    return (char)(token_is(word, '(')   ? ')'
                  : token_is(word, '[') ? ']'
                  : token_is(word, '{') ? '}'
                                        : 0);
}

bool token_closes(token word) {
    return token_is(word, ')') || token_is(word, ']') || token_is(word, '}');
}

int token_width(token word) {
    const ptrdiff_t bytes = word.end - word.first;
    return bytes < MAX_NAME_BYTES ? (int)bytes : MAX_NAME_BYTES;
}
