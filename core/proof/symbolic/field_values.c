#include "proof/symbolic/field_values.h"

enum { VALUE_BITS = 256 };

typedef void ball_function(arb_t, const arb_t, slong);
static ball_function *const ball_functions[] = {
    [OP_SIN] = arb_sin,         [OP_COS] = arb_cos,           [OP_TAN] = arb_tan,
    [OP_ASIN] = arb_asin,       [OP_ACOS] = arb_acos,         [OP_ATAN] = arb_atan,
    [OP_SINH] = arb_sinh,       [OP_COSH] = arb_cosh,         [OP_TANH] = arb_tanh,
    [OP_ERF] = arb_hypgeom_erf, [OP_BRACKETS] = arb_set_round};

static void evaluate_polynomial(const quotient *a, const fmpz_mpoly_t p, arb_srcptr symbols,
                                slong precision, arb_t sum) {
    const field *f = a->in;
    arb_t term, power;
    arb_init(term);
    arb_init(power);
    arb_zero(sum);
    for (slong i = 0; i < p->length; i++) {
        arb_set_fmpz(term, p->coeffs + i);
        for (size_t k = 0; k < f->symbol_count; k++) {
            const ulong e =
                a->shows[k] ? fmpz_mpoly_get_term_var_exp_ui(p, i, (slong)k, f->ring) : 0;
            if (!e)
                continue;
            arb_pow_ui(power, symbols + k, e, precision);
            arb_mul(term, term, power, precision);
        }
        arb_add(sum, sum, term, precision);
    }
    arb_clear(term);
    arb_clear(power);
}

static void evaluate(const quotient *a, arb_srcptr symbols, slong precision, arb_t value) {
    arb_t below;
    arb_init(below);
    evaluate_polynomial(a, a->above, symbols, precision, value);
    evaluate_polynomial(a, a->below, symbols, precision, below);
    arb_div(value, value, below, precision);
    arb_clear(below);
}

static void evaluate_symbol(const symbol *s, arb_srcptr symbols, slong precision, arb_t value) {
    arb_t exponent;
    arb_init(exponent);
    if (s->argument)
        evaluate(s->argument, symbols, precision, value);
    if (s->kind == SYMBOL_HELPER ||
        ((s->kind == SYMBOL_ROOT || s->kind == SYMBOL_POWER) && !arb_is_nonnegative(value)))
        arb_indeterminate(value);
    else if (s->kind == SYMBOL_PI)
        arb_const_pi(value, precision);
    else if (s->kind == SYMBOL_POWER) {
        evaluate(s->exponent, symbols, precision, exponent);
        arb_pow(value, value, exponent, precision);
    } else if (s->kind == SYMBOL_FUNCTION)
        ball_functions[s->op](value, value, precision);
    else if (s->kind != SYMBOL_ROOT)
        (s->kind == SYMBOL_EXP ? arb_exp : arb_log)(value, value, precision);
    else if (!arb_is_zero(value))
        arb_root_ui(value, value, (ulong)s->degree, precision);
    arb_clear(exponent);
}

bool quotient_value(const quotient *a, arb_srcptr names, slong precision, arb_t value) {
    if (!a)
        return false;
    const field *f = a->in;
    arb_ptr symbols = _arb_vec_init((slong)f->symbol_count);
    bool real = true;
    for (size_t k = 0; real && k < f->symbol_count; k++) {
        if (a->needs[k] && k < f->variable_count + f->parameter_count)
            arb_set(symbols + k, names + k);
        else if (a->needs[k])
            evaluate_symbol(&f->symbols[k], symbols, precision, symbols + k);
        real = arb_is_finite(symbols + k);
    }
    if (real)
        evaluate(a, symbols, precision, value);
    _arb_vec_clear(symbols, (slong)f->symbol_count);
    return real && arb_is_finite(value);
}

double value_in_run(const quotient *a) {
    if (!a)
        return NAN;
    const field *f = a->in;
    const slong count = (slong)(f->variable_count + f->parameter_count);
    arb_ptr values = _arb_vec_init(count + 1), result = values + count;
    bool known = true;
    for (slong k = 0; k < count; k++) {
        arb_set_d(values + k, f->symbols[k].value);
        known = known && !(a->needs[k] && f->symbols[k].kind == SYMBOL_VARIABLE);
    }
    const double value = !known || !quotient_value(a, values, VALUE_BITS, result) ? (double)NAN
                         : arb_contains_zero(result)                              ? 0
                                                     : arf_get_d(arb_midref(result), ARF_RND_NEAR);
    _arb_vec_clear(values, count + 1);
    return value;
}
