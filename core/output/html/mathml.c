/* This reads the grammar of model/equations/parse.c again, since the graph that is made there has
 * lost the author's names and order. A typed bracket is dropped only where a fraction, a root, an
 * exponent or a call shows the same extent. */
#include "output/html/mathml.h"

#include "base/names.h"
#include "model/equations/calls.h"
#include "model/equations/equations.h"
#include "output/html/markup.h"

#include <string.h>

enum { LONGEST_TYPESET = 4000 };

#define MATH "<math displaystyle=\"true\">"
#define COMMA "<mo>,</mo>"
#define UP_TO COMMA "<mo>…</mo>" COMMA

/* How tightly a piece holds together. */
typedef enum binding {
    BINDS_CASES,
    BINDS_LOGIC,
    BINDS_RELATION,
    BINDS_SUM, /* or it begins with a sign */
    BINDS_PRODUCT,
    BINDS_POWER,
    BINDS_ATOM
} binding;

typedef struct piece {
    const char *whole; /* one element */
    binding binds;
    const char *inside; /* NULL, or the same without its outer brackets */
    binding inside_binds;
    const char *terms; /* NULL, or a sum with a <math> for each term, so that lines can break */
    bool dot_before, dot_after; /* a mere space would not read as a product */
    bool open_ended;            /* it ends in a sum, which would take in a further factor */
} piece;

typedef struct declared {
    const char *spelled;
    const char *shape; /* the same for names that would look alike */
    section which;
    bool indexed;
} declared;

typedef struct setter {
    declared *names;
    size_t name_count;
    token next;
    int depth;
    bool unreadable;
    /* While a left side is read. */
    bool on_left, timed;
    const char *ranges;
    arena memory;
} setter;

static const char *or_empty(const char *string) {
    return string ? string : "";
}

#define SET(s, ...) or_empty(arena_format(&(s)->memory, __VA_ARGS__))

static piece either(setter *s);
static piece with_sign(setter *s);

static token take(setter *s) {
    const token word = s->next;
    s->next = token_read(word.end);
    return word;
}

static bool accept(setter *s, uint32_t symbol) {
    const bool found = token_is(s->next, symbol);
    if (found)
        take(s);
    return found;
}

static void expect(setter *s, uint32_t symbol) {
    s->unreadable = !accept(s, symbol) || s->unreadable;
}

static const declared *find(const setter *s, const char *name, size_t bytes) {
    const spelling wanted = name_spelling(name, bytes);
    for (size_t i = 0; i < s->name_count; i++)
        if (strcmp(s->names[i].spelled, wanted.text) == 0)
            return &s->names[i];
    return NULL;
}

static const declared *find_word(const setter *s, token word) {
    return find(s, word.first, (size_t)token_width(word));
}

static piece made(const char *whole, binding binds) {
    return (piece){.whole = whole, .binds = binds};
}

static const char *bare(piece of) {
    return of.inside ? of.inside : of.whole;
}

static const char *fenced(setter *s, const char *left, const char *inside, const char *right) {
    return SET(s, "<mrow><mo>%s</mo>%s<mo>%s</mo></mrow>", left, inside, right);
}

static piece bracketed(setter *s, piece of) {
    return (piece){.whole = fenced(s, "(", of.whole, ")"),
                   .binds = BINDS_ATOM,
                   .inside = bare(of),
                   .inside_binds = of.inside ? of.inside_binds : of.binds};
}

static piece at_least(setter *s, piece of, binding binds) {
    return of.binds < binds ? bracketed(s, of) : of;
}

static piece joined(setter *s, piece left, const char *sign, piece right, binding binds) {
    return made(SET(s, "<mrow>%s%s%s</mrow>", left.whole, sign, right.whole), binds);
}

static piece raised(setter *s, piece base, const char *exponent) {
    piece power = at_least(s, base, BINDS_ATOM);
    power.whole = SET(s, "<msup>%s%s</msup>", power.whole, exponent);
    power.binds = BINDS_POWER;
    power.inside = NULL;
    return power;
}

