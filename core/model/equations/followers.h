/* The values of a plugin's tied parameters, for what lies outside its map: starts and results. */
#ifndef BIFMAP_EQUATIONS_FOLLOWERS_H
#define BIFMAP_EQUATIONS_FOLLOWERS_H

#include "model/equations/graph.h"

/* Whether `name` is a tied parameter, or an element of one. */
bool plugin_ties(const bifmap_plugin *plugin, const char *name);

/* Element by element, as functions of the free ones. */
typedef struct followers {
    size_t count;
    const char **names;
    node *nodes;
    graph g;
} followers;

/* `all` is released with followers_free whether or not this succeeds. */
bool followers_read(const bifmap_plugin *plugin, followers *all, failure *why);
void followers_free(followers *all);
/* Their values, in `memory`; NULL if that fails. */
const double *followers_at(const followers *all, const double *parameters, arena *memory);

#endif
