#include "model/evaluation/stand_in.h"

#include "base/names.h"
#include "model/evaluation/norms.h"
#include "model/evaluation/sparsity.h"

#include <string.h>

#define STATE "state_in_C"
#define PARAMETER "parameter_in_C"

typedef struct writer {
    const bifmap_plugin *plugin;
    formula_span users;
    formula *lines;
    size_t count;
    equations *typed;
    arena *memory;
} writer;

static void add_line(writer *w, section which, const char *left, const char *right) {
    const place where = w->users.first->text_place;
    w->lines[w->count++] = (formula){left, right, where, where};
    w->typed->counts[which]++;
}

static bool is_taken(const bifmap_plugin *plugin, const char *name) {
    return name_find(name, plugin->variable_names, plugin->variable_count) != NOT_FOUND ||
           name_find(name, plugin->parameter_names, plugin->parameter_count) != NOT_FOUND;
}

static bool is_mentioned(const writer *w, const char *name) {
    for (const formula *user = w->users.first; user < w->users.end; user++)
        if (strstr(user->text, name))
            return true;
    return false;
}

/* Such as K[2] or s[1,3]. */
static bool is_element(const writer *w, const char *name) {
    const size_t stem = name_length(name);
    if (!stem || name[stem] != '[')
        return false;
    const size_t inside = strspn(name + stem + 1, "0123456789,");
    const char *alone = arena_copy(w->memory, name, stem);
    return inside && strcmp(name + stem + 1 + inside, "]") == 0 && alone &&
           !is_taken(w->plugin, alone);
}

static void add_name(writer *w, const char *name, const char *whole, size_t position) {
    if (name_valid(name) || is_element(w, name))
        add_line(w, SECTION_LET, name, arena_format(w->memory, "%s[%zu]", whole, position));
}

static void add_array(writer *w, const variable_array *one) {
    const long row = one->first[0], column = one->first[1], columns = (long)one->columns;
    const long last = row + (long)one->count / (columns ? columns : 1) - 1;
    if (!name_valid(one->stem) || is_taken(w->plugin, one->stem))
        return;
    add_line(w, SECTION_LET,
             columns ? arena_format(w->memory, "%s[i = %ld..%ld, j = %ld..%ld]", one->stem, row,
                                    last, column, column + columns - 1)
                     : arena_format(w->memory, "%s[i = %ld..%ld]", one->stem, row, last),
             columns ? arena_format(w->memory, STATE "[%zu + (i - (%ld))*%ld + j - (%ld)]",
                                    one->offset, row, columns, column)
                     : arena_format(w->memory, STATE "[%zu + i - (%ld)]", one->offset, row));
}

bool stand_in_equations(const bifmap_plugin *plugin, formula_span users, arena *memory,
                        equations *typed) {
    enum { OWN_LINES = 3 };
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    norm_list norms;
    if (!norms_list(plugin, memory, &norms))
        return false;
    formula *lines = ARENA_NEW(memory, formula, n + m + norms.array_count + OWN_LINES);
    writer w = {plugin, users, lines, 0, typed, memory};
    *typed = (equations){.name = plugin->name, .formulas = lines, .keeps_mod = true};
    if (!lines)
        return false;
    if (m)
        add_line(&w, SECTION_PARAMETERS, arena_format(memory, PARAMETER "[i = 0..%zu]", m - 1),
                 "0");
    for (size_t j = 0; j < m; j++)
        add_name(&w, plugin->parameter_names[j], PARAMETER, j);
    for (size_t k = 0; k < norms.array_count; k++)
        add_array(&w, &norms.arrays[k]);
    for (size_t i = 0; i < n; i++) {
        const char *name = plugin->variable_names[i];
        if (name_valid(name) && (!plugin_is_huge(plugin) || is_mentioned(&w, name)))
            add_name(&w, name, STATE, i);
    }
    for (size_t k = 0; k < norms.single_count; k++)
        if (!name_valid(plugin->variable_names[norms.singles[k]]))
            add_name(&w, plugin->variable_names[norms.singles[k]], STATE, norms.singles[k]);
    add_line(&w, SECTION_EQUATIONS, arena_format(memory, STATE "[i = 0..%zu]", n - 1), STATE "[i]");
    if (plugin->step && plugin->forcing_period && !is_taken(plugin, "t"))
        add_line(&w, SECTION_FORCING, "t", arena_format(memory, "%zu", plugin->forcing_period));
    return !memory->failed;
}
