#include "model/equations/calls.h"

#include "model/equations/advice.h"

#include <ctype.h>
#include <string.h>

/* OP_WHEN stands for if, OP_STEP for heaviside, OP_NEGATE for ceil and OP_POWI for round, which are
 * made of others. */
static const struct {
    const char *name;
    operation op;
} functions[] = {
    {"sqrt", OP_SQRT},     {"exp", OP_EXP},          {"expm1", OP_EXPM1}, {"log", OP_LOG},
    {"ln", OP_LOG},        {"log10", OP_LOG10},      {"log1p", OP_LOG1P}, {"pow", OP_POW},
    {"sin", OP_SIN},       {"cos", OP_COS},          {"tan", OP_TAN},     {"asin", OP_ASIN},
    {"acos", OP_ACOS},     {"atan", OP_ATAN},        {"atan2", OP_ATAN2}, {"sinh", OP_SINH},
    {"cosh", OP_COSH},     {"tanh", OP_TANH},        {"erf", OP_ERF},     {"abs", OP_ABS},
    {"sign", OP_SIGN},     {"floor", OP_FLOOR},      {"ceil", OP_NEGATE}, {"heaviside", OP_STEP},
    {"min", OP_MIN},       {"max", OP_MAX},          {"mod", OP_MOD},     {"if", OP_WHEN},
    {"sum", OP_SUM},       {"product", OP_PRODUCT},  {"round", OP_POWI},  {"gamma", OP_GAMMA},
    {"lgamma", OP_LGAMMA}, {"lambertw", OP_LAMBERTW}};

/* What other languages call the same functions, with the same arguments. */
static const char *const synonyms[][2] = {
    {"arcsin", "asin"},     {"arccos", "acos"},      {"arctan", "atan"},
    {"arctan2", "atan2"},   {"arcSin", "asin"},      {"arcCos", "acos"},
    {"arcTan", "atan"},     {"sgn", "sign"},         {"ceiling", "ceil"},
    {"fabs", "abs"},        {"ifelse", "if"},        {"prod", "product"},
    {"power", "pow"},       {"minimum", "min"},      {"maximum", "max"},
    {"where", "if"},        {"gammaln", "lgamma"},   {"loggamma", "lgamma"},
    {"logGamma", "lgamma"}, {"lambertW", "lambertw"}};

node power_of(graph *g, node base, node exponent) {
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

/* Mathematica's Exp is exp too. */
static size_t find_function(spelling name, bool called) {
    if (called)
        name.text[0] = (char)tolower((unsigned char)name.text[0]);
    const char *wanted = name.text;
    for (size_t i = 0; called && i < COUNT_OF(synonyms); i++)
        wanted = strcmp(name.text, synonyms[i][0]) == 0 ? synonyms[i][1] : wanted;
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(wanted, functions[i].name) == 0)
            return i;
    return NOT_FOUND;
}

const char *built_in_name(spelling name) {
    const size_t which = find_function(name, true);
    return which == NOT_FOUND ? NULL : functions[which].name;
}

static bool parse_arguments(parser *p, size_t wanted, node *arguments) {
    const token name = p->previous, opening = p->next;
    if (token_is(opening, '^') || opening.kind == TOKEN_SUPERSCRIPT)
        return FAIL_AT(p->why, parser_place(p, name),
                       "'%.*s' is a function; a power follows its argument, as in %.*s(x)^2, and "
                       "an inverse has a name of its own, such as asin",
                       TYPED(name), TYPED(name));
    if (!token_closing(opening))
        return FAIL_AT(p->why, parser_place(p, name), "'%.*s' is a function; write %.*s(%s)",
                       TYPED(name), TYPED(name),
                       token_spells(name, "if") ? "condition, a, b" : "...");
    parser_advance(p);
    size_t count = 0;
    do {
        node one = NODE_ZERO;
        if (!p->expression(p, &one))
            return false;
        if (count < wanted)
            arguments[count] = one;
        count++;
    } while (parser_accept(p, ','));
    if (!close_bracket(p, opening))
        return false;
    static const char *const words[] = {"one argument", "two arguments", "three arguments"};
    return count == wanted ||
           FAIL_AT(p->why, parser_place(p, name),
                   "%.*s takes %s, not %zu; check them, and write decimal points and not commas in "
                   "numbers",
                   TYPED(name),
                   wanted && wanted <= COUNT_OF(words) ? words[wanted - 1]
                                                       : "as many arguments as where it is defined",
                   count);
}

