/* The irreducible diagonal blocks of a cycle's Jacobian: the sets of variables that all act on each
 * other. An extinct species is a block of its own. A multiplier belongs to one block, and those of
 * other blocks pass through it without meeting it. */
#ifndef BIFMAP_CYCLES_IRREDUCIBLE_BLOCKS_H
#define BIFMAP_CYCLES_IRREDUCIBLE_BLOCKS_H

#include "bifurcation/cycles/shooting.h"

/* For each variable, the first variable of its block, as the blocks are near u while the `held`
 * variables stay at zero. NULL if `memory` fails. */
const size_t *blocks_find(arena *memory, const cycle_spec *spec, shooting *equations,
                          const double *u, const double *scale, const bool *held);

#endif
