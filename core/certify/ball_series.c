#include "certify/ball_series.h"

struct ball_series {
    const graph *g;
    slong precision;
    arb_poly_struct *values;
    bool *varies;
    bool has_constants;
    arb_t a, b, work; /* the operands' values */
};

ball_series *ball_series_create(const graph *g, size_t varied, slong precision) {
    ball_series *s = flint_calloc(1, sizeof *s);
    s->g = g;
    s->precision = precision;
    s->values = flint_calloc(g->code.count, sizeof *s->values);
    s->varies = flint_calloc(g->code.count, sizeof *s->varies);
    arb_init(s->a);
    arb_init(s->b);
    arb_init(s->work);
    for (size_t i = 0; i < g->code.count; i++) {
        const instruction *step = &g->code.items[i];
        arb_poly_init(s->values + i);
        s->varies[i] =
            step->op > OP_PARAMETER
                ? s->varies[step->a] || s->varies[step->b]
                : step->op == OP_VARIABLE || (step->op == OP_PARAMETER && step->a == varied);
    }
    return s;
}

void ball_series_free(ball_series *s) {
    if (!s)
        return;
    for (size_t i = 0; i < s->g->code.count; i++)
        arb_poly_clear(s->values + i);
    arb_clear(s->a);
    arb_clear(s->b);
    arb_clear(s->work);
    flint_free(s->values);
    flint_free(s->varies);
    flint_free(s);
}

static bool whole_power(ball_series *s, arb_poly_t c, const arb_poly_t a, slong power,
                        slong terms) {
    if (power < 0 && arb_contains_zero(s->a))
        return false;
    arb_poly_pow_ui_trunc_binexp(c, a, (ulong)labs(power), terms, s->precision);
    if (power < 0)
        arb_poly_inv_series(c, c, terms, s->precision);
    return true;
}

/* A constant needs no derivative, so it may sit on a corner or on the edge of a function's domain.
 */
static bool apply_to_constants(ball_series *s, operation op, arb_poly_t c) {
    switch (op) {
    case OP_SQRT: arb_sqrt(s->work, s->a, s->precision); break;
    case OP_ASIN: arb_asin(s->work, s->a, s->precision); break;
    case OP_ACOS: arb_acos(s->work, s->a, s->precision); break;
    case OP_ABS: arb_abs(s->work, s->a); break;
    case OP_POW: arb_pow(s->work, s->a, s->b, s->precision); break;
    case OP_MIN: arb_min(s->work, s->a, s->b, s->precision); break;
    case OP_MAX: arb_max(s->work, s->a, s->b, s->precision); break;
    default: return false;
    }
    arb_poly_set_arb(c, s->work);
    return true;
}

/* a - b floor(a/b), where a/b is provably between two whole numbers. */
static bool modulo(ball_series *s, arb_poly_t c, const arb_poly_t a, const arb_poly_t b,
                   bool varies) {
    arb_div(s->work, s->a, s->b, s->precision);
    if (varies && arb_contains_int(s->work))
        return false;
    arb_floor(s->work, s->work, s->precision);
    arb_poly_scalar_mul(c, b, s->work, s->precision);
    arb_poly_sub(c, a, c, s->precision);
    return true;
}

/* Whether the operation is analytic throughout its operands' balls. */
static bool is_smooth(ball_series *s, operation op) {
    arb_abs(s->work, s->a);
    arb_sub_ui(s->work, s->work, 1, s->precision);
    switch (op) {
    case OP_SQRT:
    case OP_LOG:
    case OP_LOG10:
    case OP_POW: return arb_is_positive(s->a);
    case OP_ASIN:
    case OP_ACOS: return arb_is_negative(s->work);
    case OP_ABS: return !arb_contains_zero(s->a);
    case OP_DIVIDE:
    case OP_MOD: return !arb_contains_zero(s->b);
    case OP_MIN:
    case OP_MAX: return !arb_overlaps(s->a, s->b);
    default: return true;
    }
}

static void hyperbolic_tangent(arb_poly_t c, const arb_poly_t a, slong terms, slong precision) {
    arb_poly_t cosine;
    arb_poly_init(cosine);
    arb_poly_sinh_cosh_series(c, cosine, a, terms, precision);
    arb_poly_div_series(c, c, cosine, terms, precision);
    arb_poly_clear(cosine);
}

