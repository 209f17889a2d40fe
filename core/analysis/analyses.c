#include "analysis/analyses.h"

#include "analysis/chosen.h"
#include "analysis/orbit_doubts.h"
#include "analysis/overview.h"
#include "base/names.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/branches/sparse/large.h"
#include "bifurcation/curves/curves.h"
#include "bifurcation/windows/windows.h"
#include "config/run_file.h"
#include "invariant/circles/circles.h"
#include "invariant/connections/connections.h"
#include "model/equations/checked.h"
#include "model/evaluation/audit.h"
#include "model/evaluation/periodicity.h"
#include "proof/certify/certify.h"
#include "proof/complete/all_cycles.h"
#include "proof/complete/all_points.h"

#include <math.h>

static completeness_task task_of(const results *all, const char *const *texts) {
    return (completeness_task){.parameter_texts = texts,
                               .max_boxes = all->asked->max_boxes,
                               .threads = all->threads,
                               .limits = &all->asked->limits};
}

/* Warns if the map may take a condition on constants the wrong way, and then bars its proof. */
static bool conditions_hold(results *all, const char *const *texts, size_t continued) {
    const char *reason = equations_doubt(all->asked->posed.plugin, texts, continued);
    if (reason)
        notes_warn(&all->warnings, WARNING_INEXACT_CONDITION,
                   "%s; the results may be those of another map, and nothing is proven", reason);
    return !reason;
}

static bool find_cycles(results *all, watcher watch, failure *why) {
    const run *asked = all->asked;
    const completeness_task task = task_of(all, asked->parameter_texts);
    return search_cycles(&asked->posed, *asked->fixed_points, watch, &all->warnings,
                         &all->fixed_points, why) &&
           (!conditions_hold(all, asked->parameter_texts, NOT_FOUND) || !asked->complete ||
            prove_all_cycles(&asked->posed, asked->fixed_points->period, &task, watch,
                             &all->warnings, &all->fixed_points, &all->all_cycles, why));
}

static bool trace_branches(void *self, const study *s, failure *why) {
    results *all = self;
    all->windows.count = 0;
    if (s->request->multipliers)
        return large_explore(s, why);
    return s->request->windows ? windows_explore(s, all->threads, &all->windows, why)
                               : explore(s, why);
}

/* A proof that cannot be begun leaves the diagram as it is, so the other analyses go on. */
static bool trace_and_prove(results *all, const study *s, failure *why) {
    const size_t earlier = all->warnings.lines.count;
    const completeness_task task = task_of(all, all->asked->continued_texts);
    if (!trace_branches(all, s, why))
        return false;
    if (conditions_hold(all, all->asked->continued_texts, s->request->along.parameter) &&
        all->asked->complete &&
        !prove_all_points(s, (exploration){all, trace_branches}, earlier, &task, &all->all_points,
                          why))
        notes_add(&all->errors, "%s", why->message);
    return true;
}

static bool continue_branches(results *all, watcher watch, failure *why) {
    const run *asked = all->asked;
    study s = {asked->continued, asked->continuation, &all->found, &all->warnings, watch, {0}};
    const double portrait_at =
        asked->orbit ? asked->posed.parameters[s.request->along.parameter] : (double)NAN;
    const bool traced =
        trace_and_prove(all, &s, why) &&
        (!s.request->circles || circles_follow(&s, portrait_at, &all->circles, why)) &&
        (!asked->curves || curves_trace(&s, *asked->curves, &asked->curve_options, why)) &&
        (!s.request->connections ||
         connections_follow(&s, asked->curves, &asked->curve_options, &all->connections, why));
    diagram_report_angles(&all->found, s.posed.plugin);
    return traced && (!asked->certified_digits ||
                      certify_points(&s, asked->continued_texts, asked->certified_digits,
                                     &all->certificates, why));
}

/* Without a start, the sweep's own orbit at each value is on the attractor of the greatest share.
 */
