/* The cells that an orbit on a circle or in chaos keeps returning to (Datseris and Wagemakers).
 * They are as fine as a sample of the orbit can fill. */
#ifndef BIFMAP_ATTRACTORS_FOOTPRINT_H
#define BIFMAP_ATTRACTORS_FOOTPRINT_H

#include "base/index.h"
#include "dynamics/attractors/orbit_batch.h"

/* The cells along one variable. */
typedef struct ruling {
    double origin, density; /* in cells to a unit */
    double lower, upper;    /* the sample's ends with a margin, which cut off the outer cells */
    double extent;          /* of the sample; 0 if it is within one cell's width */
} ruling;

/* `rulings` is the caller's room, for each variable. Released with index_free(&cells). */
typedef struct footprint {
    ruling *rulings;
    double across; /* the number of cells along each extent */
    hash_index cells;
} footprint;

/* False if the sample does not keep to its own cells, or if `memory` is marked as failed. The
 * cells are wide enough to span holes of `gap`, a part of the box. */
bool footprint_take(footprint *p, const search_box *home, size_t count, const double *sample,
                    double gap, arena *memory);
/* Adds the cells that a curve only clips, by moves of half a cell from the sample. A creeping orbit
 * may stay in one for good. `room` is for a state. */
void footprint_thicken(footprint *p, const search_box *home, size_t count, const double *sample,
                       double *room, arena *memory);
bool footprint_holds(const footprint *p, size_t n, const double *state);
/* Whether the cells are so large that another attractor may well lie within them. */
bool footprint_is_coarse(const footprint *p);

/* Two trials by orbits that begin beside the sample. `room` is for BIFMAP_LANES + 1 states, and is
 * left with theirs. The first tells an attractor from a long transient, and from a set that repels
 * to its sides. The second tells it from one of a family of neutral orbits. */
bool footprint_lasts(const footprint *p, orbit_batch *f, size_t count, const double *sample,
                     double *room);
bool footprint_attracts(const footprint *p, orbit_batch *f, size_t count, const double *sample,
                        double *room);

#endif