static bool apply(ball_series *s, size_t index, slong terms) {
    const instruction *step = &s->g->code.items[index];
    const arb_poly_struct *a = s->values + step->a, *b = s->values + step->b;
    arb_poly_struct *c = s->values + index;
    const slong precision = s->precision;
    arb_poly_get_coeff_arb(s->a, a, 0);
    arb_poly_get_coeff_arb(s->b, b, 0);
    if (!s->varies[index] && apply_to_constants(s, step->op, c))
        return true;
    if (step->op == OP_POW && !s->varies[step->b] && arb_is_int(s->b) &&
        arf_cmpabs_2exp_si(arb_midref(s->b), 20) < 0)
        return whole_power(s, c, a, arf_get_si(arb_midref(s->b), ARF_RND_NEAR), terms);
    if (!is_smooth(s, step->op))
        return false;
    switch (step->op) {
    case OP_NEGATE: arb_poly_neg(c, a); break;
    case OP_POWI: return whole_power(s, c, a, (slong)step->value, terms);
    case OP_SQRT: arb_poly_sqrt_series(c, a, terms, precision); break;
    case OP_EXP: arb_poly_exp_series(c, a, terms, precision); break;
    case OP_LOG: arb_poly_log_series(c, a, terms, precision); break;
    case OP_LOG10:
        arb_poly_log_series(c, a, terms, precision);
        arb_const_log10(s->work, precision);
        arb_poly_scalar_div(c, c, s->work, precision);
        break;
    case OP_SIN: arb_poly_sin_series(c, a, terms, precision); break;
    case OP_COS: arb_poly_cos_series(c, a, terms, precision); break;
    case OP_TAN: arb_poly_tan_series(c, a, terms, precision); break;
    case OP_ASIN: arb_poly_asin_series(c, a, terms, precision); break;
    case OP_ACOS: arb_poly_acos_series(c, a, terms, precision); break;
    case OP_ATAN: arb_poly_atan_series(c, a, terms, precision); break;
    case OP_SINH: arb_poly_sinh_series(c, a, terms, precision); break;
    case OP_COSH: arb_poly_cosh_series(c, a, terms, precision); break;
    case OP_TANH: hyperbolic_tangent(c, a, terms, precision); break;
    case OP_ABS: (arb_is_positive(s->a) ? arb_poly_set : arb_poly_neg)(c, a); break;
    case OP_ADD: arb_poly_add(c, a, b, precision); break;
    case OP_SUBTRACT: arb_poly_sub(c, a, b, precision); break;
    case OP_MULTIPLY: arb_poly_mullow(c, a, b, terms, precision); break;
    case OP_DIVIDE: arb_poly_div_series(c, a, b, terms, precision); break;
    case OP_POW: arb_poly_pow_series(c, a, b, terms, precision); break;
    case OP_MIN: arb_poly_set(c, arb_lt(s->a, s->b) ? a : b); break;
    case OP_MAX: arb_poly_set(c, arb_gt(s->a, s->b) ? a : b); break;
    case OP_MOD: return modulo(s, c, a, b, s->varies[index]);
    default: return false; /* the rest occur only in derived expressions */
    }
    return true;
}

static bool load(ball_series *s, size_t index, const arb_poly_struct *variables,
                 const arb_poly_struct *parameters) {
    const instruction *step = &s->g->code.items[index];
    if (step->op >= OP_VARIABLE) {
        arb_poly_set(s->values + index,
                     (step->op == OP_VARIABLE ? variables : parameters) + step->a);
        return true;
    }
    if (step->op == OP_PI)
        arb_const_pi(s->work, s->precision);
    else if (arb_set_str(s->work, s->g->digits.items[step->a], s->precision) != 0)
        return false;
    arb_poly_set_arb(s->values + index, s->work);
    return true;
}

bool ball_series_run(ball_series *s, const arb_poly_struct *variables,
                     const arb_poly_struct *parameters, slong terms) {
    for (size_t i = 0; i < s->g->code.count; i++) {
        if (s->has_constants && !s->varies[i])
            continue;
        const bool leaf = s->g->code.items[i].op <= OP_PARAMETER;
        if (!(leaf ? load(s, i, variables, parameters) : apply(s, i, terms)) ||
            !_arb_vec_is_finite(s->values[i].coeffs, s->values[i].length))
            return false;
    }
    s->has_constants = true;
    return true;
}

const arb_poly_struct *ball_series_value(const ball_series *s, node which) {
    return s->values + which;
}
