/* Fills `results` from a run that has been performed. */
#ifndef BIFMAP_ANALYSIS_GATHER_H
#define BIFMAP_ANALYSIS_GATHER_H

#include "analysis/results.h"

results results_gather(run *r);
void results_free(results *all);

#endif
