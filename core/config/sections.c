#include "config/sections.h"

#include "config/fields.h"

bool read_parameter_range(const entry *section, const run *asked, parameter_range *result,
                          failure *why) {
    const bifmap_plugin *plugin = asked->posed.plugin;
    return field_choice(field(section, "parameter"), "parameter", plugin->parameter_names,
                        plugin->parameter_count, &result->parameter, why) &&
           field_interval(field(section, "range"), INTERVAL_FINITE, &result->lower, &result->upper,
                          why);
}

bool require_start(const entry *section, const run *asked, failure *why) {
    return asked->posed.start ||
           FAIL_AT(
               why, section->where,
               "this needs a start, and the model has none; add one, such as 'start: {%s: 0.5}'",
               asked->posed.plugin->variable_names[0]);
}