static piece root(setter *s, piece of) {
    return (piece){
        .whole = SET(s, "<msqrt>%s</msqrt>", bare(of)), .binds = BINDS_POWER, .dot_after = true};
}

static piece applied(setter *s, const char *function, const char *arguments) {
    return made(
        SET(s, "<mrow>%s<mo>&#x2061;</mo>%s</mrow>", function, fenced(s, "(", arguments, ")")),
        BINDS_ATOM);
}

static const char *whole_number(setter *s, const char *digits) {
    return *digits == '-' ? SET(s, "<mrow><mo>−</mo><mn>%s</mn></mrow>", digits + 1)
                          : SET(s, "<mn>%s</mn>", digits + (*digits == '+'));
}

static piece number(setter *s) {
    const token word = take(s);
    char *digits = arena_allocate(&s->memory, (size_t)(word.end - word.first) + 1, 1);
    if (!digits)
        return made("", BINDS_ATOM);
    token_digits(&word, digits);
    const int mantissa = (int)strcspn(digits, "eE");
    if (!digits[mantissa])
        return (piece){.whole = whole_number(s, digits), .binds = BINDS_ATOM, .dot_before = true};
    return (piece){.whole = SET(s, "<mrow><mn>%.*s</mn><mo>×</mo><msup><mn>10</mn>%s</msup></mrow>",
                                mantissa, digits, whole_number(s, digits + mantissa + 1)),
                   .binds = BINDS_PRODUCT,
                   .dot_before = true,
                   .dot_after = true};
}

/* The characters of a name need no escaping. */
static piece letters(setter *s, const char *first, int bytes) {
    const char *greek = greek_letter(first, (size_t)bytes);
    const bool word = !greek && utf8_length(first, (size_t)bytes) > 1;
    const char *tag = strspn(first, "0123456789") >= (size_t)bytes ? "mn" : "mi";
    return (piece){.whole = SET(s, "<%s>%.*s</%s>", tag, greek ? (int)strlen(greek) : bytes,
                                greek ? greek : first, tag),
                   .binds = BINDS_ATOM,
                   .dot_before = word,
                   .dot_after = word};
}

/* With a subscript, x_1 could be taken for x1, for the element x[1], or x_t for x at the time t. */
static bool would_mislead(const setter *s, const char *name, name_parts parts) {
    const declared *own = find(s, name, strlen(name)),
                   *stem = find(s, name, (size_t)parts.stem_bytes);
    for (size_t i = 0; own && i < s->name_count; i++)
        if (strcmp(s->names[i].shape, own->shape) == 0 &&
            strcmp(s->names[i].spelled, own->spelled) != 0)
            return true;
    return own && stem &&
           (stem->indexed || (stem->which == SECTION_EQUATIONS && is_usual_time(parts.index)));
}

static const char *listed(setter *s, const char *list, const char *item) {
    return SET(s, "%s%s%s", list, *list && *item ? COMMA : "", item);
}

static piece named(setter *s, const char *name, const char *indices, bool primed) {
    const name_parts parts = name_parts_of(name);
    const bool split = parts.index_bytes && !would_mislead(s, name, parts);
    piece set = letters(s, name, split ? parts.stem_bytes : (int)strlen(name));
    if (split)
        indices = listed(s, letters(s, parts.index, parts.index_bytes).whole, indices);
    if (*indices && primed)
        set.whole = SET(s, "<msubsup>%s<mrow>%s</mrow><mo>′</mo></msubsup>", set.whole, indices);
    else if (*indices)
        set.whole = SET(s, "<msub>%s<mrow>%s</mrow></msub>", set.whole, indices);
    else if (primed)
        set.whole = SET(s, "<msup>%s<mo>′</mo></msup>", set.whole);
    set.binds = primed ? BINDS_POWER : BINDS_ATOM;
    return set;
}

static const char *text_of(setter *s, token word) {
    return SET(s, "%.*s", token_width(word), word.first);
}

static bool at_range(const setter *s) {
    const token after = token_read(s->next.end);
    return s->next.kind == TOKEN_NAME && (token_is(after, '=') || token_spells(after, "in"));
}

