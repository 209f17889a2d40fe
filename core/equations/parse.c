/* Recursive descent over
 *     sum = product {(+|-) product}      product = signed {(*|/) signed}
 *     signed = (+|-) signed | power      power = atom [superscript] [^ signed] */
#include "equations/parse.h"

#include "base/names.h"
#include "equations/tokens.h"

#include <stdio.h>
#include <string.h>

enum { ROOT_SIGN = 0x221a };

static const char *const function_names[] = {
    "sqrt", "exp",  "log",  "ln",   "log10", "sin", "cos", "tan", "asin", "acos",
    "atan", "sinh", "cosh", "tanh", "abs",   "pow", "min", "max", "mod"};
static const operation function_operations[COUNT_OF(function_names)] = {
    OP_SQRT, OP_EXP,  OP_LOG,  OP_LOG,  OP_LOG10, OP_SIN, OP_COS, OP_TAN, OP_ASIN, OP_ACOS,
    OP_ATAN, OP_SINH, OP_COSH, OP_TANH, OP_ABS,   OP_POW, OP_MIN, OP_MAX, OP_MOD};

typedef struct parser {
    graph *g;
    const scope *names;
    const char *source;
    place where;
    token previous, next;
    size_t depth;
    failure *why;
} parser;

static uint64_t spelling_hash(const spelling *name) {
    return hash_bytes(HASH_START, name->text, strlen(name->text));
}

static size_t scope_find(const scope *names, const spelling *wanted) {
    size_t probe = 0;
    for (uint32_t at = 0; index_next(&names->index, spelling_hash(wanted), &probe, &at);) {
        const char *known = names->names.items[at];
        if (strcmp(name_spelling(known, strlen(known)).text, wanted->text) == 0)
            return at;
    }
    return NOT_FOUND;
}

bool scope_define(scope *names, const char *name, node value, place where, failure *why) {
    if (!name_valid(name))
        return FAIL_AT(why, where,
                       "'%.80s' is not a name; use up to %d letters, digits and underscores, "
                       "beginning with a letter (for x(n+1) or x', write just x)",
                       name, MAX_NAME_BYTES);
    const spelling spelled = name_spelling(name, strlen(name));
    const size_t taken = scope_find(names, &spelled);
    if (taken != NOT_FOUND)
        return FAIL_AT(why, where, "'%s' is defined twice (before as '%s'); rename one of them",
                       name, names->names.items[taken]);
    return (LIST_PUSH(names->names, name) && LIST_PUSH(names->nodes, value) &&
            index_add(&names->index, spelling_hash(&spelled), (uint32_t)names->names.count - 1)) ||
           FAIL_MEMORY(why);
}

void scope_free(scope *names) {
    free(names->names.items);
    free(names->nodes.items);
    index_free(&names->index);
    *names = (scope){0};
}

static place place_of(const parser *p, const token *word) {
    place where = p->where;
    for (const char *at = p->source; at < word->first && where.line; at++) {
        where.line += *at == '\n';
        where.column = *at == '\n' ? p->where.column : where.column + utf8_length(at, 1);
    }
    return where;
}

/* For "%.*s". A name that is too long is cut. */
static int width(const token *word) {
    const ptrdiff_t bytes = word->end - word->first;
    return bytes < MAX_NAME_BYTES ? (int)bytes : MAX_NAME_BYTES;
}

static void advance(parser *p) {
    p->previous = p->next;
    p->next = token_read(p->next.end);
}

static bool accept(parser *p, uint32_t symbol) {
    if (p->next.kind != TOKEN_SYMBOL || p->next.symbol != symbol)
        return false;
    advance(p);
    return true;
}

static char closing_bracket(const token *word) {
    const uint32_t symbol = word->kind == TOKEN_SYMBOL ? word->symbol : 0;
    return (char)(symbol == '(' ? ')' : symbol == '[' ? ']' : symbol == '{' ? '}' : 0);
}

