#include "model/equations/advice.h"

#include <string.h>
#include <strings.h>

/* A stretch of the source, for "%.*s". */
typedef struct span {
    int width;
    const char *first;
} span;
#define SPAN(stretch) (stretch).width, (stretch).first

enum { LONGEST_QUOTE = 600 };

static span span_of(const char *first, const char *end) {
    first = token_read(first).first;
    while (end > first && (end[-1] == ' ' || end[-1] == '\n'))
        end--;
    return end - first > LONGEST_QUOTE || end <= first ? (span){3, "..."}
                                                       : (span){(int)(end - first), first};
}

/* The token that ends the expression at `from`: a comma, a closing bracket, the end, or `word` or
 * `symbol`, outside any bracket that opens on the way. */
static token end_of_operand(const char *from, const char *word, uint32_t symbol) {
    token at = token_read(from);
    for (size_t open = 0; at.kind != TOKEN_END; at = token_read(at.end)) {
        if (!open && (token_closes(at) || token_is(at, ',') || token_is(at, symbol) ||
                      token_spells(at, word)))
            break;
        open = open + (token_closing(at) != 0) - token_closes(at);
    }
    return at;
}

/* Python's `a if c else b`, and C's `c ? a : b`. */
static bool advise_on_condition(parser *p) {
    const bool python = p->next.kind == TOKEN_NAME;
    const token middle = end_of_operand(p->next.end, "else", ':');
    const span before = span_of(p->opened, p->next.first),
               between = span_of(p->next.end, middle.first);
    const span last = token_spells(middle, "else") || token_is(middle, ':')
                          ? span_of(middle.end, end_of_operand(middle.end, "", 0).first)
                          : (span){9, "otherwise"};
    return FAIL_AT(p->why, parser_place(p, p->next),
                   "a condition comes first, inside if(...); write 'if(%.*s, %.*s, %.*s)'",
                   SPAN(python ? between : before), SPAN(python ? before : between), SPAN(last));
}

/* `a mod 1` and `a (mod 1)`, which apply to all that stands before them. */
static bool advise_on_mod(parser *p, token word) {
    const span length = span_of(word.end, end_of_operand(word.end, "", 0).first);
    return FAIL_AT(p->why, parser_place(p, p->next), "mod is a function; write 'mod(%.*s, %.*s)'",
                   SPAN(span_of(p->opened, p->next.first)), SPAN(length));
}

/* In 1/2x both factors may be meant to divide, which a * alone would not say. */
static const char *note_on_divisor(const parser *p, token factor) {
    const char *at = factor.first;
    while (at > p->source && at[-1] == ' ')
        at--;
    return at > p->source && at[-1] == '/' ? ", with brackets round the whole divisor" : "";
}

static bool advise_on_product(parser *p) {
    return FAIL_AT(p->why, parser_place(p, p->next),
                   "there is no implicit product; write '%.*s*%.*s'%s", TYPED(p->previous),
                   TYPED(p->next), note_on_divisor(p, p->previous));
}

/* Whether the bracket that comes next holds a lone number, or numbers and the time: x(0), x(2*t).
 */
static bool holds_another_time(const parser *p) {
    const token first = token_read(p->next.end), last = end_of_operand(p->next.end, "", 0);
    bool timed = first.kind == TOKEN_NUMBER && token_read(first.end).first == last.first;
    for (token at = first; at.first < last.first; at = token_read(at.end)) {
        if (at.kind != TOKEN_NAME)
            continue;
        const spelling name = token_spelling(at);
        const meaning *meant = scope_find(p->names, &name);
        if (parser_local(p, &name) ||
            (meant ? meant->kind != MEANS_TIME : !is_usual_time(name.text)))
            return false;
        timed = true;
    }
    return timed;
}

