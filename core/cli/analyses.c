#include "cli/analyses.h"

#include "bifurcation/explore.h"
#include "model/audit.h"

static void continue_branches(results *all, watcher watch) {
    const run *asked = all->asked;
    study s = {asked->posed, asked->continuation, &all->found, &all->warnings, watch};
    s.posed.parameters = asked->continued_from;
    failure why;
    if (!explore(&s, &why))
        notes_add(&all->errors, "%s", why.message);
}

/* Derivatives written by hand can be wrong, and every result would then be. */
static void audit_handwritten(results *all) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    notes faults = {0};
    if (!plugin->formulas &&
        (plugin->jacobian || plugin->change_jacobian || plugin->parameter_jacobian))
        audit_plugin(&all->asked->posed, &faults);
    if (faults.lines.count)
        notes_add(&all->errors, "the results cannot be trusted: the model's %s; see 'bifmap check'",
                  faults.lines.items[0]);
    notes_free(&faults);
}

void analyses_perform(results *all, watcher watch, size_t threads) {
    const run *asked = all->asked;
    (void)threads;
    for (size_t i = 0; i < asked->remarks.lines.count; i++)
        notes_add(&all->warnings, "%s", asked->remarks.lines.items[i]);
    audit_handwritten(all);
    failure why;
    if (asked->fixed_points && !search_cycles(&asked->posed, *asked->fixed_points, watch,
                                              &all->warnings, &all->fixed_points, &why))
        notes_add(&all->errors, "%s", why.message);
    if (asked->continuation)
        continue_branches(all, watch);
}

void analyses_free(results *all) {
    cycle_list_free(&all->fixed_points);
    diagram_free(&all->found);
    notes_free(&all->warnings);
    notes_free(&all->errors);
}
