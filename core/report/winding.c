#include "report/winding.h"

#include "model/evaluation/turns.h"

enum { MOST_TOLD = 4 };

const double *winding_of_cycle(const bifmap_plugin *plugin, const double *parameters, size_t period,
                               const double *states, arena *memory) {
    if (!turns_angle_count(plugin))
        return NULL;
    double *image = arena_doubles(memory, plugin->variable_count);
    double *winding = arena_doubles(memory, plugin->variable_count);
    if (memory->failed)
        return NULL;
    turns_winding(plugin, parameters, period, states, image, winding);
    return winding;
}

const double *winding_of_branch(const run *asked, const branch *b, arena *memory) {
    const bifmap_plugin *plugin = asked->posed.plugin;
    const size_t row = path_count(&b->rows) / 2;
    double *parameters = arena_copy(memory, continuation_of(asked)->posed.parameters,
                                    plugin->parameter_count * sizeof *parameters);
    if (!parameters)
        return NULL;
    parameters[asked_continuation(asked)->along.parameter] = path_parameter(&b->rows, row);
    return winding_of_cycle(plugin, parameters, b->period, path_row(&b->rows, row), memory);
}

void winding_tell(text *out, const bifmap_plugin *plugin, const double *winding) {
    size_t told = 0;
    for (size_t i = 0; winding && i < plugin->variable_count && told <= MOST_TOLD; i++) {
        if (!(turn_length(plugin, i) > 0) || !isfinite(winding[i]))
            continue;
        text_add(out, told ? ", " : " (winding: ");
        if (told++ < MOST_TOLD)
            text_format(out, "%s %.0f", plugin->variable_names[i], winding[i]);
        else
            text_add(out, "...");
    }
    text_add(out, told ? ")" : "");
}
