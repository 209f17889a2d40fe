/* The operations of an expression graph, on numbers and on truncated power series.
 *
 * This text is also copied into every generated plugin, after plugin.h, so it uses nothing else of
 * the project. */
#ifndef BIFMAP_EQUATIONS_RUNTIME_H
#define BIFMAP_EQUATIONS_RUNTIME_H

#ifndef BIFMAP_PLUGIN_H
#include "bifmap/plugin.h"
#endif

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define RUNTIME static __attribute__((unused))

/* On x86-64 such a function is compiled once for each instruction set, and the loader picks one. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FOR_EACH_PROCESSOR
#endif

typedef enum operation {
    /* No operands. */
    OP_NUMBER,
    OP_PI,
    OP_INDEX, /* of the loop `a`; it and the last three are gone from an unrolled graph */
    OP_VARIABLE,
    OP_PARAMETER,
    /* One operand. */
    OP_NEGATE,
    OP_POWI, /* to a whole power, the instruction's `value` */
    OP_SQRT,
    OP_EXP,
    OP_EXPM1,
    OP_LOG,
    OP_LOG1P,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ERF,
    OP_ABS,
    OP_SIGN,
    OP_STEP, /* 1 from zero upwards, and 0 below */
    OP_FLOOR,
    /* Two operands. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POW,
    OP_MIN,
    OP_MAX,
    OP_MOD,
    OP_ATAN2,
    OP_LESS, /* a comparison is 1 or 0 */
    OP_LESS_EQUAL,
    OP_EQUAL,
    OP_WHEN,      /* b if a is not 0; and otherwise 0, even if b has no value */
    OP_XLOGY,     /* a log b, and 0 where a is 0 */
    OP_REFINE,    /* a, with the digits of b, an equal form that is more accurate near 0 */
    OP_FINITE_OR, /* a if it is finite, and otherwise b */
    OP_ELEMENT,   /* [a, b] of the array `value` */
    OP_SUM,       /* of a, over the loop `value` */
    OP_PRODUCT
} operation;

/* `a` and `b` are earlier instructions, or `a` is the number of a variable or parameter. */
typedef struct instruction {
    operation op;
    uint32_t a, b;
    double value;
} instruction;

/* Unlike fmin and fmax, these pass a NaN on: it marks a point outside the domain. */
RUNTIME inline double op_min(double a, double b) {
    return a <= b ? a : b < a ? b : a + b;
}

RUNTIME inline double op_max(double a, double b) {
    return a >= b ? a : b > a ? b : a + b;
}

/* The result has the sign of b, so that mod(angle, 1) lies in [0, 1). */
RUNTIME inline double op_mod(double a, double b) {
    const double rest = fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/* The same, but never the length itself, which a tiny negative angle would round to. */
RUNTIME inline double op_wrap(double angle, double length) {
    const double rest = op_mod(angle, length);
    return rest == length ? 0 : rest;
}

/* op_wrap of each lane. Within a turn of the circle one addition gives the same, and vectorises. */
RUNTIME inline __attribute__((always_inline)) void wrap_lanes(double *angles, double length) {
    uint64_t far = 0;
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++) {
        const double angle = angles[lane], raised = angle < 0 ? angle + length : angle;
        const int near = (angle > -length) & (angle < 2 * length);
        angles[lane] = !near ? angle : raised >= length ? raised - length : raised;
        far |= (uint64_t)!near;
    }
    for (size_t lane = 0; far && lane < BIFMAP_LANES; lane++)
        if (!(angles[lane] >= 0 && angles[lane] < length))
            angles[lane] = op_wrap(angles[lane], length);
}

RUNTIME inline double op_sign(double a) {
    return a > 0 ? 1 : a < 0 ? -1 : a;
}

RUNTIME inline double op_less(double a, double b) {
    return a < b ? 1 : a >= b ? 0 : a + b;
}

