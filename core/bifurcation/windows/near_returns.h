/* Simulated orbits across the range, and the seeds that their near-returns give. */
#ifndef BIFMAP_WINDOWS_NEAR_RETURNS_H
#define BIFMAP_WINDOWS_NEAR_RETURNS_H

#include "bifurcation/windows/fold_refinement.h"

enum { RANGE_PARTS = 128, VALUES_IN_PART = 8 };
/* So many parts are gathered at once, and then traced. An interruption loses no more than those. */
enum { BATCH_PARTS = 16 };

/* The seeds of one part of the range. */
typedef struct seed_part {
    LIST(window_seed) seeds;
    size_t orbits; /* that stayed finite */
    arena memory;
} seed_part;

/* Fills BATCH_PARTS zeroed parts, from the part `first` of the range on, alike with any number of
 * threads. Each round has other values and other starts. False if the watcher stops it. */
bool near_returns_gather(const study *s, size_t round, size_t first, size_t threads,
                         seed_part *parts);

#endif
