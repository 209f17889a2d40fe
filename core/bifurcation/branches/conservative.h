/* Multipliers that come in pairs L and 1/L all along a branch, as in an area-preserving, symplectic
 * or reversible map.
 *
 * Such a pair is either on the unit circle or on both sides of it, so its distance from the circle
 * is only noise, or has the corner of a square root. It is ignored. The pair leaves the circle
 * at +1 or -1, and the determinants, which are smooth there, are attended to in its place. */
#ifndef BIFMAP_BRANCHES_CONSERVATIVE_H
#define BIFMAP_BRANCHES_CONSERVATIVE_H

#include "bifmap/plugin.h"
#include "numerics/continuation/curve.h"

/* Starts with `paired` at 0. With `known` set from the start, no pair is ever recognised. */
typedef struct conservation {
    const bifmap_plugin *plugin;
    size_t n, period;
    bool known;
    size_t paired; /* how many multipliers have had a partner at every point so far */
} conservation;

/* Takes in a point of the branch. The first whose noise has been measured decides. */
void conservation_note(conservation *c, const sample *point);
/* Whether this multiplier is one of such a pair, and on the circle. */
bool conservation_is_neutral(const conservation *c, const sample *point, size_t which);
/* Moves a step's attention from the pairs' levels to the determinants. */
void conservation_review(const conservation *c, const sample *from, const sample *to,
                         attention *paid);

#endif
