/* Every attractor at each value of a sweep, matched from value to value. The results are the same
 * for any number of threads. */
#ifndef BIFMAP_ATTRACTORS_COEXISTENCE_H
#define BIFMAP_ATTRACTORS_COEXISTENCE_H

#include "dynamics/attractors/finder.h"
#include "dynamics/simulation/scan.h"

typedef enum sweep_side { SIDE_BELOW, SIDE_ABOVE, SWEEP_SIDES } sweep_side;

/* An attractor at one value. Its `count` is 0 if only a neighbour's states lead to it. */
typedef struct sighting {
    attractor seen;
    const double *rotations;  /* for each angle */
    const double *statistics; /* of the outputs; NULL without any */
    size_t track;             /* the id that it has at all values, from 1 */
    /* Where its states lead at each neighbouring value; an id is a position there, from 1. */
    start_label leads[SWEEP_SIDES];
    bool offered[SWEEP_SIDES];
} sighting;

typedef struct sweep_slice {
    LIST(sighting) attractors; /* in the order of their tracks */
    size_t escaped, undecided; /* of the starts */
    /* Where the sweep's own orbit leads. An id is a track, and during the search a position. */
    start_label own;
} sweep_slice;

/* One attractor, through the values from `first` to `last`. */
typedef struct attractor_track {
    size_t first, last;
} attractor_track;

/* Starts zeroed. */
typedef struct coexistence {
    size_t done; /* the values before this one have been computed */
    sweep_slice *slices;
    LIST(attractor_track) tracks; /* that with id k is entry k - 1 */
    /* For each value, a state on the attractor with the greatest share, or else in the bounds. */
    double *likeliest;
    arena *stores; /* for each value */
    size_t value_count;
    arena memory;
} coexistence;

/* `threads` is 0 for one on each processor. */
bool coexistence_survey(const problem *posed, const scan_request *request, size_t threads,
                        watcher watch, notes *warnings, coexistence *result, failure *why);
/* The sweep's own orbits are short. Where one has yet to show what it leads to, its cell is given
 * that attractor, or that escape. */
void coexistence_settle(const coexistence *found, const problem *posed, scan *sweep);
void coexistence_free(coexistence *result);

/* The attractor with this id at a value, or NULL. */
const sighting *coexistence_at(const coexistence *found, size_t cell, size_t track);
/* How many attractors last longer than this one, or as long with a lower id; at most `most`. */
size_t coexistence_rank(const coexistence *found, size_t track, size_t most);

#endif
