#include "model/equations/equations.h"

#include <string.h>

const char *section_key(section which) {
    static const char *const keys[SECTIONS] = {"parameters", "let",     "equations", "sizes",
                                               "angles",     "forcing", "functions"};
    return keys[which];
}

formula_span equations_section(const equations *typed, section which) {
    const formula *first = typed->formulas;
    for (section earlier = SECTION_PARAMETERS; earlier < which; earlier++)
        first += typed->counts[earlier];
    return (formula_span){first, first + typed->counts[which]};
}

bool plugin_has_equations(const bifmap_plugin *plugin) {
    return plugin->formulas || plugin->statements;
}

static void read_statements(const bifmap_plugin *plugin, formula *next, equations *typed) {
    for (section which = SECTION_PARAMETERS; which < SECTIONS; which++)
        for (const bifmap_statement *line = plugin->statements;
             line < plugin->statements + plugin->statement_count; line++) {
            const bool tied = which == SECTION_LET && strcmp(line->section, TIED_KEY) == 0;
            typed->tied_count += tied;
            if (tied || strcmp(line->section, section_key(which)) == 0) {
                *next++ = (formula){.name = line->left, .text = line->right};
                typed->counts[which]++;
            }
        }
}

bool equations_of_plugin(const bifmap_plugin *plugin, arena *memory, equations *typed) {
    const size_t count = plugin->statements
                             ? plugin->statement_count
                             : plugin->parameter_count + plugin->let_count + plugin->variable_count;
    formula *formulas = plugin_has_equations(plugin) ? ARENA_NEW(memory, formula, count) : NULL;
    if (!formulas)
        return false;
    *typed = (equations){.name = plugin->name,
                         .description = plugin->description,
                         .reference = plugin->reference,
                         .formulas = formulas,
                         .start = plugin->start,
                         .keeps_mod = !plugin->angle_lengths};
    if (plugin->statements) {
        read_statements(plugin, formulas, typed);
        return true;
    }
    for (size_t i = 0; i < count; i++)
        formulas[i] = (formula){.name = plugin->formulas[i].name, .text = plugin->formulas[i].text};
    typed->counts[SECTION_PARAMETERS] = plugin->parameter_count;
    typed->counts[SECTION_LET] = plugin->let_count;
    typed->counts[SECTION_EQUATIONS] = plugin->variable_count;
    return true;
}
