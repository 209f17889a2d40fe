#include "bifurcation/sensitivity/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/branches/sparse/large.h"
#include "bifurcation/branches/sparse/units.h"
#include "bifurcation/cycles/analysis.h"
#include "bifurcation/sensitivity/threshold.h"
#include "model/evaluation/outputs.h"
#include "run/sections.h"
#include "run/words.h"

/* A row with a multiplier this near to 1 may be a fold or a branch point, within its error. */
#define NEAR_ONE 1e-6
/* The most derivatives of variables at one row of a branch. */
enum { MOST_AT_ROW = 1000000 };

static const char *const keys[] = {NULL};

static bool read_sensitivity(run *r, const entry *given, failure *why) {
    (void)given;
    return section_check_keys(r, &sensitivity_analysis, why);
}

static bool add_special_points(run *r, const study *s, large_model *sparse) {
    for (size_t i = 0; i < s->found->points.count; i++) {
        const special_point *point = &s->found->points.items[i];
        if (point_codimension(point->type) != 1)
            continue;
        derivative *by = ARENA_NEW(&r->memory, derivative, s->posed.plugin->parameter_count);
        sensitive_value one = {
            .code = point_code(point->type),
            .index = i,
            .place = arena_format(&r->memory, "%s %zu", point_code(point->type), i + 1),
            .period = point->period,
            .name = study_parameter_name(s),
            .value = point->parameters[s->request->along.parameter],
            .by = by};
        if (r->memory.failed || !threshold_gradient(s, sparse, point, by, &one.speed))
            return false;
        if (!watcher_proceed(s->watch, "sensitivities", i, s->found->points.count))
            break;
        if (!LIST_PUSH(sensitivity_of(r)->values, one))
            return false;
    }
    return true;
}

/* `one` has the cycle's place and period. */
static bool add_cycle(run *r, const problem *posed, large_model *sparse, sensitive_value one,
                      const double *states, bool regular) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = one.row && sensitivity_of(r)->only_outputs ? 0 : plugin->variable_count;
    const size_t m = plugin->parameter_count, rows = n + outputs_count(posed->outputs);
    derivative *by = ARENA_NEW(&r->memory, derivative, rows * m);
    double *values = arena_doubles(&r->memory, rows);
    if (r->memory.failed || !cycle_gradients(posed, sparse, one.period, states, n, values, by))
        return false;
    for (size_t i = 0; !regular && i < rows * m; i++)
        by[i] = derivative_lacking(VERDICT_UNSURE);
    for (size_t i = 0; i < rows; i++) {
        one.name = i < n ? plugin->variable_names[i] : posed->outputs->names[i - n];
        one.is_output = i >= n;
        one.value = values[i];
        one.speed = NAN;
        one.by = by + i * m;
        if (!LIST_PUSH(sensitivity_of(r)->values, one))
            return false;
    }
    return true;
}

static bool is_regular(const branch *b, size_t row) {
    const double *multipliers = path_kept(&b->rows, row) + KEPT_MULTIPLIERS;
    for (size_t i = 0; i < branch_multiplier_count(b); i++)
        if (hypot(multipliers[2 * i] - 1, multipliers[2 * i + 1]) < NEAR_ONE)
            return false;
    return true;
}

static bool add_reported_rows(run *r, const study *s, large_model *sparse, size_t index) {
    const branch *b = &s->found->branches.items[index];
    problem posed = s->posed;
    double *parameters = arena_copy(&r->memory, posed.parameters,
                                    posed.plugin->parameter_count * sizeof *parameters);
    if (!parameters)
        return false;
    posed.parameters = parameters;
    for (size_t row = 0; row < path_count(&b->rows); row++) {
        const double value = path_parameter(&b->rows, row);
        bool reported = false;
        for (size_t k = 0; k < s->request->report_count; k++)
            reported = reported || s->request->report_at[k] == value;
        if (!reported || !watcher_proceed(s->watch, "sensitivities", row, path_count(&b->rows)))
            continue;
        parameters[s->request->along.parameter] = value;
        const sensitive_value one = {.index = index,
                                     .row = row + 1,
                                     .place =
                                         arena_format(&r->memory, "branch %zu, %s = %s", index + 1,
                                                      study_parameter_name(s),
                                                      value_within(value, 0, USUAL_DIGITS).text),
                                     .period = b->period};
        if (!add_cycle(r, &posed, sparse, one, path_row(&b->rows, row), is_regular(b, row)))
            return false;
    }
    return true;
}

static bool add_continuation(run *r, watcher watch, failure *why) {
    const study s = continuation_study(r, watch);
    large_model large = {0}, *sparse = s.request->multipliers ? &large : NULL;
    if (sparse && !large_describe(sparse, &s, &r->memory, why))
        return false;
    /* As in the continuation. Without earlier units, the rounding in a far tail would get its own.
     */
    if (sparse && !units_choose(sparse, 1, s.posed.start, s.posed.parameters))
        return FAIL_MEMORY(why);
    sensitivity_of(r)->only_outputs =
        s.request->report_count &&
        s.posed.plugin->variable_count * s.posed.plugin->parameter_count > MOST_AT_ROW;
    bool ok = add_special_points(r, &s, sparse);
    for (size_t i = 0; ok && i < s.found->branches.count; i++)
        ok = add_reported_rows(r, &s, sparse, i);
    return ok || FAIL_MEMORY(why);
}

static bool add_fixed_point(run *r, size_t index) {
    const found_cycle *cycle = &fixed_points_of(r)->found.cycles.items[index];
    const size_t period = fixed_points_of(r)->request.period;
    const sensitive_value one = {
        .index = index,
        .place =
            arena_format(&r->memory, "%s %zu", period > 1 ? "cycle" : "fixed point", index + 1),
        .period = period};
    return add_cycle(r, &r->posed, NULL, one, cycle->states, cycle->regular);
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
    notes_warn(&r->warnings, code, "%s left out, %s of %s to %s at %s: %s",
               say_count(count, "sensitivity is", "sensitivities are").text,
               count > 1 ? "first that" : "that", one->name,
               r->posed.plugin->parameter_names[first % m], one->place, cause);
}

static bool find_sensitivities(run *r, watcher watch, failure *why) {
    if (continuation_of(r) && !add_continuation(r, watch, why))
        return false;
    const size_t count = fixed_points_of(r) ? fixed_points_of(r)->found.cycles.count : 0;
    for (size_t i = 0; i < count && watcher_proceed(watch, "sensitivities", i, count); i++)
        if (!add_fixed_point(r, i))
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
