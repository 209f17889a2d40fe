/* The attractors that a list of starts leads to, found without being told of them. The results
 * depend on the arguments alone, and not on the number of threads. */
#ifndef BIFMAP_ATTRACTORS_FINDER_H
#define BIFMAP_ATTRACTORS_FINDER_H

#include "dynamics/attractors/attractor.h"

typedef struct finder_request {
    const bifmap_plugin *plugin;
    const double *parameters;    /* copied, as the box is */
    const double *lower, *upper; /* gives each variable's size, and may be flat; orbits may leave */
    size_t patience;             /* steps after which a start is undecided; 0 for the default */
    size_t threads;              /* 1 for the caller's alone; 0 for one on each processor */
} finder_request;

/* `at` writes one start. Several threads call it at once, and more than once for a start. */
typedef struct start_list {
    size_t count;
    void (*at)(const void *self, size_t index, double *start);
    const void *self;
} start_list;

typedef struct census {
    const attractor *attractors; /* that with id k is entry k - 1; the finder owns them */
    size_t attractor_count;
    size_t escaped, undecided;
    size_t neutral; /* of the undecided: on orbits that neither attract nor repel */
    size_t crowded; /* of the undecided: on attractors beyond the most that are kept */
    bool revised;   /* a check has shown that the labels of earlier calls may be wrong */
    bool unsound;   /* a check has failed for good, so that these may be wrong too */
    bool finished; /* false if the watcher stopped it; starts that were not reached are undecided */
} census;

/* Finders share nothing, so each thread may have its own. */
typedef struct finder finder;

/* NULL if memory runs out. */
finder *finder_create(finder_request request);
void finder_free(finder *f);

/* Writes a label for each start. A further call keeps the attractors and their ids, may add to
 * them, and counts afresh. `found` holds until then. False if memory runs out. */
bool finder_label(finder *f, start_list starts, watcher watch, start_label *labels, census *found);
/* The same for `count` states that lie one after another. */
bool finder_label_states(finder *f, size_t count, const double *states, watcher watch,
                         start_label *labels, census *found);

#endif
