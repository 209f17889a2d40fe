#include "model/runtime/series.h"

double op_apply(const instruction *step, double a, double b) {
    if (keeps_ties(step))
        return op_tied(step->op, a, b);
    switch (step->op) {
    case OP_NEGATE: return -a;
    case OP_POWI: return op_powi(a, (int)step->value);
    case OP_SQRT: return sqrt(a);
    case OP_EXP: return exp(a);
    case OP_EXPM1: return expm1(a);
    case OP_LOG: return log(a);
    case OP_LOG1P: return log1p(a);
    case OP_LOG10: return log10(a);
    case OP_SIN: return sin(a);
    case OP_COS: return cos(a);
    case OP_TAN: return tan(a);
    case OP_ASIN: return asin(a);
    case OP_ACOS: return acos(a);
    case OP_ATAN: return atan(a);
    case OP_SINH: return sinh(a);
    case OP_COSH: return cosh(a);
    case OP_TANH: return tanh(a);
    case OP_ERF: return erf(a);
    case OP_ABS: return fabs(a);
    case OP_SIGN: return op_sign(a);
    case OP_STEP: return op_step(a);
    case OP_FLOOR: return floor(a);
    case OP_ADD: return a + b;
    case OP_SUBTRACT: return a - b;
    case OP_MULTIPLY: return a * b;
    case OP_DIVIDE: return a / b;
    case OP_POW: return pow(a, b);
    case OP_MIN: return op_min(a, b);
    case OP_MAX: return op_max(a, b);
    case OP_MOD: return op_mod(a, b);
    case OP_ATAN2: return atan2(a, b);
    case OP_LESS: return op_less(a, b);
    case OP_LESS_EQUAL: return op_less_equal(a, b);
    case OP_EQUAL: return op_equal(a, b);
    case OP_WHEN: return op_when(a, b);
    case OP_XLOGY: return op_xlogy(a, b);
    case OP_REFINE: return op_refine(a, b);
    case OP_FINITE_OR: return op_finite_or(a, b);
    case OP_GAMMA: return op_gamma(a, b);
    case OP_LGAMMA: return op_lgamma(a, b);
    case OP_LAMBERTW: return op_lambertw(a, b);
    default: return step->value;
    }
}

/* Each rule below finds c[1..order] from c[0] and the operands. */

/* Coefficient k of a*b. */
static double product_term(size_t k, const double *a, const double *b) {
    double sum = 0;
    for (size_t j = 0; j <= k; j++)
        sum += a[j] * b[k - j];
    return sum;
}

/* Coefficient k of the series c with c' = slope * a'. Reads slope[0..k-1]. */
static double chain_term(size_t k, const double *a, const double *slope) {
    double sum = 0;
    for (size_t j = 1; j <= k; j++)
        sum += (double)j * a[j] * slope[k - j];
    return sum / (double)k;
}

static int series_constant(size_t order, const double *a) {
    for (size_t k = 1; k <= order; k++)
        if (a[k] != 0)
            return 0;
    return 1;
}

/* c = a^power for a constant power, by the binomial series in a - a[0], which also holds at
 * a[0] = 0 as far as the derivatives exist. */
static void series_power(size_t order, const double *a, double power, double *c) {
    double term[TERMS] = {1}, binomial = 1;
    for (size_t k = 1; k <= order; k++)
        c[k] = 0;
    for (size_t j = 1; j <= order; j++) {
        const double rest = power - (double)j;
        binomial *= (rest + 1) / (double)j;
        if (binomial == 0)
            break;
        for (size_t k = order; k > 0; k--) {
            term[k] = 0;
            term[k] = product_term(k - 1, term, a + 1);
        }
        term[0] = 0;
        const double factor = binomial * (rest == 0 ? 1 : rest == 1 ? a[0] : pow(a[0], rest));
        for (size_t k = j; k <= order; k++)
            c[k] += factor * term[k];
    }
}

/* c' = factor * a' * base^power. */
static void series_integral(size_t order, const double *a, double factor, const double *base,
                            double power, double *c) {
    double slope[TERMS] = {pow(base[0], power)};
    series_power(order, base, power, slope);
    for (size_t k = 1; k <= order; k++)
        c[k] = factor * chain_term(k, a, slope);
}

