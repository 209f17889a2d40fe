#include "run/document/equalities.h"

#include "base/names.h"
#include "base/text.h"
#include "run/document/brackets.h"

#include <string.h>

bool equalities_expected(const entry *key) {
    static const char *const sections[] = {"equations", "parameters", "let",
                                           "functions", "sizes",      "start"};
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (strcmp(key->text, sections[i]) == 0)
            return true;
    return false;
}

const char *equality_sign(const char *line, size_t length) {
    long depth = 0;
    for (size_t i = 0; i < length && line[i] != ':'; i++) {
        depth += (strchr("([{", line[i]) != NULL) - (strchr(")]}", line[i]) != NULL);
        if (line[i] == '=' && depth == 0)
            return i > 0 && !strchr("<>!+-*/", line[i - 1]) && line[i + 1] != '=' ? line + i : NULL;
    }
    return NULL;
}

/* The part of `line`, which begins at `where`, between two positions. */
static const entry *part_of(const char *line, const char *from, const char *to, place where,
                            arena *memory) {
    from += strspn(from, " \t");
    while (to > from && strchr(" \t", to[-1]))
        to--;
    entry *part = ARENA_NEW(memory, entry, 1);
    const char *copy = arena_copy(memory, from, to > from ? (size_t)(to - from) : 0);
    if (memory->failed)
        return NULL;
    where.column += utf8_length(line, (size_t)(from - line));
    *part = (entry){.kind = ENTRY_SCALAR, .where = where, .text = copy};
    return part;
}

static bool add_pair(const entry *key, const entry *value, entry_list *pairs) {
    return key && value && LIST_PUSH(*pairs, key) && LIST_PUSH(*pairs, value);
}

static bool split_line(const char *line, place where, arena *memory, entry_list *pairs) {
    const char *end = line + strcspn(line, "#\n"),
               *sign = equality_sign(line, (size_t)(end - line));
    return line + strspn(line, " \t") == end ||
           (sign && add_pair(part_of(line, line, sign, where, memory),
                             part_of(line, sign + 1, end, where, memory), pairs));
}

static bool split_lines(const char *lines, place where, arena *memory, entry_list *pairs) {
    char *shown = arena_format(memory, "%s", lines);
    if (shown)
        brackets_show(shown);
    for (const char *line = shown; line && *line; where.line++, where.column = 1) {
        if (!split_line(line, where, memory, pairs))
            return false;
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return shown != NULL;
}

static bool split_item(const entry *item, arena *memory, entry_list *pairs) {
    if (item->kind == ENTRY_MAPPING && item->count == 1)
        return add_pair(item->keys[0], item->values[0], pairs);
    return item->kind == ENTRY_SCALAR && !strchr(item->text, '\n') &&
           split_line(item->text, item->where, memory, pairs);
}

bool equalities_split(const entry *section, const char *lines, arena *memory, entry_list *pairs) {
    if (section->kind == ENTRY_SCALAR)
        return split_lines(lines ? lines : section->text, section->where, memory, pairs) &&
               pairs->count;
    for (size_t i = 0; section->kind == ENTRY_LIST && i < section->count; i++)
        if (!split_item(section->values[i], memory, pairs))
            return false;
    return pairs->count > 0;
}

static bool mentions(const char *formula, const char *name) {
    for (const char *at = formula; *at;) {
        const size_t length = name_length(at);
        if (length == strlen(name) && strncmp(at, name, length) == 0)
            return true;
        at += length ? length : 1;
    }
    return false;
}

bool equalities_simultaneous(const entry *equations, failure *why) {
    for (size_t i = 1; i < equations->count; i++) {
        const entry *key = equations->keys[i], *value = equations->values[i];
        /* Only a value that YAML itself has read has a weight. */
        for (size_t j = 0; !value->weight && j < i; j++)
            if (mentions(value->text, equations->keys[j]->text))
                return FAIL_AT(
                    why, key->where,
                    "this may mean the old %.40s or the new one; for the old, write each "
                    "line as '%.40s: %.120s', and for the new, give its formula a name under 'let'",
                    equations->keys[j]->text, key->text, value->text);
    }
    return true;
}
