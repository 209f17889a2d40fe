/* Many orbits of one map at the same parameters, and the box that gives its variables their sizes.
 * One batch serves one thread. */
#ifndef BIFMAP_ATTRACTORS_ORBIT_BATCH_H
#define BIFMAP_ATTRACTORS_ORBIT_BATCH_H

#include "dynamics/simulation/lanes.h"
#include "model/evaluation/evaluator.h"

typedef struct search_box {
    const bifmap_plugin *plugin;
    size_t n;
    const double *parameters;
    const double *lower;
    const double *size; /* above zero */
} search_box;

typedef struct orbit_batch {
    const search_box *home;
    evaluator *map;
    lanes *orbits;
    double *parameters; /* for each lane */
    double *image;
    watcher watch;
    bool stopped; /* by the watcher; the states then mean nothing */
} orbit_batch;

orbit_batch *orbit_batch_create(arena *memory, const search_box *home);

/* Advances `count` states in place. One that escapes begins with NaN. */
void orbit_batch_advance(orbit_batch *f, size_t count, double *states, size_t steps);
/* Fills `count` successive states from the first. False if the orbit escapes. */
bool orbit_batch_trail(const orbit_batch *f, double *states, size_t count);

/* Writes a state that differs from `centre` by a half to the whole of `reach` in each variable, in
 * a direction that depends on `seed`. It keeps to the map's domain, and where the box has no
 * negative values it makes none. */
void orbit_batch_nudge(const orbit_batch *f, const double *centre, const double *reach, size_t seed,
                       double *state);

#endif