/* Explains a token that follows a complete operand and is no operator. */
static bool unexpected(parser *p) {
    const token *word = &p->next, *before = &p->previous;
    const place where = place_of(p, word);
    if (before->kind == TOKEN_NUMBER &&
        (word->kind == TOKEN_NUMBER || (word->kind == TOKEN_NAME && word->first[0] == '_')))
        return FAIL_AT(p->why, where,
                       "two numbers in a row, '%.*s' and '%.*s'; write one number without "
                       "separators, or put * between them",
                       width(before), before->first, width(word), word->first);
    if (word->kind == TOKEN_NUMBER || word->kind == TOKEN_NAME || closing_bracket(word) ||
        word->symbol == ROOT_SIGN)
        return FAIL_AT(p->why, where, "there is no implicit product; write '%.*s*%.*s'",
                       width(before), before->first, width(word), word->first);
    if (word->symbol == ',' && before->kind == TOKEN_NUMBER)
        return FAIL_AT(p->why, where,
                       "a comma in a number; write a decimal point (2.5, not 2,5) and no "
                       "thousands separators");
    if (word->symbol == ')' || word->symbol == ']' || word->symbol == '}')
        return FAIL_AT(p->why, where, "this '%c' closes no bracket of its kind; check the brackets",
                       (char)word->symbol);
    if (word->symbol == '=')
        return FAIL_AT(p->why, where, "'=' has no meaning here; write only the right-hand side");
    return FAIL_AT(p->why, where, "'%.*s' has no meaning here; the operators are + - * / ^",
                   width(word), word->first);
}

static bool parse_sum(parser *p, node *result);
static bool parse_signed(parser *p, node *result);

static bool close_bracket(parser *p, const token *opening) {
    if (accept(p, (uint32_t)closing_bracket(opening)))
        return true;
    if (p->next.kind != TOKEN_END)
        return unexpected(p);
    return FAIL_AT(p->why, place_of(p, opening), "this '%c' is never closed; add '%c'",
                   (char)opening->symbol, closing_bracket(opening));
}

/* A small whole exponent, typed as digits, becomes products: exact, and defined below zero. */
static node power_of(graph *g, node base, node exponent) {
    if (g->failed)
        return NODE_ZERO;
    const instruction *outer = &g->code.items[exponent];
    const instruction *number = outer->op == OP_NEGATE ? &g->code.items[outer->a] : outer;
    if (number->op == OP_NUMBER && number->value >= 1 && number->value <= MAX_WHOLE_POWER) {
        const char *digits = g->digits.items[number->a];
        digits += strspn(digits, "0123456789");
        if (digits[strspn(digits, ".0")] == '\0')
            return graph_powi(g, base, (int)(outer == number ? number->value : -number->value));
    }
    return graph_binary(g, OP_POW, base, exponent);
}

static bool parse_call(parser *p, size_t function, node *result) {
    const token name = p->previous, opening = p->next;
    const operation op = function_operations[function];
    const char *called = function_names[function];
    if (!closing_bracket(&opening))
        return FAIL_AT(p->why, place_of(p, &name), "'%s' is a function; write %s(...)", called,
                       called);
    advance(p);
    if (!parse_sum(p, result))
        return false;
    size_t count = 1;
    for (; op >= OP_ADD && accept(p, ','); count++) {
        node other = NODE_ZERO;
        if (!parse_sum(p, &other))
            return false;
        *result =
            op == OP_POW ? power_of(p->g, *result, other) : graph_binary(p->g, op, *result, other);
    }
    if (!close_bracket(p, &opening))
        return false;
    if (op < OP_ADD)
        *result = graph_unary(p->g, op, *result);
    else if (count != 2)
        return FAIL_AT(p->why, place_of(p, &name),
                       "%s takes two arguments, not %zu; write %s(a, b), with decimal points and "
                       "not commas in numbers",
                       called, count, called);
    return true;
}

