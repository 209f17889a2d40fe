/* Decimals mean what was typed. */
#ifndef BIFMAP_SYMBOLIC_DECIMAL_H
#define BIFMAP_SYMBOLIC_DECIMAL_H

#include <flint/fmpq.h>
#include <stdbool.h>

/* From a literal without a sign, as "1.5e-3". False if its exponent is beyond all use. */
bool rational_of_digits(fmpq_t value, const char *digits);

#endif