/* sum(j = 1..N, x[j]), with as many ranges as stand before the term. */
static bool parse_ranges(parser *p, operation op, node *result) {
    const token index = p->next;
    node lower = NODE_ZERO, upper = NODE_ZERO;
    program *model = p->context->model;
    if (index.kind != TOKEN_NAME || !token_is(token_read(index.end), '='))
        return p->expression(p, result);
    parser_seek(p, token_read(index.end).end);
    if (!p->expression(p, &lower))
        return false;
    if (!parser_accept(p, SYMBOL_UP_TO))
        return FAIL_AT(p->why, parser_place(p, p->next),
                       "a range has two dots; write '%.*s = 1..N'", TYPED(index));
    if (!p->expression(p, &upper))
        return false;
    if (!parser_accept(p, ','))
        return FAIL_AT(p->why, parser_place(p, p->next),
                       "a comma and the term must follow the range, as in sum(j = 1..N, x[j])");
    const uint32_t outer = p->loop;
    if (model->g.failed)
        return FAIL_MEMORY(p->why);
    if (model->loops.items[outer].depth + 1 >= MAX_LOOP_DEPTH)
        return FAIL_AT(
            p->why, parser_place(p, index),
            "this sum is nested deeper than the limit of %d indices; name parts of it under 'let'",
            MAX_LOOP_DEPTH - 1);
    p->loop = program_add_loop(model, outer, lower, upper);
    const local own = {index, graph_leaf(p->g, OP_INDEX, p->loop), p->locals};
    p->locals = &own;
    const bool ok = parse_ranges(p, op, result);
    *result = graph_like(p->g, (instruction){.op = op, .value = p->loop}, *result, *result);
    p->locals = own.outer;
    p->loop = outer;
    return ok;
}

static bool parse_reduction(parser *p, operation op, node *result) {
    const token name = p->previous, opening = p->next, index = token_read(opening.end);
    if (!p->context)
        return FAIL_AT(p->why, parser_place(p, name), "'%.*s' can be used only inside a model",
                       TYPED(name));
    if (!token_closing(opening) || index.kind != TOKEN_NAME ||
        !token_is(token_read(index.end), '='))
        return FAIL_AT(p->why, parser_place(p, name),
                       "the range comes first; write %.*s(j = 1..N, x[j])", TYPED(name));
    parser_advance(p);
    return parse_ranges(p, op, result) && close_bracket(p, opening);
}

static node apply(graph *g, operation op, const node *of) {
    switch (op) {
    case OP_WHEN: return graph_if(g, of[0], of[1], of[2]);
    case OP_STEP: return graph_binary(g, OP_LESS_EQUAL, NODE_ZERO, of[0]);
    case OP_NEGATE: return graph_unary(g, op, graph_unary(g, OP_FLOOR, graph_unary(g, op, of[0])));
    case OP_POWI:
        return graph_unary(g, OP_FLOOR, graph_binary(g, OP_ADD, of[0], graph_number(g, "0.5")));
    case OP_POW: return power_of(g, of[0], of[1]);
    default: return graph_binary(g, op, of[0], of[op >= OP_ADD]);
    }
}

bool parse_built_in(parser *p, node *result) {
    const size_t which = find_function(token_spelling(p->previous), token_closing(p->next));
    if (which == NOT_FOUND) {
        const char *names[COUNT_OF(functions)];
        for (size_t i = 0; i < COUNT_OF(functions); i++)
            names[i] = functions[i].name;
        return advise_on_name(p, names, COUNT_OF(names));
    }
    const operation op = functions[which].op;
    if (op_reduces(op))
        return parse_reduction(p, op, result);
    if (op == OP_GAMMA && !token_closing(p->next))
        return FAIL_AT(p->why, parser_place(p, p->previous),
                       "'%.*s' is not defined; add it under 'parameters', or write gamma(...) for "
                       "the function",
                       TYPED(p->previous));
    node arguments[3] = {NODE_ZERO};
    if (!parse_arguments(p,
                         op == OP_WHEN                        ? 3
                         : op >= OP_ADD && !op_is_special(op) ? 2
                                                              : 1,
                         arguments))
        return false;
    *result = apply(p->g, op, arguments);
    return true;
}

/* The function's text is read again with its arguments' values. It sees no index of its caller. */
bool parse_user_call(parser *p, user_function *called, node *result) {
    const token name = p->previous;
    node values[MAX_ARGUMENTS] = {NODE_ZERO};
    local arguments[MAX_ARGUMENTS];
    if (!parse_arguments(p, called->argument_count, values))
        return false;
    if (called->active)
        return FAIL_AT(p->why, parser_place(p, name),
                       "'%.*s' calls itself; write a recurrence as an array under 'let'",
                       TYPED(name));
    parser body = *p;
    body.locals = NULL;
    for (size_t i = 0; i < called->argument_count; i++) {
        arguments[i] = (local){called->arguments[i], values[i], body.locals};
        body.locals = &arguments[i];
    }
    body.source = called->text;
    body.where = called->where;
    parser_seek(&body, called->text);
    called->active = true;
    const bool ok =
        p->expression(&body, result) && (body.next.kind == TOKEN_END || advise_on_operator(&body));
    called->active = false;
    return ok;
}