/* c' = partner * a' and partner' = sign * c * a': the sines, the cosines and the exponential. */
static void series_pair(size_t order, const double *a, double partner0, double sign, double *c) {
    double partner[TERMS] = {partner0};
    for (size_t k = 1; k <= order; k++) {
        c[k] = chain_term(k, a, partner);
        partner[k] = sign * chain_term(k, a, c);
    }
}

/* c' = (1 + sign * c^2) a': the tangents. */
static void series_tangent(size_t order, const double *a, double slope0, double sign, double *c) {
    double slope[TERMS] = {slope0};
    for (size_t k = 1; k <= order; k++) {
        c[k] = chain_term(k, a, slope);
        slope[k] = sign * product_term(k, c, c);
    }
}

/* c' = factor * a' * (1 + sign * a^2)^power: the inverse trigonometric functions. */
static void series_arc(size_t order, const double *a, double factor, double sign, double power,
                       double *c) {
    double base[TERMS] = {0};
    for (size_t k = 0; k <= order; k++)
        base[k] = (k == 0) + sign * product_term(k, a, a);
    series_integral(order, a, factor, base, power, c);
}

static void series_pow(size_t order, const double *a, const double *b, double *c) {
    if (series_constant(order, b) || (a[0] == 0 && series_constant(order, a))) {
        if (!series_constant(order, a))
            series_power(order, a, b[0], c);
        return;
    }
    double logarithm[TERMS] = {log(a[0])}, exponent[TERMS] = {0};
    series_integral(order, a, 1, a, -1, logarithm);
    for (size_t k = 1; k <= order; k++) {
        exponent[k] = product_term(k, b, logarithm);
        c[k] = chain_term(k, exponent, c);
    }
}

/* c' = 2 exp(-a^2) a' / sqrt(pi). */
static void series_erf(size_t order, const double *a, double *c) {
    double exponent[TERMS] = {0}, slope[TERMS] = {1.1283791670955126 * exp(-a[0] * a[0])};
    for (size_t k = 1; k <= order; k++) {
        c[k] = chain_term(k, a, slope);
        exponent[k] = -product_term(k, a, a);
        slope[k] = chain_term(k, exponent, slope);
    }
}

/* The `first` derivative of lgamma, by Taylor's series in a - a[0]. c[1..order] begin as 0. */
static void series_lgamma(size_t order, const double *a, double first, double *c) {
    double term[TERMS] = {1};
    for (size_t j = 1; j <= order; j++) {
        for (size_t k = order; k > 0; k--)
            term[k] = product_term(k - 1, term, a + 1) / (double)j;
        term[0] = 0;
        const double derivative = op_lgamma(a[0], first + (double)j);
        for (size_t k = j; k <= order; k++)
            c[k] += derivative * term[k];
    }
}

/* c' = c lgamma(a)'. */
static void series_gamma(size_t order, const double *a, double *c) {
    double logarithm[TERMS] = {0};
    series_lgamma(order, a, 0, logarithm);
    for (size_t k = 1; k <= order; k++)
        c[k] = chain_term(k, logarithm, c);
}

/* c' = exp(-c) a' / (1 + c). */
static void series_lambertw(size_t order, const double *a, double *c) {
    double decay[TERMS] = {exp(-c[0])}, slope[TERMS] = {decay[0] / (1 + c[0])};
    for (size_t k = 1; k <= order; k++) {
        c[k] = chain_term(k, a, slope);
        decay[k] = -chain_term(k, c, decay);
        slope[k] = (decay[k] - product_term(k - 1, slope, c + 1)) / (1 + c[0]);
    }
}

/* c' = (b a' - a b') / (a^2 + b^2). */
static void series_atan2(size_t order, const double *a, const double *b, double *c) {
    double square[TERMS] = {0}, by_a[TERMS] = {0}, by_b[TERMS] = {0};
    for (size_t k = 0; k < order; k++) {
        square[k] = product_term(k, a, a) + product_term(k, b, b);
        by_a[k] = (b[k] - product_term(k, by_a, square)) / square[0];
        by_b[k] = (a[k] - product_term(k, by_b, square)) / square[0];
        c[k + 1] = chain_term(k + 1, a, by_a) - chain_term(k + 1, b, by_b);
    }
}