typedef struct range {
    const char *index, *lower, *upper; /* the last is NULL for a single value */
} range;

static range read_range(setter *s) {
    range read = {named(s, text_of(s, take(s)), "", false).whole, NULL, NULL};
    take(s);
    read.lower = either(s).whole;
    read.upper = accept(s, SYMBOL_UP_TO) ? either(s).whole : NULL;
    return read;
}

/* An index or a time. */
static const char *subscript(setter *s) {
    if (s->on_left && at_range(s)) {
        const range over = read_range(s);
        s->ranges = SET(s, "%s <span class=\"range\">%s <math>%s<mo>=</mo>%s%s%s</math></span>",
                        s->ranges, *s->ranges ? "and" : "for", over.index, over.lower,
                        over.upper ? UP_TO : "", or_empty(over.upper));
        return over.index;
    }
    if (s->next.kind == TOKEN_NAME && !token_closing(token_read(s->next.end))) {
        const declared *known = find_word(s, s->next);
        s->timed = s->timed || !known || known->which == SECTION_FORCING;
    }
    const char *first = either(s).whole;
    return accept(s, SYMBOL_UP_TO) ? SET(s, "%s" UP_TO "%s", first, either(s).whole) : first;
}

static const char *subscripts(setter *s) {
    const char *list = "";
    while (token_closing(s->next) && !s->unreadable) {
        const char closing = token_closing(take(s));
        do
            list = listed(s, list, subscript(s));
        while (accept(s, ','));
        expect(s, (uint32_t)closing);
    }
    return list;
}

static piece reduction(setter *s, const char *sign) {
    const char *signs = "";
    while (at_range(s) && !s->unreadable) {
        const range over = read_range(s);
        signs = SET(
            s, "%s<munderover><mo>%s</mo><mrow>%s<mo>=</mo>%s</mrow><mrow>%s</mrow></munderover>",
            signs, sign, over.index, over.lower, or_empty(over.upper));
        expect(s, ',');
    }
    const piece term = at_least(s, either(s), BINDS_PRODUCT);
    return (piece){.whole = SET(s, "<mrow>%s%s</mrow>", signs, term.whole),
                   .binds = BINDS_PRODUCT,
                   .open_ended = true};
}

static piece cases(setter *s, const piece *of) {
    /* A condition that is a plain value holds where that is not zero. */
    const bool plain = (of[0].inside ? of[0].inside_binds : of[0].binds) > BINDS_RELATION;
    return made(
        SET(s,
            "<mrow><mo>{</mo><mtable><mtr><mtd>%s</mtd><mtd><mtext>if&#xa0;</mtext>%s%s</mtd></mtr>"
            "<mtr><mtd>%s</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable></mrow>",
            at_least(s, of[1], BINDS_LOGIC).whole, bare(at_least(s, of[0], BINDS_LOGIC)),
            plain ? "<mo>≠</mo><mn>0</mn>" : "", of[2].whole),
        BINDS_CASES);
}

/* `built_in` is empty for one of the model's own functions. */
static piece call(setter *s, const char *name, const char *built_in) {
    static const char *const fences[][3] = {
        {"abs", "|", "|"}, {"floor", "⌊", "⌋"}, {"ceil", "⌈", "⌉"}};
    if (strcmp(built_in, "sum") == 0 || strcmp(built_in, "product") == 0)
        return reduction(s, *built_in == 's' ? "∑" : "∏");
    piece of[3];
    const char *list = "";
    size_t count = 0;
    do {
        const piece one = either(s);
        list = listed(s, list, at_least(s, one, BINDS_LOGIC).whole);
        if (count < COUNT_OF(of))
            of[count] = one;
        count++;
    } while (accept(s, ','));
    if (count == 3 && strcmp(built_in, "if") == 0)
        return cases(s, of);
    if (count == 2 && strcmp(built_in, "pow") == 0)
        return raised(s, of[0], bare(of[1]));
    if (count == 1 && strcmp(built_in, "sqrt") == 0)
        return root(s, of[0]);
    for (size_t i = 0; count == 1 && i < COUNT_OF(fences); i++)
        if (strcmp(built_in, fences[i][0]) == 0)
            return (piece){.whole = fenced(s, fences[i][1], of[0].whole, fences[i][2]),
                           .binds = BINDS_ATOM,
                           .dot_before = i == 0,
                           .dot_after = i == 0};
    if (!*built_in) {
        const piece own = named(s, name, "", false);
        piece value = applied(s, own.whole, list);
        value.dot_before = own.dot_before;
        return value;
    }
    const char *usual = strcmp(built_in, "log") == 0 ? "ln" : built_in;
    return applied(s, SET(s, "<mi>%s</mi>", find(s, usual, strlen(usual)) ? name : usual), list);
}

