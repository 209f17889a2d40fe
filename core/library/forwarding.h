/* Plain functions that stand for callbacks which take the caller's pointer. C cannot make a
 * function at run time, so there is a fixed number of sets, and each serves one model at a time. */
#ifndef BIFMAP_LIBRARY_FORWARDING_H
#define BIFMAP_LIBRARY_FORWARDING_H

#include "bifmap/bifmap.h"

/* Starts zeroed, but for `callbacks`. */
typedef struct forwarding {
    bifmap_callbacks callbacks;
    bifmap_plugin described; /* its `map` is NULL until it is asked for */
} forwarding;

/* Puts a function that reports BIFMAP_OUTSIDE_DOMAIN in the place of each callback. */
void forwarding_mark(const bifmap_callbacks *callbacks, bifmap_plugin *plugin);
/* A copy of the marked `plugin` whose functions call the callbacks, if a set is free. */
const bifmap_plugin *forwarding_describe(forwarding *own, const bifmap_plugin *plugin);
/* `own` is from malloc, or NULL. */
void forwarding_free(forwarding *own);

#endif
