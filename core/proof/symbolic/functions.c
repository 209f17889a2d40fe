#include "proof/symbolic/functions.h"

enum {
    MOST_ROOT_DEGREE = 6, /* x^0.97 is a power, and no root of degree 100 */
    MOST_MULTIPLE = 8,    /* of a known exponent, for which no new symbol is made */
    LARGEST_TRIAL = 1000  /* divisor that is sought under a root */
};

static bool is_small_whole(const quotient *a, slong *value) {
    fmpq_t c;
    fmpq_init(c);
    const bool small =
        quotient_is_fraction(a, c) && fmpz_is_one(fmpq_denref(c)) && fmpz_bits(fmpq_numref(c)) < 16;
    *value = small ? fmpz_get_si(fmpq_numref(c)) : 0;
    fmpq_clear(c);
    return small && labs(*value) <= MOST_MULTIPLE;
}

static bool is_reciprocal(const quotient *a) {
    return fmpz_mpoly_is_one(a->above, a->in->ring) && a != a->in->one;
}

static bool has_variable(const quotient *a) {
    for (size_t k = 0; k < a->in->symbol_count; k++)
        if (a->needs[k] && (k < a->in->variable_count || a->in->symbols[k].kind == SYMBOL_HELPER))
            return true;
    return false;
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

static int sign_of_factor(const quotient *p) {
    const int plain = quotient_plain_sign(p);
    surd parts;
    if (plain || !surd_of(p, &parts))
        return plain;
    const int first = quotient_sign(parts.rest), second = quotient_sign(parts.times);
    if (first == second)
        return first;
    const int larger = quotient_sign(surd_norm(&parts));
    return larger > 0 ? first : larger < 0 ? second : 0;
}

int quotient_sign(const quotient *a) {
    int sign = quotient_plain_sign(a);
    if (sign || !a)
        return sign;
    const size_t refusals = a->in->refusals; /* a sign that is not known is no failure */
    const factored *all = quotient_factors(a);
    sign = all ? quotient_plain_sign(all->constant) : 0;
    for (size_t k = 0; sign && k < all->count; k++)
        if (all->items[k].power % 2)
            sign *= sign_of_factor(all->items[k].base);
    a->in->refusals = refusals;
    return sign;
}

/* The positive c for which constant/c^degree is whole, and has no such power that is easily seen.
 */
static const quotient *outside_of_root(const quotient *constant, slong degree) {
    fmpq_t c;
    fmpz_t inside, trial;
    fmpq_init(c);
    fmpz_init(inside);
    fmpz_init(trial);
    quotient_is_fraction(constant, c);
    fmpz_pow_ui(inside, fmpq_denref(c), (ulong)degree - 1);
    fmpz_mul(inside, inside, fmpq_numref(c));
    fmpz_abs(inside, inside);
    fmpz_one(fmpq_numref(c));
    for (ulong p = 2; p <= LARGEST_TRIAL; p++) {
        fmpz_set_ui(trial, n_pow(p, (ulong)FLINT_MIN(degree, MOST_ROOT_DEGREE)));
        while (degree <= MOST_ROOT_DEGREE && fmpz_divisible(inside, trial)) {
            fmpz_divexact(inside, inside, trial);
            fmpz_mul_ui(fmpq_numref(c), fmpq_numref(c), p);
        }
    }
    if (fmpz_root(trial, inside, degree))
        fmpz_mul(fmpq_numref(c), fmpq_numref(c), trial);
    const quotient *outside = quotient_fraction(constant->in, c);
    fmpq_clear(c);
    fmpz_clear(inside);
    fmpz_clear(trial);
    return outside;
}

/* What is never positive, as -x^2, may still be zero for some value of a variable. */
static bool is_negative(const quotient *a) {
    return !has_variable(a) && quotient_sign(a) < 0;
}

static const quotient *root_of(const quotient *a, slong degree, bool either) {
    if (!a || quotient_is_zero(a) || degree == 1)
        return a;
    const factored *all = quotient_factors(a);
    if (!all || is_negative(a))
        return NULL;
    field *f = a->in;
    symbol root = {.kind = SYMBOL_ROOT, .argument = a, .degree = degree, .sign = 1};
    if (quotient_sign(a) < 0)
        return field_symbol(f, root);
    const quotient *outside = outside_of_root(all->constant, degree);
    for (size_t k = 0; k < all->count; k++) {
        const quotient *base = all->items[k].base;
        const slong out = all->items[k].power / degree;
        const int sign = either || !out ? 1 : quotient_sign(base);
        outside = quotient_multiply(outside, sign ? quotient_raise(quotient_scale(base, sign), out)
                                                  : quotient_raise(base, out - out % 2));
    }
    const quotient *inside = quotient_divide(a, quotient_raise(outside, degree));
    if (!inside || inside == f->one)
        return inside ? outside : NULL;
    const slong turn = is_reciprocal(inside) ? -1 : 1;
    root.argument = quotient_raise(inside, turn);
    return root.argument ? quotient_multiply(outside, quotient_raise(field_symbol(f, root), turn))
                         : NULL;
}

const quotient *quotient_root(const quotient *a, slong degree) {
    return root_of(a, degree, false);
}

const quotient *quotient_either_root(const quotient *a) {
    return root_of(a, 2, true);
}

/* A factor of `a` that is an exponential, a power or a root; its base is NULL if there is none. */
static factor_power exponential_factor(const quotient *a) {
    const factored *all = quotient_factors(a);
    for (size_t k = 0; all && k < all->count; k++) {
        const symbol *s = quotient_as_symbol(all->items[k].base);
        if (s && s->kind >= SYMBOL_ROOT && s->kind <= SYMBOL_EXP)
            return all->items[k];
    }
    return (factor_power){0};
}

/* A power's or a root's. */
static const quotient *exponent_of(const symbol *s) {
    return s->exponent ? s->exponent : quotient_raise(quotient_whole(s->alone->in, s->degree), -1);
}

/* As known^k * base^j, where j is 0 if the base may be. NULL if it cannot be so written. */
static const quotient *power_by(const symbol *known, const quotient *exponent) {
    const quotient *base = known->argument;
    slong k = 0, j = 0;
    if (is_small_whole(quotient_divide(exponent, known->exponent), &k))
        return quotient_raise(known->alone, k);
    for (k = -2; k <= 2 && !has_variable(base); k++)
        if (is_small_whole(quotient_subtract(exponent, quotient_scale(known->exponent, k)), &j))
            return quotient_multiply(quotient_raise(known->alone, k), quotient_raise(base, j));
    return NULL;
}

static const quotient *power_symbol(const quotient *base, const quotient *exponent) {
    field *f = base->in;
    const quotient *inverse = quotient_raise(base, -1), *opposite = quotient_negate(exponent);
    if (!inverse || !opposite)
        return NULL;
    for (size_t k = 0; k < f->symbol_count; k++) {
        const symbol *s = &f->symbols[k];
        if (s->kind != SYMBOL_POWER || (s->argument != base && s->argument != inverse))
            continue;
        const quotient *old = power_by(s, s->argument == base ? exponent : opposite);
        if (old && (s->argument == base || !has_variable(base)))
            return old;
    }
    if (is_reciprocal(base))
        return quotient_power(inverse, opposite);
    if (quotient_sign(exponent) < 0)
        return quotient_raise(quotient_power(base, opposite), -1);
    return field_symbol(
        f, (symbol){.kind = SYMBOL_POWER, .argument = base, .exponent = exponent, .sign = 1});
}

const quotient *quotient_power(const quotient *base, const quotient *exponent) {
    if (!base || !exponent)
        return NULL;
    fmpq_t c;
    fmpq_init(c);
    const bool radical = quotient_is_fraction(exponent, c) && fmpz_bits(fmpq_numref(c)) < 31 &&
                         fmpz_cmp_ui(fmpq_denref(c), MOST_ROOT_DEGREE) <= 0;
    const slong above = radical ? fmpz_get_si(fmpq_numref(c)) : 0,
                below = radical ? fmpz_get_si(fmpq_denref(c)) : 0;
    fmpq_clear(c);
    if (radical)
        return quotient_raise(quotient_root(base, below), above);
    if (base == base->in->one || quotient_is_zero(base))
        return base == base->in->one || quotient_sign(exponent) > 0 ? base : NULL;
    if (quotient_sign(base) < 0)
        return is_negative(base) ? NULL : power_symbol(base, exponent);
    const factor_power part = exponential_factor(base);
    if (!part.base)
        return power_symbol(base, exponent);
    const symbol *s = quotient_as_symbol(part.base);
    const quotient *times = quotient_scale(exponent, part.power),
                   *rest = quotient_divide(base, quotient_raise(part.base, part.power));
    return quotient_multiply(
        quotient_power(rest, exponent),
        s->kind == SYMBOL_EXP
            ? quotient_exp(quotient_multiply(times, s->argument))
            : quotient_power(s->argument, quotient_multiply(times, exponent_of(s))));
}

const quotient *quotient_exp(const quotient *a) {
    if (!a || quotient_is_zero(a))
        return a ? a->in->one : NULL;
    field *f = a->in;
    for (size_t k = 0; k < f->symbol_count; k++) {
        const symbol *s = &f->symbols[k];
        slong times = 0;
        if (s->kind == SYMBOL_EXP && is_small_whole(quotient_divide(a, s->argument), &times))
            return quotient_raise(s->alone, times);
        if (s->kind == SYMBOL_LOG && quotient_degree(a, k) == 1 &&
            fmpz_mpoly_degree_si(a->below, (slong)k, f->ring) == 0)
            return quotient_multiply(quotient_power(s->argument, quotient_coefficient(a, k, 1)),
                                     quotient_exp(quotient_coefficient(a, k, 0)));
    }
    return field_symbol(f, (symbol){.kind = SYMBOL_EXP, .argument = a, .sign = 1});
}

const quotient *quotient_log(const quotient *a) {
    if (!a || quotient_is_zero(a) || quotient_sign(a) < 0)
        return NULL;
    field *f = a->in;
    if (a == f->one)
        return f->zero;
    const factor_power part = exponential_factor(a);
    if (part.base) {
        const symbol *s = quotient_as_symbol(part.base);
        const quotient *own = s->kind == SYMBOL_EXP
                                  ? s->argument
                                  : quotient_multiply(exponent_of(s), quotient_log(s->argument));
        return quotient_add(quotient_scale(own, part.power),
                            quotient_log(quotient_divide(a, quotient_raise(s->alone, part.power))));
    }
    const quotient *inverse = quotient_raise(a, -1);
    if (!inverse)
        return NULL;
    for (size_t k = 0; k < f->symbol_count; k++) {
        const symbol *s = &f->symbols[k];
        if (s->kind != SYMBOL_LOG)
            continue;
        if (s->argument == a || s->argument == inverse)
            return quotient_scale(s->alone, s->argument == a ? 1 : -1);
        const quotient *ratio = has_variable(a) ? quotient_divide(a, s->argument) : NULL;
        if (ratio && !has_variable(ratio) && quotient_sign(ratio) > 0)
            return quotient_add(s->alone, quotient_log(ratio));
    }
    /* Of log(p/q) and -log(q/p), the logarithm that is positive in the run. */
    if (is_reciprocal(a) || (!fmpz_mpoly_is_fmpz(a->below, f->ring) && !is_reciprocal(inverse) &&
                             value_in_run(inverse) > 1))
        return quotient_negate(quotient_log(inverse));
    const int sign = quotient_sign(quotient_subtract(a, f->one));
    return field_symbol(f, (symbol){.kind = SYMBOL_LOG, .argument = a, .sign = sign});
}

const quotient *quotient_pi(field *f) {
    return field_symbol(f, (symbol){.kind = SYMBOL_PI, .name = "pi", .sign = 1});
}

static const char *const function_names[] = {
    [OP_SIN] = "sin",   [OP_COS] = "cos",   [OP_TAN] = "tan",   [OP_ASIN] = "asin",
    [OP_ACOS] = "acos", [OP_ATAN] = "atan", [OP_SINH] = "sinh", [OP_COSH] = "cosh",
    [OP_TANH] = "tanh", [OP_ERF] = "erf"};

const quotient *quotient_function(operation op, const quotient *a) {
    if (!a)
        return NULL;
    field *f = a->in;
    switch (op) {
    case OP_BRACKETS:
        return quotient_terms(a) <= 1
                   ? a
                   : field_symbol(
                         f, (symbol){.kind = SYMBOL_FUNCTION, .name = "", .argument = a, .op = op});
    case OP_NEGATE: return quotient_negate(a);
    case OP_SQRT: return quotient_root(a, 2);
    case OP_EXP: return quotient_exp(a);
    case OP_EXPM1: return quotient_subtract(quotient_exp(a), f->one);
    case OP_LOG: return quotient_log(a);
    case OP_LOG1P: return quotient_log(quotient_add(a, f->one));
    case OP_LOG10: return quotient_divide(quotient_log(a), quotient_log(quotient_whole(f, 10)));
    default: break;
    }
    if (op < OP_SIN || op > OP_ERF)
        return NULL;
    const bool even = op == OP_COS || op == OP_COSH;
    if (quotient_is_zero(a) && op != OP_ACOS)
        return even ? f->one : a;
    if (op != OP_ACOS && fmpz_sgn(a->above->coeffs) < 0)
        return quotient_scale(quotient_function(op, quotient_negate(a)), even ? 1 : -1);
    return field_symbol(f, (symbol){.kind = SYMBOL_FUNCTION,
                                    .name = function_names[op],
                                    .argument = a,
                                    .op = op,
                                    .sign = op == OP_COSH});
}

const quotient *quotient_rationalised(const quotient *a) {
    const quotient *above = quotient_above(a), *below = quotient_below(a);
    for (surd parts; below && surd_of(below, &parts);) {
        const quotient *other = quotient_subtract(quotient_scale(parts.rest, 2), below),
                       *norm = surd_norm(&parts);
        above = quotient_multiply(quotient_multiply(above, other), quotient_below(norm));
        below = quotient_above(norm);
        if (quotient_is_zero(below))
            return a;
    }
    const quotient *result = quotient_divide(above, below);
    return result ? result : a;
}

/* What stands for each symbol is worked out when it is first needed. */
typedef struct replacing {
    const substitution *given;
    const quotient *found[MOST_SYMBOLS];
} replacing;

static const quotient *replace_in(replacing *r, const quotient *a);

static const quotient *replace_symbol(replacing *r, const field *f, size_t which) {
    const symbol *s = &f->symbols[which];
    if (r->given->of[which] || !s->argument)
        return r->given->of[which] ? r->given->of[which] : s->alone;
    const quotient *argument = replace_in(r, s->argument),
                   *exponent = s->exponent ? replace_in(r, s->exponent) : NULL;
    if (argument == s->argument && exponent == s->exponent)
        return s->alone;
    switch (s->kind) {
    case SYMBOL_ROOT: return quotient_root(argument, s->degree);
    case SYMBOL_POWER: return quotient_power(argument, exponent);
    case SYMBOL_EXP: return quotient_exp(argument);
    case SYMBOL_LOG: return quotient_log(argument);
    default: return quotient_function(s->op, argument);
    }
}

/* Horner's rule in each symbol from `first` on that changes. */
static const quotient *compose(const replacing *r, const quotient *p, size_t first) {
    if (!p)
        return NULL;
    for (size_t k = first; k < p->in->symbol_count; k++) {
        if (!p->shows[k] || r->found[k] == p->in->symbols[k].alone)
            continue;
        const quotient *sum = p->in->zero;
        for (slong i = quotient_is_zero(r->found[k]) ? 0 : quotient_degree(p, k); sum && i >= 0;
             i--)
            sum = quotient_add(quotient_multiply(sum, r->found[k]),
                               compose(r, quotient_coefficient(p, k, i), k + 1));
        return sum;
    }
    return p;
}

static const quotient *replace_in(replacing *r, const quotient *a) {
    bool changes = false;
    for (size_t k = 0; k < a->in->symbol_count; k++) {
        if (!a->shows[k])
            continue;
        r->found[k] = r->found[k] ? r->found[k] : replace_symbol(r, a->in, k);
        if (!r->found[k])
            return NULL;
        changes = changes || r->found[k] != a->in->symbols[k].alone;
    }
    return changes
               ? quotient_divide(compose(r, quotient_above(a), 0), compose(r, quotient_below(a), 0))
               : a;
}

const quotient *quotient_substitute(const quotient *a, const substitution *values) {
    return a ? replace_in(&(replacing){.given = values}, a) : NULL;
}

const quotient *quotient_replace(const quotient *a, size_t which, const quotient *value) {
    substitution values = {0};
    values.of[which] = value;
    return value ? quotient_substitute(a, &values) : NULL;
}

static const quotient *slope_of_function(const symbol *s) {
    field *f = s->alone->in;
    const quotient *a = s->argument, *square = quotient_raise(a, 2);
    switch (s->op) {
    case OP_BRACKETS: return f->one;
    case OP_SIN: return quotient_function(OP_COS, a);
    case OP_COS: return quotient_negate(quotient_function(OP_SIN, a));
    case OP_TAN: return quotient_add(f->one, quotient_raise(s->alone, 2));
    case OP_ATAN: return quotient_raise(quotient_add(f->one, square), -1);
    case OP_SINH: return quotient_function(OP_COSH, a);
    case OP_COSH: return quotient_function(OP_SINH, a);
    case OP_TANH: return quotient_subtract(f->one, quotient_raise(s->alone, 2));
    case OP_ERF:
        return quotient_divide(quotient_scale(quotient_exp(quotient_negate(square)), 2),
                               quotient_root(quotient_pi(f), 2));
    default:
        return quotient_divide(quotient_whole(f, s->op == OP_ASIN ? 1 : -1),
                               quotient_root(quotient_subtract(f->one, square), 2));
    }
}

static const quotient *slope_of_symbol(const symbol *s, size_t by) {
    const quotient *inner = quotient_derivative(s->argument, by);
    if (s->kind == SYMBOL_EXP || s->kind == SYMBOL_FUNCTION)
        return quotient_multiply(s->kind == SYMBOL_EXP ? s->alone : slope_of_function(s), inner);
    const quotient *rate = quotient_divide(inner, s->argument);
    if (s->kind == SYMBOL_LOG)
        return rate;
    rate = quotient_multiply(rate, exponent_of(s));
    if (s->exponent && s->exponent->needs[by])
        rate = quotient_add(rate, quotient_multiply(quotient_derivative(s->exponent, by),
                                                    quotient_log(s->argument)));
    return quotient_multiply(s->alone, rate);
}

static const quotient *derive_polynomial(const quotient *p, size_t by) {
    if (!p)
        return NULL;
    field *f = p->in;
    const quotient *sum = f->zero;
    fmpz_mpoly_t partial;
    fmpz_mpoly_init(partial, f->ring);
    for (size_t k = 0; k < f->symbol_count; k++) {
        if (!p->shows[k] || !f->symbols[k].alone->needs[by])
            continue;
        fmpz_mpoly_derivative(partial, p->above, (slong)k, f->ring);
        const quotient *inner = k == by ? f->one : slope_of_symbol(&f->symbols[k], by);
        sum = quotient_add(sum, quotient_multiply(quotient_of(f, partial, NULL), inner));
    }
    fmpz_mpoly_clear(partial, f->ring);
    return sum;
}

const quotient *quotient_derivative(const quotient *a, size_t by) {
    if (!a || !a->needs[by])
        return a ? a->in->zero : NULL;
    const quotient *below = quotient_below(a);
    return quotient_divide(quotient_subtract(derive_polynomial(quotient_above(a), by),
                                             quotient_multiply(a, derive_polynomial(below, by))),
                           below);
}
