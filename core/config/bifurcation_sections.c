#include "config/sections.h"

#include "base/limits.h"
#include "base/number.h"
#include "base/vector.h"
#include "config/algebra.h"
#include "config/fields.h"
#include "model/equations/equations.h"
#include "model/equations/parse.h"

#include <ctype.h>

static bool read_steps(const entry *given, continuation_request *request, failure *why) {
    static const char *const keys[] = {"max", "min", "initial", NULL};
    if (!field_keys(given, "'step'", keys, 0, why) ||
        !field_positive(field(given, "initial"), &request->initial_step, why) ||
        !field_positive(field(given, "min"), &request->min_step, why) ||
        !field_positive(field(given, "max"), &request->max_step, why))
        return false;
    return !given || request->max_step == 0 || request->min_step <= request->max_step ||
           FAIL_AT(why, given->where,
                   "the least step is longer than the longest; swap min and max");
}

static bool read_report_at(const entry *given, run *asked, continuation_request *request,
                           failure *why) {
    entry_span values;
    if (!field_list(&given, &values, why))
        return false;
    double *landings = arena_doubles(&asked->memory, values.count);
    if (!landings)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < values.count; i++)
        if (!field_number(values.items[i], &landings[i], why))
            return false;
    request->report_at = landings;
    request->report_count = values.count;
    request_check_landings(request, &asked->remarks);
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

static bool read_origin(const entry *given, bool *from_all, failure *why) {
    static const char *const origins[] = {"start", "all"};
    size_t origin = 0;
    const bool ok = field_choice(unless_null(field(given, "from")), "choice", origins,
                                 COUNT_OF(origins), &origin, why);
    *from_all = origin == 1;
    return ok;
}

/* True, false, or how many. */
static bool read_connections(const entry *given, size_t *count, failure *why) {
    bool wanted = false;
    if (given && given->kind == ENTRY_SCALAR && isdigit((unsigned char)given->text[0]))
        return field_count(given, 1, MAX_CONNECTIONS, count, why);
    const bool ok = field_flag(given, &wanted, why);
    *count = wanted ? DEFAULT_CONNECTIONS : 0;
    return ok;
}

/* Which branches are traced. */
static bool read_reach(const entry *given, continuation_request *request, failure *why) {
    return field_count(field(given, "period"), 1, MAX_PERIOD, &request->period, why) &&
           field_count(field(given, "max_period"), 1, MAX_PERIOD, &request->max_period, why) &&
           field_flag(field(given, "switch_branches"), &request->switch_branches, why) &&
           field_count(field(given, "windows"), 2, MAX_WINDOW_PERIOD, &request->windows, why) &&
           field_flag(field(given, "circles"), &request->circles, why) &&
           read_connections(field(given, "connections"), &request->connections, why) &&
           read_origin(given, &request->from_all, why);
}

static bool read_continuation(const entry *root, run *asked, double *parameters, failure *why) {
    const entry *given = field(root, "continuation");
    static const char *const keys[] = {
        "parameter", "range",       "period",      "from",       "switch_branches", "max_period",
        "report_at", "stop_at",     "step",        "max_points", "scale",           "circles",
        "windows",   "connections", "multipliers", NULL};
    continuation_request *request = ARENA_NEW(&asked->memory, continuation_request, 1);
    if (!request)
        return FAIL_MEMORY(why);
    *request = (continuation_request){.period = 1, .max_points = DEFAULT_MAX_POINTS};
    if (!field_keys(given, "'continuation'", keys, 2, why) ||
        !read_parameter_range(given, asked, &request->along, why) ||
        !read_report_at(field(given, "report_at"), asked, request, why) ||
        !read_stop_at(field(given, "stop_at"), request, why) ||
        !read_steps(field(given, "step"), request, why) ||
        !field_count(field(given, "max_points"), 2, MAX_POINTS, &request->max_points, why) ||
        !read_reach(given, request, why) ||
        !choose_algebra(root, asked->posed.plugin, request, why) ||
        !(request->from_all || require_start(given, asked, why)))
        return false;
    range_enter(asked->posed.plugin, request->along, parameters, &asked->remarks);
    asked->continuation = request;
    return true;
}

static bool require_continuation(const entry *given, const char *what, const run *asked,
                                 failure *why) {
    return asked->continuation ||
           FAIL_AT(why, given->where,
                   "%s works on the points that a continuation finds; add a 'continuation' section",
                   what);
}

static const char *end_as_typed(const entry *range, double end) {
    failure unused;
    double first = 0;
    return range->values[field_number(range->values[0], &first, &unused) && first == end ? 0 : 1]
        ->text;
}

static bool read_curve_options(const entry *given, run *asked, parameter_range second,
                               failure *why) {
    continuation_request across = {.along = second};
    curves_request *request = &asked->curve_options;
    const bool ok =
        read_report_at(field(given, "report_at"), asked, &across, why) &&
        read_origin(given, &request->from_all, why) &&
        field_count(field(given, "tongues"), LEAST_TONGUE, MOST_TONGUE, &request->tongues, why);
    request->report_at = across.report_at;
    request->report_count = across.report_count;
    return ok;
}

