#include "proof/symbolic/signs.h"

enum {
    MOST_SEARCHED_TERMS = 60,   /* a longer polynomial is judged by the signs of its terms alone */
    MOST_DIVISION_TERMS = 1000, /* that a division by a fact could give */
    NORM_EXTRA_TERMS = 4,       /* how much longer an inequality may grow to be rid of a root */
    MOST_PASSES = 3,            /* over a list, each of which shortens its items by the others */
    CONSTANT_BITS = 256
};

typedef struct facts {
    quotient_list positive, not_negative;
    bool searches; /* whether to try the rules that ask for the signs of many other formulas */
} facts;

static sign_set signs_given(const quotient *a, facts known);

static sign_set opposite(sign_set a) {
    return (a & SIGN_ZERO) | (a & SIGN_MINUS ? SIGN_PLUS : 0U) | (a & SIGN_PLUS ? SIGN_MINUS : 0U);
}

static sign_set product_signs(sign_set a, sign_set b) {
    return ((a | b) & SIGN_ZERO) | (a & SIGN_PLUS ? b : 0U) | (a & SIGN_MINUS ? opposite(b) : 0U);
}

static sign_set sum_signs(sign_set a, sign_set b) {
    const sign_set sides = (a | b) & (SIGN_MINUS | SIGN_PLUS);
    return sides == (SIGN_MINUS | SIGN_PLUS) ? SIGN_ANY : sides | (a & b & SIGN_ZERO);
}

static sign_set power_signs(sign_set a, slong power) {
    if (power < 0 && a != SIGN_ZERO)
        a &= SIGN_MINUS | SIGN_PLUS;
    return power % 2 ? a : (a & SIGN_ZERO) | (a == SIGN_ZERO ? 0U : SIGN_PLUS);
}

/* 1 if it is never negative, -1 if it is never positive, and otherwise 0. */
static int side_of(sign_set a) {
    return !(a & SIGN_MINUS) - !(a & SIGN_PLUS);
}

static bool is_strict(sign_set a) {
    return a == SIGN_PLUS || a == SIGN_MINUS;
}

static sign_set set_of(int sign) {
    if (sign == 0)
        return SIGN_ANY;
    return sign > 0 ? SIGN_PLUS : SIGN_MINUS;
}

static sign_set term_signs(const quotient *a, facts known);

/* Of the other factors of a fact, by the signs of their terms. */
static sign_set cofactor_signs(const factored *fact, const quotient *base) {
    sign_set signs = set_of(quotient_plain_sign(fact->constant));
    for (size_t k = 0; k < fact->count && is_strict(signs); k++)
        if (fact->items[k].base != base)
            signs = product_signs(signs, power_signs(term_signs(fact->items[k].base, (facts){0}),
                                                     fact->items[k].power));
    return is_strict(signs) ? signs : SIGN_ANY;
}

/* What the facts say outright of an irreducible polynomial. */
static sign_set stated_signs(const quotient *base, facts known) {
    sign_set signs = SIGN_ANY;
    for (size_t k = 0; k < known.positive.count + known.not_negative.count; k++) {
        const bool strict = k < known.positive.count;
        const quotient *fact =
            strict ? known.positive.items[k] : known.not_negative.items[k - known.positive.count];
        const slong order = order_in(fact, base);
        if (order && strict)
            signs &= SIGN_MINUS | SIGN_PLUS;
        if (order % 2)
            signs &= cofactor_signs(quotient_factors(fact), base) | SIGN_ZERO;
    }
    return signs;
}

static sign_set symbol_signs(const symbol *s, facts known) {
    known.searches = false;
    if (s->kind == SYMBOL_ROOT || s->kind == SYMBOL_POWER)
        return SIGN_PLUS | (signs_given(s->argument, known) & SIGN_ZERO);
    if (s->kind == SYMBOL_LOG)
        return signs_given(same_sign_as(s->alone), known);
    return s->sign ? set_of(s->sign) : stated_signs(s->alone, known);
}

static sign_set term_signs(const quotient *a, facts known) {
    const field *f = a->in;
    sign_set of[MOST_SYMBOLS] = {0};
    const size_t count = f->symbol_count;
    for (size_t k = 0; k < count; k++)
        if (a->shows[k])
            of[k] = symbol_signs(&f->symbols[k], known);
    sign_set sum = SIGN_ZERO;
    for (slong t = 0; t < a->above->length && sum != SIGN_ANY; t++) {
        slong powers[MOST_SYMBOLS];
        fmpz_mpoly_get_term_exp_si(powers, a->above, t, f->ring);
        sign_set term = set_of(fmpz_sgn(a->above->coeffs + t));
        for (size_t k = 0; k < count; k++)
            if (powers[k])
                term = product_signs(term, power_signs(of[k], powers[k]));
        sum = sum_signs(sum, term);
    }
    return sum;
}

