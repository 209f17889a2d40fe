/* A second look at a circle or at chaos, over a far longer orbit than it took to find it. Chaos may
 * be a transient, and near a resonance a short orbit covers only some arcs of a circle. */
#ifndef BIFMAP_ATTRACTORS_LONG_RUN_H
#define BIFMAP_ATTRACTORS_LONG_RUN_H

#include "dynamics/attractors/attractor.h"

typedef struct long_run {
    const bifmap_plugin *plugin;
    const double *parameters;
    const double *lower, *upper; /* the box of the starts */
    const attractor *attractors;
    size_t count, own; /* `own` is the entry whose orbit is followed */
} long_run;

/* `leads` becomes LABEL_ESCAPED, or the position from 1 of another attractor that the orbit comes
 * to, or else LABEL_UNDECIDED, and then `last` is its last state. False if memory runs out. */
bool long_run_leads(long_run asked, watcher watch, start_label *leads, double *last);

#endif
