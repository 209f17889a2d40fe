#include "proof/symbolic/one_case.h"

#include "base/vector.h"

enum { SAMPLES = 8, SAMPLE_BITS = 256 };

bool case_is_unknown(const one_case *c, size_t which) {
    const symbol *s = &c->in->symbols[which];
    return which - c->first < c->count || (s->kind == SYMBOL_HELPER && s->degree > 0);
}

bool case_moves(const one_case *c, const quotient *a) {
    for (size_t k = 0; a && k < c->in->symbol_count; k++)
        if (a->needs[k] && case_is_unknown(c, k))
            return true;
    return false;
}

bool case_hides(const quotient *a, size_t unknown) {
    for (size_t k = unknown + 1; k < a->in->symbol_count; k++)
        if (a->shows[k] && a->in->symbols[k].alone->needs[unknown])
            return true;
    return false;
}

static void keep_symbols(one_case *c, const quotient *a) {
    for (size_t k = 0; k < c->in->symbol_count; k++)
        if (a->needs[k] && case_moves(c, c->in->symbols[k].alone))
            c->values.of[k] = c->in->symbols[k].alone;
}

void case_begin(one_case *c, quotient_list zero) {
    *c = (one_case){
        .in = c->in, .first = c->first, .count = c->count, .zero = zero, .undecided = c->undecided};
    for (size_t k = c->first; k < c->first + c->count; k++)
        keep_symbols(c, c->in->symbols[k].alone);
    for (size_t i = 0; i < zero.count; i++)
        keep_symbols(c, zero.items[i]);
}

static bool has_function(const quotient *a) {
    for (size_t k = 0; k < a->in->symbol_count; k++)
        if (a->shows[k] && a->in->symbols[k].argument)
            return true;
    return false;
}

/* The field does not know every relation of its symbols, such as log(6) = log(2) + log(3). The
 * samples begin near the run's parameters, and move away. They can prove that a formula is not
 * zero, but never that it is, so any that may be zero leaves the list in doubt. */
static bool constant_vanishes(const one_case *c, const quotient *a) {
    if (!has_function(a) || quotient_plain_sign(a))
        return false;
    const field *f = c->in;
    const size_t count = f->variable_count + f->parameter_count;
    arb_ptr names = _arb_vec_init((slong)count + 1), value = names + count;
    size_t real = 0, zero = 0;
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        for (size_t k = 0; k < count; k++) {
            const symbol *s = &f->symbols[k];
            const double middle = s->value != 0 ? s->value : s->sign < 0 ? -1 : 1;
            const double side = !s->sign && sample && scatter(sample, count + k) < 0.5 ? -1 : 1;
            arb_set_d(names + k,
                      side * middle * exp((0.1 + (double)sample) * (scatter(sample, k) - 0.5)));
        }
        if (quotient_value(a, names, SAMPLE_BITS, value)) {
            real++;
            zero += arb_contains_zero(value) != 0;
        }
    }
    _arb_vec_clear(names, (slong)count + 1);
    *c->undecided |= zero > 0;
    return zero && zero == real;
}

/* What is too large to factor is no failure. */
static const factored *factors_if_small(const quotient *a) {
    if (!a)
        return NULL;
    const size_t refusals = a->in->refusals;
    const factored *all = quotient_factors(a);
    a->in->refusals = refusals;
    return all;
}

/* Whether it is zero for all values of the unknowns. */
static bool vanishes(const one_case *c, const quotient *a) {
    if (quotient_is_zero(a) || !case_moves(c, a))
        return quotient_is_zero(a) || constant_vanishes(c, a);
    bool suspect = false;
    for (size_t k = 0; k < c->in->symbol_count; k++) {
        const symbol *s = &c->in->symbols[k];
        suspect = suspect || (a->shows[k] && s->argument && !case_moves(c, s->alone));
    }
    const factored *all = suspect ? factors_if_small(quotient_above(a)) : NULL;
    for (size_t k = 0; all && k < all->count; k++)
        if (!case_moves(c, all->items[k].base) && constant_vanishes(c, all->items[k].base))
            return true;
    return false;
}

