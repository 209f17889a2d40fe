/* Up to BIFMAP_LANES orbits advanced together, by the plugin's batch form if it has one. An orbit's
 * numbers do not depend on the lanes beside it. */
#ifndef BIFMAP_SIMULATION_LANES_H
#define BIFMAP_SIMULATION_LANES_H

#include "base/notes.h"
#include "bifmap/plugin.h"

typedef struct lanes lanes;

/* `undated` spares the work of finding the very step of an escape; a later one is then given. */
lanes *lanes_create(arena *memory, const bifmap_plugin *plugin, bool undated);

/* `start` and `parameters` hold those of each of the `count` lanes in turn. The parameters are
 * read until the next call. */
void lanes_begin(lanes *l, size_t count, const double *start, const double *parameters);
/* False if the watcher stopped it. */
bool lanes_advance(lanes *l, size_t steps, watcher watch);

/* Writes each lane's state, `stride` numbers after the one before. An escaped lane's means nothing.
 */
void lanes_states(const lanes *l, size_t stride, double *x);
/* The first step at which the lane had no finite state, or 0. */
size_t lanes_escaped_at(const lanes *l, size_t lane);

#endif
