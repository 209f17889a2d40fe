/* One case in the search for solutions: what is left to solve, and what was assumed on the way. It
 * is a plain value, so a copy begins a new case. A function that returns false leaves it of no use:
 * it has no solution, unless the field's refusals have risen. */
#ifndef BIFMAP_SYMBOLIC_ONE_CASE_H
#define BIFMAP_SYMBOLIC_ONE_CASE_H

#include "proof/symbolic/functions.h"

typedef struct one_case {
    field *in;
    size_t first, count; /* the unknowns, beside the helpers */
    /* Of the unknowns, and of the symbols that had an unknown in their argument at the start. */
    substitution values;
    quotient_list zero, not_negative;
    quotient_list nonzero; /* irreducible, and each with an unknown */
    slong helpers;         /* how many have been brought in */
    bool *undecided;       /* is set if only its digits say that a formula is zero */
} one_case;

/* Begins with these equations alone. */
void case_begin(one_case *c, quotient_list zero);
bool case_is_unknown(const one_case *c, size_t which);
/* Whether it depends on an unknown. */
bool case_moves(const one_case *c, const quotient *a);
/* Whether the unknown is in the argument of one of its symbols. */
bool case_hides(const quotient *a, size_t unknown);

/* The factors of its numerator that are not known to be nonzero, the shortest first. */
quotient_list case_open_factors(const one_case *c, const quotient *a);

bool case_add_zero(one_case *c, const quotient *a);
bool case_add_nonzero(one_case *c, const quotient *a);
bool case_add_not_negative(one_case *c, const quotient *a);
void case_drop_equation(one_case *c, const quotient *equation);
/* Puts the value in the symbol's place everywhere. */
bool case_assign(one_case *c, size_t which, const quotient *value);

#endif
