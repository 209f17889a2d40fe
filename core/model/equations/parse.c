/* Recursive descent over
 *     either = both {or both}             both = negation {and negation}
 *     negation = not negation | relation  relation = sum {(<|<=|>|>=|==|!=) sum}
 *     sum = product {(+|-) product}       product = signed {(*|/|%) signed}
 *     signed = (+|-) signed | power       power = atom [superscript] [^ signed] */
#include "model/equations/parse.h"

#include "model/equations/advice.h"
#include "model/equations/calls.h"
#include "model/equations/references.h"

#include <string.h>

/* Calls within calls can make a short text take exponentially long to read. */
enum { MOST_WORK = 20 * MAX_OPERATIONS };

static bool parse_either(parser *p, node *result);
static bool parse_signed(parser *p, node *result);

static bool parse_meaning(parser *p, meaning meant, node *result) {
    switch (meant.kind) {
    case MEANS_VALUE: *result = meant.which; return true;
    case MEANS_TIME: *result = time_of(p); return true;
    case MEANS_FUNCTION: return parse_user_call(p, &p->context->functions[meant.which], result);
    default: return parse_reference(p, meant, result);
    }
}

/* The model's own names win over all that is built in. */
static bool parse_name(parser *p, node *result) {
    const token word = p->next;
    if (word.end - word.first > MAX_NAME_BYTES)
        return FAIL_AT(p->why, parser_place(p, word),
                       "this name is longer than the limit of %d bytes; shorten it",
                       MAX_NAME_BYTES);
    const spelling name = token_spelling(word);
    parser_advance(p);
    const local *own = parser_local(p, &name);
    const meaning *known = scope_find(p->names, &name);
    meaning meant = own ? (meaning){MEANS_VALUE, own->value} : known ? *known : (meaning){0};
    if (own || known || split_subscript(p, &meant))
        return parse_meaning(p, meant, result);
    if (strcmp(name.text, "pi") != 0 &&
        (word.end - word.first != 2 || strncmp(word.first, "Pi", 2) != 0))
        return parse_built_in(p, result);
    *result = graph_leaf(p->g, OP_PI, 0);
    return true;
}

static bool parse_number(parser *p, node *result) {
    char digits[MAX_LITERAL_BYTES + 1];
    const token word = p->next;
    if (word.end - word.first > MAX_LITERAL_BYTES)
        return FAIL_AT(p->why, parser_place(p, word),
                       "this number is longer than the limit of %d digits; shorten it",
                       MAX_LITERAL_BYTES);
    token_digits(&word, digits);
    parser_advance(p);
    *result = graph_number(p->g, digits);
    if (p->g->failed)
        return true;
    const double value = p->g->code.items[*result].value;
    const char after_zeros = digits[strspn(digits, "0.")];
    if (isinf(value) || (value == 0 && after_zeros >= '1' && after_zeros <= '9'))
        return FAIL_AT(p->why, parser_place(p, word),
                       "%.80s is beyond double precision, 1e-308 to 1e308; rescale the model",
                       digits);
    return true;
}

static bool parse_atom(parser *p, node *result) {
    if (p->next.kind == TOKEN_NUMBER)
        return parse_number(p, result);
    if (p->next.kind == TOKEN_NAME)
        return parse_name(p, result);
    const bool root = parser_accept(p, SYMBOL_RADICAL);
    const token word = p->next;
    if (!token_closing(word))
        return root ? FAIL_AT(p->why, parser_place(p, word),
                              "the root's extent is unclear; write sqrt(...)")
                    : advise_on_operand(p);
    parser_advance(p);
    if (!parse_either(p, result) || !close_bracket(p, word))
        return false;
    if (root)
        *result = graph_unary(p->g, OP_SQRT, *result);
    return true;
}

static bool parse_power(parser *p, node *result) {
    node exponent = NODE_ZERO;
    if (!parse_atom(p, result))
        return false;
    if (p->next.kind == TOKEN_SUPERSCRIPT) {
        exponent = graph_whole(p->g, p->next.power);
        parser_advance(p);
    } else if (!parser_accept(p, '^'))
        return true;
    else if (!parse_signed(p, &exponent))
        return false;
    *result = power_of(p->g, *result, exponent);
    return true;
}

static bool descend(parser *p) {
    if (++p->depth > MAX_EXPRESSION_DEPTH)
        return FAIL_AT(p->why, parser_place(p, p->next),
                       "this is nested deeper than the limit of %d; name parts of it under 'let'",
                       MAX_EXPRESSION_DEPTH);
    if (p->g->code.count > MAX_OPERATIONS || (p->context && ++p->context->work > MOST_WORK))
        return FAIL_AT(p->why, parser_place(p, p->next),
                       "the equations have more operations than the limit of %d; write them with "
                       "arrays and sums",
                       MAX_OPERATIONS);
    return true;
}

static bool parse_signed(parser *p, node *result) {
    if (!descend(p))
        return false;
    const bool negative = parser_accept(p, '-');
    if (!(negative || parser_accept(p, '+') ? parse_signed(p, result) : parse_power(p, result)))
        return false;
    if (negative)
        *result = graph_unary(p->g, OP_NEGATE, *result);
    p->depth--;
    return true;
}