/* The sign of a number such as 2 - log(3). */
static sign_set number_signs(const quotient *a) {
    const size_t names = a->in->variable_count + a->in->parameter_count;
    for (size_t k = 0; k < names; k++)
        if (a->needs[k])
            return SIGN_ANY;
    arb_ptr balls = _arb_vec_init((slong)names + 1);
    const int sign =
        quotient_value(a, balls, CONSTANT_BITS, balls + names) ? arb_sgn_nonzero(balls + names) : 0;
    _arb_vec_clear(balls, (slong)names + 1);
    return set_of(sign);
}

const quotient *same_sign_as(const quotient *polynomial) {
    const field *f = polynomial->in;
    for (size_t k = f->variable_count + f->parameter_count; k < f->symbol_count; k++) {
        const symbol *s = &f->symbols[k];
        if (!polynomial->shows[k])
            continue;
        if (polynomial == s->alone && s->kind == SYMBOL_LOG)
            return quotient_subtract(s->argument, f->one);
        if (polynomial == s->alone && s->kind == SYMBOL_ROOT)
            return s->argument;
        if (polynomial != quotient_subtract(s->alone, f->one))
            return NULL;
        if (s->kind == SYMBOL_POWER)
            return quotient_multiply(quotient_subtract(s->argument, f->one), s->exponent);
        if (s->kind == SYMBOL_ROOT)
            return quotient_subtract(s->argument, f->one);
        return s->kind == SYMBOL_EXP ? s->argument : NULL;
    }
    return NULL;
}

const quotient *surd_cofactor(const surd *parts) {
    const quotient *share = quotient_divide(parts->rest, parts->radicand);
    const quotient *below = quotient_below(share);
    if (quotient_terms(below) != 1 || !is_strict(term_signs(below, (facts){0})) ||
        quotient_terms(quotient_above(parts->radicand)) == 1)
        return NULL;
    return quotient_add(parts->times,
                        quotient_multiply(share, share->in->symbols[parts->root].alone));
}

/* A formula with the sign of a + b sqrt(d), in which the root is gone or is a factor no more. */
static const quotient *same_sign_as_surd(const quotient *polynomial, facts known) {
    surd parts;
    if (quotient_terms(polynomial) > MOST_SEARCHED_TERMS || !surd_of(polynomial, &parts))
        return NULL;
    const quotient *cofactor = surd_cofactor(&parts);
    if (cofactor)
        return quotient_multiply(parts.radicand, cofactor);
    const quotient *norm = surd_norm(&parts);
    const sign_set larger = signs_given(norm, known);
    if (is_strict(larger))
        return larger == SIGN_PLUS ? parts.rest : parts.times;
    const int side = side_of(signs_given(parts.rest, known));
    if (side == 0 || side != -side_of(signs_given(parts.times, known)))
        return NULL;
    return quotient_scale(norm, side);
}

static const quotient *simpler(const quotient *polynomial, facts known) {
    const quotient *other = same_sign_as(polynomial);
    return other ? other : same_sign_as_surd(polynomial, known);
}

/* 4a (a z^2 + b z + c) is a square plus 4ac - b^2. */
static sign_set quadratic_signs(const quotient *polynomial, size_t z, facts known) {
    const quotient *a = quotient_coefficient(polynomial, z, 2);
    const sign_set leading = signs_given(a, known);
    if (!is_strict(leading))
        return SIGN_ANY;
    const quotient *gap = quotient_subtract(
        quotient_scale(quotient_multiply(a, quotient_coefficient(polynomial, z, 0)), 4),
        quotient_raise(quotient_coefficient(polynomial, z, 1), 2));
    return product_signs(leading, sum_signs(SIGN_ZERO | SIGN_PLUS, signs_given(gap, known)));
}

/* Divides by a fact that is linear in z. One with a root or logarithm that the polynomial lacks is
 * not used, or it might remove the very inequality that makes it real. Nor is one with z under a
 * root, whose square would raise the degree again. */
static sign_set remainder_signs(const quotient *polynomial, const quotient *fact,
                                sign_set fact_signs, size_t z, facts known) {
    const field *f = polynomial->in;
    size_t terms = quotient_terms(polynomial);
    if (quotient_degree(fact, z) != 1 || quotient_terms(fact) > MOST_SEARCHED_TERMS)
        return SIGN_ANY;
    for (slong k = quotient_degree(polynomial, z); k > 0 && terms <= MOST_DIVISION_TERMS; k--)
        terms *= quotient_terms(fact);
    /* Both parts must have a value wherever the polynomial has. */
    if (terms > MOST_DIVISION_TERMS ||
        !is_strict(signs_given(quotient_coefficient(fact, z, 1), known)))
        return SIGN_ANY;
    for (size_t k = f->variable_count + f->parameter_count; k < f->symbol_count; k++)
        if (fact->shows[k] && (!polynomial->shows[k] || (f->symbols[k].kind == SYMBOL_ROOT &&
                                                         f->symbols[k].argument->shows[z])))
            return SIGN_ANY;
    const quotient *rest = quotient_remainder(polynomial, fact, z);
    const sign_set left = signs_given(rest, known);
    if (left == SIGN_ANY)
        return SIGN_ANY;
    const quotient *times = quotient_divide(quotient_subtract(polynomial, rest), fact);
    return sum_signs(left, product_signs(fact_signs, signs_given(times, known)));
}