/* Its terms have one sign, and one of them is not zero. */
static bool is_definite(const one_case *c, const quotient *p) {
    if (!quotient_plain_sign(p))
        return false;
    for (size_t k = 0; p && k < c->in->symbol_count; k++) {
        const symbol *s = &c->in->symbols[k];
        if (p->shows[k] && s->kind != SYMBOL_EXP && case_moves(c, s->alone) &&
            !quotient_list_has(c->nonzero, s->alone))
            p = quotient_coefficient(p, k, 0);
    }
    return p && !quotient_is_zero(p);
}

/* What is too large to factor is one factor. */
quotient_list case_open_factors(const one_case *c, const quotient *a) {
    quotient_list open = {0};
    const quotient *above = quotient_above(a);
    const factored *all = factors_if_small(above);
    for (size_t k = 0; above && k < (all ? all->count : 1); k++) {
        const quotient *base = all ? all->items[k].base : above;
        if (case_moves(c, base) && !quotient_list_has(c->nonzero, base) && !is_definite(c, base))
            open = quotient_list_with(open, base);
    }
    return open;
}

bool case_add_nonzero(one_case *c, const quotient *a) {
    if (!a || vanishes(c, a))
        return false;
    if (!case_moves(c, a))
        return true;
    const quotient_list open = case_open_factors(c, a);
    for (size_t k = 0; k < open.count; k++)
        c->nonzero = quotient_list_with(c->nonzero, open.items[k]);
    return true;
}

bool case_add_zero(one_case *c, const quotient *a) {
    if (!a || vanishes(c, a))
        return a != NULL;
    const quotient *above = quotient_above(a);
    c->zero = quotient_list_with(c->zero, above);
    return case_moves(c, above) && case_add_nonzero(c, quotient_below(a));
}

bool case_add_not_negative(one_case *c, const quotient *a) {
    if (!a || vanishes(c, a))
        return a != NULL;
    const int sign = case_moves(c, a) ? 0 : quotient_sign(a);
    if (!sign)
        c->not_negative = quotient_list_with(c->not_negative, a);
    return sign >= 0;
}

void case_drop_equation(one_case *c, const quotient *equation) {
    const quotient_list old = c->zero;
    c->zero = (quotient_list){0};
    for (size_t i = 0; i < old.count; i++)
        if (old.items[i] != equation)
            c->zero = quotient_list_with(c->zero, old.items[i]);
}

/* 0^e is 0 if e is positive, which becomes a condition where it is not known. */
static void settle_zero_bases(one_case *c, substitution *change) {
    const field *f = c->in;
    for (size_t k = 0; k < f->symbol_count; k++) {
        const symbol *s = &f->symbols[k];
        bool used = false;
        for (size_t j = 0; s->kind == SYMBOL_POWER && j < f->symbol_count; j++)
            used = used || (c->values.of[j] && c->values.of[j]->needs[k]);
        if (used && !change->of[k] && quotient_is_zero(quotient_substitute(s->argument, change))) {
            change->of[k] = f->zero;
            c->not_negative = quotient_list_with(c->not_negative, s->exponent);
        }
    }
}

bool case_assign(one_case *c, size_t which, const quotient *value) {
    substitution change = {0};
    change.of[which] = value;
    if (!value)
        return false;
    settle_zero_bases(c, &change);
    const quotient_list zero = c->zero, nonzero = c->nonzero, not_negative = c->not_negative;
    c->zero = c->nonzero = c->not_negative = (quotient_list){0};
    bool ok = case_add_nonzero(c, quotient_below(value));
    for (size_t i = 0; ok && i < zero.count; i++)
        ok = case_add_zero(c, quotient_substitute(zero.items[i], &change));
    for (size_t i = 0; ok && i < nonzero.count; i++)
        ok = case_add_nonzero(c, quotient_substitute(nonzero.items[i], &change));
    for (size_t i = 0; ok && i < not_negative.count; i++)
        ok = case_add_not_negative(c, quotient_substitute(not_negative.items[i], &change));
    for (size_t k = 0; ok && k < MOST_SYMBOLS; k++)
        if (c->values.of[k]) {
            c->values.of[k] = quotient_substitute(c->values.of[k], &change);
            ok = c->values.of[k] != NULL;
        }
    return ok;
}
