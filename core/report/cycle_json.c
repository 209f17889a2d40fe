#include "report/cycle_json.h"

json_t *json_of_state(const bifmap_plugin *plugin, const double *values) {
    return json_of_named(plugin->variable_count, plugin->variable_names, values);
}

void put_cycle(json_t **object, const bifmap_plugin *plugin, size_t period, const double *states) {
    json_put(object, "state", json_of_state(plugin, states));
    if (period == 1)
        return;
    json_t *points = json_array();
    for (size_t stage = 0; stage < period; stage++)
        json_push(&points, json_of_state(plugin, states + stage * plugin->variable_count));
    json_put(object, "cycle", points);
}

void put_path(json_t **object, const char *file, const path *rows) {
    json_put(object, "file", json_of_text(file));
    json_put(object, "points", json_of_count(path_count(rows)));
    json_put(object, "ends", json_pack("[ss]", end_name(rows->ends[0]), end_name(rows->ends[1])));
}

json_t *json_of_outline(const run *asked, point_outline point) {
    static const char *const absent[] = {"angle", "coefficient", "coefficient_error", "criticality",
                                         "certificate"};
    const bifmap_plugin *plugin = asked->posed.plugin;
    json_t *parameters = json_of_named(plugin->parameter_count, plugin->parameter_names,
                                       continuation_of(asked)->posed.parameters);
    json_put(&parameters, plugin->parameter_names[asked_continuation(asked)->along.parameter],
             json_of_number(point.value));
    json_t *object = json_pack("{sssIsI}", "type", point_code(point.type), "period",
                               (json_int_t)point.period, "branch", (json_int_t)point.branch + 1);
    json_put(&object, "parameters", parameters);
    put_cycle(&object, plugin, point.period, point.states);
    json_put(&object, "multipliers",
             json_of_pairs(point.multipliers ? plugin->variable_count : 0, point.multipliers));
    json_put(&object, "multiplicity", json_of_count(1));
    json_put(&object, "error", json_of_number(point.error));
    for (size_t i = 0; i < COUNT_OF(absent); i++)
        json_put(&object, absent[i], json_null());
    return object;
}