static sign_set linear_signs(const quotient *polynomial, size_t z, facts known) {
    const sign_set slope = signs_given(quotient_coefficient(polynomial, z, 1), known);
    if (slope == SIGN_ANY)
        return SIGN_ANY;
    return sum_signs(product_signs(slope, symbol_signs(&polynomial->in->symbols[z], known)),
                     signs_given(quotient_coefficient(polynomial, z, 0), known));
}

/* 1 - 1/u <= log(u) <= u - 1, with equality only at u = 1. */
static sign_set logarithm_signs(const quotient *polynomial, size_t z, facts known) {
    const symbol *s = &polynomial->in->symbols[z];
    const quotient *upper = same_sign_as(s->alone);
    const quotient *lower = quotient_divide(upper, s->argument);
    const sign_set gap = SIGN_PLUS | (signs_given(upper, known) & SIGN_ZERO);
    return remainder_signs(polynomial, quotient_subtract(upper, s->alone), gap, z, known) &
           remainder_signs(polynomial, quotient_subtract(s->alone, lower), gap, z, known);
}

static sign_set searched_signs(const quotient *polynomial, sign_set signs, facts known) {
    const field *f = polynomial->in;
    known.searches = false;
    bool has_function = false;
    for (size_t z = f->variable_count + f->parameter_count; z < f->symbol_count; z++)
        has_function |= polynomial->shows[z] && f->symbols[z].kind != SYMBOL_ROOT;
    for (size_t z = 0; z < f->symbol_count && !is_strict(signs); z++) {
        const slong degree = polynomial->shows[z] ? quotient_degree(polynomial, z) : 0;
        if (degree == 2)
            signs &= quadratic_signs(polynomial, z, known);
        if (degree == 1 && has_function)
            signs &= linear_signs(polynomial, z, known);
        if (degree > 0 && f->symbols[z].kind == SYMBOL_LOG)
            signs &= logarithm_signs(polynomial, z, known);
        for (size_t k = 0; degree > 0 && k < known.positive.count && !is_strict(signs); k++)
            signs &= remainder_signs(polynomial, known.positive.items[k], SIGN_PLUS, z, known);
        for (size_t k = 0; degree > 0 && k < known.not_negative.count && !side_of(signs); k++)
            signs &= remainder_signs(polynomial, known.not_negative.items[k], SIGN_ZERO | SIGN_PLUS,
                                     z, known);
    }
    return signs;
}

static sign_set irreducible_signs(const quotient *base, facts known) {
    sign_set signs = term_signs(base, known);
    if (is_strict(signs))
        return signs;
    signs &= stated_signs(base, known) & number_signs(base);
    if (!side_of(signs))
        signs &= signs_given(simpler(base, known), known);
    if (known.searches && quotient_terms(base) <= MOST_SEARCHED_TERMS)
        signs = searched_signs(base, signs, known);
    /* Facts that contradict each other leave no sign, and then any answer is right. */
    return signs ? signs : SIGN_ZERO;
}

static sign_set signs_given(const quotient *a, facts known) {
    if (quotient_is_zero(a))
        return SIGN_ZERO;
    const factored *parts = quotient_factors(a);
    if (!parts)
        return SIGN_ANY;
    sign_set signs = set_of(quotient_plain_sign(parts->constant));
    for (size_t k = 0; k < parts->count && signs != SIGN_ANY; k++)
        signs = product_signs(signs, power_signs(irreducible_signs(parts->items[k].base, known),
                                                 parts->items[k].power));
    return signs;
}

sign_set signs_of(const quotient *a) {
    return signs_given(a, (facts){.searches = true});
}

bool vanishes_only_with(const quotient *a, const quotient *other) {
    const quotient *sides[] = {other, quotient_negate(other)};
    for (size_t k = 0; k < COUNT_OF(sides); k++)
        if (!sides[k] ||
            signs_given(a, (facts){.positive = {1, &sides[k]}, .searches = true}) & SIGN_ZERO)
            return false;
    return true;
}

/* The terms of its factors, as it is printed. */
static size_t factored_terms(const quotient *a) {
    const factored *parts = quotient_factors(a);
    size_t terms = parts ? 0 : quotient_terms(a);
    for (size_t k = 0; parts && k < parts->count; k++)
        terms += quotient_terms(parts->items[k].base);
    return terms;
}

