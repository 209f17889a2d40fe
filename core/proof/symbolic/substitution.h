/* Puts elements of a number field into equations, exactly. */
#ifndef BIFMAP_SYMBOLIC_SUBSTITUTION_H
#define BIFMAP_SYMBOLIC_SUBSTITUTION_H

#include "proof/symbolic/deflation.h"
#include "proof/symbolic/number_field.h"

/* The values of the unknowns, and of each root or power whose exponent may not be whole. */
typedef struct exact_point_values {
    size_t count;
    const node *nodes; /* in ascending order */
    const fmpq_mpoly_struct *values;
    arb_srcptr balls; /* that hold them */
} exact_point_values;

/* Whether each equation is proven to be exactly 0, and each root to be the one that it stands for.
 * The equations must be known to have a value there. */
bool substitution_solves(const expressions *system, const exact_point_values *given,
                         number_field *k);

#endif
