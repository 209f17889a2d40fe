/* Which listed cycle a proven solution is. */
#ifndef BIFMAP_COMPLETE_MATCHING_H
#define BIFMAP_COMPLETE_MATCHING_H

#include "bifurcation/diagram/diagram.h"
#include "proof/complete/census.h"

/* A listed cycle, with how far it may be from the truth. */
typedef struct listing {
    const double *states;
    double parameter, parameter_error;
    const double *scale;
    double state_error; /* as a part of the scales */
    demand kind;
} listing;

/* A special point's. Its kind is DEMAND_BRANCH, which no solution has, if no multiplier is
 * critical. */
listing listing_of_point(const special_point *point, size_t parameter);

/* How far one point of the listed cycle is from the solution: at most 1 if they may be the same. */
double listing_distance(const cycle_graph *map, const listing *listed, size_t stage,
                        const solution *proven);

/* Sets the listing of each solution, or NOT_FOUND. No point of a listed cycle stands for two
 * solutions of one question. False if memory runs out. */
bool match_solutions(const cycle_graph *map, const box_census *found, size_t count,
                     const listing *listed, size_t *matches);

/* The solution that is a listing's first point, or else another of its points, or NULL. */
const solution *match_solution_of(const cycle_graph *map, const box_census *found,
                                  const listing *listed, const size_t *matches, size_t index);

/* Adds a box round each listing that no solution matches, and round each solution without one or
 * where the map is not smooth. False if memory runs out. */
bool match_remainders(const cycle_graph *map, const box_census *found, size_t count,
                      const listing *listed, const size_t *matches, undecided *open);

#endif