size_t inequalities_terms(quotient_list list) {
    size_t terms = 0;
    for (size_t k = 0; k < list.count; k++)
        terms += factored_terms(list.items[k]);
    return terms;
}

static bool is_short_for(const quotient *other, const quotient *polynomial, const surd *parts) {
    return factored_terms(other) <=
           quotient_terms(polynomial) + quotient_terms(parts->radicand) + NORM_EXTRA_TERMS;
}

static const quotient *shorter_of_same_sign(const quotient *base, facts known) {
    const quotient *other = simpler(base, known);
    surd parts;
    return !surd_of(base, &parts) || is_short_for(other, base, &parts) ? other : NULL;
}

static bool append_reduced(const quotient *a, facts known, quotient_list *list);

/* a - b sqrt(d) > 0, where b is not negative, is a > 0 and a^2 - b^2 d > 0. */
static bool append_squared(const quotient *a, facts known, quotient_list *list) {
    surd parts;
    if (quotient_terms(a) > MOST_SEARCHED_TERMS || !quotient_is_fraction(quotient_below(a), NULL) ||
        !surd_of(a, &parts) || signs_given(parts.times, known) & SIGN_PLUS)
        return false;
    const quotient *norm = surd_norm(&parts);
    quotient_list longer = *list;
    if (!is_short_for(norm, a, &parts) || !append_reduced(parts.rest, known, &longer) ||
        !append_reduced(norm, known, &longer))
        return false;
    *list = longer;
    return true;
}

/* Appends what is left of a > 0. A factor that can vanish but not change sign becomes an item of
 * its own. False at a limit. */
static bool append_reduced(const quotient *a, facts known, quotient_list *list) {
    const factored *parts = quotient_factors(a);
    if (!parts && !quotient_is_zero(a))
        return false;
    int sign = parts ? quotient_plain_sign(parts->constant) : 0;
    const quotient *left = a->in->one;
    bool replaced = false;
    for (size_t k = 0; parts && k < parts->count; k++) {
        const quotient *base = parts->items[k].base;
        const slong power = parts->items[k].power;
        const sign_set signs = irreducible_signs(base, known);
        const int side = side_of(signs);
        if (signs == SIGN_ZERO)
            sign = 0;
        if (side == 0 && power % 2) {
            const quotient *other = shorter_of_same_sign(base, known);
            replaced |= other != NULL;
            left = (power > 0 ? quotient_multiply : quotient_divide)(left, other ? other : base);
            continue;
        }
        sign *= power % 2 ? side : 1;
        if (power > 0 && signs & SIGN_ZERO) {
            const quotient *other = same_sign_as(base);
            const quotient *plain = other ? other : base;
            const quotient *nonzero = side ? quotient_scale(plain, side) : quotient_raise(plain, 2);
            if (!nonzero)
                return false;
            *list = quotient_list_with(*list, nonzero);
        }
    }
    if (quotient_is_fraction(quotient_above(left), NULL))
        left = quotient_raise(left, -1);
    left = quotient_scale(sign ? left : a->in->one, sign ? sign : -1);
    if (replaced && sign)
        return left && append_reduced(left, known, list);
    if (left != a->in->one && !append_squared(left, known, list))
        *list = quotient_list_with(*list, left);
    return left != NULL;
}

static bool is_negative_number(const quotient *a) {
    return quotient_is_fraction(a, NULL) && quotient_plain_sign(a) < 0;
}

bool inequalities_never_hold(quotient_list reduced) {
    return reduced.count == 1 && is_negative_number(reduced.items[0]);
}

/* Each item in turn is reduced by the others as they then stand, which keeps the list's meaning. */
static quotient_list reduce_each(quotient_list list, facts known, bool by_others) {
    quotient_list done = {0};
    for (size_t k = 0; k < list.count; k++) {
        if (by_others) {
            known.positive = done;
            for (size_t later = k + 1; later < list.count; later++)
                known.positive = quotient_list_with(known.positive, list.items[later]);
        }
        quotient_list longer = done;
        done = append_reduced(list.items[k], known, &longer)
                   ? longer
                   : quotient_list_with(done, list.items[k]);
        for (size_t j = 0; j < done.count; j++)
            if (is_negative_number(done.items[j]))
                return (quotient_list){1, done.items + j};
    }
    return done;
}

quotient_list inequalities_reduce(quotient_list positive, quotient_list not_negative) {
    const facts known = {.not_negative = not_negative, .searches = true};
    quotient_list list = reduce_each(positive, known, false);
    for (int pass = 0; pass < MOST_PASSES && list.count > 1; pass++) {
        const size_t before = inequalities_terms(list);
        list = reduce_each(list, known, true);
        if (inequalities_terms(list) == before)
            break;
    }
    return list;
}
