#include "proof/symbolic/characteristic.h"

#include <string.h>

enum { MOST = MOST_SYMBOLIC_VARIABLES };

typedef struct expansion {
    field *in;
    size_t n;
    const quotient *const *matrix;
    const quotient *minor[1U << MOST]; /* of a set of columns, and as many of the first rows */
} expansion;

/* Laplace's expansion divides by nothing, so no pivot can vanish, and it passes over zeros. */
static const quotient *minor_of(expansion *e, unsigned columns, size_t rows) {
    if (e->minor[columns])
        return e->minor[columns];
    const quotient *sum = e->in->zero;
    bool adds = true;
    for (size_t j = e->n; j-- > 0 && sum;) {
        if (!(columns >> j & 1U))
            continue;
        const quotient *entry = e->matrix[(rows - 1) * e->n + j];
        if (!quotient_is_zero(entry))
            sum = (adds ? quotient_add : quotient_subtract)(
                sum, quotient_multiply(entry, minor_of(e, columns & ~(1U << j), rows - 1)));
        adds = !adds;
    }
    e->minor[columns] = sum;
    return sum;
}

void leading_minors(field *f, size_t n, const quotient *const *matrix, const quotient **minors) {
    expansion e = {f, n, matrix, {f->one}};
    for (size_t k = 0; k <= n; k++)
        minors[k] = minor_of(&e, (1U << k) - 1, k);
}

const quotient *characteristic_at(const characteristic_factor *factor, slong multiplier) {
    const quotient *value = factor->coefficients[factor->degree];
    for (size_t k = factor->degree; k-- > 0;)
        value = quotient_add(quotient_scale(value, multiplier), factor->coefficients[k]);
    return value;
}

typedef struct factoring {
    field *in;
    const quotient *multiplier;
    /* Roots give way to free symbols while the determinant is taken, since replacing their squares
     * would hide the factors that a symmetry gives it. */
    substitution freed, restored;
    characteristic_factor *factors;
    size_t count;
} factoring;

/* The solver's own helpers have no negative numbers. */
static const quotient *helper(field *f, size_t number) {
    return field_symbol(f, (symbol){.kind = SYMBOL_HELPER, .degree = -1 - (slong)number});
}

static size_t place_of(const quotient *alone) {
    return (size_t)(quotient_as_symbol(alone) - alone->in->symbols);
}

static bool free_roots(factoring *w, size_t entries, const quotient *const *matrix) {
    field *f = w->in;
    size_t helpers = 1;
    for (size_t k = 0; k < f->symbol_count; k++) {
        bool shown = false;
        for (size_t i = 0; i < entries; i++)
            shown |= matrix[i]->shows[k];
        if (!shown || !f->symbols[k].argument)
            continue;
        const quotient *alone = f->symbols[k].alone;
        w->freed.of[k] = f->symbols[k].kind == SYMBOL_ROOT ? helper(f, helpers++) : alone;
        if (!w->freed.of[k])
            return false;
        w->restored.of[place_of(w->freed.of[k])] = alone;
    }
    return true;
}

static bool add_factor(factoring *w, const quotient *polynomial, size_t multiplicity) {
    const size_t which = place_of(w->multiplier);
    const slong degree = quotient_degree(polynomial, which);
    if (degree <= 0)
        return degree == 0;
    characteristic_factor made = {(size_t)degree, multiplicity, {0}};
    const quotient *leading = quotient_coefficient(polynomial, which, degree);
    for (slong k = 0; k <= degree; k++) {
        made.coefficients[k] = quotient_substitute(
            quotient_divide(quotient_coefficient(polynomial, which, k), leading), &w->restored);
        if (!made.coefficients[k])
            return false;
    }
    size_t at = 0;
    while (at < w->count && memcmp((const void *)w->factors[at].coefficients,
                                   (const void *)made.coefficients, sizeof made.coefficients) != 0)
        at++;
    if (at < w->count)
        w->factors[at].multiplicity += multiplicity;
    else
        w->factors[w->count++] = made;
    return true;
}

static bool add_block(factoring *w, size_t n, const quotient *const *matrix, size_t size,
                      const size_t *members) {
    const quotient *shifted[MOST * MOST];
    const quotient *minors[MOST + 1];
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            shifted[i * size + j] = quotient_subtract(
                i == j ? w->multiplier : w->in->zero,
                quotient_substitute(matrix[members[i] * n + members[j]], &w->freed));
    leading_minors(w->in, size, shifted, minors);
    const factored *parts = quotient_factors(quotient_above(minors[size]));
    if (!parts)
        return add_factor(w, minors[size], 1);
    for (size_t k = 0; k < parts->count; k++)
        if (!add_factor(w, parts->items[k].base, (size_t)parts->items[k].power))
            return false;
    return true;
}

size_t characteristic_factors(field *f, size_t n, const quotient *const *matrix,
                              characteristic_factor *factors) {
    factoring w = {.in = f, .multiplier = helper(f, 0), .factors = factors};
    if (!w.multiplier || !free_roots(&w, n * n, matrix))
        return 0;
    /* The blocks are the sets of variables that all affect each other. */
    bool reaches[MOST][MOST];
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            reaches[i][j] = i == j || !quotient_is_zero(matrix[i * n + j]);
    for (size_t via = 0; via < n; via++)
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                reaches[i][j] |= reaches[i][via] && reaches[via][j];
    for (size_t i = 0; i < n; i++) {
        size_t members[MOST] = {0};
        size_t size = 0;
        for (size_t j = 0; j < n; j++)
            if (reaches[i][j] && reaches[j][i])
                members[size++] = j;
        if (members[0] == i && !add_block(&w, n, matrix, size, members))
            return 0;
    }
    return w.count;
}
