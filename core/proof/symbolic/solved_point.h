/* A solution of equations in the field, and the value of a formula there. */
#ifndef BIFMAP_SYMBOLIC_SOLVED_POINT_H
#define BIFMAP_SYMBOLIC_SOLVED_POINT_H

#include "proof/symbolic/functions.h"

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
    const char *doubt;         /* NULL if there are no others; or why there may be, as a clause */
} solution_list;

/* The value of `a` there. NULL if it has none, as the slope of sqrt(x) has none at 0. */
const quotient *solution_value(const solved_point *at, const quotient *a);

/* Whether `part` is shown to be the same point as `whole`, or to lie on that curve or surface. */
bool solution_contains(const solved_point *whole, const solved_point *part);

#endif