/* `is_next`: it is the left side of an equation, and gets a prime unless it has a time. */
static piece name_or_call(setter *s, bool is_next) {
    token word = take(s);
    const declared *known = find_word(s, word);
    const bool followed = token_closing(s->next) != 0;
    const char *built_in = known || !followed ? NULL : built_in_name(token_spelling(word));
    if (followed && (built_in || (known && known->which == SECTION_FUNCTIONS))) {
        const char closing = token_closing(take(s));
        const piece value = call(s, text_of(s, word), or_empty(built_in));
        expect(s, (uint32_t)closing);
        return value;
    }
    if (!known && token_width(word) == 2 && strncmp(word.first, "Pi", 2) == 0)
        return letters(s, "pi", 2);
    if (!known && followed && token_width(word) > 1 && word.end[-1] == '_')
        word.end--;
    const char *indices = subscripts(s);
    const bool primed = accept(s, '\'') || (is_next && !s->timed);
    return named(s, text_of(s, word), indices, primed);
}

static piece atom(setter *s) {
    if (s->next.kind == TOKEN_NUMBER)
        return number(s);
    if (s->next.kind == TOKEN_NAME)
        return name_or_call(s, false);
    const bool is_root = accept(s, SYMBOL_ROOT);
    const char closing = token_closing(take(s));
    if (!closing) {
        s->unreadable = true;
        return made("", BINDS_ATOM);
    }
    const piece inside = either(s);
    expect(s, (uint32_t)closing);
    return is_root ? root(s, inside) : bracketed(s, inside);
}

static piece power(setter *s) {
    const piece base = atom(s);
    if (s->next.kind == TOKEN_SUPERSCRIPT)
        return raised(s, base, whole_number(s, SET(s, "%d", take(s).power)));
    return accept(s, '^') ? raised(s, base, bare(with_sign(s))) : base;
}

static piece with_sign(setter *s) {
    s->unreadable = s->unreadable || s->depth > MAX_EXPRESSION_DEPTH;
    if (s->unreadable)
        return made("", BINDS_ATOM);
    s->depth++;
    const char *sign = accept(s, '-') ? "−" : accept(s, '+') ? "+" : NULL;
    piece value = sign ? at_least(s, with_sign(s), BINDS_PRODUCT) : power(s);
    if (sign)
        value = (piece){.whole = SET(s, "<mrow><mo>%s</mo>%s</mrow>", sign, value.whole),
                        .binds = BINDS_SUM,
                        .dot_after = value.dot_after,
                        .open_ended = value.open_ended};
    s->depth--;
    return value;
}

static piece multiplied(setter *s, piece left, piece right) {
    left = left.open_ended ? bracketed(s, left) : at_least(s, left, BINDS_SUM);
    right = at_least(s, right, BINDS_PRODUCT);
    piece both = joined(s, left,
                        left.dot_after || right.dot_before ? "<mo>·</mo>"
                                                           : "<mo rspace=\"0.15em\">&#x2062;</mo>",
                        right, left.binds == BINDS_SUM ? BINDS_SUM : BINDS_PRODUCT);
    both.dot_after = right.dot_after;
    both.open_ended = right.open_ended;
    return both;
}

/* Only the length of a bar would tell (a/b)/c from a/(b/c). */
static const char *storey(setter *s, piece of) {
    return strncmp(bare(of), "<mfrac>", strlen("<mfrac>")) == 0 ? fenced(s, "(", bare(of), ")")
                                                                : bare(of);
}

