#include "run/models/models.h"

#include "model/equations/tied_lines.h"
#include "run/fields.h"

#include <string.h>

/* What the model does with each of the run file's parameters. */
typedef struct usage {
    const entry *offered;
    name_set stems;            /* the s of s[2] */
    size_t *stem_of;           /* each offered key */
    bool *defined, *mentioned; /* for each stem */
} usage;

static void mark(const usage *u, const char *name, size_t bytes, bool *flags) {
    const spelling spelled = name_spelling(name, bytes);
    const size_t at = name_set_find(&u->stems, &spelled);
    if (at != NOT_FOUND)
        flags[at] = true;
}

static void mark_mentions(const usage *u, const entry *value) {
    for (size_t i = 0; value->kind == ENTRY_LIST && i < value->count; i++)
        mark_mentions(u, value->values[i]);
    for (const char *at = value->text; *at;) {
        const size_t length = name_length(at);
        if (length)
            mark(u, at, length, u->mentioned);
        else
            utf8_next(&at);
        at += length;
    }
}

static void survey(const usage *u, const entry *lines) {
    for (size_t i = 0; lines && lines->keys && i < lines->count; i++) {
        mark(u, lines->keys[i]->text, name_length(lines->keys[i]->text), u->defined);
        mark_mentions(u, lines->values[i]);
    }
}

/* A mapping with the pairs of `from` (may be NULL), and room for more. */
static entry *widened(const entry *from, size_t more, place where, arena *memory) {
    const size_t count = from ? from->count : 0;
    entry *copy = ARENA_NEW(memory, entry, 1);
    const entry **keys = ARENA_NEW(memory, const entry *, count + more);
    const entry **values = ARENA_NEW(memory, const entry *, count + more);
    if (memory->failed)
        return NULL;
    *copy = (entry){.kind = ENTRY_MAPPING,
                    .where = where,
                    .text = "",
                    .count = count,
                    .keys = keys,
                    .values = values};
    for (size_t i = 0; i < count; i++) {
        keys[i] = from->keys[i];
        values[i] = from->values[i];
    }
    return copy;
}

static const entry *extended(const entry *written, const usage *u, arena *memory) {
    static const entry heading = {.kind = ENTRY_SCALAR, .text = "parameters"};
    const entry *own = field(written, "parameters"), *offered = u->offered;
    entry *all = widened(own, offered->count, offered->where, memory);
    entry *result = widened(written, 1, written->where, memory);
    if (!all || !result)
        return NULL;
    for (size_t i = 0; i < offered->count; i++)
        if (!u->defined[u->stem_of[i]] && (u->mentioned[u->stem_of[i]] || !own || !own->count)) {
            all->keys[all->count] = offered->keys[i];
            all->values[all->count++] = offered->values[i];
        }
    size_t at = 0;
    while (at < written->count && strcmp(written->keys[at]->text, heading.text) != 0)
        at++;
    if (at == written->count)
        result->keys[result->count++] = &heading;
    result->values[at] = all;
    return result;
}

const entry *model_with_parameters(const entry *written, const entry *parameters, arena *memory,
                                   failure *why) {
    if (!field_mapping(parameters, "'parameters'", why) ||
        !field_mapping(field(written, "parameters"), "'parameters'", why))
        return NULL;
    if (!parameters || !parameters->count)
        return written;
    usage u = {.offered = parameters,
               .stem_of = ARENA_NEW(memory, size_t, parameters->count),
               .defined = ARENA_NEW(memory, bool, parameters->count),
               .mentioned = ARENA_NEW(memory, bool, parameters->count)};
    bool ok = !memory->failed;
    for (size_t i = 0; ok && i < parameters->count; i++) {
        u.stem_of[i] = stem_enter(&u.stems, parameters->keys[i]->text, memory);
        ok = u.stem_of[i] != NOT_FOUND;
    }
    static const char *const sections[] = {"parameters", "let", "equations", "sizes", "functions"};
    for (size_t i = 0; ok && i < COUNT_OF(sections); i++)
        survey(&u, field(written, sections[i]));
    for (size_t i = 0; ok && i < parameters->count; i++)
        mark_mentions(&u, parameters->values[i]);
    const entry *result = ok ? extended(written, &u, memory) : NULL;
    name_set_free(&u.stems);
    if (!result)
        (void)FAIL_MEMORY(why);
    return result;
}
