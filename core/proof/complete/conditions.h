/* The equations of cycles on one face of the bounds, alone or with a multiplier on the unit circle.
 *
 * The solutions at which a group of the face is 0 belong to a larger face, and are left out. The
 * equation of a single variable is divided by it; threshold.h does the like for several. So a
 * branch point there is a regular solution, seen from either side. */
#ifndef BIFMAP_COMPLETE_CONDITIONS_H
#define BIFMAP_COMPLETE_CONDITIONS_H

#include "proof/complete/threshold.h"

typedef enum demand {
    DEMAND_CYCLE,  /* at fixed parameters */
    DEMAND_BRANCH, /* with the parameter free: one equation fewer than unknowns */
    DEMAND_ONE,    /* and a multiplier 1 */
    DEMAND_MINUS_ONE,
    DEMAND_PAIR
} demand;

typedef struct question {
    variable_set face;
    demand asked;
    variable_set block; /* whose multipliers are meant: the face's complement, or a group */
    bool at_zero;       /* it is the second of two parts */
} question;

typedef struct conditions {
    const cycle_graph *map;
    question posed;
    size_t rows, columns;
    size_t present;           /* the variables that are not 0: the first rows, and columns */
    size_t unknown[BOX_SIZE]; /* of each column, in a box */
    range_tape values, all;   /* the rows; and after them their slopes and the orbit */
    range_tape own_slope[MAX_PROVEN_VARIABLES]; /* of a divided row by its variable, its slopes, and
                                                   the row */
    stage_group groups[MAX_PROVEN_VARIABLES / 2];
    size_t group_count, work_size;
} conditions;

/* Of the variables in `posed.face`, only those of cycle_graph_face are taken as 0. False if
 * `memory` fails. */
bool conditions_create(conditions *c, arena *memory, cycle_graph *map, question posed);
/* A multiplier 1 of a lone species with one fractional power (per_capita.h) is sought in two parts,
 * away from 0 and at 0. Each is regular, which the whole is not. */
bool question_has_two_parts(const cycle_graph *map, question posed);

typedef struct linear_enclosure {
    interval at_centre[BOX_SIZE];
    interval slopes[BOX_SIZE][BOX_SIZE]; /* over the box */
    double centre[BOX_SIZE];             /* of each column */
} linear_enclosure;

typedef enum box_finding {
    FOUND_NONE,     /* the box holds no solution */
    FOUND_SINGULAR, /* it is not smooth even at its centre */
    FOUND_ROUGH,
    FOUND_SMOOTH /* and only then is the enclosure set */
} box_finding;

typedef enum seeking {
    SEEKING_INSIDE, /* solutions in the box, whose cycles stay inside the bounds */
    SEEKING_NEAR    /* any nearby, so it never finds none */
} seeking;

/* `work` has room for c->work_size. */
box_finding conditions_enclose(const conditions *c, const interval *box, seeking sought,
                               range *work, linear_enclosure *out);

#endif
