#include "config/sections.h"

#include "config/fields.h"
#include "model/evaluation/turns.h"

/* The tracer squares the inverse of a parameter's scale. */
#define LEAST_LOGARITHMIC 1e-100

static bool read_scale(const entry *given, parameter_range *result, failure *why) {
    static const char *const scales[] = {"linear", "log"};
    size_t scale = 0;
    if (!given || !field_choice(given, "scale", scales, COUNT_OF(scales), &scale, why))
        return !given;
    result->logarithmic = scale == 1;
    return !result->logarithmic || result->lower >= LEAST_LOGARITHMIC ||
           FAIL_AT(why, given->where,
                   "a log scale needs positive values, of at least 1e-100, and these begin at %g; "
                   "raise the lower end, or remove 'scale'",
                   result->lower);
}

bool read_parameter_range(const entry *section, const run *asked, parameter_range *result,
                          failure *why) {
    const bifmap_plugin *plugin = asked->posed.plugin;
    return field_choice(field(section, "parameter"), "parameter", plugin->parameter_names,
                        plugin->parameter_count, &result->parameter, why) &&
           field_interval(field(section, "range"), &result->lower, &result->upper, why) &&
           read_scale(unless_null(field(section, "scale")), result, why);
}

bool require_start(const entry *section, const run *asked, failure *why) {
    return asked->posed.start ||
           FAIL_AT(
               why, section->where,
               "this needs a start, and the model has none; add one, such as 'start: {%s: 0.5}'",
               asked->posed.plugin->variable_names[0]);
}

bool require_bounds(const entry *given, const char *what, const problem *posed, failure *why) {
    for (size_t i = 0; i < posed->plugin->variable_count; i++)
        if (turn_length(posed->plugin, i) == 0 && !isfinite(posed->upper[i] - posed->lower[i]))
            return FAIL_AT(
                why, given->where,
                "%s needs finite bounds; give %s a lower and an upper one under 'bounds'", what,
                posed->plugin->variable_names[i]);
    return true;
}
