#include "analyses.h"

#include "base/names.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/curves/analysis.h"
#include "bifurcation/cycles/analysis.h"
#include "bifurcation/extrema/analysis.h"
#include "bifurcation/sensitivity/analysis.h"
#include "bifurcation/windows/analysis.h"
#include "dynamics/attractors/analysis.h"
#include "dynamics/simulation/analysis.h"
#include "invariant/circles/analysis.h"
#include "invariant/connections/analysis.h"
#include "invariant/manifolds/analysis.h"
#include "model/evaluation/audit.h"
#include "model/evaluation/periodicity.h"
#include "proof/certify/analysis.h"
#include "proof/complete/analysis.h"
#include "proof/symbolic/analysis.h"

/* They are read, performed and published in this order, so each may use those above it. */
const analysis *const analyses[] = {
    // clang-format off
    &fixed_points_analysis,
    &all_cycles_step,
    &continuation_analysis,
    &all_points_step,
    &circles_analysis,
    &curves_analysis,
    &windows_analysis,
    &connections_analysis,
    &report_angles_step,
    &what_attracts_step,
    &certify_analysis,
    &special_points_step,
    &complete_analysis,
    &extrema_step,
    &symbolic_analysis,
    &exact_values_step,
    &sensitivity_analysis,
    &manifolds_analysis,
    &orbit_analysis,
    &perturb_analysis,
    &sweep_analysis,
    &coexistence_analysis,
    &plane_analysis,
    &basins_analysis,
    &orbit_doubts_step,
    &attractor_doubts_step,
    NULL,
    // clang-format on
};

static bool check_angles(run *r, failure *why) {
    parameter_range *ranges = ARENA_NEW(&r->memory, parameter_range, r->varied.count);
    if (!ranges)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < r->varied.count; i++)
        ranges[i] = r->varied.items[i].range;
    periodicity_check(&r->posed, r->varied.count, ranges, &r->warnings);
    return true;
}

static void check_model(run *r) {
    failure why;
    /* Those that solve for cycles check the conditions themselves, at their own parameters. */
    const bool solved = run_needing(r, NEED_SOLVED_CYCLES);
    run_warn(r, &r->warnings);
    audit_formulas(&r->posed, &r->warnings);
    if (!solved)
        run_conditions_hold(r, r->parameter_texts, NOT_FOUND);
    if (!check_angles(r, &why) || !audit_handwritten(&r->posed, &why))
        notes_add(&r->errors, "%s", why.message);
    if (solved)
        audit_forcing(&r->posed, &r->warnings);
}

/* Whether it is asked for; a step is whenever its base is. */
static bool is_asked(const run *r, const job *one) {
    return one->data || (!one->kind->key && (!one->kind->base || run_data(r, one->kind->base)));
}

void analyses_perform(run *r, watcher watch) {
    check_model(r);
    for (job *one = r->jobs; one < r->jobs + r->job_count; one++) {
        const analysis *kind = one->kind;
        job *base = kind->base ? run_job(r, kind->base) : NULL;
        const bool due = is_asked(r, one) && (!base || (base->data && !base->failed));
        failure why;
        if (!due || !kind->perform || kind->perform(r, watch, &why))
            continue;
        notes_add(&r->errors, "%s", why.message);
        one->failed = true;
        if (base)
            base->failed = true;
    }
}

void analyses_publish(const run *r, publication *out) {
    publication_open(out, r);
    for (const job *one = r->jobs; one < r->jobs + r->job_count; one++) {
        out->account.rank = 0;
        if (one->kind->publish && is_asked(r, one))
            one->kind->publish(r, out);
    }
    tell_outputs(out);
    publish_shown_tables(out);
    for (const job *one = r->jobs; one < r->jobs + r->job_count; one++)
        if (one->kind->figures && is_asked(r, one))
            one->kind->figures(r, out);
    figures_settle(&out->figures);
    out->account.memory.failed = publication_failed(out);
}
