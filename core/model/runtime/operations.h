/* The operations of an expression graph, and those that compiled code needs inline.
 *
 * This text is copied into every generated plugin, after plugin.h. */
#ifndef BIFMAP_RUNTIME_OPERATIONS_H
#define BIFMAP_RUNTIME_OPERATIONS_H

#include "bifmap/plugin.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* It marks the functions of this folder, which are static in a plugin that stands alone. For that
 * plugin's sake they use nothing else of bifmap's but base/limits.h. */
#ifndef RUNTIME
#define RUNTIME
#endif

/* On x86-64 such a function is compiled once for each instruction set, and the loader picks one. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FOR_EACH_PROCESSOR
#endif

/* Plugins hold these numbers, so they never change. */
typedef enum operation {
    /* No operands. */
    OP_NUMBER,
    OP_PI,
    OP_INDEX, /* of the loop `a`; it, elements, sums and products are gone from an unrolled graph */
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
    OP_PRODUCT,
    /* The special functions of a. Their b is a whole number, and 0 as they are typed. */
    OP_GAMMA,
    OP_LGAMMA, /* its b-th derivative */
    OP_LAMBERTW
} operation;

static inline int op_reduces(operation op) {
    return op == OP_SUM || op == OP_PRODUCT;
}

static inline int op_is_special(operation op) {
    return op >= OP_GAMMA;
}

/* `a` and `b` are earlier instructions, or `a` is the number of a variable or parameter. */
typedef struct instruction {
    operation op;
    uint32_t a, b;
    double value;
} instruction;

/* The first `length` instructions of a graph, and which of them are wanted. */
typedef struct tape {
    const instruction *code;
    size_t length;
    const uint32_t *outputs;
    size_t output_count;
} tape;

/* Unlike fmin and fmax, these pass a NaN on: it marks a point outside the domain. */
static inline double op_min(double a, double b) {
    return a <= b ? a : b < a ? b : a + b;
}

static inline double op_max(double a, double b) {
    return a >= b ? a : b > a ? b : a + b;
}

