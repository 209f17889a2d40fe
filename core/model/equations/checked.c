#include "model/equations/checked.h"

#include "model/equations/angles.h"
#include "model/equations/flatten.h"
#include "model/equations/parse.h"
#include "model/equations/ties.h"

static bool find_defaults(checked_model *checked, failure *why) {
    program *own = &checked->defaults_program;
    const size_t m = own->variables;
    flat values = {0};
    checked->defaults = arena_doubles(&checked->memory, m);
    bool ok = checked->defaults ? flatten(own, FLAT_FOLDED, WHOLE_PERIOD, &values, why)
                                : FAIL_MEMORY(why);
    for (size_t j = 0; ok && j < m; j++)
        checked->defaults[j] = values.code[values.outputs[j]].value;
    flat_free(&values);
    for (size_t k = 0; ok && k < own->statements.count; k++) {
        const uint32_t which = own->statements.items[k].target;
        const array *of = &own->arrays.items[which];
        for (size_t at = 0; ok && at < array_size(of); at++)
            ok = isfinite(checked->defaults[of->offset + at]) ||
                 FAIL_AT(why, own->places.items[k], "%s has no finite value; give a number",
                         own->labels.items[which].name);
    }
    return ok;
}

bool equations_assemble(const equations *typed, angle_reading reading, checked_model *checked,
                        failure *why) {
    *checked = (checked_model){0};
    program_init(&checked->map);
    program_init(&checked->defaults_program);
    return assemble(typed, reading, &checked->memory, &checked->map, &checked->defaults_program,
                    why);
}

static bool check_as(const equations *typed, angle_reading reading, checked_model *checked,
                     bool *misfit, failure *why) {
    flat whole = {0};
    const bool ok = equations_assemble(typed, reading, checked, why) &&
                    find_defaults(checked, why) &&
                    flatten(&checked->map, FLAT_COUNTED, WHOLE_PERIOD, &whole, why);
    checked->unrolled = whole.length;
    flat_free(&whole);
    return ok && angles_find(&checked->map,
                             (angle_search){typed, checked->defaults, reading, false}, misfit, why);
}

/* A map of the circle that is typed in pieces holds for one turn only. */
bool equations_check(const equations *typed, checked_model *checked, failure *why) {
    bool misfit = false, ok = check_as(typed, ANGLES_AS_GIVEN, checked, &misfit, why);
    if (misfit) {
        checked_model_free(checked);
        ok = check_as(typed, ANGLES_WITHIN_A_TURN, checked, &misfit, why);
    }
    if (!ok)
        return false;
    ties_mark(&checked->map);
    checked->lengths = ARENA_NEW(&checked->memory, node, checked->map.variables);
    if (!checked->lengths || checked->map.g.failed)
        return FAIL_MEMORY(why);
    angles_list(&checked->map, checked->lengths);
    return true;
}

void checked_model_free(checked_model *checked) {
    program_free(&checked->map);
    program_free(&checked->defaults_program);
    arena_free(&checked->memory);
}

const char *const *equations_variables(const equations *typed, arena *memory, size_t *count,
                                       failure *why) {
    checked_model own;
    const bool read = equations_assemble(typed, ANGLES_AS_GIVEN, &own, why);
    const char *const *names = read ? program_names(&own.map, ARRAY_VARIABLE, memory) : NULL;
    if (read && !names)
        (void)FAIL_MEMORY(why);
    *count = own.map.variables;
    checked_model_free(&own);
    return names;
}

static bool expand_constants(checked_model *checked, parsed_equations *parsed, failure *why) {
    program *map = &checked->map;
    graph *g = &parsed->g;
    *parsed =
        (parsed_equations){.variable_count = map->variables, .parameter_count = map->parameters};
    graph_init(g);
    parsed->next = ARENA_NEW(&g->memory, node, map->variables);
    parsed->lengths = ARENA_NEW(&g->memory, node, map->variables);
    parsed->default_nodes = ARENA_NEW(&g->memory, node, map->parameters);
    parsed->defaults = arena_copy(&g->memory, checked->defaults, map->parameters * sizeof(double));
    if (g->memory.failed)
        return FAIL_MEMORY(why);
    graph_copy(&map->g, map->variables, checked->lengths, NULL, NULL, g, parsed->lengths);
    if (!flatten_into(&checked->defaults_program, WHOLE_PERIOD, (flat_setting){0}, g,
                      parsed->default_nodes, &parsed->doubts, why))
        return false;
    parsed->constant_count = g->code.count;
    return true;
}

static bool expand_map(checked_model *checked, flat_setting given, parsed_equations *parsed,
                       failure *why) {
    if (checked->unrolled > MOST_EXPANDED)
        return FAIL(why, FAILURE_NUMERIC,
                    "the model has more than %d operations when it is written out", MOST_EXPANDED);
    return flatten_into(&checked->map, WHOLE_PERIOD, given, &parsed->g, parsed->next,
                        &parsed->doubts, why);
}

bool checked_model_expand(checked_model *checked, parsed_equations *parsed, failure *why) {
    return expand_constants(checked, parsed, why) &&
           expand_map(checked, (flat_setting){0}, parsed, why);
}