static bool read_curves(const entry *given, run *asked, double *parameters, failure *why) {
    static const char *const keys[] = {"parameter", "range",     "scale", "from",
                                       "tongues",   "report_at", NULL};
    parameter_range *second = ARENA_NEW(&asked->memory, parameter_range, 1);
    if (!second)
        return FAIL_MEMORY(why);
    if (!require_continuation(given, "'curves'", asked, why) ||
        !field_keys(given, "'curves'", keys, 2, why) ||
        !read_parameter_range(given, asked, second, why) ||
        !read_curve_options(given, asked, *second, why))
        return false;
    if (second->parameter == asked->continuation->along.parameter)
        return FAIL_AT(why, field(given, "parameter")->where,
                       "this is the continuation's own parameter; choose a second one");
    const double before = parameters[second->parameter];
    range_enter(asked->posed.plugin, *second, parameters, &asked->remarks);
    if (parameters[second->parameter] != before) /* a proof is then for that end, as it was typed */
        asked->continued_texts[second->parameter] =
            end_as_typed(field(given, "range"), parameters[second->parameter]);
    asked->curves = second;
    return true;
}

static bool check_complete(const entry *given, const run *asked, failure *why) {
    const bifmap_plugin *plugin = asked->posed.plugin;
    const char *what = "a proof of completeness";
    if (!asked->continuation && !asked->fixed_points)
        return FAIL_AT(
            why, given->where,
            "'complete' needs 'fixed_points' or 'continuation', whose list it proves complete");
    if (!plugin_has_equations(plugin))
        return FAIL_AT(why, given->where,
                       "a proof of completeness needs equations, and this model is written in C; "
                       "type it as equations");
    if (plugin->variable_count > MAX_PROVEN_VARIABLES)
        return FAIL_AT(why, given->where,
                       "a proof of completeness is limited to %d variables, and this model has %zu",
                       MAX_PROVEN_VARIABLES, plugin->variable_count);
    return (!asked->fixed_points || require_bounds(given, what, &asked->posed, why)) &&
           (!asked->continuation || !asked->continuation->from_all ||
            require_bounds(given, what, &asked->continued, why));
}

static bool keep_limits(const entry *continuation, run *asked, failure *why) {
    typed_limits *limits = &asked->limits;
    graph_init(&limits->g);
    for (size_t side = 0; continuation && side < 2; side++) {
        const entry *end = field(continuation, "range")->values[side];
        if (!parse_expression(&limits->g, &(scope){0}, end->text, end->where, &limits->range[side],
                              why))
            return false;
    }
    return bounds_as_typed(asked->formulas, limits, why);
}

static bool read_certify(const entry *given, run *asked, failure *why) {
    static const char *const keys[] = {"digits", "complete", "max_boxes", NULL};
    asked->certified_digits = 30;
    return field_keys(given, "'certify'", keys, 0, why) &&
           field_count(field(given, "digits"), 1, MAX_DIGITS, &asked->certified_digits, why) &&
           field_flag(field(given, "complete"), &asked->complete, why) &&
           field_count(field(given, "max_boxes"), 1, MAX_BOXES, &asked->max_boxes, why) &&
           (asked->complete ? check_complete(field(given, "complete"), asked, why)
                            : require_continuation(given, "'certify'", asked, why));
}

static bool read_fixed_points(const entry *given, run *asked, failure *why) {
    static const char *const keys[] = {"period", NULL};
    search_request *request = ARENA_NEW(&asked->memory, search_request, 1);
    if (!request)
        return FAIL_MEMORY(why);
    request->period = 1;
    asked->fixed_points = request;
    return field_keys(given, "'fixed_points'", keys, 0, why) &&
           field_count(field(given, "period"), 1, MAX_PERIOD, &request->period, why);
}

static bool pose_continuation(run *asked, failure *why) {
    const size_t n = asked->posed.plugin->variable_count;
    double *start = arena_doubles(&asked->memory, 3 * n);
    if (!start)
        return FAIL_MEMORY(why);
    double *lower = start + n, *upper = lower + n;
    const parameter_range along = asked->continuation->along;
    const parameter_range ranges[] = {along, asked->curves ? *asked->curves : along};
    const double *parameters = asked->continued.parameters;
    asked->continued.start = asked->posed.start ? start : NULL;
    asked->continued.lower = lower;
    asked->continued.upper = upper;
    return start_at(asked->formulas, parameters, start, why) &&
           bounds_over(asked->formulas, parameters, ranges, asked->curves ? 2 : 1, lower, upper,
                       why);
}

bool read_bifurcation_sections(const entry *root, run *asked, failure *why) {
    const size_t m = asked->posed.plugin->parameter_count;
    double *parameters =
        arena_copy(&asked->memory, asked->posed.parameters, m * sizeof *parameters);
    asked->continued_texts = ARENA_NEW(&asked->memory, const char *, m);
    for (size_t j = 0; asked->continued_texts && j < m; j++)
        asked->continued_texts[j] = asked->parameter_texts[j];
    if (asked->memory.failed)
        return FAIL_MEMORY(why);
    asked->continued = asked->posed;
    asked->continued.parameters = parameters;
    const entry *continuation = field(root, "continuation");
    const entry *fixed_points = field(root, "fixed_points"), *curves = field(root, "curves");
    const entry *certify = field(root, "certify");
    return (!fixed_points || read_fixed_points(fixed_points, asked, why)) &&
           (!continuation || read_continuation(root, asked, parameters, why)) &&
           (!curves || read_curves(curves, asked, parameters, why)) &&
           (!continuation || pose_continuation(asked, why)) &&
           (!certify || read_certify(certify, asked, why)) &&
           (!asked->complete || keep_limits(continuation, asked, why));
}
