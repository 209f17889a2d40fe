/* Rough connecting orbits, from which the exact ones are followed. */
#ifndef BIFMAP_CONNECTIONS_SEEDS_H
#define BIFMAP_CONNECTIONS_SEEDS_H

#include "invariant/connections/connecting_orbit.h"

/* Two rough orbits that agree to this are one. Their errors along the manifolds are a tenth of it.
 */
#define SEED_BLUR 1e-3
/* A state this near to a saddle is the saddle, or its orbit has another state farther away. */
#define AT_SADDLE 1e-3

typedef struct orbit_seed {
    connecting_orbit orbit;
    excursion reach;
    size_t rank;  /* among those of its two saddles at its parameter, from 0 for the shortest */
    bool sliding; /* its parameter is known better than its place along the manifolds */
    double sine;  /* of the crossing that it came from */
} orbit_seed;

/* Starts zeroed. */
typedef struct seed_list {
    LIST(double) values; /* at which the manifolds were crossed, in rising order */
    LIST(orbit_seed) seeds;
    size_t doubts; /* places where a connection may have been missed */
    double doubt;  /* the parameter at the first */
    arena memory;
} seed_list;

/* Saddles that have been put at the scaled map's parameters. */
typedef struct saddle_set {
    scaled_map *view;
    size_t parameter; /* the one that varies */
    moving_saddle *saddles;
    size_t count;
    watcher watch;
} saddle_set;

void seeds_free(seed_list *found);
void seeds_doubt(seed_list *found, double value);
/* Of an orbit between these two saddles, at the scaled map's parameters. */
orbit_seed seed_of(const saddle_set *set, const moving_saddle *const *ends, connecting_orbit orbit,
                   arena *memory);

/* From the crossings of the manifolds: the `most` shortest for each pair of saddles. */
void seeds_from_crossings(const saddle_set *set, size_t most, seed_list *found);

#endif
