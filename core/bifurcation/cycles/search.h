/* The cycles of one least period inside the bounds, by Newton's method from many guesses. The
 * search is deterministic, and cannot prove that it has found them all. */
#ifndef BIFMAP_CYCLES_SEARCH_H
#define BIFMAP_CYCLES_SEARCH_H

#include "base/notes.h"
#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/problem.h"

typedef struct found_cycle {
    double *states;      /* beginning with the point whose first variable is least */
    double *multipliers; /* re and im of each, the largest first; NULL if it is singular */
    stability kind;
    bool regular; /* no multiplier is 1, so one branch passes through it */
    double uncertainty;
} found_cycle;

/* Starts zeroed. In order of the first variable, then the second, and so on. */
typedef struct cycle_list {
    LIST(found_cycle) cycles;
    arena memory;
} cycle_list;

typedef struct search_request {
    size_t period;
    bool brief; /* one of many searches along a parameter */
} search_request;

bool search_cycles(const problem *posed, search_request request, watcher watch, notes *warnings,
                   cycle_list *found, failure *why);
/* Lists a solution that was found in another way, if it is regular, of that least period, and
 * inside the bounds. Its scale is the width of the box that was searched. */
bool search_confirm(const problem *posed, cycle_points solution, cycle_list *found, failure *why);
void cycle_list_free(cycle_list *found);

#endif
