#include "proof/symbolic/schur_cohn.h"

#include "proof/symbolic/signs.h"

enum {
    MOST = MOST_SYMBOLIC_VARIABLES,
    MOST_MINOR_TERMS = 1500 /* a longer one would hardly fit in a printed formula */
};

/* The largest k for which it is a polynomial in L^k, as it is for a lone delay. */
static size_t stride_of(const characteristic_factor *factor) {
    ulong stride = factor->degree;
    for (size_t k = 1; k < factor->degree; k++)
        if (!quotient_is_zero(factor->coefficients[k]))
            stride = n_gcd(stride, k);
    return stride;
}

/* h[0] w^n + ... + h[n] is the sum of a[k] (1 + w)^k (1 - w)^(n - k). */
static void to_half_plane(field *f, size_t n, const quotient *const *a, const quotient **h) {
    for (size_t j = 0; j <= n; j++)
        h[j] = f->zero;
    for (size_t k = 0; k <= n; k++) {
        slong weights[MOST + 1] = {1};
        for (size_t m = 0; m < n; m++)
            for (size_t j = m + 1; j > 0; j--)
                weights[j] += m < k ? weights[j - 1] : -weights[j - 1];
        for (size_t j = 0; j <= n; j++)
            h[n - j] = quotient_add(h[n - j], quotient_scale(a[k], weights[j]));
    }
}

/* Those of order 0 to n - 1. They are taken over a common denominator, which spares the gcds. */
static void hurwitz_minors(field *f, size_t n, const quotient *const *h, const quotient **minors) {
    const quotient *common = f->one;
    for (size_t j = 0; j <= n; j++)
        common = quotient_multiply(common, quotient_below(quotient_multiply(common, h[j])));
    const size_t size = n - 1;
    const quotient *matrix[MOST * MOST];
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            matrix[i * size + j] = 2 * j + 1 >= i && 2 * j + 1 - i <= n
                                       ? quotient_multiply(common, h[2 * j + 1 - i])
                                       : f->zero;
    leading_minors(f, size, matrix, minors);
    for (size_t k = 1; k <= size; k++)
        minors[k] = quotient_divide(minors[k], quotient_raise(common, (slong)k));
}

/* By Orlando's formula the last minor vanishes where two roots have the product 1. They are on the
 * circle, and no neutral saddle, if their sum is between -2 and 2, that is if -w^2 is positive. */
static pair_on_circle pair_of(field *f, size_t n, const quotient *const *a,
                              const quotient *const *h, const quotient *const *minors) {
    pair_on_circle pair = {.zero = minors[n - 1], .undecided = f->one};
    if (n <= 3) {
        const quotient *sum = n == 2 ? a[1] : quotient_subtract(a[2], a[0]);
        const quotient *two = quotient_whole(f, 2);
        pair.provided = quotient_list_with(pair.provided, quotient_add(two, sum));
        pair.provided = quotient_list_with(pair.provided, quotient_subtract(two, sum));
        return pair;
    }
    pair.undecided = n == 4 ? h[1] : minors[n - 2];
    if (!quotient_is_zero(pair.undecided))
        pair.provided = quotient_list_with(
            pair.provided, quotient_divide(n == 4 ? h[3] : quotient_multiply(h[n], minors[n - 3]),
                                           pair.undecided));
    return pair;
}

static bool has_real_roots(size_t n, const quotient *const *a) {
    return n == 1 ||
           (n == 2 &&
            !(signs_of(quotient_subtract(quotient_raise(a[1], 2), quotient_scale(a[0], 4))) &
              SIGN_MINUS));
}

bool schur_cohn(const characteristic_factor *factor, circle_test *test) {
    field *f = factor->coefficients[0]->in;
    const size_t stride = stride_of(factor);
    const size_t n = factor->degree / stride;
    const quotient *a[MOST + 1] = {0};
    const quotient *h[MOST + 1] = {0};
    const quotient *minors[MOST] = {0};
    for (size_t k = 0; k <= n; k++)
        a[k] = factor->coefficients[k * stride];
    const bool real = has_real_roots(n, a);
    size_t refusals = f->refusals;
    to_half_plane(f, n, a, h);
    const quotient *at_one = h[n], *at_minus_one = h[0];
    hurwitz_minors(f, n, h, minors);
    /* What is too long when multiplied out is written in the coefficients, as papers do. */
    if (n >= 3 && at_one && at_minus_one && quotient_terms(minors[n - 1]) > MOST_MINOR_TERMS) {
        f->work_left = USUAL_WORK;
        refusals = f->refusals;
        for (size_t k = 0; k < n; k++)
            a[k] = quotient_function(OP_BRACKETS, a[k]);
        to_half_plane(f, n, a, h);
        hurwitz_minors(f, n, h, minors);
    }

    *test = (circle_test){0};
    test->inside = quotient_list_with(quotient_list_with(test->inside, at_one), at_minus_one);
    /* A cubic's last minor gives h[1] and h[2] one sign, and their sum is shorter than either. */
    for (size_t k = 2; k < n; k += 2)
        test->inside =
            quotient_list_with(test->inside, n == 3 ? quotient_add(h[1], h[2]) : h[n - k]);
    for (size_t k = 1; k < n; k += 2)
        test->inside = quotient_list_with(test->inside, minors[n - k]);

    if (!real)
        test->pairs[test->pair_count++] = pair_of(f, n, a, h, minors);
    /* L^2 = -1 and L^3 = 1 have such pairs among their roots, and so have all higher powers. */
    if (stride >= 2)
        test->pairs[test->pair_count++] =
            (pair_on_circle){.zero = at_minus_one, .undecided = f->one};
    if (stride >= 3)
        test->pairs[test->pair_count++] = (pair_on_circle){.zero = at_one, .undecided = f->one};
    return f->refusals == refusals;
}
