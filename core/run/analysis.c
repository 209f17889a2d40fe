#include "run/analysis.h"

#include "model/equations/checked.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

job *run_job(const run *r, const analysis *kind) {
    for (size_t i = 0; i < r->job_count; i++)
        if (r->jobs[i].kind == kind)
            return &r->jobs[i];
    return NULL;
}

void *run_data(const run *r, const analysis *kind) {
    const job *found = run_job(r, kind);
    return found ? found->data : NULL;
}

const job *run_needing(const run *r, unsigned flags) {
    for (size_t i = 0; i < r->job_count; i++)
        if (r->jobs[i].data && (r->jobs[i].kind->needs.flags & flags))
            return &r->jobs[i];
    return NULL;
}

bool run_vary(run *r, parameter_range range, const problem *posed, failure *why) {
    return LIST_PUSH(r->varied, ((varied_parameter){range, posed})) || FAIL_MEMORY(why);
}

const double *run_named_parameters(const run *r) {
    return r->varied.count && !run_needing(r, NEED_GIVEN_VALUES)
               ? r->varied.items[0].posed->parameters
               : r->posed.parameters;
}

bool run_shows_norms(const run *r) {
    const bifmap_plugin *plugin = r->posed.plugin;
    return plugin_is_huge(plugin) || (plugin_is_large(plugin) && !turns_angle_count(plugin) &&
                                      !run_needing(r, NEED_EVERY_VARIABLE | NEED_ALL_MULTIPLIERS));
}

bool run_conditions_hold(run *r, const char *const *texts, size_t varied) {
    const char *reason = equations_doubt(r->posed.plugin, texts, varied);
    if (reason)
        notes_warn(&r->warnings, WARNING_INEXACT_CONDITION,
                   "%s; the results may be those of another map, and nothing is proven", reason);
    return !reason;
}