/* c = wa * a + wb * b. At a corner of abs, min or max this is one side's derivative. */
static void series_sum(size_t order, double wa, const double *a, double wb, const double *b,
                       double *c) {
    for (size_t k = 1; k <= order; k++)
        c[k] = (wa == 0 ? 0 : wa * a[k]) + (wb == 0 ? 0 : wb * b[k]);
}

void series_apply(const instruction *step, size_t order, const double *a, const double *b,
                  double *c) {
    c[0] = op_apply(step, a[0], b[0]);
    for (size_t k = 1; k <= order; k++)
        c[k] = 0;
    if (series_constant(order, a) && series_constant(order, b))
        return;
    const double first = op_step(step->op == OP_MIN ? b[0] - a[0] : a[0] - b[0]);
    switch (step->op) {
    case OP_NEGATE: series_sum(order, -1, a, 0, b, c); break;
    case OP_POWI: series_power(order, a, step->value, c); break;
    case OP_SQRT: series_power(order, a, 0.5, c); break;
    case OP_EXP: series_pair(order, a, c[0], 1, c); break;
    case OP_EXPM1: {
        const double lowered = c[0];
        c[0] = exp(a[0]);
        series_pair(order, a, c[0], 1, c);
        c[0] = lowered;
        break;
    }
    case OP_LOG: series_integral(order, a, 1, a, -1, c); break;
    case OP_LOG1P: {
        double raised[TERMS] = {1 + a[0]};
        series_sum(order, 1, a, 0, b, raised);
        series_integral(order, a, 1, raised, -1, c);
        break;
    }
    case OP_REFINE: series_sum(order, 1, a, 0, b, c); break;
    case OP_LOG10: series_integral(order, a, 1 / log(10), a, -1, c); break;
    case OP_SIN: series_pair(order, a, cos(a[0]), -1, c); break;
    case OP_COS: series_pair(order, a, -sin(a[0]), -1, c); break;
    case OP_SINH: series_pair(order, a, cosh(a[0]), 1, c); break;
    case OP_COSH: series_pair(order, a, sinh(a[0]), 1, c); break;
    case OP_TAN: series_tangent(order, a, 1 + c[0] * c[0], 1, c); break;
    case OP_TANH: series_tangent(order, a, op_powi(cosh(a[0]), -2), -1, c); break;
    case OP_ASIN: series_arc(order, a, 1, -1, -0.5, c); break;
    case OP_ACOS: series_arc(order, a, -1, -1, -0.5, c); break;
    case OP_ATAN: series_arc(order, a, 1, 1, -1, c); break;
    case OP_ABS: series_sum(order, 2 * op_step(a[0]) - 1, a, 0, b, c); break;
    case OP_ADD: series_sum(order, 1, a, 1, b, c); break;
    case OP_SUBTRACT: series_sum(order, 1, a, -1, b, c); break;
    case OP_MIN:
    case OP_MAX: series_sum(order, first, a, 1 - first, b, c); break;
    case OP_MOD: series_sum(order, 1, a, -floor(a[0] / b[0]), b, c); break;
    case OP_WHEN: series_sum(order, 0, a, a[0] != 0, b, c); break;
    case OP_ERF: series_erf(order, a, c); break;
    case OP_GAMMA: series_gamma(order, a, c); break;
    case OP_LGAMMA: series_lgamma(order, a, b[0], c); break;
    case OP_LAMBERTW: series_lambertw(order, a, c); break;
    case OP_ATAN2: series_atan2(order, a, b, c); break;
    case OP_POW: series_pow(order, a, b, c); break;
    case OP_MULTIPLY:
        for (size_t k = 1; k <= order; k++)
            c[k] = product_term(k, a, b);
        break;
    case OP_DIVIDE:
        for (size_t k = 1; k <= order; k++)
            c[k] = (a[k] - product_term(k - 1, c, b + 1)) / b[0];
        break;
    default: break; /* steps are flat, and the rest occur only in derivatives and sizes */
    }
}
