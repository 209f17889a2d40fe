/* A whole one-parameter diagram. */
#ifndef BIFMAP_BRANCHES_EXPLORE_H
#define BIFMAP_BRANCHES_EXPLORE_H

#include "bifurcation/branches/algebra.h"

/* Traces every branch that the request asks for. The continued parameter's value lies in its range.
 * On failure, and when the watcher stops it, the diagram holds what was found until then. */
bool explore(const study *s, failure *why);

/* A search for more branches, which runs after the request's own are traced. */
typedef struct explorer explorer;
typedef struct further_search {
    void *self;
    bool (*run)(void *self, explorer *e);
} further_search;
/* As explore(), in any algebra, and with such a search unless it is zeroed. */
bool explore_with(const algebra *a, further_search more, failure *why);

/* Traces the seed's branch if it is new, and those that the request wants from its points. */
bool explore_from(explorer *e, const seed *from);
bool explore_stopped(const explorer *e);

#endif
