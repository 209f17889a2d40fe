#include "proof/symbolic/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "proof/certify/entry.h"

#define TASK "finding exact values"

typedef struct progress {
    watcher outer;
    size_t done, total;
    bool stopped;
} progress;

/* The work on one point reports the count of points. */
static bool proceed(void *context, const char *task, size_t done, size_t total) {
    (void)task, (void)done, (void)total;
    progress *p = context;
    p->stopped = p->stopped || !watcher_proceed(p->outer, TASK, p->done, p->total);
    return !p->stopped;
}

static bool find_exact_values(run *r, watcher watch, failure *why) {
    const identifier *module = symbolic_of(r) ? prover_entry("bifmap_identifier") : NULL;
    if (!module) /* the section itself says if the module is missing */
        return true;
    const study s = continuation_result(r);
    progress p = {watch, .total = s.found->points.count};
    algebraic_value *all = ARENA_NEW(&r->memory, algebraic_value, p.total);
    size_t failures = 0;
    for (; !r->memory.failed && p.done < p.total; p.done++) {
        const proof_task task = {s.posed.plugin, continuation_of(r)->texts,
                                 s.request->along.parameter,
                                 .point = &s.found->points.items[p.done]};
        if (proceed(&p, TASK, 0, 0))
            all[p.done] = module->identify(&task, (watcher){proceed, &p}, &failures, &r->memory);
        if (p.stopped && !all[p.done].polynomial)
            all[p.done].reason = "the run was interrupted";
    }
    symbolic_of(r)->exact_values = r->memory.failed ? NULL : all;
    return !r->memory.failed || FAIL_MEMORY(why);
}

const analysis exact_values_step = {
    .base = &continuation_analysis, .perform = find_exact_values, .publish = publish_exact_values};
