/* A quotient in the model language, as a person would write it: factored, with each sum collected
 * by the name that shortens it most, and turned so that it is positive at the run's values. */
#ifndef BIFMAP_SYMBOLIC_PRINTING_H
#define BIFMAP_SYMBOLIC_PRINTING_H

#include "proof/symbolic/functions.h"

enum { LONGEST_FORMULA = 20000 }; /* in bytes */

typedef struct printer printer;

/* Sums are collected by the symbol `favoured`, which may be NOT_FOUND, if that is nearly as short.
 * It lives in the field's memory, and so do its texts. NULL if that has run out. */
printer *printer_create(field *f, size_t favoured);

/* Each is NULL for NULL, and counts a refusal if it would be too long. Once the field's work is
 * spent, polynomials are written out term by term. */
const char *print_quotient(printer *p, const quotient *a);
/* As a sum of fractions, if that is shorter: for what is not compared with 0. */
const char *print_entry(printer *p, const quotient *a);
/* `a` or its negative, for an equation. */
const char *print_either_sign(printer *p, const quotient *a);
/* In descending powers of `name`. The coefficients begin with the constant one. */
const char *print_polynomial(printer *p, size_t degree, const quotient *const *coefficients,
                             const char *name);

#endif
