#include "analysis/gather.h"

#include "analysis/chosen.h"
#include "analysis/overview.h"

results results_gather(run *r) {
    results all = {.asked = r};
    if (fixed_points_of(r))
        all.fixed_points = fixed_points_of(r)->found;
    if (continuation_of(r))
        all.found = continuation_of(r)->found;
    if (circles_of(r))
        all.circles = circles_of(r)->found;
    if (windows_of(r))
        all.windows = windows_of(r)->found;
    if (connections_of(r))
        all.connections = connections_of(r)->found;
    if (manifolds_of(r))
        all.manifolds = manifolds_of(r)->found;
    if (orbit_of(r))
        all.orbit = orbit_of(r)->found;
    if (sweep_of(r))
        all.sweep = sweep_of(r)->found;
    if (plane_of(r))
        all.plane = plane_of(r)->found;
    if (basins_of(r))
        all.basins = basins_of(r)->found;
    if (coexistence_of(r))
        all.coexisting = coexistence_of(r)->found;
    if (certify_of(r))
        all.certificates = certify_of(r)->certificates;
    if (complete_of(r))
        all.all_cycles = complete_of(r)->all_cycles;
    if (complete_of(r))
        all.all_points = complete_of(r)->all_points;
    failure why;
    if (!chosen_make(&all, &why))
        notes_add(&r->errors, "%s", why.message);
    if (!overview_make(&all, &why))
        notes_add(&r->errors, "%s", why.message);
    return all;
}

void results_free(results *all) {
    chosen_free(all->picked);
    overview_free(all->brief);
}
