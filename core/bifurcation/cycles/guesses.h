/* A fixed sequence of starting guesses for cycles inside the bounds. */
#ifndef BIFMAP_CYCLES_GUESSES_H
#define BIFMAP_CYCLES_GUESSES_H

#include "base/notes.h"
#include "model/evaluation/problem.h"

typedef struct guesses guesses;

/* Where a bound is missing, a box is made up from the start, with a warning. */
guesses *guesses_create(arena *memory, const problem *posed, size_t period, notes *warnings);
/* The box's width in each variable. */
const double *guesses_scale(const guesses *g);

/* Sets the cycle's states, and which variables lie on a face and are to be kept there. A `far`
 * guess may lie beyond a box that was made up. Returns the longest Newton step that suits it, in
 * widths. */
double guesses_next(guesses *g, bool far, double *states, bool *pinned);

/* How many guesses a search gets: a least number that falls with the cost of one, and three times
 * as many as it took to make the last find, up to a limit. */
typedef struct guess_budget {
    size_t done, wanted, most;
    bool thin; /* guesses are so dear that it has only the fewest that any search gets */
} guess_budget;

typedef enum guess_purpose {
    GUESSES_FULL,  /* for one search */
    GUESSES_BRIEF, /* for one of many along a parameter */
    GUESSES_FREE   /* with the parameter among the unknowns */
} guess_purpose;

guess_budget guess_budget_for(const bifmap_plugin *plugin, size_t period, guess_purpose purpose);
bool guess_budget_left(const guess_budget *budget);
/* The present guess has found something new. */
void guess_budget_extend(guess_budget *budget);

#endif
