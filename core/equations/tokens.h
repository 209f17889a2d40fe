/* The words of an expression, with typeset characters read as their plain forms. */
#ifndef BIFMAP_EQUATIONS_TOKENS_H
#define BIFMAP_EQUATIONS_TOKENS_H

#include <stddef.h>
#include <stdint.h>

typedef enum token_kind {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_SUPERSCRIPT, /* a whole power, as in x² */
    TOKEN_SYMBOL
} token_kind;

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

#endif
