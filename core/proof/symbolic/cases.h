/* The real solutions of equations in the field, by factoring and splitting into cases. What is not
 * an unknown is taken to be in general position: a formula in it alone is zero always or never. */
#ifndef BIFMAP_SYMBOLIC_CASES_H
#define BIFMAP_SYMBOLIC_CASES_H

#include "proof/symbolic/functions.h"

/* It lives in the field's memory and never changes, so it may be copied. Starts zeroed. */
typedef struct quotient_list {
    size_t count;
    const quotient *const *items;
} quotient_list;
/* The list with `a` at its end, unless that is in it already or is NULL. */
quotient_list quotient_list_with(quotient_list list, const quotient *a);

typedef struct solved_point {
    /* Of each unknown, which is itself if it has no closed form, and of each root, power or
     * exponential whose value was found on the way. */
    substitution values;
    /* Each is zero, and they define the unknowns that stand for themselves. A denominator is part
     * of its equation: it shuts out solutions that are listed apart. */
    quotient_list equations;
    /* Each is positive where the formulas are real and do solve the equations, and one is negative
     * elsewhere: discriminants, arguments of logarithms, and what a root was set equal to. */
    quotient_list provided;
    size_t dimension; /* 0 for single points, 1 for a curve of them, and so on */
} solved_point;

typedef struct solution_list {
    size_t count;
    const solved_point *items; /* in the field's memory; none is part of another */
    const char *doubt;     /* NULL if there are no others; or why there may be, as a clause */
} solution_list;

typedef struct equation_system {
    size_t first, count; /* the unknowns are these symbols */
    quotient_list zero, nonzero, not_negative;
} equation_system;

/* A solution that contradicts the sign of an unknown's symbol is still listed. */
solution_list cases_solve(field *f, const equation_system *system);

/* The value of `a` there. NULL if it has none, as the slope of sqrt(x) has none at 0. */
const quotient *solution_value(const solved_point *at, const quotient *a);

#endif
