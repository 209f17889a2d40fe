/* A fixed sequence of starting guesses for cycles inside the bounds. */
#ifndef BIFMAP_BIFURCATION_GUESSES_H
#define BIFMAP_BIFURCATION_GUESSES_H

#include "base/notes.h"
#include "model/problem.h"

typedef struct guesses guesses;

/* Where a bound is missing, a box is made up from the start, with a warning. */
guesses *guesses_create(arena *memory, const problem *posed, size_t period, notes *warnings);
/* The box's width in each variable. */
const double *guesses_scale(const guesses *g);

/* Sets the cycle's states, and which variables lie on a face and are to be kept there. A `far`
 * guess may lie beyond a box that was made up. Returns the longest Newton step that suits it, in
 * widths. */
double guesses_next(guesses *g, bool far, double *states, bool *pinned);

#endif
