/* Where the mean of an output turns along a traced branch: the zeros of its derivative there. */
#ifndef BIFMAP_EXTREMA_SEARCH_H
#define BIFMAP_EXTREMA_SEARCH_H

#include "bifurcation/branches/algebra.h"

/* Functions of a cycle. `u` is its states, and then the continued parameter. */
typedef struct cycle_means {
    void *self;
    size_t count;
    const char *const *names;
    /* These set a number for each, which is not finite where it has none. */
    void (*values)(void *self, size_t period, const double *u, double *means);
    /* The derivative in the direction `way`, which is of about the unknowns' own sizes, and
     * its error, which may be NULL. */
    void (*slopes)(void *self, size_t period, const double *u, const double *way, double *slopes,
                   double *errors);
} cycle_means;

/* Adds those of one branch to the diagram, and warns where it cannot tell. False if memory runs
 * out. */
bool extrema_find(const algebra *a, size_t index, cycle_means means);

#endif
