#include "model/equations/tied_lines.h"

#include "model/equations/calls.h"

#include <string.h>

size_t stem_enter(name_set *stems, const char *left, arena *memory) {
    const char *stem = arena_copy(memory, left, name_length(left));
    return stem ? name_set_enter(stems, stem) : NOT_FOUND;
}

/* As the i of s[i = 1..N], or of sum(i = 1..N, i). */
static bool binds(const char *source, const spelling *name) {
    if (!strchr(source, '=') && !strstr(source, "in"))
        return false;
    for (token word = token_read(source); word.kind != TOKEN_END; word = token_read(word.end)) {
        const token after = token_read(word.end);
        if (token_spells(word, name->text) && (token_is(after, '=') || token_spells(after, "in")))
            return true;
    }
    return false;
}

/* A default such as 2*pi or max(1, 2) is a constant, whatever the parameters are called. But
 * gamma(1 - 0.5) beside a parameter gamma is likelier a product. */
static bool is_built_in(token word, const spelling *name) {
    static const char *const words[] = {"pi", "Pi", "and", "or", "not"};
    return name_find(name->text, words, COUNT_OF(words)) != NOT_FOUND ||
           (token_is(token_read(word.end), '(') && built_in_name(*name) &&
            !token_spells(word, "gamma"));
}

size_t next_use(const name_set *stems, const formula *line, const char **at) {
    for (token word = token_read(*at); word.kind != TOKEN_END; word = token_read(*at)) {
        *at = word.end;
        if (word.kind != TOKEN_NAME)
            continue;
        const spelling name = token_spelling(word);
        const size_t found = name_set_find(stems, &name);
        if (found != NOT_FOUND && !is_built_in(word, &name) && !binds(line->name, &name) &&
            !binds(line->text, &name))
            return found;
    }
    return NOT_FOUND;
}

typedef enum standing { FREE, TIED, VISITED, PLACED } standing;

typedef struct sorter {
    const formula *lines;
    size_t count;
    name_set stems;
    size_t *stem_of;    /* each line */
    standing *standing; /* of each stem */
    size_t path[MAX_EXPRESSION_DEPTH];
    formula *next; /* where the next line is placed */
    failure *why;
} sorter;

static bool refuse_circle(const sorter *s, const formula *line, size_t stem, size_t depth) {
    const char *const *names = s->stems.names.items;
    size_t first = 0;
    while (s->path[first] != stem)
        first++;
    text circle = {0};
    for (size_t k = first + 1; k < depth; k++)
        text_format(&circle, "%s, which follows ", names[s->path[k]]);
    (void)FAIL_AT(s->why, line->text_place,
                  "the parameters are tied in a circle: %s follows %.600s%s; give one of them a "
                  "number",
                  names[stem], text_string(&circle), names[stem]);
    text_free(&circle);
    return false;
}

/* An array may use its own earlier elements. */
static bool place_stem(sorter *s, size_t stem, size_t depth) {
    s->standing[stem] = VISITED;
    s->path[depth++] = stem;
    for (size_t i = 0; i < s->count; i++) {
        const formula *line = s->lines + i;
        const char *at = line->text;
        for (size_t used = 0;
             s->stem_of[i] == stem && (used = next_use(&s->stems, line, &at)) != NOT_FOUND;) {
            if (s->standing[used] == VISITED && (used != stem || name_valid(line->name)))
                return refuse_circle(s, line, used, depth);
            if (s->standing[used] == TIED && depth == COUNT_OF(s->path))
                return FAIL_AT(s->why, line->text_place,
                               "this chain of ties is longer than the limit of %d; use an array",
                               MAX_EXPRESSION_DEPTH);
            if (s->standing[used] == TIED && !place_stem(s, used, depth))
                return false;
        }
    }
    for (size_t i = 0; i < s->count; i++)
        if (s->stem_of[i] == stem)
            *s->next++ = s->lines[i];
    s->standing[stem] = PLACED;
    return true;
}

bool separate_tied_lines(equations *typed, arena *memory, failure *why) {
    const size_t count = typed->counts[SECTION_PARAMETERS];
    const size_t total = (size_t)(equations_section(typed, SECTIONS - 1).end - typed->formulas);
    formula *sorted = arena_copy(memory, typed->formulas, total * sizeof *sorted);
    sorter s = {.lines = typed->formulas,
                .count = count,
                .stem_of = ARENA_NEW(memory, size_t, count),
                .standing = ARENA_NEW(memory, standing, count),
                .next = sorted,
                .why = why};
    bool ok = !memory->failed || FAIL_MEMORY(why);
    for (size_t i = 0; ok && i < count; i++) {
        s.stem_of[i] = stem_enter(&s.stems, s.lines[i].name, memory);
        ok = s.stem_of[i] != NOT_FOUND || FAIL_MEMORY(why);
    }
    for (size_t i = 0; ok && i < count; i++)
        if (next_use(&s.stems, s.lines + i, &(const char *){s.lines[i].text}) != NOT_FOUND)
            s.standing[s.stem_of[i]] = TIED;
    for (size_t i = 0; ok && i < count; i++)
        if (s.standing[s.stem_of[i]] == FREE)
            *s.next++ = s.lines[i];
    typed->tied_count = ok ? count - (size_t)(s.next - sorted) : 0;
    for (size_t stem = 0; ok && stem < s.stems.names.count; stem++)
        ok = s.standing[stem] != TIED || place_stem(&s, stem, 0);
    name_set_free(&s.stems);
    typed->formulas = sorted;
    typed->counts[SECTION_PARAMETERS] -= typed->tied_count;
    typed->counts[SECTION_LET] += typed->tied_count;
    return ok;
}
