#include "dynamics/attractors/analysis.h"

#include "base/limits.h"
#include "dynamics/simulation/analysis.h"
#include "run/sections.h"

#include <string.h>

enum { DEFAULT_POINTS = 400, LEAST_STEPS = 1000, MOST_STEPS = 1000000000 };
/* The outputs are averaged over so many steps on a circle or on chaos. */
enum { AVERAGED_STEPS = 1 << 17 };

static const char *const keys[] = {"x", "y", "steps", NULL};
static const char *const axis_keys[] = {"variable", "range", "points", NULL};

static bool read_axis(const entry *given, const bifmap_plugin *plugin, basin_axis *axis,
                      failure *why) {
    axis->points = DEFAULT_POINTS;
    if (!field_keys(given, "an axis", axis_keys, 2, why) ||
        !field_choice(field(given, "variable"), "variable", plugin->variable_names,
                      plugin->variable_count, &axis->variable, why) ||
        !field_interval(field(given, "range"), &axis->lower, &axis->upper, why) ||
        !field_count(field(given, "points"), 2, MAX_POINTS, &axis->points, why))
        return false;
    const char *fault = range_fault(axis->lower, axis->upper);
    return !fault || FAIL_AT(why, field(given, "range")->where, "%s", fault);
}

/* A delayed value, x(t-1), starts at the value of x unless it is given. */
static bool is_own_past(const entry *root, const problem *posed, size_t variable, size_t present) {
    const char *name = posed->plugin->variable_names[variable],
               *stem = posed->plugin->variable_names[present];
    const entry *start = field(root, "start");
    return strncmp(name, stem, strlen(stem)) == 0 && name[strlen(stem)] == '(' &&
           !(start && start->kind == ENTRY_MAPPING && field(start, name)) &&
           (!posed->start || posed->start[variable] == posed->start[present]);
}

static bool find_sources(const entry *given, run *r, basins_request *request, failure *why) {
    const size_t n = r->posed.plugin->variable_count;
    unsigned char *sources = ARENA_NEW(&r->memory, unsigned char, n);
    if (!sources)
        return FAIL_MEMORY(why);
    request->sources = sources;
    for (size_t axis = 0; axis < request->axis_count; axis++) {
        const size_t own = request->axes[axis].variable;
        for (size_t i = 0; i < n; i++)
            if (i == own || (!sources[i] && is_own_past(r->root, &r->posed, i, own)))
                sources[i] = (unsigned char)(axis + 1);
    }
    return !memchr(sources, 0, n) || require_start(given, r, why);
}

static bool read_basins(run *r, const entry *given, failure *why) {
    basins_request *request = &basins_of(r)->request;
    if (!section_check_keys(r, &basins_analysis, why) ||
        !field_count(field(given, "steps"), LEAST_STEPS, MOST_STEPS, &request->patience, why))
        return false;
    request->axis_count = field(given, "y") ? 2 : 1;
    if (request->axis_count > r->posed.plugin->variable_count)
        return FAIL_AT(why, field(given, "y")->where, "the model has one variable; remove 'y'");
    for (size_t axis = 0; axis < request->axis_count; axis++)
        if (!read_axis(field(given, keys[axis]), r->posed.plugin, &request->axes[axis], why))
            return false;
    if (request->axis_count == 2 && request->axes[0].variable == request->axes[1].variable)
        return FAIL_AT(why, field(given, "y")->where,
                       "both axes have the same variable; change one");
    if (basins_size(request) > MAX_POINTS)
        return FAIL_AT(why, given->where, "this has more points than the limit of %d; use fewer",
                       MAX_POINTS);
    return find_sources(given, r, request, why);
}

static bool find_basins(run *r, watcher watch, failure *why) {
    basins_job *own = basins_of(r);
    basins *result = &own->found;
    if (!basins_find(&r->posed, &own->request, r->threads, watch, &r->warnings, result, why))
        return false;
    for (size_t k = 0; k < result->found.attractor_count; k++)
        result->statistics[k] =
            attractor_outputs(&result->found.attractors[k], r->posed.outputs, r->posed.parameters,
                              AVERAGED_STEPS, watch, &result->memory);
    return !result->memory.failed || FAIL_MEMORY(why);
}

static void free_basins(run *r) {
    basins_free(&basins_of(r)->found);
}

const analysis basins_analysis = {
    .key = "basins",
    .keys = keys,
    .required = 1,
    .needs = {.flags = NEED_EVERY_VARIABLE | NEED_GIVEN_VALUES,
              .reason = "holds the states of thousands of orbits",
              .instead = "follow a few starts with 'orbit'"},
    .size = sizeof(basins_job),
    .read = read_basins,
    .perform = find_basins,
    .publish = publish_basins,
    .figures = draw_basins,
    .free = free_basins,
};

static void check_swept_invasion(run *r, const coexistence *found) {
    size_t count = 0, first = 0;
    for (size_t cell = 0; cell < found->done; cell++) {
        bool rough = false;
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++)
            rough = rough || found->slices[cell].attractors.items[k].seen.rough_invasion;
        if (rough && !count++)
            first = cell;
    }
    warn_of_swept_invasion(r, "an attractor", count, first);
}

static bool check_attractors(run *r, watcher watch, failure *why) {
    (void)watch, (void)why;
    const basins_job *own = basins_of(r);
    size_t rough = 0;
    for (size_t k = 0; own && k < own->found.found.attractor_count; k++) {
        const attractor *one = &own->found.found.attractors[k];
        trespass_warn(r->posed.plugin, trespass_find(&r->posed, one->point_count, one->points),
                      path_format("attractor %zu", k + 1).text, &r->warnings);
        if (one->rough_invasion && !rough++)
            warn_of_invasion(r, path_format("attractor %zu", k + 1).text);
    }
    if (coexistence_of(r))
        check_swept_invasion(r, &coexistence_of(r)->found);
    return true;
}

const analysis attractor_doubts_step = {.perform = check_attractors};

/* Without a start, the sweep's own orbit at each value is on the attractor of the greatest share.
 */
static bool survey_sweep(run *r, watcher watch, failure *why) {
    coexistence *found = &coexistence_of(r)->found;
    scan *sweep = &sweep_of(r)->found;
    scan_request request = sweep_of(r)->request;
    if (!coexistence_survey(&r->posed, &request, r->threads, watch, &r->warnings, found, why))
        return false;
    if (!r->posed.start)
        request.starts = found->likeliest;
    if (found->done < scan_size(&request)) {
        sweep->exponent_count = r->posed.plugin->variable_count; /* stopped: only headings */
        return true;
    }
    if (!scan_simulate(&r->posed, &request, r->threads, watch, sweep, why))
        return false;
    coexistence_settle(found, &r->posed, sweep);
    return true;
}

static void free_coexistence(run *r) {
    coexistence_free(&coexistence_of(r)->found);
}

const analysis coexistence_analysis = {
    .key = "from",
    .within = "sweep",
    .value = "all",
    .needs = {.flags = NEED_EVERY_VARIABLE,
              .reason = "spreads its starts over every variable",
              .instead = "sweep 'from: up' and 'from: down'"},
    .size = sizeof(coexistence_job),
    .perform = survey_sweep,
    .publish = publish_coexistence,
    .figures = draw_coexistence,
    .free = free_coexistence,
};
