/* Roots, powers, exponentials and logarithms in the field, and all that has to look inside their
 * symbols: signs, substitution and derivatives. A new symbol is made only for what cannot be
 * written with the old, so that exp(-log(R)) is 1/R. Each is NULL where it is plainly not real. */
#ifndef BIFMAP_SYMBOLIC_FUNCTIONS_H
#define BIFMAP_SYMBOLIC_FUNCTIONS_H

#include "proof/symbolic/field_values.h"

/* The root that is not negative. Factors of known sign are taken out of it. */
const quotient *quotient_root(const quotient *a, slong degree);
/* One of the two square roots, for use after a plus-or-minus: every square is taken out. */
const quotient *quotient_either_root(const quotient *a);
const quotient *quotient_power(const quotient *base, const quotient *exponent);
const quotient *quotient_exp(const quotient *a);
const quotient *quotient_log(const quotient *a);
const quotient *quotient_pi(field *f);
/* Any smooth operation of the model language that has one operand. */
const quotient *quotient_function(operation op, const quotient *a);

/* A polynomial as rest + times * root, in the last square root that it shows. */
typedef struct surd {
    size_t root;
    const quotient *radicand, *rest, *times;
} surd;
bool surd_of(const quotient *polynomial, surd *parts);
/* Its product with its conjugate. */
const quotient *surd_norm(const surd *parts);

/* The same value, with no square root in the denominator if that can be had. */
const quotient *quotient_rationalised(const quotient *a);

/* As quotient_plain_sign, but factor by factor, and with a + b sqrt(c) decided by squaring. */
int quotient_sign(const quotient *a);

/* What stands for each symbol, all at once. One with NULL stays, but for changes in its argument.
 */
typedef struct substitution {
    const quotient *of[MOST_SYMBOLS];
} substitution;
const quotient *quotient_substitute(const quotient *a, const substitution *values);
const quotient *quotient_replace(const quotient *a, size_t which, const quotient *value);

/* By a variable or a parameter, with the chain rule. */
const quotient *quotient_derivative(const quotient *a, size_t by);

#endif
