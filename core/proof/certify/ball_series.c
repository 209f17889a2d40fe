#include "proof/certify/ball_series.h"

struct ball_series {
    const graph *g;
    slong precision;
    arb_poly_struct *values;
    bool *varies, *known; /* known: it is analytic throughout the balls */
    flatness *flat;
    bool has_constants;
    arb_t a, b, work; /* the operands' values */
};

ball_series *ball_series_create(const graph *g, size_t varied, slong precision) {
    ball_series *s = flint_calloc(1, sizeof *s);
    s->g = g;
    s->precision = precision;
    s->values = flint_calloc(g->code.count, sizeof *s->values);
    s->varies = flint_calloc(g->code.count, sizeof *s->varies);
    s->known = flint_calloc(g->code.count, sizeof *s->known);
    s->flat = flint_calloc(g->code.count, sizeof *s->flat);
    graph_flatness(g, varied, s->flat);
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
    flint_free(s->known);
    flint_free(s->flat);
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
    case OP_SIGN: arb_sgn(s->work, s->a); break;
    case OP_FLOOR: arb_floor(s->work, s->a, s->precision); break;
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
    case OP_LGAMMA:
    case OP_POW: return arb_is_positive(s->a);
    case OP_GAMMA: return arb_is_positive(s->a) || !arb_contains_int(s->a);
    case OP_LAMBERTW: /* e a + 1 > 0 */
        arb_const_e(s->work, s->precision);
        arb_mul(s->work, s->work, s->a, s->precision);
        arb_add_ui(s->work, s->work, 1, s->precision);
        return arb_is_positive(s->work);
    case OP_ASIN:
    case OP_ACOS: return arb_is_negative(s->work);
    case OP_LOG1P: arb_add_ui(s->work, s->a, 1, s->precision); return arb_is_positive(s->work);
    case OP_FLOOR: return !arb_contains_int(s->a);
    case OP_ATAN2: return arb_is_positive(s->b) || !arb_contains_zero(s->a);
    case OP_SIGN:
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

/* Off its cut, atan2(a, b) differs by a constant from atan(a/b), and from -atan(b/a). */
static void arctangent_of_two(ball_series *s, arb_poly_t c, const arb_poly_t a, const arb_poly_t b,
                              slong terms) {
    const bool steep = arf_cmpabs(arb_midref(s->a), arb_midref(s->b)) > 0;
    arb_poly_div_series(c, steep ? b : a, steep ? a : b, terms, s->precision);
    arb_poly_atan_series(c, c, terms, s->precision);
    if (steep)
        arb_poly_neg(c, c);
    arb_atan2(s->work, s->a, s->b, s->precision);
    arb_poly_set_coeff_arb(c, 0, s->work);
}

/* Values that are constant near the point, as the results of comparisons are. */
static bool is_flat(const ball_series *s, node which) {
    return s->flat[which] != SLOPED;
}

/* Equal operands decide a comparison only if they stay equal. */
static bool compare(ball_series *s, const instruction *step, arb_poly_t c) {
    const bool equal = arb_eq(s->a, s->b) && is_flat(s, step->a) && is_flat(s, step->b);
    arb_poly_set_si(c, equal ? step->op != OP_LESS : step->op != OP_EQUAL && arb_lt(s->a, s->b));
    return equal || !arb_overlaps(s->a, s->b);
}

static bool apply(ball_series *s, size_t index, slong terms) {
    const instruction *step = &s->g->code.items[index];
    const arb_poly_struct *a = s->values + step->a, *b = s->values + step->b;
    arb_poly_struct *c = s->values + index;
    const slong precision = s->precision;
    arb_poly_get_coeff_arb(s->a, a, 0);
    arb_poly_get_coeff_arb(s->b, b, 0);
    if (step->op == OP_WHEN && s->known[step->a] && arb_is_zero(s->a) && is_flat(s, step->a)) {
        arb_poly_zero(c);
        return true;
    }
    if (!s->known[step->a] || !s->known[step->b])
        return false;
    if (is_flat(s, step->a) && is_flat(s, step->b) && apply_to_constants(s, step->op, c))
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
    case OP_EXPM1:
        arb_poly_exp_series(c, a, terms, precision);
        arb_expm1(s->work, s->a, precision);
        arb_poly_set_coeff_arb(c, 0, s->work);
        break;
    case OP_LOG1P: arb_poly_log1p_series(c, a, terms, precision); break;
    case OP_ERF: arb_hypgeom_erf_series(c, a, terms, precision); break;
    case OP_GAMMA: arb_poly_gamma_series(c, a, terms, precision); break;
    case OP_LGAMMA: arb_poly_lgamma_series(c, a, terms, precision); return arb_is_zero(s->b);
    case OP_LAMBERTW: arb_poly_lambertw_series(c, a, 0, terms, precision); break;
    case OP_ATAN2: arctangent_of_two(s, c, a, b, terms); break;
    case OP_SIGN:
    case OP_FLOOR: return apply_to_constants(s, step->op, c);
    case OP_LESS:
    case OP_LESS_EQUAL:
    case OP_EQUAL: return compare(s, step, c);
    case OP_WHEN: arb_poly_set(c, b); return !arb_contains_zero(s->a);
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

void ball_series_run(ball_series *s, const arb_poly_struct *variables,
                     const arb_poly_struct *parameters, slong terms) {
    for (size_t i = 0; i < s->g->code.count; i++) {
        if (s->has_constants && !s->varies[i])
            continue;
        const bool leaf = s->g->code.items[i].op <= OP_PARAMETER;
        s->known[i] = (leaf ? load(s, i, variables, parameters) : apply(s, i, terms)) &&
                      _arb_vec_is_finite(s->values[i].coeffs, s->values[i].length);
    }
    s->has_constants = true;
}

const arb_poly_struct *ball_series_value(const ball_series *s, node which) {
    return s->known[which] ? s->values + which : NULL;
}
