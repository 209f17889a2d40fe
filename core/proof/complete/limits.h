/* Encloses a run's bounds and range as they were typed. The doubles that the analysis used may be
 * many roundings off, as that of 1 - 0.9999 is. */
#ifndef BIFMAP_COMPLETE_LIMITS_H
#define BIFMAP_COMPLETE_LIMITS_H

#include "model/equations/typed_limits.h"
#include "proof/complete/cycle_graph.h"

/* Widens the map's bounds, and the continuation's range unless `along` is NULL, to hold the typed
 * ones too. A bound is taken at both ends of the range. Fails if one has no enclosure. */
bool limits_enclose(const typed_limits *typed, cycle_graph *map, interval *along, failure *why);

#endif