RUNTIME inline double op_less_equal(double a, double b) {
    return a <= b ? 1 : a > b ? 0 : a + b;
}

RUNTIME inline double op_equal(double a, double b) {
    return a == b ? 1 : a < b || a > b ? 0 : a + b;
}

RUNTIME inline double op_when(double a, double b) {
    return a == 0 ? 0 : isnan(a) ? a : b;
}

RUNTIME inline double op_step(double a) {
    return a >= 0 ? 1 : 0;
}

RUNTIME inline double op_xlogy(double a, double b) {
    return a == 0 ? 0 : a * log(b);
}

/* `a` is a difference from 1, which has lost a bit or more once it is below a half. */
RUNTIME inline double op_refine(double a, double b) {
    return fabs(a) < 0.5 && fabs(b) < 1 ? b : a;
}

RUNTIME inline double op_finite_or(double a, double b) {
    return isfinite(a) ? a : b;
}

/* Unrolled rather than a loop, so that a constant power becomes a few products that vectorise. */
enum { MAX_WHOLE_POWER = 15 };
RUNTIME inline double op_powi(double a, int power) {
    const int bits = abs(power);
    const double a2 = a * a, a4 = a2 * a2;
    const double product =
        (bits & 1 ? a : 1) * (bits & 2 ? a2 : 1) * (bits & 4 ? a4 : 1) * (bits & 8 ? a4 * a4 : 1);
    return power < 0 ? 1 / product : product;
}

RUNTIME inline int op_decides(operation op) {
    return op == OP_SIGN || op == OP_FLOOR || op == OP_MOD || (op >= OP_LESS && op <= OP_WHEN);
}

/* As the `value` of one of these operations: its operands come from typed numbers, and what is
 * within their rounding of a tie is one. */
enum { KEEPS_TIES = 1 };
#define TIE_WIDTH (4 * DBL_EPSILON)

RUNTIME inline int op_can_tie(operation op) {
    return (op >= OP_SIN && op <= OP_TAN) || op == OP_FLOOR || op == OP_ADD || op == OP_SUBTRACT ||
           op == OP_MOD || (op >= OP_LESS && op <= OP_EQUAL);
}

RUNTIME inline int keeps_ties(const instruction *step) {
    return step->value != 0 && op_can_tie(step->op);
}

/* `tie`, if `value` is as near to it as the rounding of something of this size. */
RUNTIME inline double op_snap(double value, double tie, double size) {
    return fabs(value - tie) < TIE_WIDTH * fabs(size) ? tie : value;
}

/* At a rational multiple of pi, a sine or a tangent is rational only at a multiple of a half. */
RUNTIME inline double op_tied(operation op, double a, double b) {
    switch (op) {
    case OP_ADD: return op_snap(a + b, 0, a);
    case OP_SUBTRACT: return op_snap(a - b, 0, a);
    case OP_FLOOR: return floor(op_snap(a, rint(a), a));
    case OP_MOD: return op_snap(remainder(a, b), 0, a) == 0 ? 0 : op_mod(a, b);
    case OP_LESS: return op_less(op_snap(a, b, a), b);
    case OP_LESS_EQUAL: return op_less_equal(op_snap(a, b, a), b);
    case OP_EQUAL: return op_equal(op_snap(a, b, a), b);
    default: {
        const double value = op == OP_SIN ? sin(a) : op == OP_COS ? cos(a) : tan(a);
        return op_snap(value, rint(2 * value) / 2, a);
    }
    }
}

RUNTIME double op_apply(const instruction *step, double a, double b) {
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
    default: return step->value;
    }
}

/* Series. Each rule below finds c[1..order] from c[0] and the operands. */
enum { TERMS = BIFMAP_MAX_ORDER + 1 };

/* Coefficient k of a*b. */
RUNTIME double product_term(size_t k, const double *a, const double *b) {
    double sum = 0;
    for (size_t j = 0; j <= k; j++)
        sum += a[j] * b[k - j];
    return sum;
}