static piece product(setter *s) {
    piece value = with_sign(s);
    for (;;) {
        if (accept(s, '*'))
            value = multiplied(s, value, with_sign(s));
        else if (accept(s, '/'))
            value = made(SET(s, "<mfrac>%s%s</mfrac>", storey(s, value), storey(s, with_sign(s))),
                         BINDS_PRODUCT);
        else if (accept(s, '%'))
            value = applied(s, "<mi>mod</mi>", listed(s, bare(value), bare(with_sign(s))));
        else
            return value;
    }
}

static piece sum(setter *s) {
    const piece first = product(s);
    if (!token_is(s->next, '+') && !token_is(s->next, '-'))
        return first;
    text row = {0}, terms = {0};
    text_add(&row, at_least(s, first, BINDS_SUM).whole);
    text_add(&terms, text_string(&row));
    while (token_is(s->next, '+') || token_is(s->next, '-')) {
        const char *sign = take(s).symbol == '+' ? "+" : "−";
        const char *term = at_least(s, product(s), BINDS_PRODUCT).whole;
        text_format(&row, "<mo>%s</mo>%s", sign, term);
        text_format(&terms, "</math><wbr>" MATH "<mo form=\"infix\">%s</mo>%s", sign, term);
    }
    const piece all = {.whole = SET(s, "<mrow>%s</mrow>", text_string(&row)),
                       .binds = BINDS_SUM,
                       .terms = SET(s, "%s", text_string(&terms))};
    s->memory.failed = s->memory.failed || row.failed || terms.failed;
    text_free(&row);
    text_free(&terms);
    return all;
}

static const char *accept_relation(setter *s) {
    return accept(s, '<')               ? "<mo>&lt;</mo>"
           : accept(s, '>')             ? "<mo>&gt;</mo>"
           : accept(s, SYMBOL_AT_MOST)  ? "<mo>≤</mo>"
           : accept(s, SYMBOL_AT_LEAST) ? "<mo>≥</mo>"
           : accept(s, SYMBOL_EQUALS)   ? "<mo>=</mo>"
           : accept(s, SYMBOL_DIFFERS)  ? "<mo>≠</mo>"
                                        : NULL;
}

static piece relation(setter *s) {
    piece value = sum(s);
    for (const char *sign = accept_relation(s); sign; sign = accept_relation(s)) {
        const piece right = at_least(s, sum(s), BINDS_SUM);
        value = joined(s, at_least(s, value, BINDS_RELATION), sign, right, BINDS_RELATION);
    }
    return value;
}

static bool accept_word(setter *s, const char *word, uint32_t symbol) {
    if (!token_spells(s->next, word) || find_word(s, s->next))
        return accept(s, symbol);
    take(s);
    return true;
}

static piece negation(setter *s) {
    size_t count = 0;
    while (accept_word(s, "not", SYMBOL_NOT))
        count++;
    piece value = relation(s);
    for (; count; count--)
        value = made(
            SET(s, "<mrow><mtext>not&#xa0;</mtext>%s</mrow>", at_least(s, value, BINDS_ATOM).whole),
            BINDS_LOGIC);
    return value;
}

/* Where `and`, `or` and `not` meet, brackets show which comes first. */
static piece chain(setter *s, piece (*operand)(setter *), const char *word, uint32_t symbol) {
    piece value = operand(s);
    for (bool first = true; accept_word(s, word, symbol); first = false) {
        const piece right = at_least(s, operand(s), BINDS_RELATION);
        value = joined(s, first ? at_least(s, value, BINDS_RELATION) : value,
                       SET(s, "<mtext>&#xa0;%s&#xa0;</mtext>", word), right, BINDS_LOGIC);
    }
    return value;
}

static piece both(setter *s) {
    return chain(s, negation, "and", SYMBOL_AND);
}

static piece either(setter *s) {
    return chain(s, both, "or", SYMBOL_OR);
}

