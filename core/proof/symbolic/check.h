/* Holds printed formulas against the compiled map and LAPACK's multipliers, at seeded parameter
 * values other than the run's. It sees only their text, and shares nothing with the algebra. */
#ifndef BIFMAP_SYMBOLIC_CHECK_H
#define BIFMAP_SYMBOLIC_CHECK_H

#include "model/evaluation/problem.h"
#include "proof/symbolic/symbolic.h"

/* Takes out of `found`, with a warning, what the map contradicts and what could be tried nowhere.
 * A watcher that says stop gets a shorter search for values. Fails only for lack of memory. */
bool check_formulas(const problem *posed, const symbolic_task *task, symbolic_result *found,
                    notes *warnings, failure *why);

#endif