/* The result has the sign of b, so that mod(angle, 1) lies in [0, 1). */
static inline double op_mod(double a, double b) {
    const double rest = fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/* The same, but never the length itself, which a tiny negative angle would round to. */
static inline double op_wrap(double angle, double length) {
    const double rest = op_mod(angle, length);
    return rest == length ? 0 : rest;
}

/* op_wrap of each lane. Within a turn of the circle one addition gives the same, and vectorises. */
static inline __attribute__((always_inline)) void wrap_lanes(double *angles, double length) {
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

static inline double op_sign(double a) {
    return a > 0 ? 1 : a < 0 ? -1 : a;
}

static inline double op_less(double a, double b) {
    return a < b ? 1 : a >= b ? 0 : a + b;
}

static inline double op_less_equal(double a, double b) {
    return a <= b ? 1 : a > b ? 0 : a + b;
}

static inline double op_equal(double a, double b) {
    return a == b ? 1 : a < b || a > b ? 0 : a + b;
}

static inline double op_when(double a, double b) {
    return a == 0 ? 0 : isnan(a) ? a : b;
}

static inline double op_step(double a) {
    return a >= 0 ? 1 : 0;
}

static inline double op_xlogy(double a, double b) {
    return a == 0 ? 0 : a * log(b);
}

/* `a` is a difference from 1, which has lost a bit or more once it is below a half. */
static inline double op_refine(double a, double b) {
    return fabs(a) < 0.5 && fabs(b) < 1 ? b : a;
}

static inline double op_finite_or(double a, double b) {
    return isfinite(a) ? a : b;
}

/* Unrolled rather than a loop, so that a constant power becomes a few products that vectorise. */
enum { MAX_WHOLE_POWER = 15 };
static inline double op_powi(double a, int power) {
    const int bits = abs(power);
    const double a2 = a * a, a4 = a2 * a2;
    const double product =
        (bits & 1 ? a : 1) * (bits & 2 ? a2 : 1) * (bits & 4 ? a4 : 1) * (bits & 8 ? a4 * a4 : 1);
    return power < 0 ? 1 / product : product;
}

static inline double op_gamma(double a, double unused) {
    (void)unused;
    return tgamma(a);
}

/* The m-th derivative of the digamma function: by its recurrence up to where its asymptotic series
 * has converged. Far below zero, where gamma underflows, it has no value. */
static inline double polygamma(int m, double a) {
    static const double bernoulli[] = {1.0 / 6,  -1.0 / 30,     1.0 / 42, -1.0 / 30,
                                       5.0 / 66, -691.0 / 2730, 7.0 / 6};
    if (!(a > -200))
        return NAN;
    const int steps = a < 20 ? (int)(21 - a) : 0;
    const double x = a + steps, factorial = tgamma(m + 1), power = pow(x, -m);
    double sum = 0, term = (m + 1) * power / (2 * x * x);
    for (int j = 1; j <= 7; j++) {
        sum += bernoulli[j - 1] * term;
        term *= (double)((2 * j + m) * (2 * j + m + 1)) / ((2 * j + 1) * (2 * j + 2) * x * x);
    }
    sum += power / (2 * x) + (m ? power / m : -log(x));
    for (int j = steps; j-- > 0;)
        sum += op_powi(a + j, -m - 1);
    return m % 2 ? factorial * sum : -factorial * sum;
}

/* lgamma itself writes a global, which threads would share. */
#ifndef __USE_MISC
double lgamma_r(double a, int *sign);
#endif

static inline double op_lgamma(double a, double order) {
    int sign = 0;
    return order > 0 ? polygamma((int)order - 1, a) : a > 0 ? lgamma_r(a, &sign) : (double)NAN;
}

/* The branch with w >= -1 of w exp(w) = a, by Halley's method. Beside the branch point, -1/e, the
 * series in p is as accurate as the rounding of a allows. */
static inline double op_lambertw(double a, double unused) {
    (void)unused;
    if (!(a >= -0.36787944117144233))
        return NAN;
    const double p = a < -0.25 ? sqrt(op_max(0, 2 * (2.718281828459045 * a + 1))) : 1;
    double w = a < -0.25 ? -1 + p * (1 - p * (1.0 / 3 - p * 11 / 72))
               : a < 3   ? log1p(a)
                         : log(a) - log(log(a));
    for (int step = 0; p > 1e-3 && step < 4; step++) {
        const double miss = w - a * exp(-w);
        w -= miss / (w + 1 - (w + 2) * miss / (2 * w + 2));
    }
    return w;
}

#define TIE_WIDTH (4 * DBL_EPSILON)

/* `tie`, if `value` is as near to it as the rounding of something of this size. */
static inline double op_snap(double value, double tie, double size) {
    return fabs(value - tie) < TIE_WIDTH * fabs(size) ? tie : value;
}

/* At a rational multiple of pi, a sine or a tangent is rational only at a multiple of a half. */
static inline double op_tied(operation op, double a, double b) {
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

/* Most instructions are these, and need no series. Returns whether this is one. */
static inline int linearise_simply(const instruction *step, double a, double b, double *value,
                                   double *slopes) {
    if (step->op >= OP_ADD && step->op <= OP_MULTIPLY && step->value == 0) {
        const int product = step->op == OP_MULTIPLY;
        const double sign = step->op == OP_ADD ? 1 : -1;
        *value = product ? a * b : a + sign * b;
        slopes[0] = product ? b : 1;
        slopes[1] = product ? a : sign;
        return 1;
    }
    if (step->op != OP_DIVIDE && step->op != OP_EXP)
        return 0;
    *value = step->op == OP_EXP ? exp(a) : a / b;
    slopes[0] = step->op == OP_EXP ? *value : 1 / b;
    slopes[1] = step->op == OP_EXP ? 0 : -*value / b;
    return 1;
}

#endif
