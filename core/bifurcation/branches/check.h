/* Checks of a traced branch against the map, which use nothing of how its points were located.
 * They need every multiplier; bifurcation/branches/sparse/second_route.h is their counterpart for
 * the sparse method. */
#ifndef BIFMAP_BRANCHES_CHECK_H
#define BIFMAP_BRANCHES_CHECK_H

#include "bifurcation/diagram/request.h"

/* Each warns of the first place where it fails. */

/* From row to row, the count of unstable multipliers changes by what the listed points account
 * for. */
bool check_unstable_counts(const study *s, size_t which);
/* At each special point from `first` on, as many multipliers as its multiplicity says are critical,
 * within its error. */
bool check_special_points(const study *s, size_t first);

#endif
