/* The keys of a run file that give its problem's numbers: `parameters`, `start` and `bounds`. */
#ifndef BIFMAP_RUN_PROBLEM_KEYS_H
#define BIFMAP_RUN_PROBLEM_KEYS_H

#include "run/run.h"

/* The settings NAME=VALUE as a mapping in `memory`; NULL on failure. */
const entry *overrides_mapping(overrides set, arena *memory, failure *why);

/* Sets r->posed for the run's model. Fails if `set` is NULL. */
bool read_problem(const entry *root, const entry *set, run *r, failure *why);

#endif
