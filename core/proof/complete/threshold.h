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

#include "proof/complete/cycle_graph.h"

/* A group of several variables, with its block of A - I, in a system of equations. */
typedef struct stage_group {
    variable_set members;
    size_t size, row[MAX_PROVEN_VARIABLES]; /* of each member, and its column */
    size_t sides, columns;                  /* of a box, and of the system */
    size_t unknown[BOX_SIZE];               /* of each column, in a box */
    range_tape entries, all; /* the block; and then its slopes and the members' rows */
} stage_group;

typedef enum threshold_use {
    THRESHOLD_EXCLUDES, /* the box holds no wanted cycle */
    THRESHOLD_UNUSED,   /* the box is far from x = 0, or det M cannot be used in it */
    THRESHOLD_REPLACES
} threshold_use;

typedef struct threshold_row {
    size_t row;
    interval at_centre, slopes[BOX_SIZE];
} threshold_row;

/* Encloses det M over a box near x = 0. If `exact`, it gains no solution in place of its row, or
 * leaves the system singular, and never excludes the box. Otherwise it merely loses none. */
threshold_use threshold_enclose(const stage_group *group, const interval *box, bool exact,
                                range *work, threshold_row *out);

#endif
