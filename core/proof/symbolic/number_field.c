#include "proof/symbolic/number_field.h"

#include <flint/fmpq_mat.h>
#include <math.h>
#include <stdlib.h>

void number_field_init(number_field *k) {
    fmpq_mpoly_ctx_init(k->ring, ROOTS, ORD_LEX);
    k->work = 0;
    for (slong i = 0; i < ROOTS; i++) {
        fmpq_mpoly_init(k->relations + i, k->ring);
        fmpq_mpoly_gen(k->relations + i, i, k->ring);
    }
}

void number_field_clear(number_field *k) {
    for (slong i = 0; i < ROOTS; i++)
        fmpq_mpoly_clear(k->relations + i, k->ring);
    fmpq_mpoly_ctx_clear(k->ring);
}

fmpq_mpoly_struct *numbers_new(const number_field *k, size_t count) {
    fmpq_mpoly_struct *numbers = flint_malloc((count + 1) * sizeof *numbers);
    for (size_t i = 0; i < count; i++)
        fmpq_mpoly_init(numbers + i, k->ring);
    return numbers;
}

void numbers_free(const number_field *k, fmpq_mpoly_struct *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        fmpq_mpoly_clear(numbers + i, k->ring);
    flint_free(numbers);
}

static double words_of(const fmpq_mpoly_t a) {
    const slong bits =
        labs(fmpz_mpoly_max_bits(a->zpoly)) + (slong)fmpz_bits(fmpq_numref(a->content));
    return (double)a->zpoly->length * ceil((double)bits / FLINT_BITS);
}

static bool afford(number_field *k, double work) {
    k->work += work;
    return k->work <= MOST_FIELD_WORK;
}

bool number_multiply(number_field *k, fmpq_mpoly_t product, const fmpq_mpoly_t a,
                     const fmpq_mpoly_t b) {
    if (!afford(k, words_of(a) * words_of(b)))
        return false;
    fmpq_mpoly_struct *room = numbers_new(k, ROOTS + 1), *whole = room + ROOTS;
    fmpq_mpoly_mul(whole, a, b, k->ring);
    fmpq_mpoly_divrem_ideal((fmpq_mpoly_struct *[]){room, room + 1}, product, whole,
                            (fmpq_mpoly_struct *[]){k->relations + ROOT_S, k->relations + ROOT_T},
                            ROOTS, k->ring);
    numbers_free(k, room, ROOTS + 1);
    return true;
}

bool number_power(number_field *k, fmpq_mpoly_t power, const fmpq_mpoly_t a, slong exponent) {
    fmpq_mpoly_struct *base = numbers_new(k, 1);
    fmpq_mpoly_set(base, a, k->ring);
    fmpq_mpoly_one(power, k->ring);
    bool ok = exponent >= 0 || number_invert(k, base, base);
    for (slong left = labs(exponent); ok && left; left /= 2)
        ok = (left % 2 == 0 || number_multiply(k, power, power, base)) &&
             (left == 1 || number_multiply(k, base, base, base));
    numbers_free(k, base, 1);
    return ok;
}

bool number_is_root(number_field *k, const fmpq_mpoly_t a, const fmpz_poly_t polynomial) {
    fmpq_mpoly_struct *value = numbers_new(k, 1);
    bool ok = true;
    for (slong i = fmpz_poly_degree(polynomial); ok && i >= 0; i--) {
        ok = number_multiply(k, value, value, a);
        fmpq_mpoly_add_fmpz(value, value, polynomial->coeffs + i, k->ring);
    }
    ok = ok && fmpq_mpoly_is_zero(value, k->ring);
    numbers_free(k, value, 1);
    return ok;
}

/* It solves a y = 1, which is linear in the coefficients of y. */
bool number_invert(number_field *k, fmpq_mpoly_t inverse, const fmpq_mpoly_t a) {
    const slong low = fmpq_mpoly_degree_si(k->relations + ROOT_S, ROOT_S, k->ring),
                high = fmpq_mpoly_degree_si(a, ROOT_T, k->ring) > 0
                           ? fmpq_mpoly_degree_si(k->relations + ROOT_T, ROOT_T, k->ring)
                           : 1,
                size = fmpq_mpoly_is_fmpq(a, k->ring) ? 1 : low * high;
    fmpq_mat_t times_a, one, y;
    fmpq_mat_init(times_a, size, size);
    fmpq_mat_init(one, size, 1);
    fmpq_mat_init(y, size, 1);
    fmpq_mat_one(one);
    fmpq_mpoly_struct *column = numbers_new(k, 2), *root = column + 1;
    bool ok = afford(k, words_of(a) * words_of(a) * (double)size);
    for (slong j = 0; ok && j < size; j++) {
        fmpq_mpoly_gen(root, j % low ? ROOT_S : ROOT_T, k->ring);
        fmpq_mpoly_pow_ui(root, root, j % low ? 1 : (ulong)(j / low), k->ring);
        ok = number_multiply(k, column, j % low ? column : a, root);
        for (slong i = 0; i < size; i++)
            fmpq_mpoly_get_coeff_fmpq_ui(fmpq_mat_entry(times_a, i, j), column,
                                         (ulong[]){(ulong)(i / low), (ulong)(i % low)}, k->ring);
    }
    ok = ok && fmpq_mat_solve(y, times_a, one);
    fmpq_mpoly_zero(column, k->ring);
    for (slong i = 0; ok && i < size; i++)
        fmpq_mpoly_set_coeff_fmpq_ui(column, fmpq_mat_entry(y, i, 0),
                                     (ulong[]){(ulong)(i / low), (ulong)(i % low)}, k->ring);
    ok = ok && number_multiply(k, root, column, a) && fmpq_mpoly_is_one(root, k->ring);
    fmpq_mpoly_scalar_mul_si(inverse, column, ok, k->ring);
    numbers_free(k, column, 2);
    fmpq_mat_clear(y);
    fmpq_mat_clear(one);
    fmpq_mat_clear(times_a);
    return ok;
}