/* A left side's name, less the "_" of x_{t+1} and the "_t" of x_t+1. */
static token declared_word(const char *left) {
    token word = token_read(left);
    const token after = token_read(word.end);
    const char *mark = memrchr(word.first, '_', (size_t)(word.end - word.first));
    if (mark && mark > word.first &&
        (token_is(after, '+') || (mark == word.end - 1 && token_closing(after))))
        word.end = mark;
    return word;
}

static piece left_of(setter *s, const char *left, section which) {
    const token word = declared_word(left);
    s->next = token_read(left);
    s->timed = false;
    if (word.kind != TOKEN_NAME) {
        s->unreadable = true;
        return made("", BINDS_ATOM);
    }
    if (!token_is(token_read(s->next.end), '+'))
        return name_or_call(s, which == SECTION_EQUATIONS);
    s->next = token_read(word.end + (*word.end == '_'));
    return named(s, text_of(s, word), sum(s).whole, false);
}

/* NULL if it has to stay as typed. */
static const char *set_line(setter *s, const formula *line, section which) {
    if (strlen(line->name) + strlen(line->text) > LONGEST_TYPESET)
        return NULL;
    s->unreadable = false;
    s->ranges = "";
    s->on_left = true;
    const piece left = left_of(s, line->name, which);
    s->on_left = false;
    s->unreadable = s->unreadable || s->next.kind != TOKEN_END;
    s->next = token_read(line->text);
    piece right = either(s);
    if (s->unreadable || s->next.kind != TOKEN_END)
        return NULL;
    if (which == SECTION_ANGLES || which == SECTION_FORCING)
        return SET(s, "<math>%s</math> %s <math>%s</math>%s", left.whole,
                   which == SECTION_ANGLES ? "is an angle modulo" : "repeats with the period",
                   right.whole, s->ranges);
    if (right.binds != BINDS_CASES)
        right = at_least(s, right, BINDS_SUM);
    return SET(s, MATH "%s<mo>=</mo>%s</math>%s", left.whole,
               right.terms ? right.terms : right.whole, s->ranges);
}

static void declare(setter *s, const formula *line, section which) {
    const token word = declared_word(line->name);
    const char *spelled = SET(s, "%s", name_spelling(word.first, (size_t)token_width(word)).text);
    const name_parts parts = name_parts_of(spelled);
    s->names[s->name_count++] =
        (declared){spelled, SET(s, "%.*s %s", parts.stem_bytes, spelled, parts.index), which,
                   (which != SECTION_FUNCTIONS && strpbrk(line->name, "[({")) ||
                       (which == SECTION_PARAMETERS && *line->text == '[')};
}

static void add_line(setter *s, const formula *line, section which, text *out) {
    const char *set = set_line(s, line, which);
    text_format(out, "<div class=\"equation\">%s", set ? set : "<code>");
    if (!set) {
        markup_text(out, line->name);
        text_add(out, ": ");
        markup_text(out, line->text);
        text_add(out, "</code>");
    }
    text_add(out, "</div>\n");
}

void mathml_of_equations(const bifmap_plugin *plugin, text *out) {
    static const section shown[] = {SECTION_EQUATIONS, SECTION_LET,    SECTION_FUNCTIONS,
                                    SECTION_SIZES,     SECTION_ANGLES, SECTION_FORCING};
    setter s = {0};
    equations typed;
    if (equations_of_plugin(plugin, &s.memory, &typed)) {
        const formula *end = equations_section(&typed, SECTIONS - 1).end;
        s.names = ARENA_NEW(&s.memory, declared, (size_t)(end - typed.formulas));
    }
    for (section which = 0; s.names && which < SECTIONS; which++)
        for (formula_span lines = equations_section(&typed, which); lines.first < lines.end;
             lines.first++)
            declare(&s, lines.first, which);
    bool explained = false;
    for (size_t i = 0; s.names && i < COUNT_OF(shown); i++)
        for (formula_span lines = equations_section(&typed, shown[i]); lines.first < lines.end;
             lines.first++) {
            if (i > 0 && !explained)
                text_add(out, "<p>where</p>\n");
            explained = i > 0;
            add_line(&s, lines.first, shown[i], out);
        }
    out->failed = out->failed || s.memory.failed;
    arena_free(&s.memory);
}
