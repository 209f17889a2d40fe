#include "bifurcation/sensitivity/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/branches/sparse/large.h"
#include "bifurcation/cycles/analysis.h"
#include "bifurcation/sensitivity/threshold.h"
#include "model/evaluation/outputs.h"
#include "run/sections.h"

static const char *const keys[] = {NULL};

static bool read_sensitivity(run *r, const entry *given, failure *why) {
    (void)given;
    return section_check_keys(r, &sensitivity_analysis, why);
}

static bool add_special_points(run *r, watcher watch, failure *why) {
    const study s = continuation_study(r, watch);
    large_model large = {0}, *sparse = s.request->multipliers ? &large : NULL;
    if (sparse && s.found->points.count && !large_describe(sparse, &s, &r->memory, why))
        return false;
    for (size_t i = 0; i < s.found->points.count; i++) {
        const special_point *point = &s.found->points.items[i];
        if (point_codimension(point->type) != 1)
            continue;
        derivative *by = ARENA_NEW(&r->memory, derivative, s.posed.plugin->parameter_count);
        sensitive_value one = {.code = point_code(point->type),
                               .index = i,
                               .period = point->period,
                               .name = study_parameter_name(&s),
                               .value = point->parameters[s.request->along.parameter],
                               .by = by};
        if (!by || !threshold_gradient(&s, sparse, point, by, &one.speed))
            return FAIL_MEMORY(why);
        if (!watcher_proceed(watch, "sensitivities", i, s.found->points.count))
            break;
        if (!LIST_PUSH(sensitivity_of(r)->values, one))
            return FAIL_MEMORY(why);
    }
    return true;
}

static bool add_cycle(run *r, size_t index) {
    const bifmap_plugin *plugin = r->posed.plugin;
    const found_cycle *cycle = &fixed_points_of(r)->found.cycles.items[index];
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    const size_t period = fixed_points_of(r)->request.period;
    const size_t rows = n + outputs_count(r->posed.outputs);
    derivative *by = ARENA_NEW(&r->memory, derivative, rows * m);
    double *values = arena_doubles(&r->memory, rows);
    if (!by || !values || !cycle_gradients(&r->posed, period, cycle->states, values, by))
        return false;
    for (size_t i = 0; !cycle->regular && i < rows * m; i++)
        by[i] = derivative_lacking(VERDICT_UNSURE);
    for (size_t i = 0; i < rows; i++) {
        const char *name = i < n ? plugin->variable_names[i] : r->posed.outputs->names[i - n];
        const sensitive_value one = {NULL, index, period, name, i >= n, values[i], NAN, by + i * m};
        if (!LIST_PUSH(sensitivity_of(r)->values, one))
            return false;
    }
    return true;
}

/* One warning names the first derivative with this verdict. */
static void warn_of(run *r, verdict kind, warning_code code, const char *cause) {
    const sensitivity_job *own = sensitivity_of(r);
    const size_t m = r->posed.plugin->parameter_count;
    size_t count = 0, first = 0;
    for (size_t at = 0; at < own->values.count * m; at++)
        if (own->values.items[at / m].by[at % m].kind == kind && !count++)
            first = at;
    if (!count)
        return;
    const sensitive_value *one = &own->values.items[first / m];
    notes_warn(&r->warnings, code, "%s left out, %s of %s to %s at %s %zu: %s",
               say_count(count, "sensitivity is", "sensitivities are").text,
               count > 1 ? "first that" : "that", one->name,
               r->posed.plugin->parameter_names[first % m],
               one->code ? "special point" : "fixed point", one->index + 1, cause);
}

static bool find_sensitivities(run *r, watcher watch, failure *why) {
    if (continuation_of(r) && !add_special_points(r, watch, why))
        return false;
    const size_t count = fixed_points_of(r) ? fixed_points_of(r)->found.cycles.count : 0;
    for (size_t i = 0; i < count && watcher_proceed(watch, "sensitivities", i, count); i++)
        if (!add_cycle(r, i))
            return FAIL_MEMORY(why);
    warn_of(r, VERDICT_UNSURE, WARNING_NO_SENSITIVITY,
            "the point is degenerate, or the derivative does not exist or has too few digits");
    warn_of(r, VERDICT_REFUTED, WARNING_CHECK_FAILED,
            "differences of the map do not confirm it, as happens on a corner");
    return true;
}

static void free_sensitivity(run *r) {
    free(sensitivity_of(r)->values.items);
}

const analysis sensitivity_analysis = {
    .key = "sensitivity",
    .keys = keys,
    .needs = {.one_of = {&continuation_analysis, &fixed_points_analysis},
              .lacking = "'sensitivity' works on special points and fixed points; add a "
                         "'continuation' or a 'fixed_points' section"},
    .size = sizeof(sensitivity_job),
    .read = read_sensitivity,
    .perform = find_sensitivities,
    .publish = publish_sensitivity,
    .figures = draw_sensitivity,
    .free = free_sensitivity,
};
