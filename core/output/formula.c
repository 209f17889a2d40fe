/* This reads the grammar of model/equations/parse.c again, since the graph that is made there has
 * lost the author's names and order. A typed bracket is dropped only where a fraction, a root, an
 * exponent or a call shows the same extent. */
#include "output/formula.h"

#include "base/names.h"
#include "model/equations/calls.h"
#include "model/equations/equations.h"
#include "run/words.h"

#include <string.h>

enum { LONGEST_TYPESET = 4000 };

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
    const char *terms;          /* NULL, or the same with places at which a line can break */
    bool dot_before, dot_after; /* a mere space would not read as a product */
    bool open_ended;            /* it ends in a sum, which would take in a further factor */
} piece;

typedef struct declared {
    const char *spelled;
    const char *shape; /* the same for names that would look alike */
    section which;
    bool indexed;
} declared;

struct setter {
    const notation *as;
    equations typed;
    declared *names;
    size_t name_count;
    token next;
    int depth;
    bool unreadable;
    bool stated; /* it is no line of the model, and a square bracket begins a matrix */
    /* While a left side is read. */
    bool on_left, timed;
    const char *ranges;
    arena memory;
};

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

static const char *fenced(setter *s, const char *inside) {
    return SET(s, strstr(inside, s->as->fraction_begins) ? s->as->tall_brackets : s->as->brackets,
               inside);
}

static const char *breakable(piece of) {
    return of.terms ? of.terms : of.whole;
}

static piece bracketed(setter *s, piece of) {
    return (piece){.whole = fenced(s, of.whole),
                   .binds = BINDS_ATOM,
                   .inside = bare(of),
                   .inside_binds = of.inside ? of.inside_binds : of.binds};
}

static piece at_least(setter *s, piece of, binding binds) {
    return of.binds < binds ? bracketed(s, of) : of;
}

static piece joined(setter *s, piece left, const char *sign, piece right, binding binds) {
    return made(SET(s, s->as->joined, left.whole, sign, right.whole), binds);
}

static piece raised(setter *s, piece base, const char *exponent) {
    piece power = at_least(s, base, BINDS_ATOM);
    power.whole = SET(s, s->as->power, power.whole, exponent);
    power.binds = BINDS_POWER;
    power.inside = NULL;
    return power;
}

static piece root(setter *s, piece of) {
    return (piece){.whole = SET(s, s->as->root, bare(of)), .binds = BINDS_POWER, .dot_after = true};
}

static piece applied(setter *s, const char *function, const char *arguments) {
    return made(SET(s, s->as->applied, function, fenced(s, arguments)), BINDS_ATOM);
}

static const char *whole_number(setter *s, const char *digits) {
    const char *magnitude = SET(s, s->as->number, digits + (*digits == '-' || *digits == '+'));
    return *digits == '-' ? SET(s, s->as->joined, "", s->as->minus, magnitude) : magnitude;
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
    return (piece){.whole = SET(s, s->as->scientific, mantissa, digits,
                                whole_number(s, digits + mantissa + 1)),
                   .binds = BINDS_PRODUCT,
                   .dot_before = true,
                   .dot_after = true};
}

static piece letters(setter *s, const char *first, int bytes) {
    const bool word = !greek_letter(first, (size_t)bytes) && utf8_length(first, (size_t)bytes) > 1;
    text set = {0};
    s->as->letters(&set, first, (size_t)bytes);
    return (piece){.whole = say_kept(&s->memory, &set),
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
    return SET(s, "%s%s%s", list, *list && *item ? s->as->comma : "", item);
}

static piece named(setter *s, const char *name, const char *indices, bool primed) {
    const name_parts parts = name_parts_of(name);
    const bool split = parts.index_bytes && !would_mislead(s, name, parts);
    piece set = letters(s, name, split ? parts.stem_bytes : (int)strlen(name));
    if (split)
        indices = listed(s, letters(s, parts.index, parts.index_bytes).whole, indices);
    if (*indices && primed)
        set.whole = SET(s, s->as->indexed_primed, set.whole, indices);
    else if (*indices)
        set.whole = SET(s, s->as->indexed, set.whole, indices);
    else if (primed)
        set.whole = SET(s, s->as->primed, set.whole);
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
        s->ranges = SET(s, s->as->range, s->ranges, *s->ranges ? "and" : "for", over.index,
                        over.lower, over.upper ? s->as->up_to : "", or_empty(over.upper));
        return over.index;
    }
    if (s->next.kind == TOKEN_NAME && !token_closing(token_read(s->next.end))) {
        const declared *known = find_word(s, s->next);
        s->timed = s->timed || !known || known->which == SECTION_FORCING;
    }
    const char *first = either(s).whole;
    return accept(s, SYMBOL_UP_TO) ? SET(s, "%s%s%s", first, s->as->up_to, either(s).whole) : first;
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
        signs = SET(s, s->as->reduction, signs, sign, over.index, over.lower, or_empty(over.upper));
        expect(s, ',');
    }
    const piece term = at_least(s, either(s), BINDS_PRODUCT);
    return (piece){.whole = SET(s, s->as->joined, signs, "", term.whole),
                   .binds = BINDS_PRODUCT,
                   .open_ended = true};
}

