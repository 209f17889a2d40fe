#include "proof/symbolic/signs.h"

enum {
    MOST_SEARCHED_TERMS = 60, /* a longer polynomial is judged by the signs of its terms alone */
    NORM_EXTRA_TERMS = 4,     /* how much longer an inequality may grow to be rid of a root */
    MOST_PASSES = 3,          /* over a list, each of which shortens its items by the others */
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

static sign_set set_of(int sign) {
    if (sign == 0)
        return SIGN_ANY;
    return sign > 0 ? SIGN_PLUS : SIGN_MINUS;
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
        if (order % 2 && quotient_factors(fact)->count == 1)
            signs &= set_of(quotient_plain_sign(quotient_factors(fact)->constant)) | SIGN_ZERO;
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

bool surd_of(const quotient *polynomial, surd *parts) {
    for (size_t k = polynomial->in->symbol_count; k-- > 0;) {
        const symbol *s = &polynomial->in->symbols[k];
        if (polynomial->shows[k] && s->kind == SYMBOL_ROOT && s->degree == 2) {
            *parts = (surd){k, s->argument, quotient_coefficient(polynomial, k, 0),
                            quotient_coefficient(polynomial, k, 1)};
            return true;
        }
    }
    return false;
}

const quotient *surd_norm(const surd *parts) {
    return quotient_subtract(quotient_raise(parts->rest, 2),
                             quotient_multiply(quotient_raise(parts->times, 2), parts->radicand));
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

/* A formula with the sign of a + b sqrt(d), in which the root is gone or is a factor no more. */
static const quotient *same_sign_as_surd(const quotient *polynomial, facts known) {
    surd parts;
    if (quotient_terms(polynomial) > MOST_SEARCHED_TERMS || !surd_of(polynomial, &parts))
        return NULL;
    const quotient *share = quotient_divide(parts.rest, parts.radicand);
    if (quotient_is_fraction(quotient_below(share), NULL) &&
        !quotient_is_fraction(quotient_above(parts.radicand), NULL)) {
        const quotient *root = polynomial->in->symbols[parts.root].alone;
        return quotient_multiply(parts.radicand,
                                 quotient_add(parts.times, quotient_multiply(share, root)));
    }
    const quotient *norm = surd_norm(&parts);
    const sign_set larger = signs_given(norm, known);
    if (larger == SIGN_PLUS || larger == SIGN_MINUS)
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
    if (leading != SIGN_PLUS && leading != SIGN_MINUS)
        return SIGN_ANY;
    const quotient *gap = quotient_subtract(
        quotient_scale(quotient_multiply(a, quotient_coefficient(polynomial, z, 0)), 4),
        quotient_raise(quotient_coefficient(polynomial, z, 1), 2));
    return product_signs(leading, sum_signs(SIGN_ZERO | SIGN_PLUS, signs_given(gap, known)));
}

/* Divides by a fact that is linear in z. One with a root or logarithm that the polynomial lacks is
 * not used, or it might remove the very inequality that makes it real. */
static sign_set remainder_signs(const quotient *polynomial, const quotient *fact,
                                sign_set fact_signs, size_t z, facts known) {
    const field *f = polynomial->in;
    if (quotient_terms(fact) > MOST_SEARCHED_TERMS || quotient_degree(fact, z) != 1)
        return SIGN_ANY;
    for (size_t k = f->variable_count + f->parameter_count; k < f->symbol_count; k++)
        if (fact->shows[k] && !polynomial->shows[k])
            return SIGN_ANY;
    const quotient *rest = quotient_remainder(polynomial, fact, z);
    const sign_set left = signs_given(rest, known);
    if (left == SIGN_ANY)
        return SIGN_ANY;
    const quotient *times = quotient_divide(quotient_subtract(polynomial, rest), fact);
    /* Both parts must have a value wherever the polynomial has. */
    if (signs_given(quotient_below(rest), known) & SIGN_ZERO)
        return SIGN_ANY;
    return sum_signs(left, product_signs(fact_signs, signs_given(times, known)));
}

static sign_set searched_signs(const quotient *polynomial, sign_set signs, facts known) {
    known.searches = false;
    for (size_t z = 0; z < polynomial->in->symbol_count && !side_of(signs); z++) {
        if (!polynomial->shows[z])
            continue;
        if (quotient_degree(polynomial, z) == 2)
            signs &= quadratic_signs(polynomial, z, known);
        for (size_t k = 0; k < known.positive.count && !side_of(signs); k++)
            signs &= remainder_signs(polynomial, known.positive.items[k], SIGN_PLUS, z, known);
        for (size_t k = 0; k < known.not_negative.count && !side_of(signs); k++)
            signs &= remainder_signs(polynomial, known.not_negative.items[k], SIGN_ZERO | SIGN_PLUS,
                                     z, known);
    }
    return signs;
}

static sign_set irreducible_signs(const quotient *base, facts known) {
    sign_set signs = term_signs(base, known);
    if (signs == SIGN_PLUS || signs == SIGN_MINUS)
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

static const quotient *shorter_of_same_sign(const quotient *base, facts known) {
    const quotient *other = simpler(base, known);
    surd parts;
    if (other && surd_of(base, &parts) &&
        factored_terms(other) >
            quotient_terms(base) + quotient_terms(parts.radicand) + NORM_EXTRA_TERMS)
        return NULL;
    return other;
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
    if (left != a->in->one)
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
        if (done.count && is_negative_number(done.items[done.count - 1]))
            return (quotient_list){1, done.items + done.count - 1};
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
