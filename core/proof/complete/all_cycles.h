/* Proves that a list holds all the cycles of a period inside the bounds, and their stability. */
#ifndef BIFMAP_COMPLETE_ALL_CYCLES_H
#define BIFMAP_COMPLETE_ALL_CYCLES_H

#include "bifurcation/cycles/search.h"
#include "proof/complete/completeness.h"

/* Cycles that the list lacks are added to it. */
bool prove_all_cycles(const problem *posed, size_t period, const completeness_task *task,
                      watcher watch, notes *warnings, cycle_list *listed, completeness *proof,
                      failure *why);

#endif
