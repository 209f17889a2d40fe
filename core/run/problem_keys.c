#include "run/problem_keys.h"

#include "base/names.h"
#include "base/vector.h"
#include "model/equations/equations.h"
#include "model/equations/parse.h"
#include "run/analysis.h"
#include "run/fields.h"
#include "run/models/models.h"
#include "run/selection.h"

#include <string.h>

const entry *overrides_mapping(overrides set, arena *memory, failure *why) {
    entry *all = ARENA_NEW(memory, entry, 1 + 2 * set.count);
    const entry **keys = ARENA_NEW(memory, const entry *, 2 * set.count);
    for (size_t i = 0; !memory->failed && i < set.count; i++) {
        const place where = {.file = arena_format(memory, "--set %.200s", set.items[i])};
        const char *first = set.items[i] + strspn(set.items[i], " "), *equals = strchr(first, '=');
        if (!equals) {
            (void)FAIL_AT(why, where, "there is no value; write --set NAME=VALUE");
            return NULL;
        }
        size_t length = (size_t)(equals - first);
        while (length && first[length - 1] == ' ')
            length--;
        entry *pair = all + 1 + 2 * i;
        pair[0] = (entry){
            .kind = ENTRY_SCALAR, .where = where, .text = arena_copy(memory, first, length)};
        pair[1] = (entry){
            .kind = ENTRY_SCALAR, .where = where, .text = arena_format(memory, "%s", equals + 1)};
        keys[i] = pair;
        keys[set.count + i] = pair + 1;
    }
    if (memory->failed) {
        (void)FAIL_MEMORY(why);
        return NULL;
    }
    *all = (entry){.kind = ENTRY_MAPPING,
                   .text = "",
                   .count = set.count,
                   .keys = keys,
                   .values = keys + set.count};
    return all;
}

/* What the file and the command line give each parameter and variable; NULL where they give
 * nothing. */
typedef struct choices {
    const bifmap_plugin *plugin;
    name_list parameter_names, variable_names;
    const entry **parameters, **start, **bounds;
} choices;

static bool check_sizes(const entry *given, const bifmap_plugin *plugin, failure *why) {
    if (!field_mapping(given, "'sizes'", why))
        return false;
    for (size_t i = 0; given && i < given->count; i++)
        if (!plugin_has_size(plugin, given->keys[i]->text))
            return FAIL_AT(why, given->keys[i]->where,
                           "the model has no size '%.80s'; 'sizes' here only changes one that the "
                           "model defines",
                           given->keys[i]->text);
    return true;
}

/* A line such as s[i = 1..N] sets nothing, but has been made part of a model in place. */
static bool is_own_line(const bifmap_plugin *plugin, const entry *key, const entry *value) {
    for (size_t i = 0; plugin->statements && i < plugin->statement_count; i++)
        if (strcmp(plugin->statements[i].left, key->text) == 0 &&
            strcmp(plugin->statements[i].right, value->text) == 0 && strstr(key->text, ".."))
            return true;
    return false;
}

static bool choose_parameters(const entry *given, const choices *to, arena *memory, failure *why) {
    if (!given || !field_mapping(given, "'parameters'", why))
        return !given;
    entry others = {.keys = ARENA_NEW(memory, const entry *, given->count),
                    .values = ARENA_NEW(memory, const entry *, given->count)};
    if (memory->failed)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < given->count; i++) {
        if (plugin_has_size(to->plugin, given->keys[i]->text) ||
            plugin_ties(to->plugin, given->keys[i]->text) ||
            is_own_line(to->plugin, given->keys[i], given->values[i]))
            continue;
        others.keys[others.count] = given->keys[i];
        others.values[others.count++] = given->values[i];
    }
    return select_by_name(&others, to->parameter_names, LIST_OF_ELEMENTS, to->parameters, why);
}

static bool apply_override(const entry *key, const entry *value, const choices *to, arena *memory,
                           failure *why) {
    const bifmap_plugin *plugin = to->plugin;
    if (plugin_has_size(plugin, key->text) || plugin_ties(plugin, key->text))
        return true;
    if (selection_matches(key->text, to->parameter_names))
        return select_key(key, value, to->parameter_names, LIST_OF_ELEMENTS, to->parameters, why);
    if (selection_matches(key->text, to->variable_names))
        return select_key(key, value, to->variable_names, LIST_OF_ELEMENTS, to->start, why);
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    const char **known = ARENA_NEW(memory, const char *, m + n);
    for (size_t i = 0; known && i < m + n; i++)
        known[i] = i < m ? plugin->parameter_names[i] : plugin->variable_names[i - m];
    return FAIL_AT(why, key->where, "the model %.80s has no parameter or variable '%.80s'; %s",
                   plugin->name, key->text, name_advice(key->text, known, known ? m + n : 0).text);
}

