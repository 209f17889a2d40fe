/* Whether a seed lies on a branch that has been traced already. */
#ifndef BIFMAP_BRANCHES_ALREADY_TRACED_H
#define BIFMAP_BRANCHES_ALREADY_TRACED_H

#include "bifurcation/branches/algebra.h"

/* If memory runs out, the diagram's is marked as failed. */
bool seed_is_traced(const algebra *a, const seed *candidate);
/* A seed beside a crossing may not be recognised, though the branch that it gives is. */
bool last_branch_is_repeat(const algebra *a);

#endif
