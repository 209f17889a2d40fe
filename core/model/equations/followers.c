#include "model/equations/followers.h"

#include "model/equations/checked.h"
#include "model/equations/flatten.h"
#include "model/equations/ties.h"
#include "model/equations/tokens.h"

#include <string.h>

bool plugin_ties(const bifmap_plugin *plugin, const char *name) {
    const spelling wanted = name_spelling(name, name_length(name));
    for (size_t i = 0; plugin->statements && i < plugin->statement_count; i++)
        if (strcmp(plugin->statements[i].section, TIED_KEY) == 0 &&
            token_spells(token_read(plugin->statements[i].left), wanted.text))
            return true;
    return false;
}

#define PREFIX "tied__"

/* The model whose next values are the tied parameters, each under its name with the prefix. */
static bool model_of_ties(const equations *typed, arena *memory, equations *own) {
    const formula *tied = equations_section(typed, SECTION_LET).first;
    const size_t total = (size_t)(equations_section(typed, SECTIONS - 1).end - typed->formulas);
    formula *next = ARENA_NEW(memory, formula, total + typed->tied_count);
    *own = (equations){.formulas = next};
    for (section which = SECTION_PARAMETERS; next && which < SECTIONS; which++) {
        const bool of_ties = which == SECTION_LET || which == SECTION_EQUATIONS;
        const formula *lines = of_ties ? tied : equations_section(typed, which).first;
        own->counts[which] = of_ties ? typed->tied_count
                             : which == SECTION_ANGLES || which == SECTION_FORCING
                                 ? 0
                                 : typed->counts[which];
        for (size_t i = 0; i < own->counts[which]; i++, next++) {
            *next = lines[i];
            if (which == SECTION_EQUATIONS)
                next->name = arena_format(memory, PREFIX "%s", lines[i].name);
        }
    }
    return !memory->failed;
}

static bool write_out(program *map, followers *all, failure *why) {
    ties_mark(map);
    all->names = program_names(map, ARRAY_VARIABLE, &all->g.memory);
    all->nodes = ARENA_NEW(&all->g.memory, node, map->variables);
    if (!all->names || !all->nodes)
        return FAIL_MEMORY(why);
    all->count = map->variables;
    for (size_t k = 0; k < all->count; k++)
        all->names[k] += strlen(PREFIX);
    return flatten_into(map, WHOLE_PERIOD, (flat_setting){0}, &all->g, all->nodes, NULL, why);
}

bool followers_read(const bifmap_plugin *plugin, followers *all, failure *why) {
    arena memory = {0};
    equations typed, own;
    checked_model checked = {0};
    *all = (followers){0};
    graph_init(&all->g);
    const bool tied = equations_of_plugin(plugin, &memory, &typed) && typed.tied_count &&
                      model_of_ties(&typed, &memory, &own);
    const bool ok = tied ? equations_assemble(&own, ANGLES_AS_GIVEN, &checked, why) &&
                               write_out(&checked.map, all, why)
                         : !memory.failed || FAIL_MEMORY(why);
    checked_model_free(&checked);
    arena_free(&memory);
    return ok;
}

void followers_free(followers *all) {
    graph_free(&all->g);
}

const double *followers_at(const followers *all, const double *parameters, arena *memory) {
    const tape code = {all->g.code.items, all->g.code.count, all->nodes, all->count};
    double *values = arena_doubles(memory, all->count);
    if (values && all->count && tape_run(&code, 0, &(double){0}, parameters, values))
        memory->failed = true;
    return memory->failed ? NULL : values;
}