static bool choose(const entry *root, const entry *set, const choices *to, arena *memory,
                   failure *why) {
    const entry *bounds = field(root, "bounds");
    bool ok = check_sizes(field(root, "sizes"), to->plugin, why) &&
              choose_parameters(field(root, "parameters"), to, memory, why) &&
              select_state(field(root, "start"), to->variable_names, to->start, why) &&
              field_mapping(bounds, "'bounds'", why) &&
              select_by_name(bounds, to->variable_names, LIST_IS_ONE_VALUE, to->bounds, why);
    for (size_t i = 0; ok && i < set->count; i++)
        ok = apply_override(set->keys[i], set->values[i], to, memory, why);
    return ok;
}

static bool finish_start(const entry *root, const double *start, problem *posed, failure *why) {
    const size_t n = posed->plugin->variable_count;
    size_t missing = 0, example = 0;
    for (size_t i = n; i-- > 0;)
        if (isnan(start[i])) {
            missing++;
            example = i;
        }
    posed->start = missing ? NULL : start;
    return missing == 0 || missing == n ||
           FAIL_AT(why, field(root, "start") ? field(root, "start")->where : root->where,
                   "the start has no '%s'; give every variable",
                   posed->plugin->variable_names[example]);
}

/* A scalar's default as its model has it, if that is a formula of numbers alone. */
static const char *default_text(const equations *typed, const char *name, double compiled) {
    const formula_span lines = equations_section(typed, SECTION_PARAMETERS);
    for (const formula *line = lines.first; line < lines.end; line++) {
        failure unused;
        double value = 0;
        if (strcmp(line->name, name) == 0 &&
            parse_constant(line->text, (place){0}, &value, &unused) && value == compiled)
            return line->text;
    }
    return NULL;
}

/* A proof's statement names the values that it is about, and 0.3333333333333333 is not 1/3. */
static void spell_defaults(const bifmap_plugin *plugin, const char **texts) {
    arena scratch = {0};
    equations typed;
    const bool readable = equations_of_plugin(plugin, &scratch, &typed);
    for (size_t j = 0; readable && j < plugin->parameter_count; j++)
        if (!texts[j])
            texts[j] =
                default_text(&typed, plugin->parameter_names[j], plugin->parameter_defaults[j]);
    arena_free(&scratch);
}

static bool read_ties(run *r, failure *why) {
    if (!followers_read(r->posed.plugin, &r->tied, why))
        return false;
    const double *values = followers_at(&r->tied, r->posed.parameters, &r->memory);
    for (size_t k = 0; values && k < r->tied.count; k++)
        if (!isfinite(values[k]))
            return FAIL_AT(why, r->root->where,
                           "the tied parameter %s has no finite value; change its formula, or the "
                           "parameters that it follows",
                           r->tied.names[k]);
    return values || FAIL_MEMORY(why);
}

bool read_problem(const entry *root, const entry *set, run *r, failure *why) {
    const bifmap_plugin *plugin = model_plugin(r->loaded);
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    arena *memory = &r->memory;
    const choices given = {plugin,
                           {"parameter", plugin->parameter_names, m},
                           {"variable", plugin->variable_names, n},
                           ARENA_NEW(memory, const entry *, m),
                           ARENA_NEW(memory, const entry *, n),
                           ARENA_NEW(memory, const entry *, n)};
    double *parameters = arena_copy(memory, plugin->parameter_defaults, m * sizeof *parameters);
    double *start = arena_doubles(memory, n), *lower = arena_doubles(memory, n),
           *upper = arena_doubles(memory, n);
    const char **texts = ARENA_NEW(memory, const char *, m);
    r->parameter_texts = texts;
    if (memory->failed)
        return FAIL_MEMORY(why);
    r->posed = (problem){plugin, parameters, NULL, lower, upper, NULL};
    if (!set || !choose(root, set, &given, memory, why) ||
        !selected_numbers(given.parameters, m, parameters, why) || !read_ties(r, why))
        return false;
    for (size_t j = 0; j < m; j++)
        texts[j] = given.parameters[j] ? given.parameters[j]->text : NULL;
    if (run_needing(r, NEED_TYPED_VALUES))
        spell_defaults(plugin, texts);
    r->formulas = state_formulas_read(plugin, &r->tied, given.start, given.bounds, memory, why);
    return r->formulas && start_at(r->formulas, parameters, start, why) &&
           bounds_over(r->formulas, parameters, NULL, 0, lower, upper, why) &&
           finish_start(root, start, &r->posed, why);
}