/* Whether a name such as xy is two known names run together; `split` is where the second begins. */
static bool run_together(const parser *p, const token *word, size_t *split) {
    const size_t bytes = (size_t)width(word);
    for (*split = 1; *split < bytes; ++*split) {
        const spelling left = name_spelling(word->first, *split);
        const spelling right = name_spelling(word->first + *split, bytes - *split);
        if (scope_find(p->names, &left) != NOT_FOUND && scope_find(p->names, &right) != NOT_FOUND)
            return true;
    }
    return false;
}

static bool unknown_name(parser *p, const spelling *name) {
    const token *word = &p->previous;
    const place where = place_of(p, word);
    size_t split = 0;
    if (run_together(p, word, &split))
        return FAIL_AT(p->why, where,
                       "'%.*s' is not defined, and there is no implicit product; write '%.*s*%.*s'",
                       width(word), word->first, (int)split, word->first, width(word) - (int)split,
                       word->first + split);
    if (strcmp(name->text, "e") == 0)
        return FAIL_AT(p->why, where, "'e' is not defined; for the exponential write exp(...)");
    if (closing_bracket(&p->next))
        return FAIL_AT(p->why, where, "there is no function '%.*s'; %s", width(word), word->first,
                       name_advice(name->text, function_names, COUNT_OF(function_names)).text);
    if (!p->names->names.count)
        return FAIL_AT(p->why, where,
                       "'%.*s' is not a number; write one such as 0.5, 1e-3, 1/3 or 2*pi",
                       width(word), word->first);
    return FAIL_AT(p->why, where, "'%.*s' is not defined; add it under 'parameters', or %s",
                   width(word), word->first,
                   name_advice(name->text, p->names->names.items, p->names->names.count).text);
}

static bool parse_name(parser *p, node *result) {
    const token word = p->next;
    const size_t bytes = (size_t)(word.end - word.first);
    if (bytes > MAX_NAME_BYTES)
        return FAIL_AT(p->why, place_of(p, &word),
                       "this name is longer than the limit of %d bytes; shorten it",
                       MAX_NAME_BYTES);
    const spelling name = name_spelling(word.first, bytes);
    advance(p);
    const size_t own = scope_find(p->names, &name);
    if (own != NOT_FOUND) {
        *result = p->names->nodes.items[own];
        return true;
    }
    if (strcmp(name.text, "pi") == 0) {
        *result = graph_leaf(p->g, OP_PI, 0);
        return true;
    }
    const size_t function = name_find(name.text, function_names, COUNT_OF(function_names));
    return function == NOT_FOUND ? unknown_name(p, &name) : parse_call(p, function, result);
}

static bool parse_number(parser *p, node *result) {
    char digits[MAX_LITERAL_BYTES + 1];
    const token word = p->next;
    if (word.end - word.first > MAX_LITERAL_BYTES)
        return FAIL_AT(p->why, place_of(p, &word),
                       "this number is longer than the limit of %d digits; shorten it",
                       MAX_LITERAL_BYTES);
    token_digits(&word, digits);
    advance(p);
    *result = graph_number(p->g, digits);
    if (p->g->failed)
        return true;
    const double value = p->g->code.items[*result].value;
    const char after_zeros = digits[strspn(digits, "0.")];
    if (isinf(value) || (value == 0 && after_zeros >= '1' && after_zeros <= '9'))
        return FAIL_AT(p->why, place_of(p, &word),
                       "%.80s is beyond double precision, 1e-308 to 1e308; rescale the model",
                       digits);
    return true;
}

