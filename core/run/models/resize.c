#include "run/models/models.h"

#include "base/names.h"
#include "model/equations/checked.h"
#include "model/loading/cache.h"
#include "run/fields.h"

#include <string.h>

bool plugin_has_size(const bifmap_plugin *plugin, const char *name) {
    for (size_t i = 0; plugin->statements && i < plugin->statement_count; i++)
        if (strcmp(plugin->statements[i].section, section_key(SECTION_SIZES)) == 0 &&
            name_find(name, &plugin->statements[i].left, 1) == 0)
            return true;
    return false;
}

/* The value that all of a variable's elements and earlier values had; otherwise NaN. */
static double common_start(const bifmap_plugin *plugin, const char *name) {
    const size_t stem = name_length(name);
    double value = NAN;
    for (size_t i = 0; i < plugin->variable_count; i++) {
        const char *old = plugin->variable_names[i];
        if (name_length(old) != stem || strncmp(old, name, stem) != 0)
            continue;
        if (!isnan(value) && value != plugin->start[i])
            return NAN;
        value = plugin->start[i];
    }
    return value;
}

/* The model keeps its start if every variable had one, or belongs to an array that started level.
 */
static bool carry_start(const bifmap_plugin *plugin, equations *typed, arena *memory,
                        failure *why) {
    size_t n = 0;
    const char *const *names = equations_variables(typed, memory, &n, why);
    double *start = names ? arena_doubles(memory, n) : NULL;
    double common = NAN;
    typed->start = plugin->start ? start : NULL;
    for (size_t i = 0; typed->start && i < n; i++) {
        if (i == 0 || strncmp(names[i], names[i - 1], name_length(names[i]) + 1) != 0)
            common = common_start(plugin, names[i]);
        const size_t old = isnan(common)
                               ? name_find(names[i], plugin->variable_names, plugin->variable_count)
                               : NOT_FOUND;
        start[i] = old == NOT_FOUND ? common : plugin->start[old];
        typed->start = isnan(start[i]) ? NULL : start;
    }
    return start || (names && FAIL_MEMORY(why));
}

bool model_resize(const bifmap_plugin *plugin, const entry *const *settings, size_t count,
                  model **resized, failure *why) {
    arena memory = {0};
    equations typed;
    if (!plugin->statements || !equations_of_plugin(plugin, &memory, &typed))
        return !memory.failed || FAIL_MEMORY(why);
    const formula_span sizes = equations_section(&typed, SECTION_SIZES);
    const size_t total = (size_t)(equations_section(&typed, SECTIONS - 1).end - typed.formulas);
    formula *lines = arena_copy(&memory, typed.formulas, total * sizeof *lines);
    const entry *last = NULL;
    bool ok = lines || FAIL_MEMORY(why);
    for (size_t k = 0; ok && k < count; k++)
        for (size_t i = 0; ok && settings[k] && settings[k]->keys && i < settings[k]->count; i++)
            for (const formula *size = sizes.first; ok && size < sizes.end; size++)
                if (name_find(settings[k]->keys[i]->text, &size->name, 1) == 0) {
                    last = settings[k]->values[i];
                    ok = field_text(last, &lines[size - typed.formulas].text, why);
                }
    if (ok && last) {
        /* The plugin does not know where its lines stood, and it was the size that broke them. */
        for (size_t i = 0; i < total; i++)
            lines[i].name_place = lines[i].text_place = (place){last->where.file, 0, 0};
        typed.formulas = lines;
        typed.keeps_mod = false;
        ok = carry_start(plugin, &typed, &memory, why) &&
             (*resized = model_from_equations(&typed, why)) != NULL;
    }
    arena_free(&memory);
    return ok;
}
