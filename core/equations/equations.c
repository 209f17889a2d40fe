#include "equations/equations.h"

#include "equations/parse.h"

static bool parse_formulas(const equations *typed, scope *names, parsed_equations *parsed,
                           failure *why) {
    graph *g = &parsed->g;
    const formula *lets = typed->formulas + typed->parameter_count;
    const formula *variables = lets + typed->let_count;
    for (size_t i = 0; i < typed->parameter_count; i++) {
        const formula *f = &typed->formulas[i];
        if (!scope_define(names, f->name, graph_leaf(g, OP_PARAMETER, i), f->name_place, why) ||
            !parse_constant(f->text, f->text_place, &parsed->defaults[i], why))
            return false;
    }
    for (size_t i = 0; i < typed->variable_count; i++) {
        const formula *f = &variables[i];
        if (!scope_define(names, f->name, graph_leaf(g, OP_VARIABLE, i), f->name_place, why))
            return false;
    }
    for (const formula *f = lets; f < variables; f++) {
        node value = NODE_ZERO;
        if (!parse_expression(g, names, f->text, f->text_place, &value, why) ||
            !scope_define(names, f->name, value, f->name_place, why))
            return false;
    }
    for (size_t i = 0; i < typed->variable_count; i++) {
        const formula *f = &variables[i];
        if (!parse_expression(g, names, f->text, f->text_place, &parsed->next[i], why))
            return false;
    }
    return true;
}

bool equations_parse(const equations *typed, parsed_equations *parsed, failure *why) {
    graph_init(&parsed->g);
    parsed->next = ARENA_NEW(&parsed->g.memory, node, typed->variable_count);
    parsed->defaults = arena_doubles(&parsed->g.memory, typed->parameter_count);
    if (parsed->g.memory.failed)
        return FAIL_MEMORY(why);
    scope names = {0};
    const bool ok = parse_formulas(typed, &names, parsed, why);
    scope_free(&names);
    return ok;
}

void parsed_equations_free(parsed_equations *parsed) {
    graph_free(&parsed->g);
}

bool equations_of_plugin(const bifmap_plugin *plugin, arena *memory, equations *typed) {
    const size_t count = plugin->parameter_count + plugin->let_count + plugin->variable_count;
    formula *formulas = plugin->formulas ? ARENA_NEW(memory, formula, count) : NULL;
    if (!formulas)
        return false;
    for (size_t i = 0; i < count; i++)
        formulas[i] = (formula){.name = plugin->formulas[i].name, .text = plugin->formulas[i].text};
    *typed = (equations){.name = plugin->name,
                         .description = plugin->description,
                         .reference = plugin->reference,
                         .parameter_count = plugin->parameter_count,
                         .let_count = plugin->let_count,
                         .variable_count = plugin->variable_count,
                         .formulas = formulas,
                         .start = plugin->start};
    return true;
}
