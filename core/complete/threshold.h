/* The equation that leaves out the extinct cycles of a group of variables, but for its threshold.
 *
 * The map keeps the group's variables x at 0 together. So their change is M x, where M is the mean
 * of their block of A - I along the segment from 0 to x. Call a cycle wanted if x is not 0, or if
 * x = 0 and that block is singular.
 *
 * - Every wanted cycle has det M = 0. So det M may replace any one row of M x, and none is lost.
 * - Where a cofactor of that row is not 0, the other rows of M are independent. Then det M = 0
 * makes the row a combination of them, and M x = 0 follows. So no other solution is gained.
 *
 * For a single variable, det M is its change divided by it. */
#ifndef BIFMAP_COMPLETE_THRESHOLD_H
#define BIFMAP_COMPLETE_THRESHOLD_H

#include "complete/conditions.h"

/* Puts det M in place of one of the group's rows, if the box is near enough to x = 0 to need it.
 * `out` is the enclosure of the rows as they are, or NULL if they are not smooth. It stays valid
 * only with FOUND_SMOOTH. */
finding threshold_enclose(const conditions *c, const stage_group *group, const interval *box,
                          seeking sought, range *work, linear_enclosure *out);

#endif