/* The compiled map is given each parameter's double. */
static bool fix_parameters(const bifmap_plugin *plugin, const parsed_equations *parsed,
                           const char *const *texts, size_t continued, exact_value *fixed,
                           failure *why) {
    exact_value *defaults = graph_constants(&parsed->g);
    bool ok = defaults || FAIL_MEMORY(why);
    for (size_t j = 0; defaults && ok && j < parsed->parameter_count; j++) {
        fixed[j] = j == continued ? NO_CONSTANT : defaults[parsed->default_nodes[j]];
        if (j != continued && texts[j])
            ok = parse_exactly(texts[j], (place){0}, &fixed[j], why);
        fixed[j].plain = texts[j] ? fixed[j].value : plugin->parameter_defaults[j];
        fixed[j].doubts &= DOUBT_UNDECIDED;
    }
    free(defaults);
    return ok;
}

/* Sets the doubts, and writes the map out if that is `wanted`. */
static bool read_at(const bifmap_plugin *plugin, const char *const *texts, size_t continued,
                    bool wanted, parsed_equations *parsed, failure *why) {
    arena memory = {0};
    equations typed;
    checked_model checked = {0};
    flat counted = {0};
    *parsed = (parsed_equations){0};
    exact_value *fixed = ARENA_NEW(&memory, exact_value, plugin->parameter_count);
    const flat_setting given = {fixed, !plugin->exact_constants};
    const bool readable = equations_of_plugin(plugin, &memory, &typed) && !memory.failed &&
                          equations_check(&typed, &checked, why) &&
                          checked.map.variables == plugin->variable_count &&
                          checked.map.parameters == plugin->parameter_count;
    const bool ok =
        (readable || FAIL(why, FAILURE_NUMERIC, "the plugin's equations cannot be read")) &&
        expand_constants(&checked, parsed, why) &&
        fix_parameters(plugin, parsed, texts, continued, fixed, why) &&
        (wanted ? expand_map(&checked, given, parsed, why)
                : flatten_at(&checked.map, FLAT_COUNTED, WHOLE_PERIOD, given, &counted, why));
    const unsigned of_sizes = checked.map.doubts | checked.defaults_program.doubts;
    parsed->doubts |=
        counted.doubts | (given.compiled_plainly ? of_sizes : of_sizes & DOUBT_UNDECIDED);
    checked_model_free(&checked);
    arena_free(&memory);
    return ok;
}

static const char *doubt_text(const bifmap_plugin *plugin, unsigned doubts) {
    if (doubts & DOUBT_UNDECIDED)
        return "a condition on constants is too near a tie to be decided";
    if (!doubts)
        return NULL;
    return plugin->exact_constants
               ? "rounding makes the map take a condition on its parameters the wrong way"
               : "the plugin rounds its constants, and so takes a condition the wrong way";
}

const char *equations_parse_at(const bifmap_plugin *plugin, const char *const *texts,
                               size_t continued, parsed_equations *parsed) {
    failure why;
    if (read_at(plugin, texts, continued, true, parsed, &why))
        return doubt_text(plugin, parsed->doubts);
    return parsed->constant_count ? "the model has too many operations for a proof"
                                  : "the plugin's equations cannot be read";
}

static bool has_decision(const graph *g) {
    for (size_t i = 0; i < g->code.count; i++)
        if (op_decides(g->code.items[i].op))
            return true;
    return false;
}

/* This spares most large models a second unrolling. */
static bool may_have_doubts(const bifmap_plugin *plugin, const char *const *texts) {
    arena memory = {0};
    equations typed;
    checked_model own = {0};
    failure why;
    const bool read = equations_of_plugin(plugin, &memory, &typed) &&
                      equations_assemble(&typed, ANGLES_AS_GIVEN, &own, &why);
    bool may = read && (has_decision(&own.map.g) || has_decision(&own.defaults_program.g));
    exact_value value;
    for (size_t j = 0; read && !may && j < plugin->parameter_count; j++)
        may = texts[j] && parse_exactly(texts[j], (place){0}, &value, &why) && value.doubts;
    checked_model_free(&own);
    arena_free(&memory);
    return may;
}

const char *equations_doubt(const bifmap_plugin *plugin, const char *const *texts,
                            size_t continued) {
    parsed_equations parsed;
    failure why;
    if (!may_have_doubts(plugin, texts))
        return NULL;
    const bool read = read_at(plugin, texts, continued, false, &parsed, &why);
    const char *doubt = read ? doubt_text(plugin, parsed.doubts) : NULL;
    parsed_equations_free(&parsed);
    return doubt;
}

bool equations_parse(const equations *typed, parsed_equations *parsed, failure *why) {
    checked_model checked;
    *parsed = (parsed_equations){0};
    const bool ok =
        equations_check(typed, &checked, why) && checked_model_expand(&checked, parsed, why);
    checked_model_free(&checked);
    return ok;
}

void parsed_equations_free(parsed_equations *parsed) {
    graph_free(&parsed->g);
}
