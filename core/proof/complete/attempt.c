#include "proof/complete/attempt.h"

#include "base/names.h"
#include "model/evaluation/formulas.h"
#include "model/evaluation/periodicity.h"
#include "proof/complete/limits.h"

/* By default the work ends after so many boxes, or operations on them: a few minutes of one core.
 */
#define USUAL_BOXES 4e7
#define USUAL_OPERATIONS 4e9

bool attempt_begin(proof_attempt *a, const problem *posed, const completeness_task *task,
                   const parameter_range *along, size_t period, watcher watch, completeness *proof,
                   failure *why) {
    const size_t n = posed->plugin->variable_count;
    *a =
        (proof_attempt){.search = {.threads = task->threads, .watch = watch, .open = &proof->open}};
    proof->open.size = along ? n + 1 : n;
    const size_t varied = along ? along->parameter : NOT_FOUND;
    if (!cycle_graph_build(&a->map, posed, task->parameter_texts, varied, period, why))
        return false;
    failure fault;
    if (!periodicity_prove(posed->plugin, task->parameter_texts, varied, &fault))
        return FAIL(why, fault.kind, "completeness is not proven: %s", fault.message);
    if (along)
        a->along = hull(around(along->lower), around(along->upper));
    if (!limits_enclose(task->limits, &a->map, along ? &a->along : NULL, why))
        return false;
    a->search.max_boxes =
        task->max_boxes
            ? task->max_boxes
            : (size_t)smaller(USUAL_BOXES, USUAL_OPERATIONS / (double)a->map.g.code.count);
    for (size_t i = 0; i < n; i++) {
        const double width = width_of(a->map.bounds[i]), turn = a->map.turn[i].lower;
        const double size = posed->start && posed->start[i] != 0 ? fabs(posed->start[i]) : 1;
        a->search.scale[i] = isfinite(width) ? width : turn > 0 ? turn : size;
    }
    a->search.scale[n] = along ? along->upper - along->lower : 1;
    a->search.scale[n + 1] = 4;
    for (size_t i = 0; i < n; i++)
        pruner_measure(&a->search, i, a->map.bounds[i], false);
    if (along)
        pruner_measure(&a->search, n, (interval){along->lower, along->upper}, along->logarithmic);
    return true;
}

bool attempt_end(proof_attempt *a, bool succeeded, completeness *proof, notes *warnings) {
    proof->attempted = succeeded;
    proof->boxes = a->search.boxes;
    if (succeeded && proof->open.count)
        notes_warn(warnings, WARNING_UNDECIDED,
                   "completeness is not proven: %zu %s undecided, the first because %s",
                   proof->open.count, proof->open.count > 1 ? "places are" : "place is",
                   obstacle_text(proof->open.boxes[0].reason));
    census_free(&a->found);
    cycle_graph_free(&a->map);
    return succeeded;
}

bool attempt_reads_the_map(const proof_attempt *a, const double *parameters, size_t count,
                           const double *states, failure *why) {
    formulas *typed = formulas_read(a->map.posed->plugin);
    const bool same =
        typed && formulas_match_around(typed, count, states, parameters, a->search.scale);
    formulas_free(typed);
    return same || FAIL(why, FAILURE_NUMERIC,
                        "completeness is not proven: the model's formulas are not the equations "
                        "and defaults of its map");
}
