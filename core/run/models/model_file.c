#include "run/models/models.h"

#include "base/names.h"
#include "model/equations/checked.h"
#include "model/equations/generate.h"
#include "model/equations/tied_lines.h"
#include "model/loading/cache.h"
#include "run/fields.h"
#include "run/selection.h"
#include "run/state_formulas.h"

#include <string.h>

static size_t count_of(const entry *mapping) {
    return mapping ? mapping->count : 0;
}

/* A list s is s[1], s[2] and so on, and a list of lists s[1,1], s[1,2] and so on. `opened` is the
 * name with the indices so far. */
static bool read_elements(const char *opened, place name_place, const entry *list, arena *memory,
                          formula_list *all, failure *why) {
    entry_span items;
    if (!field_list(&list, &items, why))
        return false;
    if (!items.count || all->count > MAX_NAMES)
        return FAIL_AT(why, list->where,
                       "a list needs a value, and the parameters at most %d in all; give others",
                       MAX_NAMES);
    for (size_t i = 0; i < items.count; i++) {
        const entry *item = items.items[i];
        const bool row = item->kind == ENTRY_LIST;
        formula f = {arena_format(memory, "%s%zu%c", opened, i + 1, row ? ',' : ']'), "",
                     name_place, item->where};
        if (!f.name)
            return FAIL_MEMORY(why);
        if (row ? !read_elements(f.name, name_place, item, memory, all, why)
                : !field_text(item, &f.text, why) || !(LIST_PUSH(*all, f) || FAIL_MEMORY(why)))
            return false;
    }
    return true;
}

/* To YAML, a formula that is wholly in [ ] or { } is a list of one, or a key without a value. */
static const entry *unbracketed(const entry *value) {
    if (value->count != 1)
        return value;
    return value->kind == ENTRY_LIST               ? value->values[0]
           : value->values[0]->kind == ENTRY_EMPTY ? value->keys[0]
                                                   : value;
}

bool model_read_lines(const entry *mapping, section which, arena *memory, formula_list *all,
                      failure *why) {
    for (size_t i = 0; i < count_of(mapping); i++) {
        const entry *key = mapping->keys[i], *value = mapping->values[i];
        formula f = {key->text, "", key->where, value->where};
        if (value->kind == ENTRY_EMPTY && !name_valid(key->text))
            return FAIL_AT(why, key->where,
                           "inside { }, a comma ends an expression; put the expression in quotes, "
                           "or on a line of its own");
        if (which != SECTION_PARAMETERS)
            value = unbracketed(value);
        if (which == SECTION_PARAMETERS && value->kind == ENTRY_LIST && name_valid(key->text)) {
            if (!read_elements(path_format("%s[", key->text).text, key->where, value, memory, all,
                               why))
                return false;
        } else if (!field_text(value, &f.text, why) || !(LIST_PUSH(*all, f) || FAIL_MEMORY(why)))
            return false;
    }
    return true;
}

static bool read_sections(const entry *mapping, arena *memory, equations *typed, failure *why) {
    formula_list all = {0};
    bool ok = true;
    for (section which = SECTION_PARAMETERS; ok && which < SECTIONS; which++) {
        const entry *lines = field(mapping, section_key(which));
        const size_t before = all.count;
        ok = field_mapping(lines, path_format("'%s'", section_key(which)).text, why) &&
             model_read_lines(lines, which, memory, &all, why);
        typed->counts[which] = all.count - before;
    }
    typed->formulas = arena_copy(memory, all.items, all.count * sizeof *all.items);
    free(all.items);
    return ok && (!memory->failed || FAIL_MEMORY(why)) && separate_tied_lines(typed, memory, why);
}

/* Else a parameter i or t would be taken for the index or the time. */
static bool check_no_own_names(const equations *typed, const entry *const *chosen, size_t n,
                               arena *memory, failure *why) {
    static const section sections[] = {SECTION_PARAMETERS, SECTION_LET, SECTION_SIZES};
    name_set stems = {0};
    bool ok = true;
    for (size_t k = 0; k < COUNT_OF(sections); k++) {
        const formula_span lines = equations_section(typed, sections[k]);
        for (const formula *line = lines.first; ok && line < lines.end; line++)
            ok = stem_enter(&stems, line->name, memory) != NOT_FOUND || FAIL_MEMORY(why);
    }
    for (size_t i = 0; ok && stems.names.items && i < n; i++) {
        const char *at = chosen[i]->text;
        const size_t used = next_use(&stems, &(formula){.name = "", .text = at}, &at);
        ok = used == NOT_FOUND ||
             FAIL_AT(why, chosen[i]->where,
                     "a model's own start cannot use its name '%.80s'; write a number. A run "
                     "file's 'start' may use parameters and sizes",
                     stems.names.items[used]);
    }
    name_set_free(&stems);
    return ok;
}

