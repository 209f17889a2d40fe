/* The places that a proof could not decide, joined into a few boxes. */
#ifndef BIFMAP_COMPLETE_UNDECIDED_H
#define BIFMAP_COMPLETE_UNDECIDED_H

#include "base/limits.h"
#include "base/text.h"
#include "base/vector.h"

typedef enum obstacle {
    OBSTACLE_NOT_SMOOTH,
    OBSTACLE_DEGENERATE,
    OBSTACLE_CONTINUUM,
    OBSTACLE_WORK,
    OBSTACLE_INTERRUPTED,
    OBSTACLE_STABILITY,
    OBSTACLE_BRANCH,
    OBSTACLE_NOT_LISTED,
    OBSTACLE_NOT_CONFIRMED,
    OBSTACLE_ON_EDGE
} obstacle;

/* A word for scripts, and a sentence. */
const char *obstacle_code(obstacle why);
const char *obstacle_text(obstacle why);

typedef struct undecided_box {
    obstacle reason;
    interval sides[MAX_PROVEN_VARIABLES + 1]; /* the variables, then the parameter */
    /* Of a sliver, bit i for each variable i that stays very near 0, where the map is not smooth.
     * Otherwise 0. */
    unsigned thin;
} undecided_box;

/* Beyond this many, a box joins the nearest one. */
enum { MOST_UNDECIDED = 64 };

/* Starts zeroed but for `size`. */
typedef struct undecided {
    size_t size; /* the sides that count */
    size_t count;
    undecided_box boxes[MOST_UNDECIDED];
} undecided;

void undecided_add(undecided *list, obstacle reason, const interval *box);
/* It is joined only with what keeps it thin. */
void undecided_add_sliver(undecided *list, unsigned thin, const interval *box);
/* Writes what lies outside the slivers, such as "for x ≥ 1e-9", and returns their number. */
size_t undecided_describe_slivers(const undecided *list, const char *const *names, text *out);

#endif
