#include "proof/complete/analysis.h"

#include "base/limits.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/cycles/analysis.h"
#include "model/equations/parse.h"
#include "proof/complete/all_cycles.h"
#include "proof/complete/all_points.h"
#include "run/fields.h"

static bool keep_limits(const run *r, typed_limits *limits, failure *why) {
    const entry *range = field(run_job(r, &continuation_analysis)->given, "range");
    graph_init(&limits->g);
    for (size_t side = 0; range && side < 2; side++) {
        const entry *end = range->values[side];
        if (!parse_expression(&limits->g, &(scope){0}, end->text, end->where, &limits->range[side],
                              why))
            return false;
    }
    return bounds_as_typed(r->formulas, limits, why);
}

static bool read_complete(run *r, const entry *given, failure *why) {
    (void)given; /* its section has checked that it is true or false */
    const continuation_job *branches = continuation_of(r);
    job *own = run_job(r, &complete_analysis);
    own->bounded[0] = fixed_points_of(r) ? &r->posed : NULL;
    own->bounded[1] = branches && branches->request.from_all ? &branches->posed : NULL;
    return !own->data || keep_limits(r, &complete_of(r)->limits, why);
}

static void free_complete(run *r) {
    complete_job *own = complete_of(r);
    completeness_free(&own->all_cycles);
    completeness_free(&own->all_points);
    graph_free(&own->limits.g);
}

const analysis complete_analysis = {
    .key = "complete",
    .within = "certify",
    .name = "a proof of completeness",
    .needs =
        {.flags = NEED_EQUATIONS,
         .most_variables = MAX_PROVEN_VARIABLES,
         .one_of = {&fixed_points_analysis, &continuation_analysis},
         .lacking =
             "'complete' needs 'fixed_points' or 'continuation', whose list it proves complete"},
    .size = sizeof(complete_job),
    .read = read_complete,
    .publish = publish_completeness,
    .free = free_complete,
};

static completeness_task task_of(const run *r, const char *const *texts) {
    const complete_job *own = complete_of(r);
    return (completeness_task){.parameter_texts = texts,
                               .max_boxes = own->max_boxes,
                               .threads = r->threads,
                               .limits = &own->limits};
}

static bool prove_cycles(run *r, watcher watch, failure *why) {
    fixed_points_job *base = fixed_points_of(r);
    if (!complete_of(r) || !base->provable)
        return true;
    const completeness_task task = task_of(r, r->parameter_texts);
    return prove_all_cycles(&r->posed, base->request.period, &task, watch, &r->warnings,
                            &base->found, &complete_of(r)->all_cycles, why);
}

const analysis all_cycles_step = {.base = &fixed_points_analysis, .perform = prove_cycles};

static bool explore_again(void *r, const study *s, failure *why) {
    return continuation_explore(r, s, why);
}

/* A proof that cannot be begun leaves the diagram as it is, so the other analyses go on. */
static bool prove_points(run *r, watcher watch, failure *why) {
    const continuation_job *base = continuation_of(r);
    if (!complete_of(r) || !base->provable)
        return true;
    const study s = continuation_study(r, watch);
    const completeness_task task = task_of(r, base->texts);
    if (!prove_all_points(&s, (exploration){r, explore_again}, base->earlier_warnings, &task,
                          &complete_of(r)->all_points, why))
        notes_add(&r->errors, "%s", why->message);
    return true;
}

const analysis all_points_step = {.base = &continuation_analysis, .perform = prove_points};
