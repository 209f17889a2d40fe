/* The steps that turn a case into simpler ones, which together have the same solutions. */
#ifndef BIFMAP_SYMBOLIC_CASE_STEPS_H
#define BIFMAP_SYMBOLIC_CASE_STEPS_H

#include "proof/symbolic/one_case.h"

/* `visit` is given each case that follows. It is not `alive` if a function of one_case.h failed. */
typedef struct case_visitor {
    void (*visit)(void *context, one_case *next, bool alive);
    void *context;
} case_visitor;

/* Each returns whether it applies. All but the first need what the first leaves when it does not:
 * irreducible equations. */
typedef bool case_step(const one_case *c, case_visitor to);

/* A product is zero if one of its factors is. */
case_step step_split;
/* exp(g) = c gives g = log(c), and likewise for a root, a power or a logarithm. */
case_step step_invert;
/* Solves for an unknown whose coefficient is known not to be zero. */
case_step step_linear;
/* An equation in one unknown that is at most quadratic in a power of it. */
case_step step_radicals;
/* A quadratic whose discriminant is never positive, as x^2 + y^2, has only double zeros. */
case_step step_double_zero;
/* A root becomes an unknown of its own, which is not negative. */
case_step step_name_root;
/* Solves for an unknown whose coefficient may be zero, which is a case apart. */
case_step step_pivot;
/* Inverts a function whose argument is linear in an unknown that the equation has nowhere else. */
case_step step_unwrap;
/* One step of Euclid's algorithm on two equations with the same last symbol, as in Wu's method. */
case_step step_divide;

/* How many unknowns the equations have. */
size_t case_unknowns_left(const one_case *c);

#endif
