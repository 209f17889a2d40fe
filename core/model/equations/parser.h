/* The state of reading one expression, which the files of the parser share. */
#ifndef BIFMAP_EQUATIONS_PARSER_H
#define BIFMAP_EQUATIONS_PARSER_H

#include "model/equations/program.h"
#include "model/equations/scope.h"
#include "model/equations/tokens.h"

enum { MAX_ARGUMENTS = 16 };

typedef struct user_function {
    const char *text;
    place where;
    token arguments[MAX_ARGUMENTS];
    size_t argument_count;
    bool active; /* it is being read, so a call of it would never end */
} user_function;

/* What an expression of a model can use beyond names. */
typedef struct model_context {
    program *model;
    user_function *functions;
    const char *clock; /* the time as the left sides spell it; NULL if they do not */
    size_t work;       /* operands read, with each call of a function counted anew */
    bool reads_present, reads_past;
    /* Reads the equations of a variable, unless that has been done. */
    bool (*require_next)(void *self, uint32_t variable, size_t depth, failure *why);
    void *self;
} model_context;

/* An index, or an argument of a function. */
typedef struct local {
    token name;
    node value;
    const struct local *outer;
} local;

typedef struct parser {
    graph *g;
    const scope *names;
    model_context *context; /* NULL for an expression on its own */
    const char *source;
    place where;
    failure *why;
    token previous, next;
    const char *opened; /* where the innermost bracket's, or argument's, text begins */
    size_t depth;
    const local *locals;
    uint32_t loop; /* the innermost */
    int shift;     /* the left side is the value at t + shift */
    /* A whole expression, for those that stand inside a call or an index. */
    bool (*expression)(struct parser *p, node *result);
} parser;

void parser_seek(parser *p, const char *at);
void parser_advance(parser *p);
/* Moves past the next token if it is this symbol. */
bool parser_accept(parser *p, uint32_t symbol);
place parser_place(const parser *p, token word);
/* NULL if the name is no index or argument. */
const local *parser_local(const parser *p, const spelling *name);
bool parser_knows(const parser *p, const spelling *name);
bool parser_is_time(const parser *p, const spelling *name);
/* Whether `word` names the time, and what follows it can: a sign, or a closing bracket. */
bool parser_at_time(const parser *p, token word);
/* Whether papers call the time this: t, n, k or i. */
bool is_usual_time(const char *name);

#endif
