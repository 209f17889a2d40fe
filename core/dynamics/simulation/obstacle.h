/* Why an orbit settles on no attractor, where more steps cannot help. */
#ifndef BIFMAP_SIMULATION_OBSTACLE_H
#define BIFMAP_SIMULATION_OBSTACLE_H

#include "base/notes.h"
#include "bifmap/plugin.h"

typedef struct orbit_obstacle {
    char words[400]; /* the cause and its remedy; empty if none is found */
} orbit_obstacle;

/* From an orbit that begins beside `start`. */
orbit_obstacle obstacle_find(const bifmap_plugin *plugin, const double *parameters,
                             const double *start, watcher watch);

#endif
