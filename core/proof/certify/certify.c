#include "proof/certify/certify.h"

#include "base/number.h"
#include "model/equations/equations.h"
#include "model/evaluation/formulas.h"
#include "model/evaluation/periodicity.h"
#include "proof/certify/entry.h"

#include <float.h>
#include <math.h>

/* The located value is off by a few roundings, and so may lie outside its own certificate. */
static void adopt_value(const study *s, special_point *point, double proven) {
    double *located = &point->parameters[s->request->along.parameter];
    for (size_t b = 0; b < s->found->branches.count; b++) {
        path *rows = &s->found->branches.items[b].rows;
        for (size_t row = 0; row < path_count(rows); row++) {
            double *value = path_edit(rows, row) + rows->size - 1;
            if ((rows->labels.items[row] & point_bit(point->type)) && *value == *located)
                *value = proven;
        }
    }
    *located = proven;
    if (proven != 0)
        point->error = DBL_EPSILON * fabs(proven);
}

static certificate prove(const prover *module, formulas *typed, const proof_task *task,
                         arena *memory) {
    if (task->point->type == POINT_BC)
        return (certificate){.reason = "the map is not smooth at a border collision"};
    if (plugin_has_equations(task->plugin) && !typed)
        return (certificate){.reason = formulas_comparable(task->plugin)
                                           ? "the plugin's equations cannot be read"
                                           : "the model has too many operations for a proof"};
    /* The prover reads the text, and the point was located with the compiled map. */
    const special_point *point = task->point;
    if (typed && !formulas_match_around(typed, point->period, point->states, point->parameters,
                                        point->scale))
        return (certificate){
            .reason = "the model's formulas are not the equations and defaults of its map"};
    return module->prove(task, memory);
}

bool certify_points(const study *s, const char *const *parameter_texts, size_t digits,
                    const certificate **certificates, failure *why) {
    diagram *d = s->found;
    const prover *module = prover_entry("bifmap_prover");
    formulas *typed = formulas_read(s->posed.plugin);
    certificate *all = ARENA_NEW(&d->memory, certificate, d->points.count);
    failure fault;
    const char *unproven = !typed || periodicity_prove(s->posed.plugin, parameter_texts,
                                                       s->request->along.parameter, &fault)
                               ? NULL
                               : arena_format(&d->memory, "%s", fault.message);
    for (size_t i = 0; !d->memory.failed && i < d->points.count; i++) {
        special_point *point = &d->points.items[i];
        const proof_task task = {s->posed.plugin, parameter_texts, s->request->along.parameter,
                                 digits, point};
        all[i].reason = module ? "the run was interrupted" : NO_PROVER;
        if (!module || !watcher_proceed(s->watch, "proving", i, d->points.count))
            continue;
        all[i] =
            unproven ? (certificate){.reason = unproven} : prove(module, typed, &task, &d->memory);
        if (!all[i].reason)
            adopt_value(s, point, all[i].nearest);
        if (all[i].proven != CRITICALITY_UNKNOWN)
            point->critical = all[i].proven;
        if (all[i].reason && point_codimension(point->type) == 1)
            notes_warn(s->warnings, WARNING_NO_CERTIFICATE,
                       "the %s point at %s = %s has no certificate: %s", point_code(point->type),
                       study_parameter_name(s),
                       number_rounded(point->parameters[task.parameter], 10).text, all[i].reason);
    }
    formulas_free(typed);
    *certificates = d->memory.failed ? NULL : all;
    return d->memory.failed ? FAIL_MEMORY(why) : module || FAIL(why, FAILURE_SYSTEM, NO_PROVER);
}