/* A name and a bracket: a product, or else a time or an index that the name cannot have. */
static bool advise_on_bracket(parser *p) {
    const token name = p->previous, inside = token_read(p->next.end);
    const place where = parser_place(p, p->next);
    const spelling spelled = token_spelling(name), first = token_spelling(inside);
    const meaning *meant = scope_find(p->names, &spelled);
    if (parser_at_time(p, inside) && !token_closes(token_read(inside.end)))
        return FAIL_AT(
            p->why, where,
            "only a variable has a value at another time, and '%.*s' is none; define it "
            "under 'functions', and call it with earlier values, as in %.*s(x(t-1)). For "
            "a value in each season, give it a list, with 'forcing: {t: STEPS}'",
            TYPED(name), TYPED(name));
    if (parser_at_time(p, inside))
        return FAIL_AT(p->why, where,
                       "only a variable has a value at another time, and '%.*s' is none; write it "
                       "without the time. "
                       "For a value in each season, give it a list and write '%.*s[t + 1]', with "
                       "'forcing: {t: STEPS}'",
                       TYPED(name), TYPED(name));
    if (meant && meant->kind == MEANS_VARIABLE && token_is(p->next, '(') && holds_another_time(p))
        return FAIL_AT(p->why, where,
                       "a time is t plus or minus a whole number, as in %.*s(t-2), and a first "
                       "value belongs under 'start'. A product needs its *",
                       TYPED(name));
    if (meant && meant->kind == MEANS_VARIABLE && inside.kind == TOKEN_NAME &&
        is_usual_time(first.text))
        return FAIL_AT(
            p->why, where,
            "'%s' is a name of this model, so this is unclear; for a product write '%.*s*%.*s', "
            "and for a time call it t on both sides, as in '%.*s(t+1): ... %.*s(t-1)'",
            first.text, TYPED(name), TYPED(p->next), TYPED(name), TYPED(name));
    const token after = token_read(inside.end);
    if (token_is(p->next, '[') &&
        (token_closes(after) || token_is(after, ',') || parser_local(p, &first)))
        return FAIL_AT(p->why, where,
                       "'%.*s' is one number, and has no elements; to make it an array, give it a "
                       "list or an index where it is defined. A product needs its *",
                       TYPED(name));
    return advise_on_product(p);
}

bool advise_on_operator(parser *p) {
    const token word = p->next, before = p->previous, after = token_read(word.end);
    const place where = parser_place(p, word);
    const spelling spelled = token_spelling(word), later = token_spelling(after);
    const bool free_word = word.kind == TOKEN_NAME && !parser_knows(p, &spelled);
    if ((free_word && token_spells(word, "if")) || token_is(word, '?'))
        return advise_on_condition(p);
    if (free_word && strcasecmp(spelled.text, "mod") == 0 &&
        !(token_closing(after) && token_is(end_of_operand(after.end, "", 0), ',')))
        return advise_on_mod(p, word);
    if (token_closing(word) && token_spells(after, "mod") && !parser_knows(p, &later) &&
        !token_closing(token_read(after.end)))
        return advise_on_mod(p, after);
    if (free_word &&
        (token_spells(word, "else") || token_spells(word, "then") || token_spells(word, "for") ||
         token_spells(word, "when") || token_spells(word, "otherwise")))
        return FAIL_AT(p->why, where,
                       "'%s' has no meaning here; write a condition as if(x > 1, a, b), and a sum "
                       "as sum(j = 1..N, x[j])",
                       spelled.text);
    if (before.kind == TOKEN_NUMBER &&
        (word.kind == TOKEN_NUMBER || (word.kind == TOKEN_NAME && word.first[0] == '_')))
        return FAIL_AT(p->why, where,
                       "two numbers in a row, '%.*s' and '%.*s'; write one number without "
                       "separators, or put * between them",
                       TYPED(before), TYPED(word));
    if (before.kind == TOKEN_NAME && token_closing(word))
        return advise_on_bracket(p);
    if (token_closing(word) && parser_at_time(p, after) && token_is(before, ']'))
        return FAIL_AT(p->why, where,
                       "only a variable has a value at another time; write this element without "
                       "the time, or put * before a factor");
    if (word.kind == TOKEN_NUMBER || word.kind == TOKEN_NAME || token_closing(word) ||
        token_is(word, SYMBOL_RADICAL))
        return advise_on_product(p);
    if (token_is(word, ',') && before.kind == TOKEN_NUMBER)
        return FAIL_AT(p->why, where,
                       "a comma in a number; write a decimal point (2.5, not 2,5) and no thousands "
                       "separators");
    if (token_closes(word))
        return FAIL_AT(p->why, where, "this '%c' closes no bracket of its kind; check the brackets",
                       (char)word.symbol);
    if (token_is(word, '='))
        return FAIL_AT(
            p->why, where,
            "'=' has no meaning here; write only the right-hand side, and compare with ==");
    if (token_is(word, '&') || token_is(word, '|'))
        return FAIL_AT(p->why, where,
                       "'%c' has no meaning here; join conditions with 'and' or 'or', and write "
                       "abs(x) for |x|",
                       (char)word.symbol);
    return FAIL_AT(p->why, where, "'%.*s' has no meaning here; the operators are + - * / ^ %%",
                   TYPED(word));
}

