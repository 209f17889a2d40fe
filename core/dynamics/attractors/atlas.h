/* The attractors that are known, and the examination of an orbit that is on none of them. */
#ifndef BIFMAP_ATTRACTORS_ATLAS_H
#define BIFMAP_ATTRACTORS_ATLAS_H

#include "dynamics/attractors/attractor.h"
#include "dynamics/attractors/orbit_batch.h"

typedef struct atlas atlas;

/* It works with `f`, and lives in `memory`, which is marked as failed if it runs out then or later.
 * It needs atlas_free before that is released. */
atlas *atlas_create(arena *memory, orbit_batch *f);
void atlas_free(atlas *a);
attractor *atlas_attractors(atlas *a, size_t *count);

typedef enum cell_trust { FINE_CELLS, ALL_CELLS } cell_trust;

/* The attractor whose trap or footprint the state is in, or LABEL_UNDECIDED. Several threads may
 * call it at once. */
start_label atlas_locate(const atlas *a, const double *state, cell_trust trust);

typedef enum finding {
    FOUND_NOTHING, /* a transient, an unstable cycle, or a circle or chaos that is known */
    FOUND_KNOWN,   /* the orbit is on its way to a known cycle */
    FOUND_NEW,
    FOUND_GROWTH,
    FOUND_NEUTRAL,
    FOUND_TOO_MANY
} finding;

/* Follows the orbit of a state, and adds its attractor if that is new. Sets *label if it is sure.
 */
finding atlas_examine(atlas *a, const double *state, start_label *label);

typedef struct atlas_audit {
    bool revised;        /* labels that were given so far may be wrong */
    start_label unsound; /* an attractor whose trap could not be mended, or 0 */
} atlas_audit;

/* Checks the traps against all that is known, unless nothing has been added since the last time. */
atlas_audit atlas_check(atlas *a);

#endif
