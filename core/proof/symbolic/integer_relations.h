/* Guesses from many digits, by lattice reduction (LLL). Each fits the balls that it is given, to
 * more digits than it was made from, and none is proven. */
#ifndef BIFMAP_SYMBOLIC_INTEGER_RELATIONS_H
#define BIFMAP_SYMBOLIC_INTEGER_RELATIONS_H

#include "proof/certify/balls.h"

#include <flint/fmpq_poly.h>
#include <stdbool.h>

/* An irreducible polynomial with coprime coefficients and a positive leading one. The degrees
 * are those that it is likely to have, and the greater is a power of 2. */
bool guess_minimal_polynomial(const arb_t value, slong least_degree, slong most_degree,
                              slong precision, fmpz_poly_t found);

/* value = found(root), with fewer than `degree` powers. */
bool guess_polynomial_in(const arb_t value, const arb_t root, slong degree, slong precision,
                         fmpq_poly_t found);

#endif
