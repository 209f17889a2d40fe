#include "run/outputs_section.h"

#include "base/names.h"
#include "model/equations/equations.h"
#include "model/evaluation/outputs.h"
#include "model/evaluation/turns.h"
#include "run/fields.h"

#include <string.h>

/* A name, or an element or earlier value such as x[3] or x(t-1). */
static bool is_listable(const char *typed) {
    const size_t stem = name_length(typed);
    const char *rest = typed + stem;
    return stem && strlen(typed) <= MAX_NAME_BYTES &&
           (!*rest || (strchr("[(", *rest) && strcspn(rest, "])") + 1 == strlen(rest)));
}

static bool read_listed(const entry *given, formula *line, failure *why) {
    *line = (formula){"", "", given->where, given->where};
    if (!field_text(given, &line->text, why))
        return false;
    line->name = line->text;
    return is_listable(line->name) ||
           FAIL_AT(why, given->where,
                   "a list of outputs holds names; give a formula a name of its own, as in "
                   "'outputs: {total: x + y}'");
}

static bool read_named(const entry *key, const entry *value, formula *line, failure *why) {
    *line = (formula){key->text, "", key->where, value->where};
    if (!name_valid(key->text))
        return FAIL_AT(why, key->where,
                       value->kind == ENTRY_EMPTY
                           ? "inside { }, a comma ends an expression; put the expression in "
                             "quotes, or on a line of its own"
                           : "an output's name has letters, digits and underscores, and begins "
                             "with a letter; rename it");
    return field_text(value, &line->text, why);
}

/* The figures wrap whatever has an angle's name. */
static bool spares_angles(const bifmap_plugin *plugin, const formula *line, failure *why) {
    const size_t variable = name_find(line->name, plugin->variable_names, plugin->variable_count);
    return variable == NOT_FOUND || turn_length(plugin, variable) == 0 ||
           strcmp(line->name, line->text) == 0 ||
           FAIL_AT(why, line->name_place, "'%s' is an angle of the model; rename this output",
                   line->name);
}

bool read_outputs_section(const entry *root, run *asked, failure *why) {
    const entry *given = unless_null(field(root, "outputs"));
    const bool named = given && given->kind == ENTRY_MAPPING;
    entry_span list = {NULL, named ? given->count : 0};
    if (!named && !field_list(&given, &list, why))
        return false;
    if (!given || !list.count)
        return true;
    if (list.count > MAX_OUTPUTS)
        return FAIL_AT(why, given->where, "this has more outputs than the limit of %d; use fewer",
                       MAX_OUTPUTS);
    formula *lines = ARENA_NEW(&asked->memory, formula, list.count);
    if (!lines)
        return FAIL_MEMORY(why);
    for (size_t k = 0; k < list.count; k++) {
        if (!(named ? read_named(given->keys[k], given->values[k], &lines[k], why)
                    : read_listed(list.items[k], &lines[k], why)) ||
            !spares_angles(asked->posed.plugin, &lines[k], why))
            return false;
        for (size_t earlier = 0; earlier < k; earlier++)
            if (name_find(lines[k].name, &lines[earlier].name, 1) != NOT_FOUND)
                return FAIL_AT(why, lines[k].name_place, "'%s' is here twice; remove one",
                               lines[k].name);
    }
    asked->posed.outputs =
        outputs_read(asked->posed.plugin, lines, list.count, &asked->memory, why);
    return asked->posed.outputs != NULL;
}
