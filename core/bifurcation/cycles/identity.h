/* Parameters at which an iterate of the map is the identity, as x + delta f(x) is at delta = 0.
 * Every point is then periodic, and nothing bifurcates. */
#ifndef BIFMAP_CYCLES_IDENTITY_H
#define BIFMAP_CYCLES_IDENTITY_H

#include "bifurcation/cycles/multipliers.h"

/* The identity is found within this part of each of the site's widths. */
#define IDENTITY_WITHIN 1e-11

/* A cycle as the tracer has it, with all its multipliers. */
typedef struct identity_site {
    const cycle_spec *spec;
    const double *u;
    const double *scale;  /* of each variable */
    const double *widths; /* of the range of each active parameter */
    const multiplier *multipliers;
} identity_site;

/* The least iterate that is the identity around the cycle, among those of at most `most_laps` times
 * its period; 0 if there is none. */
size_t identity_iterate(identity_site at, size_t most_laps, arena *scratch);

#endif
