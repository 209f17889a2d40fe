#include "analysis/orbit_doubts.h"

#include "base/files.h"
#include "base/number.h"
#include "base/text.h"
#include "dynamics/simulation/obstacle.h"
#include "model/evaluation/audit.h"
#include "model/evaluation/sparsity.h"

static size_t count_doubtful(const scan *result, size_t n) {
    size_t count = 0;
    for (size_t cell = result->first; cell < result->done; cell++)
        count += fate_is_doubtful(result->fates[cell],
                                  result->exponents[cell * result->exponent_count], n);
    return count;
}

static void check_large_cycles(results *all) {
    const size_t n = all->asked->posed.plugin->variable_count;
    if (!plugin_is_large(all->asked->posed.plugin))
        return;
    const size_t count =
        count_doubtful(&all->sweep, n) + count_doubtful(&all->plane, n) +
        (all->orbit.finished && fate_is_doubtful(all->orbit.end, all->orbit.exponents[0], n));
    if (count)
        notes_warn(
            &all->warnings, WARNING_ROUGH_EXPONENTS,
            "%zu orbit%s on a cycle whose largest exponent is too near 0 for the estimate of "
            "a large model, so the cycle may be slightly unstable; continue it to be sure",
            count, count == 1 ? " is" : "s are");
}

static bool is_undecided(fate end) {
    return end.kind == ORBIT_UNSETTLED || (end.period && !end.attracting);
}

static void name_obstacle(results *all, const double *parameters, const double *start,
                          watcher watch) {
    const orbit_obstacle found = obstacle_find(all->asked->posed.plugin, parameters, start, watch);
    if (*found.words)
        notes_warn(&all->warnings, WARNING_ORBIT_UNDECIDED,
                   "an orbit reaches no attractor, and more steps cannot help: %s", found.words);
}

static void check_orbit(results *all, watcher watch) {
    const problem *posed = &all->asked->posed;
    const trespass outside = all->orbit.outside;
    trespass_warn(posed->plugin, outside, path_format("at step %zu, the orbit", outside.at).text,
                  &all->warnings);
    if (all->orbit.finished && !all->orbit.end.escaped_at)
        audit_exponents(posed->plugin, all->orbit.exponent_count, all->orbit.exponents,
                        &all->warnings);
    if (all->orbit.finished && is_undecided(all->orbit.end))
        name_obstacle(all, posed->parameters, posed->start, watch);
}

static void check_bounds(results *all, const scan_request *request, const scan *result) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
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
    trespass_warn(plugin, result->outside[first], text_string(&who), &all->warnings);
    text_free(&who);
}

/* The last undecided orbit speaks for all: a sweep often ends on the round value of a slope. */
static void check_scan(results *all, const scan_request *request, const scan *result,
                       watcher watch) {
    const problem *posed = &all->asked->posed;
    check_bounds(all, request, result);
    size_t end = result->done;
    while (end > result->first && !is_undecided(result->fates[end - 1]))
        end--;
    if (end == result->first || scan_is_of_all(request))
        return;
    arena memory = {0};
    double *parameters = arena_doubles(&memory, posed->plugin->parameter_count);
    double *start = arena_doubles(&memory, posed->plugin->variable_count);
    if (!memory.failed && scan_pose(posed, request, end - 1, parameters, start))
        name_obstacle(all, parameters, start, watch);
    arena_free(&memory);
}

void orbit_doubts_warn(results *all, watcher watch) {
    const run *asked = all->asked;
    if (asked->orbit)
        check_orbit(all, watch);
    if (asked->sweep)
        check_scan(all, asked->sweep, &all->sweep, watch);
    for (size_t cell = all->sweep.first; cell < all->sweep.done; cell++)
        if (!all->sweep.fates[cell].escaped_at)
            audit_exponents(asked->posed.plugin, all->sweep.exponent_count,
                            all->sweep.exponents + cell * all->sweep.exponent_count,
                            &all->warnings);
    if (asked->plane)
        check_scan(all, asked->plane, &all->plane, watch);
    for (size_t k = 0; k < all->basins.found.attractor_count; k++) {
        const attractor *one = &all->basins.found.attractors[k];
        trespass_warn(asked->posed.plugin,
                      trespass_find(&asked->posed, one->point_count, one->points),
                      path_format("attractor %zu", k + 1).text, &all->warnings);
    }
    check_large_cycles(all);
}
