#include "model/evaluation/turns.h"
#include "run/publication.h"

#include <math.h>

static void read_indices(table_row *row, const norm_list *norms) {
    const size_t variable = row->group;
    double indices[2] = {NAN, NAN};
    for (const variable_array *a = norms->arrays; a < norms->arrays + norms->array_count; a++) {
        if (variable < a->offset || variable >= a->offset + a->count)
            continue;
        const size_t at = variable - a->offset, line = a->columns ? at / a->columns : at;
        indices[0] = (double)a->first[0] + (double)line;
        if (a->columns)
            indices[1] = (double)a->first[1] + (double)(at % a->columns);
    }
    row_numbers(row, 2, indices);
}

static void read_variable(table_row *row) {
    const whole_state *one = row->source;
    const bifmap_plugin *plugin = row->of->view->plugin;
    const size_t n = plugin->variable_count, i = row->group;
    row_word(row, (unsigned)i, plugin->variable_names[i]);
    read_indices(row, &row->of->view->norms);
    row_number(row, one->states[i]);
    for (size_t part = 0; one->eigenvector && part < 2; part++)
        row_number(row, one->eigenvector[part * n + i]);
    for (size_t stage = 1; stage < one->period; stage++)
        row_number(row, one->states[stage * n + i]);
    if (one->rotations)
        row_number(row, one->rotations[i]);
}

/* One for each variable, from one for each angle. */
static const double *spread_out(const bifmap_plugin *plugin, const double *rotations,
                                arena *memory) {
    double *spread = rotations ? arena_doubles(memory, plugin->variable_count) : NULL;
    for (size_t i = 0; spread && i < plugin->variable_count; i++)
        spread[i] = turn_length(plugin, i) > 0 ? *rotations++ : (double)NAN;
    return spread;
}

const table *publish_whole_state(publication *out, whole_state state, const char *stem, ...) {
    va_list arguments;
    va_start(arguments, stem);
    const char *name = arena_vformat(&out->memory, stem, arguments);
    va_end(arguments);
    state.rotations = spread_out(out->posed.plugin, state.rotations, &out->memory);
    table *t = publish_table(out,
                             (table){.read = read_variable,
                                     .source = arena_copy(&out->memory, &state, sizeof state),
                                     .groups = out->posed.plugin->variable_count,
                                     .own_headings = true,
                                     .rank = RANK_WHOLE_STATES},
                             "%s", name ? name : "");
    column_add(t, "variable");
    columns_add(t, "i j");
    columns_add(t, state.eigenvector ? "value eigenvector_re eigenvector_im" : "value");
    columns_numbered(t, "phase", 1, state.period - 1);
    columns_add(t, state.rotations ? "rotation" : "");
    return t;
}
