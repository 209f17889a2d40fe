#ifndef BIFMAP_BRANCHES_PUBLISH_H
#define BIFMAP_BRANCHES_PUBLISH_H

#include "bifurcation/branches/analysis.h"
#include "bifurcation/diagram/publish.h"

/* Whether a branch is there only for a window: it descends from none of the period asked for. */
bool belongs_to_window(const study *s, size_t branch_index);

/* A branch from one end to the other: where it is stable, and what happens at each change. */
void tell_branch(publication *out, const study *s, size_t index, const char *winding);
/* The findings, which name `most` stable stretches at most. */
void say_branches(publication *out, const study *s, size_t most);
/* What becomes of a cycle at a border collision. */
const char *outcome_phrase(border_outcome outcome);

#endif
