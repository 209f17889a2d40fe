/* The words of an expression, with typeset characters read as their plain forms. */
#ifndef BIFMAP_EQUATIONS_TOKENS_H
#define BIFMAP_EQUATIONS_TOKENS_H

#include "base/names.h"

typedef enum token_kind {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_SUPERSCRIPT, /* a whole power, as in x² */
    TOKEN_SYMBOL
} token_kind;

/* Symbols of two characters are read as the mathematical signs that they stand for. */
enum token_symbol {
    SYMBOL_NOT = 0xac,
    SYMBOL_UP_TO = 0x2026,
    SYMBOL_RADICAL = 0x221a,
    SYMBOL_AND = 0x2227,
    SYMBOL_OR = 0x2228,
    SYMBOL_DIFFERS = 0x2260,
    SYMBOL_EQUALS = 0x2261,
    SYMBOL_AT_MOST = 0x2264,
    SYMBOL_AT_LEAST = 0x2265
};

enum { MAX_LITERAL_BYTES = 2048 };

typedef struct token {
    token_kind kind;
    const char *first, *end;
    uint32_t symbol; /* the plain character of a TOKEN_SYMBOL; ** is '^' */
    int power;       /* of a TOKEN_SUPERSCRIPT */
} token;

/* The first token at or after `source`. */
token token_read(const char *source);

/* Writes a TOKEN_NUMBER in ASCII. `digits` has room for its bytes and a terminator. */
void token_digits(const token *number, char *digits);

bool token_is(token word, uint32_t symbol);
bool token_spells(token word, const char *spelled);
spelling token_spelling(token word);
/* The bracket that closes this one; 0 if it is no opening bracket. */
char token_closing(token word);
bool token_closes(token word);
/* For "%.*s". A name that is too long is cut. */
int token_width(token word);
#define TYPED(word) token_width(word), (word).first

#endif
