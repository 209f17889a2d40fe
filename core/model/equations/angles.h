/* Which variables are angles. One is if it is declared so, or if its next value is mod(..., L) and
 * the equations show that the map is the same a turn later, perhaps with decimals for pi. That
 * `mod` is then taken off, so that the map is smooth. */
#ifndef BIFMAP_EQUATIONS_ANGLES_H
#define BIFMAP_EQUATIONS_ANGLES_H

#include "model/equations/assemble.h"

typedef struct angle_search {
    const equations *typed;
    const double *defaults;
    angle_reading reading;
    bool by_samples; /* alone: what they find may be no angle */
} angle_search;

/* Sets the notes' lengths. *misfit is set, with a failure, if a declared angle does not fit the
 * map: as given, the map differs a turn later; or within a turn, it jumps at the seam. */
bool angles_find(program *map, angle_search search, bool *misfit, failure *why);

/* For each variable, the node of its length, or NODE_ZERO. */
void angles_list(const program *map, node *lengths);

/* In a map that has only been assembled: a declared angle whose `mod` would be taken off, though
 * its length is the declared one only to rounding. NULL if there is none. */
const char *angles_rounded_mod(program *map);
/* Likewise, a variable whose `mod` has a decimal for 2 pi as its length, or NOT_FOUND. */
size_t angles_rounded_turn(program *map);

#endif
