/* An algebraic number in the model language. The text lives in `memory`. */
#ifndef BIFMAP_SYMBOLIC_ALGEBRAIC_TEXT_H
#define BIFMAP_SYMBOLIC_ALGEBRAIC_TEXT_H

#include "base/memory.h"
#include "proof/certify/balls.h"

/* "r^2 - 2*r - 5". */
const char *minimal_polynomial_text(const fmpz_poly_t minimal, const char *name, arena *memory);
/* "11/4" or "1 + sqrt(6)", for the root in the ball. NULL above degree 2. */
const char *root_text(const fmpz_poly_t minimal, const arb_t root, slong precision, arena *memory);

#endif
