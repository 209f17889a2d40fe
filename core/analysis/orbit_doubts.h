/* The warnings about a run's orbit, sweep and plane. */
#ifndef BIFMAP_ANALYSIS_ORBIT_DOUBTS_H
#define BIFMAP_ANALYSIS_ORBIT_DOUBTS_H

#include "analysis/results.h"

void orbit_doubts_warn(results *all, watcher watch);

#endif
