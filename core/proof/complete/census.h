/* Every cycle of one least period in a region, or every one with a multiplier on the unit circle.
 */
#ifndef BIFMAP_COMPLETE_CENSUS_H
#define BIFMAP_COMPLETE_CENSUS_H

#include "proof/complete/pruning.h"

/* One point of a cycle. Each of its others is a solution too. */
typedef struct solution {
    question answers;
    interval box[BOX_SIZE];
    double *states; /* the middles of all its points, then the parameter */
} solution;

/* Starts zeroed. No two solutions of one question are the same. */
typedef struct box_census {
    LIST(solution) solutions;
    arena memory;
} box_census;

void census_free(box_census *found);

/* Adds the cycles of a face that are in the boxes, whose entries for that face are 0. `along` is
 * NULL at fixed parameters; otherwise only those with a multiplier on the unit circle and the
 * parameter in that interval count. False if memory runs out. */
bool census_of_face(pruner *p, cycle_graph *map, variable_set face, box_list *region,
                    const interval *along, box_census *found);
/* That for all the faces of the bounds, which are finite but for those of angles. */
bool census_of_bounds(pruner *p, cycle_graph *map, const interval *along, box_census *found);

#endif