static bool sweep_values(results *all, watcher watch, failure *why) {
    const problem *posed = &all->asked->posed;
    scan_request request = *all->asked->sweep;
    if (request.from == FROM_ALL && !coexistence_survey(posed, &request, all->threads, watch,
                                                        &all->warnings, &all->coexisting, why))
        return false;
    if (!posed->start)
        request.starts = all->coexisting.likeliest;
    if (request.from == FROM_ALL && all->coexisting.done < scan_size(&request)) {
        all->sweep.exponent_count = posed->plugin->variable_count; /* stopped: only headings */
        return true;
    }
    if (!scan_simulate(posed, &request, all->threads, watch, &all->sweep, why))
        return false;
    if (request.from == FROM_ALL)
        coexistence_settle(&all->coexisting, posed->plugin, &all->sweep);
    return true;
}

static void attempt(results *all, bool succeeded, const failure *why) {
    if (!succeeded)
        notes_add(&all->errors, "%s", why->message);
}

static void check_angles(results *all) {
    const run *asked = all->asked;
    const scan_request *const scans[] = {asked->sweep, asked->plane};
    parameter_range varied[2 + 2 * COUNT_OF(scans)];
    size_t count = 0;
    if (asked->continuation)
        varied[count++] = asked->continuation->along;
    if (asked->curves)
        varied[count++] = *asked->curves;
    for (size_t i = 0; i < COUNT_OF(scans); i++)
        for (size_t axis = 0; scans[i] && axis < scans[i]->axis_count; axis++)
            varied[count++] = scans[i]->axes[axis].range;
    periodicity_check(&asked->posed, count, varied, &all->warnings);
}

void analyses_perform(results *all, watcher watch) {
    const run *asked = all->asked;
    const problem *posed = &asked->posed;
    failure why;
    run_warn(asked, &all->warnings);
    audit_formulas(posed, &all->warnings);
    if (!asked->fixed_points && !asked->continuation)
        conditions_hold(all, asked->parameter_texts, NOT_FOUND);
    check_angles(all);
    attempt(all, audit_handwritten(posed, &why), &why);
    if (asked->fixed_points || asked->continuation)
        audit_forcing(posed, &all->warnings);
    if (asked->fixed_points)
        attempt(all, find_cycles(all, watch, &why), &why);
    if (asked->continuation)
        attempt(all, continue_branches(all, watch, &why), &why);
    if (asked->manifolds)
        attempt(
            all,
            manifolds_grow(posed, *asked->manifolds, watch, &all->warnings, &all->manifolds, &why),
            &why);
    if (asked->orbit)
        attempt(all, orbit_simulate(posed, *asked->orbit, watch, &all->orbit, &why), &why);
    if (asked->sweep)
        attempt(all, sweep_values(all, watch, &why), &why);
    if (asked->plane)
        attempt(all, scan_simulate(posed, asked->plane, all->threads, watch, &all->plane, &why),
                &why);
    if (asked->basins)
        attempt(all,
                basins_find(posed, asked->basins, all->threads, watch, &all->warnings, &all->basins,
                            &why),
                &why);
    orbit_doubts_warn(all, watch);
    attempt(all, chosen_make(all, &why), &why);
    attempt(all, overview_make(all, &why), &why);
}

void analyses_free(results *all) {
    chosen_free(all->picked);
    overview_free(all->brief);
    basins_free(&all->basins);
    cycle_list_free(&all->fixed_points);
    diagram_free(&all->found);
    completeness_free(&all->all_cycles);
    completeness_free(&all->all_points);
    free(all->windows.items);
    connections_free(&all->connections);
    manifolds_free(&all->manifolds);
    circles_free(&all->circles);
    arena_free(&all->orbit.memory);
    arena_free(&all->sweep.memory);
    arena_free(&all->plane.memory);
    coexistence_free(&all->coexisting);
    notes_free(&all->warnings);
    notes_free(&all->errors);
}
