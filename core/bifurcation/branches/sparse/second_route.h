/* Whether a crossing was lost on a large model's branch, by means that the tracing did not use. */
#ifndef BIFMAP_SPARSE_SECOND_ROUTE_H
#define BIFMAP_SPARSE_SECOND_ROUTE_H

#include "bifurcation/branches/sparse/sparse_algebra.h"

/* The modulus of the last multiplier that was watched in this row. Above 1, there may be more
 * outside the circle. */
double large_row_floor(const path *rows, size_t row);

/* Warns if one was. False if memory runs out. */
bool second_route_check(const large_study *w, size_t branch_index);

#endif
