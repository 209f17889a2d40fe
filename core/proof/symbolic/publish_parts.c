#include "proof/symbolic/publish_parts.h"

#include "base/names.h"
#include "run/words.h"

#include <string.h>

/* In names and numbers. */
enum { LEAST_NAMED = 4, LEAST_SAVING = 12, WIDEST_TERM = 30 };
/* A longer sum is compared with 0. */
enum { MOST_MOVED_TERMS = 6 };

typedef struct span {
    const char *first;
    size_t bytes;
} span;

/* Where the bracket that is open at `at` closes, or the first of `stops` outside any bracket. */
static const char *outer_stop(const char *at, const char *stops) {
    for (int depth = 0; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth < 0 || (!depth && strchr(stops, *at)))
            break;
    }
    return at;
}

/* Only the signs between terms have spaces around them. */
static const char *term_end(const char *term) {
    return outer_stop(term, " ");
}

static span inside(const char *bracket) {
    return (span){bracket + 1, (size_t)(outer_stop(bracket + 1, "") - bracket - 1)};
}

/* The next place where the part is a whole formula, or fills a bracket; or NULL. */
static const char *next_use(const char *formula, const char *from, span part) {
    for (const char *at = from; (at = memmem(at, strlen(at), part.first, part.bytes)); at++)
        if (at == formula ? !at[part.bytes] : at[-1] == '(' && at[part.bytes] == ')')
            return at;
    return NULL;
}

static size_t use_count(const shown_formulas *all, span part) {
    size_t count = 0;
    for (size_t i = 0; i < all->places.count; i++) {
        const char *formula = *all->places.items[i];
        for (const char *at = formula; (at = next_use(formula, at, part)); at += part.bytes)
            count++;
    }
    return count;
}

static const char *with_name(arena *memory, const char *formula, span part, const char *name) {
    text out = {0};
    const char *done = formula;
    for (const char *at; (at = next_use(formula, done, part));) {
        /* The brackets of a call stay. */
        const bool bare = at > formula && (at == formula + 1 || strchr(" (*/^-", at[-2]));
        text_append(&out, done, (size_t)(at - done) - bare);
        text_add(&out, name);
        done = at + part.bytes + bare;
    }
    text_add(&out, done);
    return say_kept(memory, &out);
}

/* A part keeps its name from one proposition to the next. */
static named_part part_named(shown_formulas *all, span part) {
    for (size_t i = 0; i < all->given.count; i++) {
        const named_part known = all->given.items[i];
        if (strncmp(known.formula, part.first, part.bytes) == 0 && !known.formula[part.bytes])
            return known;
    }
    const named_part made = {arena_format(all->memory, "%s%zu", all->stem, all->given.count + 1),
                             arena_copy(all->memory, part.first, part.bytes)};
    all->memory->failed = all->memory->failed || !LIST_PUSH(all->given, made);
    return made;
}

static void name_part(shown_formulas *all, span part) {
    named_part *added = &all->parts[all->part_count];
    *added = part_named(all, part);
    if (all->memory->failed)
        return;
    for (size_t i = 0; i < all->places.count; i++)
        *all->places.items[i] = with_name(all->memory, *all->places.items[i], part, added->name);
    all->part_count++;
    all->memory->failed = all->memory->failed || !LIST_PUSH(all->places, &added->formula);
}

static size_t operands(span part) {
    size_t count = 1;
    for (size_t i = 1; i < part.bytes; i++)
        count += strchr("+-*/^", part.first[i]) != NULL;
    return count;
}

/* A mere product would also stand unnamed inside other products. */
static bool can_be_named(const shown_formulas *all, span part) {
    const size_t bytes = strlen(all->variable);
    return operands(part) >= LEAST_NAMED && memchr(part.first, ' ', part.bytes) &&
           !(name_length(part.first) == bytes && strncmp(part.first, all->variable, bytes) == 0);
}

static span most_repeated(const shown_formulas *all) {
    span best = {0};
    size_t most = LEAST_SAVING - 1;
    for (size_t i = 0; i < all->places.count; i++)
        for (const char *at = *all->places.items[i]; (at = strchr(at, '(')); at++) {
            const span part = inside(at);
            const size_t saving =
                can_be_named(all, part) ? (use_count(all, part) - 1) * operands(part) : 0;
            if (saving > most) {
                most = saving;
                best = part;
            }
        }
    return best;
}

static span longest_in_wide_term(const shown_formulas *all) {
    span best = {0};
    for (size_t i = 0; i < all->places.count; i++)
        for (const char *term = *all->places.items[i], *end; *term; term = end + (*end != 0)) {
            end = term_end(term);
            const bool wide = operands((span){term, (size_t)(end - term)}) > WIDEST_TERM;
            for (const char *at = term; wide && at < end; at++)
                if (*at == '(' && can_be_named(all, inside(at)) && inside(at).bytes > best.bytes)
                    best = inside(at);
        }
    return best;
}

void parts_name(shown_formulas *all) {
    while (all->part_count < MOST_NAMED_PARTS && !all->memory->failed) {
        const span repeated = most_repeated(all);
        const span part = repeated.bytes ? repeated : longest_in_wide_term(all);
        if (!part.bytes)
            return;
        name_part(all, part);
    }
}

void parts_name_whole(shown_formulas *all, const char **shown) {
    if (all->part_count < MOST_NAMED_PARTS)
        name_part(all, (span){*shown, strlen(*shown)});
}

static bool is_one_name(const char *side) {
    return name_length(side) && !*outer_stop(side, " */^");
}

static bool is_number(const char *side) {
    return !side[strspn(side, "0123456789")];
}

const char *two_sided(arena *memory, const char *formula, const char *relation) {
    const char *base_end = outer_stop(formula, " */^-");
    if (*relation == '>' && strcmp(base_end, "^2") == 0) {
        const bool bracketed = *formula == '(';
        formula = arena_copy(memory, formula + bracketed,
                             (size_t)(base_end - formula) - 2 * (size_t)bracketed);
        relation = "!=";
    }
    if (!formula)
        return "";
    const char *sides[] = {"", ""};
    size_t count = 0;
    bool negative = *formula == '-';
    for (const char *term = formula + negative; *term; count++) {
        const char *end = term_end(term), *side = sides[negative];
        const int bytes = (int)(end - term);
        sides[negative] = !*side ? arena_format(memory, "%.*s", bytes, term)
                          : term + strspn(term, "0123456789") == end && !strchr(side, '^')
                              ? arena_format(memory, "%.*s + %s", bytes, term, side)
                              : arena_format(memory, "%s + %.*s", side, bytes, term);
        if (!sides[negative])
            return "";
        negative = *end && end[1] == '-';
        term = *end ? end + strlen(" + ") : end;
    }
    const char *left = sides[0], *right = sides[1];
    if (count > MOST_MOVED_TERMS) {
        left = formula;
        right = "";
    }
    const bool swap = is_number(left) || (is_one_name(right) && !is_one_name(left));
    text out = {0};
    text_format(&out, "%s %s %s", swap ? *right ? right : "0" : left,
                swap && *relation == '>' ? "<" : relation,
                swap     ? *left ? left : "0"
                : *right ? right
                         : "0");
    return say_kept(memory, &out);
}