static piece cases(setter *s, const piece *of) {
    /* A condition that is a plain value holds where that is not zero. */
    const bool plain = (of[0].inside ? of[0].inside_binds : of[0].binds) > BINDS_RELATION;
    return made(SET(s, s->as->cases, at_least(s, of[1], BINDS_LOGIC).whole,
                    bare(at_least(s, of[0], BINDS_LOGIC)),
                    plain ? SET(s, "%s%s", s->as->differs, whole_number(s, "0")) : "", of[2].whole),
                BINDS_CASES);
}

/* `built_in` is empty for one of the model's own functions. */
static piece call(setter *s, const char *name, const char *built_in) {
    const char *const fences[][2] = {
        {"abs", s->as->absolute}, {"floor", s->as->floor}, {"ceil", s->as->ceiling}};
    if (strcmp(built_in, "sum") == 0 || strcmp(built_in, "product") == 0)
        return reduction(s, *built_in == 's' ? s->as->sum : s->as->product);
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
            return (piece){.whole = SET(s, fences[i][1], of[0].whole),
                           .binds = BINDS_ATOM,
                           .dot_before = i == 0,
                           .dot_after = i == 0};
    if (!*built_in) {
        const piece own = named(s, name, "", false);
        piece value = applied(s, own.whole, list);
        value.dot_before = own.dot_before;
        return value;
    }
    if (strcmp(built_in, "gamma") == 0 && !find(s, "Gamma", strlen("Gamma")))
        return applied(s, named(s, "Gamma", "", false).whole, list);
    const char *usual = strcmp(built_in, "log") == 0 ? "ln" : built_in;
    return applied(s, SET(s, s->as->function, find(s, usual, strlen(usual)) ? name : usual), list);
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

static piece matrix(setter *s) {
    const char *rows = "";
    do {
        const char *cells = "";
        expect(s, '[');
        do
            cells = SET(s, s->as->cell, cells, *cells ? s->as->between_cells : "", either(s).whole);
        while (accept(s, ','));
        expect(s, ']');
        rows = SET(s, s->as->row, rows, cells);
    } while (accept(s, ','));
    expect(s, ']');
    return made(SET(s, s->as->matrix, rows), BINDS_ATOM);
}

static piece atom(setter *s) {
    if (s->stated && accept(s, '['))
        return matrix(s);
    if (s->next.kind == TOKEN_NUMBER)
        return number(s);
    if (s->next.kind == TOKEN_NAME)
        return name_or_call(s, false);
    const bool is_root = accept(s, SYMBOL_RADICAL);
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
    const char *sign = accept(s, '-') ? s->as->minus : accept(s, '+') ? s->as->plus : NULL;
    piece value = sign ? at_least(s, with_sign(s), BINDS_PRODUCT) : power(s);
    if (sign)
        value = (piece){.whole = SET(s, s->as->joined, "", sign, value.whole),
                        .binds = BINDS_SUM,
                        .dot_after = value.dot_after,
                        .open_ended = value.open_ended};
    s->depth--;
    return value;
}

static piece multiplied(setter *s, piece left, piece right) {
    left = left.open_ended ? bracketed(s, left) : at_least(s, left, BINDS_SUM);
    right = at_least(s, right, BINDS_PRODUCT);
    piece both = joined(s, left, left.dot_after || right.dot_before ? s->as->dot : s->as->times,
                        right, left.binds == BINDS_SUM ? BINDS_SUM : BINDS_PRODUCT);
    both.dot_after = right.dot_after;
    both.open_ended = right.open_ended;
    return both;
}

/* Only the length of a bar would tell (a/b)/c from a/(b/c). */
static const char *storey(setter *s, piece of) {
    const char *begins = s->as->fraction_begins;
    return strncmp(bare(of), begins, strlen(begins)) == 0 ? fenced(s, bare(of)) : bare(of);
}

static piece product(setter *s) {
    piece value = with_sign(s);
    for (;;) {
        if (accept(s, '*'))
            value = multiplied(s, value, with_sign(s));
        else if (accept(s, '/'))
            value = made(SET(s, s->as->fraction, storey(s, value), storey(s, with_sign(s))),
                         BINDS_PRODUCT);
        else if (accept(s, '%'))
            value = applied(s, SET(s, s->as->function, "mod"),
                            listed(s, bare(value), bare(with_sign(s))));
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
        const char *sign = take(s).symbol == '+' ? s->as->plus : s->as->minus;
        const char *term = at_least(s, product(s), BINDS_PRODUCT).whole;
        text_format(&row, "%s%s", sign, term);
        text_format(&terms, "%s%s%s", s->as->line_break, sign, term);
    }
    return (piece){.whole = SET(s, s->as->joined, say_kept(&s->memory, &row), "", ""),
                   .binds = BINDS_SUM,
                   .terms = say_kept(&s->memory, &terms)};
}

static const char *accept_relation(setter *s) {
    return accept(s, '<')                                              ? s->as->less
           : accept(s, '>')                                            ? s->as->greater
           : accept(s, SYMBOL_AT_MOST)                                 ? s->as->at_most
           : accept(s, SYMBOL_AT_LEAST)                                ? s->as->at_least
           : accept(s, SYMBOL_EQUALS) || (s->stated && accept(s, '=')) ? s->as->equals
           : accept(s, SYMBOL_DIFFERS)                                 ? s->as->differs
                                                                       : NULL;
}

static piece relation(setter *s) {
    piece value = sum(s);
    for (const char *sign = accept_relation(s); sign; sign = accept_relation(s)) {
        const piece left = at_least(s, value, BINDS_RELATION),
                    right = at_least(s, sum(s), BINDS_SUM);
        value = joined(s, left, sign, right, BINDS_RELATION);
        value.terms = SET(s, "%s%s%s%s", breakable(left), left.terms ? s->as->line_break : "", sign,
                          breakable(right));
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
        value = made(SET(s, s->as->negation, at_least(s, value, BINDS_ATOM).whole), BINDS_LOGIC);
    return value;
}

/* Where `and`, `or` and `not` meet, brackets show which comes first. */
static piece chain(setter *s, piece (*operand)(setter *), const char *word, uint32_t symbol) {
    piece value = operand(s);
    for (bool first = true; accept_word(s, word, symbol); first = false) {
        const piece right = at_least(s, operand(s), BINDS_RELATION);
        value = joined(s, first ? at_least(s, value, BINDS_RELATION) : value,
                       SET(s, s->as->connective, word), right, BINDS_LOGIC);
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
    s->unreadable = s->stated = false;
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
        return SET(s, "%s %s %s%s", SET(s, s->as->whole, left.whole),
                   which == SECTION_ANGLES ? "is an angle modulo" : "repeats with the period",
                   SET(s, s->as->whole, right.whole), s->ranges);
    if (right.binds != BINDS_CASES)
        right = at_least(s, right, BINDS_SUM);
    return SET(s, "%s%s",
               SET(s, s->as->whole, SET(s, "%s%s%s", left.whole, s->as->equals, breakable(right))),
               s->ranges);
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

setter *setter_create(const bifmap_plugin *plugin, const notation *as) {
    arena memory = {0};
    setter *s = ARENA_NEW(&memory, setter, 1);
    if (!s)
        return NULL;
    *s = (setter){.as = as, .memory = memory};
    if (equations_of_plugin(plugin, &s->memory, &s->typed)) {
        const formula *end = equations_section(&s->typed, SECTIONS - 1).end;
        s->names = ARENA_NEW(&s->memory, declared, (size_t)(end - s->typed.formulas));
    }
    for (section which = 0; s->names && which < SECTIONS; which++)
        for (formula_span lines = equations_section(&s->typed, which); lines.first < lines.end;
             lines.first++)
            declare(s, lines.first, which);
    return s;
}

void setter_finish(setter *s, text *out) {
    out->failed = out->failed || !s || s->memory.failed;
    if (s)
        arena_free(&s->memory);
}

void set_equations(setter *s, text *out) {
    static const section shown[] = {SECTION_EQUATIONS, SECTION_LET,    SECTION_FUNCTIONS,
                                    SECTION_SIZES,     SECTION_ANGLES, SECTION_FORCING};
    bool explained = false;
    for (size_t i = 0; s && s->names && i < COUNT_OF(shown); i++)
        for (formula_span lines = equations_section(&s->typed, shown[i]); lines.first < lines.end;
             lines.first++) {
            if (i > 0 && !explained)
                text_add(out, s->as->where);
            explained = i > 0;
            const char *set = set_line(s, lines.first, shown[i]);
            text_add(out, s->as->line_begins);
            if (set)
                text_add(out, set);
            else
                s->as->as_typed(out, SET(s, "%s: %s", lines.first->name, lines.first->text));
            text_add(out, s->as->line_ends);
        }
}

void set_formula(setter *s, const char *first, size_t bytes, text *out) {
    if (!s)
        return;
    const char *typed = SET(s, "%.*s", (int)bytes, first);
    s->stated = true;
    s->unreadable = bytes > LONGEST_TYPESET;
    s->next = token_read(typed);
    const piece set = either(s);
    if (s->unreadable || s->next.kind != TOKEN_END)
        s->as->as_typed(out, typed);
    else
        text_format(out, s->as->whole, breakable(set));
}
