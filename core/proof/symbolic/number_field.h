/* Exact arithmetic in Q(s, t), where s is a root of a polynomial over Q, and t is one of a monic
 * polynomial over Q(s). An element is a polynomial in both, reduced by those two. */
#ifndef BIFMAP_SYMBOLIC_NUMBER_FIELD_H
#define BIFMAP_SYMBOLIC_NUMBER_FIELD_H

#include <flint/fmpq_mpoly.h>
#include <flint/fmpz_poly.h>
#include <stdbool.h>

#define MOST_FIELD_WORK 1e10

enum { ROOT_T, ROOT_S, ROOTS };

typedef struct number_field {
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_struct relations[ROOTS]; /* of each root; they start as t and s */
    double work;                        /* so far, in products of machine words */
} number_field;

void number_field_init(number_field *k);
void number_field_clear(number_field *k);

fmpq_mpoly_struct *numbers_new(const number_field *k, size_t count);
void numbers_free(const number_field *k, fmpq_mpoly_struct *numbers, size_t count);

/* Each fails once the work would pass a limit. The result may be an operand. */
bool number_multiply(number_field *k, fmpq_mpoly_t product, const fmpq_mpoly_t a,
                     const fmpq_mpoly_t b);
bool number_power(number_field *k, fmpq_mpoly_t power, const fmpq_mpoly_t a, slong exponent);
bool number_is_root(number_field *k, const fmpq_mpoly_t a, const fmpz_poly_t polynomial);
/* It also fails for a divisor of 0, which there are if t's polynomial has factors, and gives 0. */
bool number_invert(number_field *k, fmpq_mpoly_t inverse, const fmpq_mpoly_t a);

#endif
