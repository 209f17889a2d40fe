/* What the tracer could not decide along a branch. The warnings wait until the branch is whole,
 * since its own special points explain some of the doubts. */
#ifndef BIFMAP_BRANCHES_DOUBTS_H
#define BIFMAP_BRANCHES_DOUBTS_H

#include "bifurcation/diagram/cycle_curve.h"

/* As a part of the range: what happens this near a branch point is that point's own. Less would
 * warn at pitchforks; more would silence a separate touch close by. */
#define AT_BRANCH_POINT 1e-9

typedef struct branch_doubt {
    doubt kind;
    double value; /* of the parameter */
    position_text at;
} branch_doubt;

void doubts_warn(const study *s, const char *name, const path *rows, size_t count,
                 const branch_doubt *all);
/* A map that has one such stretch has many, so a run is warned of the first alone. */
void doubts_warn_of_neutrality(const study *s, const char *name, position_text at);

#endif
