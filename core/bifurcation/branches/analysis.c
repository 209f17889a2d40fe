#include "bifurcation/branches/analysis.h"

#include "base/limits.h"
#include "base/vector.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/branches/sparse/large.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"
#include "run/sections.h"

#include <string.h>

static const char *const keys[] = {
    "parameter", "range", "period",     "from",  "switch_branches", "max_period", "report_at",
    "stop_at",   "step",  "max_points", "scale", "multipliers",     NULL};
static const char *const step_keys[] = {"max", "min", "initial", NULL};

/* The first crossings are those that change what attracts, and each more costs time. */
enum { USUALLY_WATCHED = 6 };
/* Arnoldi's method needs so many variables for each watched multiplier, and for one more. */
enum { VARIABLES_FOR_EACH = 4 };

static bool read_steps(const entry *given, continuation_request *request, failure *why) {
    if (!field_keys(given, "'step'", step_keys, 0, why) ||
        !field_positive(field(given, "initial"), &request->initial_step, why) ||
        !field_positive(field(given, "min"), &request->min_step, why) ||
        !field_positive(field(given, "max"), &request->max_step, why))
        return false;
    return !given || request->max_step == 0 || request->min_step <= request->max_step ||
           FAIL_AT(why, given->where,
                   "the least step is longer than the longest; swap min and max");
}

bool read_report_at(const entry *section, run *r, continuation_request *request, failure *why) {
    const entry *given = field(section, "report_at");
    entry_span values;
    if (!field_list(&given, &values, why))
        return false;
    double *landings = arena_doubles(&r->memory, values.count);
    if (!landings)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < values.count; i++)
        if (!field_number(values.items[i], &landings[i], why))
            return false;
    request->report_at = landings;
    request->report_count = values.count;
    request_check_landings(request, &r->remarks);
    return true;
}

static bool read_stop_at(const entry *given, continuation_request *request, failure *why) {
    const stop_words known = stop_words_known();
    entry_span values;
    if (!field_list(&given, &values, why))
        return false;
    for (size_t i = 0; i < values.count; i++) {
        size_t type = 0;
        if (!field_choice(values.items[i], "kind of point", known.words, known.count, &type, why))
            return false;
        request->stop_at |= point_bit(known.types[type]);
    }
    return true;
}

bool read_from_all(const entry *section, bool *from_all, failure *why) {
    static const char *const origins[] = {"start", "all"};
    size_t origin = 0;
    const bool ok = field_choice(unless_null(field(section, "from")), "choice", origins,
                                 COUNT_OF(origins), &origin, why);
    *from_all = origin == 1;
    return ok;
}

/* Which branches are traced. */
static bool read_reach(run *r, const entry *given, continuation_request *request, failure *why) {
    return field_count(field(given, "period"), 1, MAX_PERIOD, &request->period, why) &&
           field_count(field(given, "max_period"), 1, MAX_PERIOD, &request->max_period, why) &&
           field_flag(field(given, "switch_branches"), &request->switch_branches, why) &&
           section_read_parts(r, &continuation_analysis, why) &&
           read_from_all(given, &request->from_all, why);
}

typedef struct dense_need {
    const entry *given; /* NULL if there is none */
    file_path what;
} dense_need;

static dense_need needs_dense(const run *r, const entry *section,
                              const continuation_request *request) {
    const bifmap_plugin *plugin = r->posed.plugin;
    if (!plugin->sparse_jacobian || !plugin->sparse_pattern)
        return (dense_need){section, {"a model without a sparse Jacobian"}};
    if (turns_angle_count(plugin))
        return (dense_need){section, {"a model with angles"}};
    if (request->from_all)
        return (dense_need){field(section, "from"), {"'from: all'"}};
    const job *other = run_needing(r, NEED_ALL_MULTIPLIERS);
    return other ? (dense_need){other->given, analysis_name(other->kind)} : (dense_need){0};
}

/* Between dense matrices with every multiplier, and sparse ones with a few. */
static bool choose_algebra(const run *r, const entry *section, continuation_request *request,
                           failure *why) {
    const bifmap_plugin *plugin = r->posed.plugin;
    const size_t n = plugin->variable_count;
    const entry *given = unless_null(field(section, "multipliers"));
    const bool all = given && given->kind == ENTRY_SCALAR && strcmp(given->text, "all") == 0;
    const dense_need needed =
        all ? (dense_need){given, {"'multipliers: all'"}} : needs_dense(r, section, request);
    if (needed.given && plugin_is_huge(plugin))
        return FAIL_AT(
            why, needed.given->where,
            "%s needs dense matrices, which are limited to %d variables; this model has %zu",
            needed.what.text, MAX_DENSE_VARIABLES, n);
    if (!given || all) {
        /* Only the dense tracer locates border collisions. */
        const bool dense = needed.given || !plugin_is_large(plugin) ||
                           (plugin->switch_count && !plugin_is_huge(plugin));
        request->multipliers = dense ? 0 : USUALLY_WATCHED;
        return true;
    }
    if (!field_count(given, 1, MAX_WATCHED, &request->multipliers, why))
        return false;
    if (needed.given)
        return FAIL_AT(why, given->where, "%s needs all the multipliers; leave this key out",
                       needed.what.text);
    return n > VARIABLES_FOR_EACH * (request->multipliers + 1) ||
           FAIL_AT(why, given->where,
                   "that is too many to watch apart in a model of %zu variables; write 'all'", n);
}

