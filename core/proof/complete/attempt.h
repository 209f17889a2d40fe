/* What the proofs for cycles and for branches share: their setting, and the end of each. */
#ifndef BIFMAP_COMPLETE_ATTEMPT_H
#define BIFMAP_COMPLETE_ATTEMPT_H

#include "proof/complete/census.h"
#include "proof/complete/completeness.h"

typedef struct proof_attempt {
    cycle_graph map;
    pruner search;
    box_census found;
    interval along; /* holds the continuation's range */
} proof_attempt;

/* `along` is NULL at fixed parameters. It is released with attempt_end whether or not this
 * succeeds.
 */
bool attempt_begin(proof_attempt *a, const problem *posed, const completeness_task *task,
                   const parameter_range *along, size_t period, watcher watch, completeness *proof,
                   failure *why);
/* Warns if something is undecided, and returns `succeeded`. */
bool attempt_end(proof_attempt *a, bool succeeded, completeness *proof, notes *warnings);

/* Whether the model's text, which the proof reads, gives its compiled map at these states. */
bool attempt_reads_the_map(const proof_attempt *a, const double *parameters, size_t count,
                           const double *states, failure *why);

#endif
