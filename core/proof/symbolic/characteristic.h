/* Determinants and characteristic polynomials of matrices of formulas, which are stored by rows. */
#ifndef BIFMAP_SYMBOLIC_CHARACTERISTIC_H
#define BIFMAP_SYMBOLIC_CHARACTERISTIC_H

#include "proof/symbolic/field_map.h"

/* minors[k], for k from 0 to n, is the determinant of the first k rows and columns. */
void leading_minors(field *f, size_t n, const quotient *const *matrix, const quotient **minors);

/* A monic polynomial in the multiplier, with its lowest coefficient first. */
typedef struct characteristic_factor {
    size_t degree, multiplicity;
    const quotient *coefficients[MOST_SYMBOLIC_VARIABLES + 1];
} characteristic_factor;

/* `factors` has room for n. Returns how many differ, or 0 at a limit. */
size_t characteristic_factors(field *f, size_t n, const quotient *const *matrix,
                              characteristic_factor *factors);
/* Its value at 1 or -1. */
const quotient *characteristic_at(const characteristic_factor *factor, slong multiplier);

#endif