static bool read_start(const entry *value, arena *memory, equations *typed, failure *why) {
    size_t n = 0;
    const char *const *names = equations_variables(typed, memory, &n, why);
    if (!names)
        return false;
    const entry **chosen = ARENA_NEW(memory, const entry *, 2 * n); /* and no bounds */
    double *start = arena_doubles(memory, n);
    if (memory->failed)
        return FAIL_MEMORY(why);
    if (!select_state(value, (name_list){"variable", names, n}, chosen, why))
        return false;
    for (size_t i = 0; i < n; i++)
        if (!chosen[i])
            return FAIL_AT(why, value->where, "the start has no '%.80s'; give every variable",
                           names[i]);
    if (!check_no_own_names(typed, chosen, n, memory, why))
        return false;
    typed->start = start;
    const bifmap_plugin bare = {.variable_count = n, .variable_names = names};
    const followers none = {0};
    const state_formulas *all = state_formulas_read(&bare, &none, chosen, chosen + n, memory, why);
    return all && start_at(all, NULL, start, why);
}

file_path model_name_of_file(const char *file) {
    file_path name = path_stem(file);
    if (strcmp(name.text, "model") == 0 && strchr(file, '/'))
        name = path_stem(path_folder(file).text);
    return utf8_valid(name.text) && name.text[0] && name.text[0] != '.' ? name
                                                                        : path_format("model");
}

bool model_read_equations(const entry *mapping, arena *memory, equations *typed, failure *why) {
    static const char *const keys[] = {"equations", "parameters",  "let",       "start",
                                       "name",      "description", "reference", "sizes",
                                       "functions", "angles",      "forcing",   NULL};
    const entry *variables = field(mapping, "equations"), *start = field(mapping, "start");
    if (field(mapping, "model"))
        return FAIL_AT(why, mapping->where,
                       "this is a run file, not a model; a model file has 'equations' at its top");
    *typed = (equations){
        .name = arena_format(memory, "%s", model_name_of_file(mapping->where.file).text)};
    if (!field_keys(mapping, "a model", keys, 1, why) ||
        !read_sections(mapping, memory, typed, why))
        return false;
    if (count_of(variables) < 1 || count_of(variables) > MAX_EQUATIONS)
        return FAIL_AT(why, variables->where,
                       "the model has %zu equations; give from 1 to the limit of %d",
                       count_of(variables), MAX_EQUATIONS);
    return field_optional_text(field(mapping, "name"), &typed->name, why) &&
           field_optional_text(field(mapping, "description"), &typed->description, why) &&
           field_optional_text(field(mapping, "reference"), &typed->reference, why) &&
           (!start || entry_empty(start) || read_start(start, memory, typed, why));
}

bool model_generate(const char *path, text *source, failure *why) {
    arena memory = {0};
    equations typed;
    const entry *root = document_read(path, &memory, why);
    const bool ok = root && model_read_equations(root, &memory, &typed, why) &&
                    generate_plugin(&typed, PLUGIN_ALONE, source, why);
    arena_free(&memory);
    return ok;
}

model *model_load_mapping(const entry *mapping, failure *why) {
    arena memory = {0};
    equations typed;
    model *loaded = model_read_equations(mapping, &memory, &typed, why)
                        ? model_from_equations(&typed, why)
                        : NULL;
    model_set_remark(loaded, mapping->remark);
    arena_free(&memory);
    return loaded;
}

model *model_load_file(const char *path, failure *why) {
    if (ends_with(path, ".so"))
        return model_open(path, LOAD_IN_PLACE, path, why);
    if (ends_with(path, ".c"))
        return model_from_c(path, why);
    arena memory = {0};
    const entry *root = document_read(path, &memory, why);
    model *loaded = root ? model_load_mapping(root, why) : NULL;
    arena_free(&memory);
    return loaded;
}

model *model_load_detached(const char *path, failure *why) {
    return ends_with(path, ".so") ? model_open(path, LOAD_A_COPY, path, why)
                                  : model_load_file(path, why);
}
