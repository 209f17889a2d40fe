#include "run/state_view.h"

#include "base/names.h"
#include "model/equations/lets.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

state_view view_of_variables(const bifmap_plugin *plugin) {
    return (state_view){.plugin = plugin,
                        .count = plugin->variable_count,
                        .names = plugin->variable_names,
                        .turns = plugin->angle_lengths};
}

state_view view_of_quantities(const bifmap_plugin *plugin, const quantity *chosen, size_t count,
                              norm_list norms, const struct lets *wanted, arena *memory) {
    const char **names = ARENA_NEW(memory, const char *, count);
    double *turns = arena_doubles(memory, count);
    if (memory->failed)
        return view_of_variables(plugin);
    for (size_t i = 0; i < count; i++) {
        names[i] = chosen[i].name;
        turns[i] = chosen[i].variable == NOT_FOUND ? 0 : turn_length(plugin, chosen[i].variable);
    }
    return (state_view){plugin, count, names, turns, chosen, norms, wanted};
}

state_view view_of_norms(const bifmap_plugin *plugin, arena *memory) {
    norm_list norms;
    if (!norms_list(plugin, memory, &norms))
        return view_of_variables(plugin);
    const size_t count =
        norms.count + (plugin_is_huge(plugin) ? 0 : plugin->variable_count - norms.single_count);
    quantity *all = ARENA_NEW(memory, quantity, count);
    for (size_t at = 0; all && at < norms.count; at++)
        all[at] = (quantity){norms.names[at], NOT_FOUND, at, NOT_FOUND};
    for (size_t k = 0, at = norms.count; all && at < count; k++)
        for (size_t i = 0; i < norms.arrays[k].count; i++) {
            const size_t variable = norms.arrays[k].offset + i;
            all[at++] =
                (quantity){plugin->variable_names[variable], variable, NOT_FOUND, NOT_FOUND};
        }
    return view_of_quantities(plugin, all, count, norms, NULL, memory);
}

/* The view's values, the norms, the values of outputs and `let` names, and what those need to work
 * in. */
size_t view_room(const state_view *view) {
    if (!view->quantities)
        return 0;
    return view->count + view->norms.count +
           (view->lets ? lets_count(view->lets) + lets_room(view->lets) : 0);
}

const double *view_apply(const state_view *view, placed_state state, double *room) {
    if (!view->quantities)
        return state.values;
    double *measured = room + view->count, *named = measured + view->norms.count;
    const double *norms = state.as_norms ? state.values : NULL;
    if (view->lets && !state.as_norms)
        lets_evaluate(view->lets, state.time, state.values, state.parameters,
                      named + lets_count(view->lets), named);
    for (size_t i = 0; i < view->count; i++) {
        const quantity *one = &view->quantities[i];
        if (!state.as_norms && (one->variable != NOT_FOUND || one->let != NOT_FOUND)) {
            room[i] = one->variable != NOT_FOUND ? state.values[one->variable] : named[one->let];
            continue;
        }
        if (!norms) {
            norms_measure(&view->norms, state.values, measured);
            norms = measured;
        }
        room[i] = one->norm == NOT_FOUND ? (double)NAN : norms[one->norm];
    }
    return room;
}

const double *view_of_state(const state_view *view, const double *state, arena *memory) {
    double *room = arena_doubles(memory, view_room(view));
    return room ? view_apply(view, (placed_state){.values = state}, room) : NULL;
}
