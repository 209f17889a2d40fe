/* Which species are absent from an orbit, and the mean logarithmic growth of each when it is rare.
 * A species is a variable, or in a model of many variables a whole array. One workspace serves one
 * thread. */
#ifndef BIFMAP_SIMULATION_INVASION_H
#define BIFMAP_SIMULATION_INVASION_H

#include "dynamics/simulation/departure.h"

typedef struct species {
    const char *name;
    size_t first, count; /* of its variables */
    bool past;           /* it holds the delayed values of another */
} species;

typedef struct species_list {
    const species *items;
    size_t count;
} species_list;

/* Empty for a map without names, or if `memory` fails. */
species_list species_of(const bifmap_plugin *plugin, arena *memory);

typedef struct invasion invasion;

/* If memory runs out, then or later, `memory` is marked as failed. */
invasion *invasion_create(arena *memory, const bifmap_plugin *plugin);

typedef struct resident_orbit {
    orbit_tail tail; /* one lap of a cycle, or the last states; it may be empty, and `start` NULL */
    bool periodic;
    size_t steps;        /* over which a mean is taken, if it is not */
    const double *sizes; /* that the variables have had, or 0 */
} resident_orbit;

/* Writes a rate for each species, in nats per step; a step is a whole period of any forcing. It is
 * NaN for one that is not absent, and infinite where growth is not in proportion to a small amount.
 * False if the watcher stopped it. */
bool invasion_rates(invasion *work, resident_orbit on, watcher watch, double *rates);
/* Whether one of those is within its error of zero, or was still changing at the limit of the work.
 */
bool invasion_is_rough(const invasion *work);

#endif