bool advise_on_operand(parser *p) {
    const token word = p->next;
    const place where = parser_place(p, word);
    if (word.kind == TOKEN_END)
        return FAIL_AT(p->why, where,
                       "the expression ends too soon; a number, a name or '(' must follow");
    if (token_is(word, '|'))
        return FAIL_AT(p->why, where, "'|' has no meaning here; write abs(x) for |x|");
    if (token_is(word, '\\'))
        return FAIL_AT(p->why, where,
                       "this is LaTeX; write names without the backslash, (a)/(b) for a fraction, "
                       "and * in every product");
    return FAIL_AT(p->why, where,
                   "'%.*s' has no meaning here; a number, a name or '(' must come first",
                   TYPED(word));
}

bool close_bracket(parser *p, token opening) {
    if (parser_accept(p, (uint32_t)token_closing(opening)))
        return true;
    if (p->next.kind != TOKEN_END)
        return advise_on_operator(p);
    return FAIL_AT(p->why, parser_place(p, opening), "this '%c' is never closed; add '%c'",
                   (char)opening.symbol, token_closing(opening));
}

/* Whether a name such as xy is two known names run together; `split` is where the second begins. */
static bool run_together(const parser *p, token word, size_t *split) {
    const size_t bytes = (size_t)token_width(word);
    for (*split = 1; *split < bytes; ++*split) {
        const spelling left = name_spelling(word.first, *split);
        const spelling right = name_spelling(word.first + *split, bytes - *split);
        if (parser_knows(p, &left) && parser_knows(p, &right))
            return true;
    }
    return false;
}

/* Such as xt, Nn or x1, which may be a subscript that lost its underscore. */
static bool advise_on_subscript(parser *p, token word, size_t split) {
    const int rest = token_width(word) - (int)split;
    const spelling left = name_spelling(word.first, split),
                   right = name_spelling(word.first + split, (size_t)rest);
    const meaning *meant = scope_find(p->names, &left);
    if (meant && meant->kind == MEANS_VARIABLE && is_usual_time(right.text))
        return FAIL_AT(p->why, parser_place(p, word),
                       "'%.*s' is not defined; write '%.*s' for its present value, '%.*s[%s]' for "
                       "an element, or '%.*s*%s' for a product",
                       TYPED(word), (int)split, word.first, (int)split, word.first, right.text,
                       (int)split, word.first, right.text);
    return FAIL_AT(p->why, parser_place(p, word),
                   "'%.*s' is not defined, and there is no implicit product; write '%.*s*%.*s'%s",
                   TYPED(word), (int)split, word.first, rest, word.first + split,
                   note_on_divisor(p, word));
}

/* A near name is offered only if it differs by case, or by letters at its end: 'sign' is not 'sin'.
 */