static bool enter_range(run *r, continuation_job *own, failure *why) {
    const size_t m = r->posed.plugin->parameter_count;
    own->parameters = arena_copy(&r->memory, r->posed.parameters, m * sizeof *own->parameters);
    own->texts = ARENA_NEW(&r->memory, const char *, m);
    if (!own->parameters || !own->texts)
        return FAIL_MEMORY(why);
    for (size_t j = 0; j < m; j++)
        own->texts[j] = r->parameter_texts[j];
    own->posed = r->posed;
    own->posed.parameters = own->parameters;
    range_enter(r->posed.plugin, own->request.along, own->parameters, &r->remarks);
    return run_vary(r, own->request.along, &own->posed, why);
}

bool continuation_pose(run *r, const parameter_range *second, failure *why) {
    continuation_job *own = continuation_of(r);
    const size_t n = r->posed.plugin->variable_count;
    double *start = arena_doubles(&r->memory, 3 * n);
    if (!start)
        return FAIL_MEMORY(why);
    double *lower = start + n, *upper = lower + n;
    const parameter_range ranges[] = {own->request.along, second ? *second : own->request.along};
    own->second = second;
    own->posed.start = r->posed.start ? start : NULL;
    own->posed.lower = lower;
    own->posed.upper = upper;
    return start_at(r->formulas, own->parameters, start, why) &&
           bounds_over(r->formulas, own->parameters, ranges, second ? 2 : 1, lower, upper, why);
}

static bool read_continuation(run *r, const entry *given, failure *why) {
    continuation_job *own = continuation_of(r);
    continuation_request *request = &own->request;
    *request = (continuation_request){.period = 1, .max_points = DEFAULT_MAX_POINTS};
    return section_check_keys(r, &continuation_analysis, why) &&
           read_parameter_range(given, r, &request->along, why) &&
           read_report_at(given, r, request, why) &&
           read_stop_at(field(given, "stop_at"), request, why) &&
           read_steps(field(given, "step"), request, why) &&
           field_count(field(given, "max_points"), 2, MAX_POINTS, &request->max_points, why) &&
           read_reach(r, given, request, why) && choose_algebra(r, given, request, why) &&
           (request->from_all || require_start(given, r, why)) && enter_range(r, own, why) &&
           (run_needing(r, NEED_SECOND_RANGE) || continuation_pose(r, NULL, why));
}

study continuation_study(run *r, watcher watch) {
    continuation_job *own = continuation_of(r);
    return (study){own->posed, &own->request, &own->found, &r->warnings, watch, {0}};
}

bool continuation_explore(run *r, const study *s, failure *why) {
    const continuation_job *own = continuation_of(r);
    if (own->explore)
        return own->explore(r, s, why);
    return s->request->multipliers ? large_explore(s, why) : explore(s, why);
}

static bool continue_branches(run *r, watcher watch, failure *why) {
    continuation_job *own = continuation_of(r);
    const study s = continuation_study(r, watch);
    own->earlier_warnings = r->warnings.lines.count;
    if (!continuation_explore(r, &s, why))
        return false;
    own->provable = run_conditions_hold(r, own->texts, own->request.along.parameter);
    return true;
}

static void free_continuation(run *r) {
    diagram_free(&continuation_of(r)->found);
}

const analysis continuation_analysis = {
    .key = "continuation",
    .keys = keys,
    .required = 2,
    .needs = {.flags = NEED_SOLVED_CYCLES},
    .size = sizeof(continuation_job),
    .read = read_continuation,
    .perform = continue_branches,
    .publish = publish_branches,
    .figures = draw_branches,
    .free = free_continuation,
};

/* It has no base, since what was traced before a failure is reported too. */
static bool report_angles(run *r, watcher watch, failure *why) {
    (void)watch, (void)why;
    if (continuation_of(r))
        diagram_report_angles(&continuation_of(r)->found, r->posed.plugin);
    return true;
}

const analysis report_angles_step = {.perform = report_angles};