/* Coefficient k of the series c with c' = slope * a'. Reads slope[0..k-1]. */
RUNTIME double chain_term(size_t k, const double *a, const double *slope) {
    double sum = 0;
    for (size_t j = 1; j <= k; j++)
        sum += (double)j * a[j] * slope[k - j];
    return sum / (double)k;
}

RUNTIME int series_constant(size_t order, const double *a) {
    for (size_t k = 1; k <= order; k++)
        if (a[k] != 0)
            return 0;
    return 1;
}

/* c = a^power for a constant power, by the binomial series in a - a[0], which also holds at
 * a[0] = 0 as far as the derivatives exist. */
RUNTIME void series_power(size_t order, const double *a, double power, double *c) {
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
RUNTIME void series_integral(size_t order, const double *a, double factor, const double *base,
                             double power, double *c) {
    double slope[TERMS] = {pow(base[0], power)};
    series_power(order, base, power, slope);
    for (size_t k = 1; k <= order; k++)
        c[k] = factor * chain_term(k, a, slope);
}

/* c' = partner * a' and partner' = sign * c * a': the sines, the cosines and the exponential. */
RUNTIME void series_pair(size_t order, const double *a, double partner0, double sign, double *c) {
    double partner[TERMS] = {partner0};
    for (size_t k = 1; k <= order; k++) {
        c[k] = chain_term(k, a, partner);
        partner[k] = sign * chain_term(k, a, c);
    }
}

/* c' = (1 + sign * c^2) a': the tangents. */
RUNTIME void series_tangent(size_t order, const double *a, double slope0, double sign, double *c) {
    double slope[TERMS] = {slope0};
    for (size_t k = 1; k <= order; k++) {
        c[k] = chain_term(k, a, slope);
        slope[k] = sign * product_term(k, c, c);
    }
}

/* c' = factor * a' * (1 + sign * a^2)^power: the inverse trigonometric functions. */
RUNTIME void series_arc(size_t order, const double *a, double factor, double sign, double power,
                        double *c) {
    double base[TERMS] = {0};
    for (size_t k = 0; k <= order; k++)
        base[k] = (k == 0) + sign * product_term(k, a, a);
    series_integral(order, a, factor, base, power, c);
}

RUNTIME void series_pow(size_t order, const double *a, const double *b, double *c) {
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
RUNTIME void series_erf(size_t order, const double *a, double *c) {
    double exponent[TERMS] = {0}, slope[TERMS] = {1.1283791670955126 * exp(-a[0] * a[0])};
    for (size_t k = 1; k <= order; k++) {
        c[k] = chain_term(k, a, slope);
        exponent[k] = -product_term(k, a, a);
        slope[k] = chain_term(k, exponent, slope);
    }
}

/* c' = (b a' - a b') / (a^2 + b^2). */
RUNTIME void series_atan2(size_t order, const double *a, const double *b, double *c) {
    double square[TERMS] = {0}, by_a[TERMS] = {0}, by_b[TERMS] = {0};
    for (size_t k = 0; k < order; k++) {
        square[k] = product_term(k, a, a) + product_term(k, b, b);
        by_a[k] = (b[k] - product_term(k, by_a, square)) / square[0];
        by_b[k] = (a[k] - product_term(k, by_b, square)) / square[0];
        c[k + 1] = chain_term(k + 1, a, by_a) - chain_term(k + 1, b, by_b);
    }
}

/* c = wa * a + wb * b. At a corner of abs, min or max this is one side's derivative. */
RUNTIME void series_sum(size_t order, double wa, const double *a, double wb, const double *b,
                        double *c) {
    for (size_t k = 1; k <= order; k++)
        c[k] = (wa == 0 ? 0 : wa * a[k]) + (wb == 0 ? 0 : wb * b[k]);
}

RUNTIME void series_apply(const instruction *step, size_t order, const double *a, const double *b,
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

#endif