static bool advise_on_function(parser *p, const char *const *built_in, size_t count) {
    const token word = p->previous;
    const place where = parser_place(p, word);
    const spelling name = token_spelling(word);
    if (strcmp(name.text, "LOG") == 0 || strcmp(name.text, "lg") == 0)
        return FAIL_AT(p->why, where,
                       "'%s' has several meanings; write log(...) for base e, or log10(...)",
                       name.text);
    if (strcmp(name.text, "sqr") == 0)
        return FAIL_AT(p->why, where,
                       "there is no function 'sqr'; did you mean 'sqrt'? A square is x^2");
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(name.text, built_in[i]) == 0)
            return FAIL_AT(p->why, where, "there is no function '%s'; did you mean '%s'?",
                           name.text, built_in[i]);
    if (p->context && parser_at_time(p, token_read(p->next.end)))
        return FAIL_AT(p->why, where,
                       "'%.*s' is not defined; give it an equation if it is a variable, or define "
                       "it under 'functions', as in '%.*s(t): ...'",
                       TYPED(word), TYPED(word));
    text all = {0};
    for (size_t i = 0; i < count; i++)
        text_format(&all, " %s", built_in[i]);
    (void)FAIL_AT(p->why, where,
                  "'%.*s' is not defined; define a function under 'functions', and a list or a "
                  "factor under 'parameters' (a product needs its *). These are built in:%s",
                  TYPED(word), text_string(&all));
    text_free(&all);
    return false;
}

bool advise_on_name(parser *p, const char *const *built_in, size_t count) {
    const token word = p->previous, after = token_read(p->next.end);
    const place where = parser_place(p, word);
    const spelling name = token_spelling(word);
    size_t split = 0;
    if (token_is(p->next, '.') && after.kind == TOKEN_NAME)
        return FAIL_AT(p->why, where,
                       "a name has no module before it; write '%.*s%s' for '%.*s.%.*s'",
                       TYPED(after), token_closing(token_read(after.end)) ? "(...)" : "",
                       TYPED(word), TYPED(after));
    if (run_together(p, word, &split))
        return advise_on_subscript(p, word, split);
    if (strcmp(name.text, "e") == 0 || (strcmp(name.text, "E") == 0 && token_is(p->next, '^')))
        return FAIL_AT(p->why, where,
                       "'%s' is not defined; for the exponential write exp(...), with the whole "
                       "exponent inside",
                       name.text);
    if (word.end[-1] == '_' && token_closing(p->next))
        return FAIL_AT(
            p->why, where,
            "'%.*s' is no variable or array; write the left side of its equation as '%.*s{t+1}'",
            token_width(word) - 1, word.first, TYPED(word));
    if (token_closing(p->next))
        return advise_on_function(p, built_in, count);
    if (!p->names->known.names.count)
        return FAIL_AT(p->why, where,
                       "'%.*s' is not a number; write one such as 0.5, 1e-3, 1/3 or 2*pi",
                       TYPED(word));
    if (p->context && !p->context->require_next)
        return FAIL_AT(p->why, where,
                       "'%.*s' cannot be used here, where only numbers, sizes and indices can; "
                       "what depends on a parameter belongs under 'let'",
                       TYPED(word));
    const char *clock = p->context ? p->context->clock : NULL;
    if (p->context && (strcmp(name.text, "t") == 0 || (clock && strcmp(name.text, clock) == 0)))
        return FAIL_AT(p->why, where,
                       "the time '%s' can be used only if the model repeats; add 'forcing: {%s: "
                       "STEPS}' to it, with the number of steps in one period",
                       name.text, name.text);
    return FAIL_AT(
        p->why, where, "'%.*s' is not defined; %sadd it under 'parameters', or %s", TYPED(word),
        p->context && is_usual_time(name.text)
            ? "if it is the time, declare it under 'forcing'; if it is a constant, "
            : "",
        name_advice(name.text, p->names->known.names.items, p->names->known.names.count).text);
}