static bool parse_product(parser *p, node *result) {
    if (!parse_signed(p, result))
        return false;
    while (parser_accept(p, '*') || parser_accept(p, '/') || parser_accept(p, '%')) {
        const operation op = p->previous.symbol == '*'   ? OP_MULTIPLY
                             : p->previous.symbol == '/' ? OP_DIVIDE
                                                         : OP_MOD;
        node factor = NODE_ZERO;
        if (op == OP_MOD && token_is(p->next, '%') && p->next.first == p->previous.end)
            return FAIL_AT(p->why, parser_place(p, p->previous),
                           "'%%%%' has no meaning here; write mod(a, b)");
        if (!parse_signed(p, &factor))
            return false;
        *result = graph_binary(p->g, op, *result, factor);
    }
    return true;
}

static bool parse_sum(parser *p, node *result) {
    if (!parse_product(p, result))
        return false;
    while (parser_accept(p, '+') || parser_accept(p, '-')) {
        const operation op = p->previous.symbol == '+' ? OP_ADD : OP_SUBTRACT;
        node term = NODE_ZERO;
        if (!parse_product(p, &term))
            return false;
        *result = graph_binary(p->g, op, *result, term);
    }
    return true;
}

static node compare(graph *g, uint32_t symbol, node a, node b) {
    switch (symbol) {
    case '<': return graph_binary(g, OP_LESS, a, b);
    case '>': return graph_binary(g, OP_LESS, b, a);
    case SYMBOL_AT_MOST: return graph_binary(g, OP_LESS_EQUAL, a, b);
    case SYMBOL_AT_LEAST: return graph_binary(g, OP_LESS_EQUAL, b, a);
    case SYMBOL_EQUALS: return graph_binary(g, OP_EQUAL, a, b);
    default: return graph_not(g, graph_binary(g, OP_EQUAL, a, b));
    }
}

static bool accept_relation(parser *p) {
    return parser_accept(p, '<') || parser_accept(p, '>') || parser_accept(p, SYMBOL_AT_MOST) ||
           parser_accept(p, SYMBOL_AT_LEAST) || parser_accept(p, SYMBOL_EQUALS) ||
           parser_accept(p, SYMBOL_DIFFERS);
}

/* As in mathematics, a < x < b means both. */
static bool parse_relation(parser *p, node *result) {
    if (!parse_sum(p, result))
        return false;
    node left = *result, right = NODE_ZERO;
    for (bool first = true; accept_relation(p); first = false, left = right) {
        const uint32_t symbol = p->previous.symbol;
        if (!parse_sum(p, &right))
            return false;
        const node holds = compare(p->g, symbol, left, right);
        *result = first ? holds : graph_binary(p->g, OP_WHEN, *result, holds);
    }
    return true;
}

static bool accept_word(parser *p, const char *word, uint32_t symbol) {
    if (!token_is(p->next, symbol)) {
        const spelling name = name_spelling(word, strlen(word));
        if (!token_spells(p->next, word) || parser_knows(p, &name))
            return false;
    }
    parser_advance(p);
    return true;
}

static bool parse_negation(parser *p, node *result) {
    if (!accept_word(p, "not", SYMBOL_NOT))
        return parse_relation(p, result);
    if (!descend(p) || !parse_negation(p, result))
        return false;
    p->depth--;
    *result = graph_not(p->g, *result);
    return true;
}

/* The second condition may have no value where the first has decided. */
static bool parse_both(parser *p, node *result) {
    if (!parse_negation(p, result))
        return false;
    for (node other = NODE_ZERO; accept_word(p, "and", SYMBOL_AND);) {
        if (!parse_negation(p, &other))
            return false;
        *result = graph_binary(p->g, OP_WHEN, *result, graph_not(p->g, graph_not(p->g, other)));
    }
    return true;
}

static bool parse_either(parser *p, node *result) {
    const char *outer = p->opened;
    p->opened = p->next.first;
    if (!parse_both(p, result))
        return false;
    for (node other = NODE_ZERO; accept_word(p, "or", SYMBOL_OR);) {
        if (!parse_both(p, &other))
            return false;
        *result = graph_not(
            p->g, graph_binary(p->g, OP_WHEN, graph_not(p->g, *result), graph_not(p->g, other)));
    }
    /* Advice on what stands in the way quotes from the start of this expression. */
    if (token_is(p->next, ',') || token_closes(p->next))
        p->opened = outer;
    return true;
}

parser parser_of(graph *g, const scope *names, const char *source, place where, failure *why) {
    return (parser){.g = g,
                    .names = names,
                    .source = source,
                    .where = where,
                    .why = why,
                    .next = token_read(source),
                    .opened = source,
                    .shift = 1,
                    .expression = parse_either};
}

bool parse_rest(parser *p, node *result) {
    if (!parse_either(p, result) || (p->next.kind != TOKEN_END && !advise_on_operator(p)))
        return false;
    return !p->g->failed || FAIL_MEMORY(p->why);
}

bool parse_expression(graph *g, const scope *names, const char *source, place where, node *result,
                      failure *why) {
    parser p = parser_of(g, names, source, where, why);
    return parse_rest(&p, result);
}

bool parse_exactly(const char *source, place where, exact_value *value, failure *why) {
    graph g;
    graph_init(&g);
    node result = NODE_ZERO;
    const bool parsed = parse_expression(&g, &(scope){0}, source, where, &result, why);
    exact_value *values = parsed ? graph_constants(&g) : NULL;
    const bool ok = parsed && (values || FAIL_MEMORY(why));
    *value = values ? values[result] : NO_CONSTANT;
    free(values);
    graph_free(&g);
    return ok;
}

bool parse_constant(const char *source, place where, double *value, failure *why) {
    exact_value exact;
    if (!parse_exactly(source, where, &exact, why))
        return false;
    *value = exact.value;
    return isfinite(*value) ||
           FAIL_AT(why, where, "%.80s has no finite value; give a number", source);
}
