/* The real solutions of equations in the field, by factoring and splitting into cases. What is not
 * an unknown is taken to be in general position: a formula in it alone is zero always or never. */
#ifndef BIFMAP_SYMBOLIC_CASES_H
#define BIFMAP_SYMBOLIC_CASES_H

#include "proof/symbolic/solved_point.h"

enum { MOST_SOLUTIONS = 64 };

typedef struct equation_system {
    size_t first, count; /* the unknowns are these symbols */
    quotient_list zero, nonzero, not_negative;
} equation_system;

/* A solution that contradicts the sign of an unknown's symbol is still listed. */
solution_list cases_solve(field *f, const equation_system *system);

#endif
