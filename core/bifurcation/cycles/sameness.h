/* When two computed points are one: their scaled difference, as bifurcation/cycles/shifts.h takes
 * it, is within a floor plus a multiple of their uncertainty. */
#ifndef BIFMAP_CYCLES_SAMENESS_H
#define BIFMAP_CYCLES_SAMENESS_H

#include "bifurcation/cycles/shifts.h"

typedef enum sameness {
    SAME_SOLUTION,       /* two solves of the same equations */
    SAME_SPECIAL_POINT,  /* two locations of a bifurcation */
    SAME_LAP_AT_EVENT,   /* two points of one cycle, where it may have met a shorter one */
    SAME_LAP_AT_START,   /* two points of one cycle, solved from the user's start */
    SAME_LAP_OF_SEED,    /* two points of one cycle, solved from a guess at a curve */
    SAME_IN_BOX,         /* on the scale of a search's box */
    SAME_ROUGH_FOLD,     /* two points at folds that the search for windows has reached */
    SAME_IN_PICTURE,     /* two saddles or connecting orbits, on the scale of the bounds */
    SAME_TANGENT_ORBIT,  /* two connecting orbits at a tangency */
    SAME_TANGENCY_VALUE, /* their parameters on a curve of tangencies, on the scale of the range */
    SAME_AS_PROVEN,      /* a computed point, and the enclosure that is tried for it */
    SAME_ENCLOSED        /* the centres of two enclosures, on the scale of the region */
} sameness;

/* The largest scaled difference between two such points that are one. */
double same_within(sameness kind, double uncertainty);
/* The same for two laps of a cycle that was sought at `reach` from the shorter one. */
double laps_within(double reach, double uncertainty);
/* How far a located parameter may be from the proven value that it stands for. */
double proven_value_within(double value, double error);

/* An error is an uncertainty, as a part of the scale of the cycle that is checked. */
typedef struct listed_cycle {
    const double *states; /* NULL if it is of another period, or other parameters */
    double error;
} listed_cycle;

/* Any list of cycles. A zeroed one is empty. */
typedef struct cycle_listing {
    const void *self;
    size_t count;
    listed_cycle (*at)(const void *self, size_t index);
} cycle_listing;

typedef enum cycle_verdict {
    CYCLE_NEW,
    CYCLE_SHORTER, /* its points repeat within their error, so its period is not shown */
    CYCLE_LISTED   /* it is a listed one, from whichever point */
} cycle_verdict;

/* The check that a cycle passes before it joins a list. */
cycle_verdict cycle_check(sameness kind, cycle_points cycle, double error, cycle_listing listed);

#endif
