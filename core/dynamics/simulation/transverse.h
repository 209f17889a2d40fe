/* An orbit that keeps exactly to a subspace, on which some variables are constant and others move
 * in step: an axis without a predator, or a lattice that is even. Rounding cannot take it off, so
 * only a nudge shows whether it attracts. The rates come from two orbits, and need no derivative.
 * One workspace serves one thread. */
#ifndef BIFMAP_SIMULATION_TRANSVERSE_H
#define BIFMAP_SIMULATION_TRANSVERSE_H

#include "dynamics/simulation/recurrence.h"

typedef struct transverse transverse;

transverse *transverse_create(arena *memory, const bifmap_plugin *plugin);

/* Sets *repels if the tail keeps to a subspace, and a nudge off that grows. False if the watcher
 * stopped it. */
bool transverse_repels(transverse *work, const scaled_tail *seen, watcher watch, bool *repels);

/* Whether the tail is only beside such a subspace, and is leaving it: a species has grown far
 * beyond its `early` and `midway` sizes, and is still rare throughout the tail's first half. */
bool transverse_is_invaded(transverse *work, orbit_tail tail, const double *early,
                           const double *midway);

typedef enum nudge_direction {
    NUDGE_ANYWHERE,
    NUDGE_ALONG, /* the subspace that transverse_repels has just found */
    NUDGE_ACROSS
} nudge_direction;

/* The largest exponent over the tail, of nudges in these directions. NaN if they leave the map's
 * domain. False if the watcher stopped it. */
bool transverse_exponent(transverse *work, const scaled_tail *seen, nudge_direction direction,
                         watcher watch, double *exponent);

#endif
