/* Rough connecting orbits, from single orbits that leave a saddle. */
#ifndef BIFMAP_CONNECTIONS_SIDES_H
#define BIFMAP_CONNECTIONS_SIDES_H

#include "invariant/connections/seeds.h"

/* Manifolds that run side by side cross only in a narrow interval of the parameter. This looks for
 * one between the scaled map's value and `until`, by the side on which an orbit from the source
 * passes the target. It leaves the scaled map and both saddles as they were. */
void seeds_from_sides(const saddle_set *set, size_t source, size_t target, double until,
                      seed_list *found);

#endif
