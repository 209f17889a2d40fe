/* Where the roots of a polynomial lie against the unit circle. L = (1 + w)/(1 - w) takes the disc
 * to the left half plane, and the test of Lienard and Chipart there is the Schur-Cohn test in its
 * shortest form. For a quadratic it is Jury's three inequalities. */
#ifndef BIFMAP_SYMBOLIC_SCHUR_COHN_H
#define BIFMAP_SYMBOLIC_SCHUR_COHN_H

#include "proof/symbolic/characteristic.h"

/* A pair of roots that are not real is on the circle where `zero` is 0 and `provided` holds. */
typedef struct pair_on_circle {
    const quotient *zero;
    quotient_list provided;
    const quotient *undecided; /* `provided` says nothing where this is 0, as with two pairs */
} pair_on_circle;

typedef struct circle_test {
    quotient_list inside; /* all are positive exactly if every root is inside */
    pair_on_circle pairs[3];
    size_t pair_count;
} circle_test;

/* False at a limit. */
bool schur_cohn(const characteristic_factor *factor, circle_test *test);

#endif