static bool parse_atom(parser *p, node *result) {
    if (p->next.kind == TOKEN_NUMBER)
        return parse_number(p, result);
    if (p->next.kind == TOKEN_NAME)
        return parse_name(p, result);
    const bool root = accept(p, ROOT_SIGN);
    const token word = p->next;
    if (closing_bracket(&word)) {
        advance(p);
        if (!parse_sum(p, result) || !close_bracket(p, &word))
            return false;
        if (root)
            *result = graph_unary(p->g, OP_SQRT, *result);
        return true;
    }
    if (root)
        return FAIL_AT(p->why, place_of(p, &word), "the root's extent is unclear; write sqrt(...)");
    if (word.kind == TOKEN_END)
        return FAIL_AT(p->why, place_of(p, &word),
                       "the expression ends too soon; a number, a name or '(' must follow");
    return FAIL_AT(p->why, place_of(p, &word),
                   "'%.*s' has no meaning here; a number, a name or '(' must come first",
                   width(&word), word.first);
}

static bool parse_power(parser *p, node *result) {
    node exponent = NODE_ZERO;
    if (!parse_atom(p, result))
        return false;
    if (p->next.kind == TOKEN_SUPERSCRIPT) {
        char digits[16];
        snprintf(digits, sizeof digits, "%d", abs(p->next.power));
        exponent = graph_number(p->g, digits);
        if (p->next.power < 0)
            exponent = graph_unary(p->g, OP_NEGATE, exponent);
        advance(p);
    } else if (!accept(p, '^'))
        return true;
    else if (!parse_signed(p, &exponent))
        return false;
    *result = power_of(p->g, *result, exponent);
    return true;
}

static bool parse_signed(parser *p, node *result) {
    if (++p->depth > MAX_EXPRESSION_DEPTH)
        return FAIL_AT(p->why, place_of(p, &p->next),
                       "this is nested deeper than the limit of %d; name parts of it under 'let'",
                       MAX_EXPRESSION_DEPTH);
    if (p->g->code.count > MAX_OPERATIONS)
        return FAIL_AT(p->why, place_of(p, &p->next),
                       "the equations have more operations than the limit of %d; write the model "
                       "in C, with loops",
                       MAX_OPERATIONS);
    const bool negative = accept(p, '-');
    if (!(negative || accept(p, '+') ? parse_signed(p, result) : parse_power(p, result)))
        return false;
    if (negative)
        *result = graph_unary(p->g, OP_NEGATE, *result);
    p->depth--;
    return true;
}

static bool parse_product(parser *p, node *result) {
    if (!parse_signed(p, result))
        return false;
    while (accept(p, '*') || accept(p, '/')) {
        const operation op = p->previous.symbol == '*' ? OP_MULTIPLY : OP_DIVIDE;
        node factor = NODE_ZERO;
        if (!parse_signed(p, &factor))
            return false;
        *result = graph_binary(p->g, op, *result, factor);
    }
    return true;
}

static bool parse_sum(parser *p, node *result) {
    if (!parse_product(p, result))
        return false;
    while (accept(p, '+') || accept(p, '-')) {
        const operation op = p->previous.symbol == '+' ? OP_ADD : OP_SUBTRACT;
        node term = NODE_ZERO;
        if (!parse_product(p, &term))
            return false;
        *result = graph_binary(p->g, op, *result, term);
    }
    return true;
}

bool parse_expression(graph *g, const scope *names, const char *source, place where, node *result,
                      failure *why) {
    parser p = {.g = g, .names = names, .source = source, .where = where, .why = why};
    p.next = token_read(source);
    if (!parse_sum(&p, result) || (p.next.kind != TOKEN_END && !unexpected(&p)))
        return false;
    return !g->failed || FAIL_MEMORY(why);
}

bool parse_constant(const char *source, place where, double *value, failure *why) {
    graph g;
    graph_init(&g);
    node result = NODE_ZERO;
    bool ok = parse_expression(&g, &(scope){0}, source, where, &result, why);
    if (ok) {
        const double unused = 0;
        const tape program = {g.code.items, g.code.count, &result, 1};
        if (tape_run(&program, 0, &unused, &unused, value) != BIFMAP_EVALUATED)
            ok = FAIL_MEMORY(why);
        else if (!isfinite(*value))
            ok = FAIL_AT(why, where, "%.80s has no finite value; give a number", source);
    }
    graph_free(&g);
    return ok;
}
