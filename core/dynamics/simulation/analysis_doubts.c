/* The warnings about a run's orbit, sweep and plane. */
#include "dynamics/simulation/analysis.h"

#include "base/files.h"
#include "base/number.h"
#include "base/text.h"
#include "dynamics/simulation/obstacle.h"
#include "model/evaluation/audit.h"
#include "model/evaluation/sparsity.h"

static size_t count_doubtful(const scan_job *asked, size_t n) {
    if (!asked)
        return 0;
    const scan *result = &asked->found;
    size_t count = 0;
    for (size_t cell = result->first; cell < result->done; cell++)
        count += fate_is_doubtful(result->fates[cell],
                                  result->exponents[cell * result->exponent_count], n);
    return count;
}

static void check_large_cycles(run *r) {
    const size_t n = r->posed.plugin->variable_count;
    if (!plugin_is_large(r->posed.plugin))
        return;
    const orbit *single = orbit_of(r) ? &orbit_of(r)->found : NULL;
    const size_t count =
        count_doubtful(sweep_of(r), n) + count_doubtful(plane_of(r), n) +
        (single && single->finished && fate_is_doubtful(single->end, single->exponents[0], n));
    if (count)
        notes_warn(
            &r->warnings, WARNING_ROUGH_EXPONENTS,
            "%zu orbit%s on a cycle whose largest exponent is too near 0 for the estimate of "
            "a large model, so the cycle may be slightly unstable; continue it to be sure",
            count, count == 1 ? " is" : "s are");
}

void warn_of_invasion(run *r, const char *where) {
    notes_warn(
        &r->warnings, WARNING_ROUGH_EXPONENTS,
        "an invasion rate is within its error of zero, or has not settled, on %s; to be sure "
        "of its sign, follow an orbit there for more 'steps', or continue a cycle and read its "
        "multipliers",
        where);
}

void warn_of_swept_invasion(run *r, const char *what, size_t count, size_t first) {
    if (!count)
        return;
    const scan_request *request = &sweep_of(r)->request;
    text where = {0};
    text_format(&where, "%s at %zu of the sweep's values, first at %s = %s", what, count,
                r->posed.plugin->parameter_names[request->axes[0].range.parameter],
                number_rounded(scan_value(request, 0, first), 6).text);
    warn_of_invasion(r, text_string(&where));
    text_free(&where);
}

static void check_invasion(run *r) {
    if (orbit_of(r) && orbit_of(r)->found.end.rough_invasion)
        warn_of_invasion(r, "the orbit");
    const scan *sweep = sweep_of(r) ? &sweep_of(r)->found : &(scan){0};
    size_t count = 0, first = 0;
    for (size_t cell = sweep->first; cell < sweep->done; cell++)
        if (sweep->fates[cell].rough_invasion && !count++)
            first = cell;
    warn_of_swept_invasion(r, "the orbit", count, first);
}

static bool is_undecided(fate end) {
    return end.kind == ORBIT_UNSETTLED || (end.period && !end.attracting);
}

static void name_obstacle(run *r, const double *parameters, const double *start, watcher watch) {
    const orbit_obstacle found = obstacle_find(r->posed.plugin, parameters, start, watch);
    if (*found.words)
        notes_warn(&r->warnings, WARNING_ORBIT_UNDECIDED,
                   "an orbit reaches no attractor, and more steps cannot help: %s", found.words);
}

static void check_orbit(run *r, const orbit *o, watcher watch) {
    const problem *posed = &r->posed;
    const trespass outside = o->outside;
    trespass_warn(posed->plugin, outside, path_format("at step %zu, the orbit", outside.at).text,
                  &r->warnings);
    if (o->finished && !o->end.escaped_at)
        audit_exponents(posed->plugin, o->exponent_count, o->exponents, &r->warnings);
    if (o->finished && is_undecided(o->end))
        name_obstacle(r, posed->parameters, posed->start, watch);
}

static void check_bounds(run *r, const scan_request *request, const scan *result) {
    const bifmap_plugin *plugin = r->posed.plugin;
    size_t count = 0, first = 0;
    for (size_t cell = result->done; result->outside && cell-- > result->first;)
        if (result->outside[cell].found) {
            count++;
            first = cell;
        }
    if (!count)
        return;
    text who = {0};
    text_format(&who, "at %zu of the %s, first at", count,
                request->axis_count == 1 ? "sweep's values" : "plane's cells");
    for (size_t axis = 0; axis < request->axis_count; axis++)
        text_format(&who, " %s = %s,", plugin->parameter_names[request->axes[axis].range.parameter],
                    number_rounded(scan_value(request, axis, first), 6).text);
    text_add(&who, " the orbit");
    trespass_warn(plugin, result->outside[first], text_string(&who), &r->warnings);
    text_free(&who);
}

/* The last undecided orbit speaks for all: a sweep often ends on the round value of a slope. */
static void check_scan(run *r, const scan_request *request, const scan *result, watcher watch) {
    const problem *posed = &r->posed;
    check_bounds(r, request, result);
    size_t end = result->done;
    while (end > result->first && !is_undecided(result->fates[end - 1]))
        end--;
    if (end == result->first || scan_is_of_all(request))
        return;
    arena memory = {0};
    double *parameters = arena_doubles(&memory, posed->plugin->parameter_count);
    double *start = arena_doubles(&memory, posed->plugin->variable_count);
    if (!memory.failed && scan_pose(posed, request, end - 1, parameters, start))
        name_obstacle(r, parameters, start, watch);
    arena_free(&memory);
}

static void check_exponents(run *r, const scan *sweep) {
    for (size_t cell = sweep->first; cell < sweep->done; cell++)
        if (!sweep->fates[cell].escaped_at)
            audit_exponents(r->posed.plugin, sweep->exponent_count,
                            sweep->exponents + cell * sweep->exponent_count, &r->warnings);
}

static bool check_orbits(run *r, watcher watch, failure *why) {
    (void)why;
    const scan_job *sweep = sweep_of(r), *plane = plane_of(r);
    if (orbit_of(r))
        check_orbit(r, &orbit_of(r)->found, watch);
    if (sweep) {
        check_scan(r, &sweep->request, &sweep->found, watch);
        check_exponents(r, &sweep->found);
    }
    if (plane)
        check_scan(r, &plane->request, &plane->found, watch);
    check_large_cycles(r);
    check_invasion(r);
    return true;
}

const analysis orbit_doubts_step = {.perform = check_orbits};
