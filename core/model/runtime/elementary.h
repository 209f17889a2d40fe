/* Elementary functions for `map` and `batch`, within 1 ulp.
 *
 * Each `quick_` kernel has no branch, table or call, so a loop over it vectorises; and it has only
 * + - * / and operations on bits, so it rounds alike in a scalar and in a vector of any width. It
 * gives NaN beyond its ordinary arguments, and the C library then answers. So infinities, overflow,
 * underflow and errors of domain are the C library's. All polynomials are Taylor's.
 *
 * This text is copied into the generated plugins that use it, since only inline is it fast. */
#ifndef BIFMAP_RUNTIME_ELEMENTARY_H
#define BIFMAP_RUNTIME_ELEMENTARY_H

#include "model/runtime/operations.h"

#include <float.h>

#define KERNEL static inline __attribute__((always_inline))

/* The kernels recover rounding errors, which takes each operation as written, and in a double. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || FLT_EVAL_METHOD == 2 ||             \
    FLT_EVAL_METHOD < 0
enum { KERNELS_HOLD = 0 };
#else
enum { KERNELS_HOLD = 1 };
#endif

typedef union double_bits {
    double value;
    uint64_t bits;
} double_bits;

KERNEL uint64_t bits_of(double value) {
    return (double_bits){.value = value}.bits;
}

KERNEL double from_bits(uint64_t bits) {
    return (double_bits){.bits = bits}.value;
}

/* Cut short, so that products of such numbers are exact. */
KERNEL double leading_bits(double value, int count) {
    return from_bits(bits_of(value) & UINT64_MAX << (DBL_MANT_DIG - count));
}

/* The number high + low. */
typedef struct twofold {
    double high, low;
} twofold;

/* Exact if a is 0, or no smaller than b in size. */
KERNEL twofold ordered_sum(double a, double b) {
    const double sum = a + b;
    return (twofold){sum, (a - sum) + b};
}

KERNEL twofold exact_sum(double a, double b) {
    const double sum = a + b, from_b = sum - a;
    return (twofold){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* Of 8, 10 or 12 terms. Estrin's scheme keeps the chain of dependent operations short. */
KERNEL double polynomial(double x, const double *c, int count) {
    const double x2 = x * x, x4 = x2 * x2;
    const double eight = ((c[0] + c[1] * x) + (c[2] + c[3] * x) * x2) +
                         ((c[4] + c[5] * x) + (c[6] + c[7] * x) * x2) * x4;
    if (count == 8)
        return eight;
    const double two = c[8] + c[9] * x;
    return eight + (count == 10 ? two : two + (c[10] + c[11] * x) * x2) * (x4 * x4);
}

/* Adding this rounds to a whole number, which is then in the last bits of the sum. */
#define ROUNDER 0x1.8p52
/* The first has 42 bits, so that its product with any exponent is exact. */
#define LN2_HIGH 0x1.62e42fefa38p-1
#define LN2_LOW 0x1.ef35793c7673p-45
/* exp(x) is a normal number up to this size of x. */
#define EXP_REACH 708

/* exp(x) = scale * (1 + r + r^2/2 + rest), with a power of two for scale, and |r| < 0.35. */
typedef struct exp_terms {
    double scale, r, half_square, rest;
} exp_terms;

KERNEL exp_terms expand_exp(twofold x) {
    static const double c[] = {1. / 6,        1. / 24,        1. / 120,        1. / 720,
                               1. / 5040,     1. / 40320,     1. / 362880,     1. / 3628800,
                               1. / 39916800, 1. / 479001600, 1. / 6227020800, 1. / 87178291200};
    const double rounded = x.high * 0x1.71547652b82fep0 + ROUNDER, k = rounded - ROUNDER;
    const double r = x.high - k * LN2_HIGH, over = k * LN2_LOW - x.low;
    const double square = r * r, half = 0.5 * square;
    return (exp_terms){from_bits((bits_of(rounded) + 1023) << 52), r, half,
                       square * (r - r * over) * polynomial(r, c, 12) - over * (1 + r + half)};
}

KERNEL double exp_of(twofold x) {
    const exp_terms e = expand_exp(x);
    const twofold linear = ordered_sum(1, e.r);
    return e.scale * (linear.high + (linear.low + e.half_square + e.rest));
}

KERNEL double quick_exp(double x) {
    const double value = exp_of((twofold){x, 0});
    return fabs(x) <= EXP_REACH ? value : NAN;
}

KERNEL twofold expm1_of(double x) {
    const exp_terms e = expand_exp((twofold){x, 0});
    const twofold linear = ordered_sum(e.scale - 1, e.scale * e.r);
    const twofold sum = ordered_sum(linear.high, e.scale * e.half_square);
    return (twofold){sum.high, linear.low + sum.low + e.scale * e.rest};
}

/* Above 36, scale - 1 is not exact. Below -40, the value rounds to -1. */
KERNEL double quick_expm1(double x) {
    const twofold sum = expm1_of(x);
    const double value = copysign(sum.high + sum.low, x), beyond = x < 0 ? -1 : NAN;
    return ((x >= -40) & (x <= 36)) ? value : beyond;
}

/* e/(e + 2) with e = expm1(2x). The value rounds to x below 2^-27, and to 1 above 20. */
KERNEL double quick_tanh(double x) {
    const double size = fabs(x);
    const twofold sum = expm1_of(2 * size), e = ordered_sum(sum.high, sum.low);
    const twofold d = exact_sum(e.high, 2);
    const double inverse = 1 / d.high, top = leading_bits(d.high, 26);
    const double q = leading_bits(e.high * inverse, 26);
    const double rest = (e.high - q * top) - q * (d.high - top) + (e.low - q * (d.low + e.low));
    return copysign(size < 0x1p-27 ? size : size > 20 ? 1 : q + rest * inverse, x);
}

/* x = 2^k (1 + f), with 1 + f between sqrt(1/2) and sqrt(2). */
typedef struct log_terms {
    double k, f;
} log_terms;

KERNEL log_terms reduce_log(double x) {
    const uint64_t one = bits_of(1);
    const uint64_t exponent = (bits_of(x) + (one - bits_of(0x1.6a09e667f3bcdp-1))) >> 52;
    return (log_terms){from_bits(bits_of(ROUNDER) + exponent) - (ROUNDER + 1023),
                       from_bits(bits_of(x) + one - (exponent << 52)) - 1};
}

KERNEL int positive_and_normal(double x) {
    return (x >= DBL_MIN) & (x <= DBL_MAX);
}

/* log(1 + f) = 2 atanh(s) with s = f/(2 + f). These are the coefficients of s^3, s^5, ... */
__attribute__((unused)) static const double atanh_terms[] = {
    2. / 3,  2. / 5,  2. / 7,  2. / 9,  2. / 11, 2. / 13, 2. / 15,
    2. / 17, 2. / 19, 2. / 21, 2. / 23, 2. / 25, 2. / 27};

/* The logarithm plus a small `extra`. It uses 2s = f - f^2/2 + s f^2/2, where f is exact. */
KERNEL double log_of(log_terms x, double extra) {
    const double s = x.f / (2 + x.f), z = s * s, half = 0.5 * x.f * x.f;
    const twofold linear = ordered_sum(x.k * LN2_HIGH, x.f), sum = ordered_sum(linear.high, -half);
    return sum.high + ((x.k * LN2_LOW + extra + linear.low + sum.low) +
                       s * (half + z * polynomial(z, atanh_terms, 10)));
}

KERNEL double quick_log(double x) {
    const double value = log_of(reduce_log(x), 0);
    return positive_and_normal(x) ? value : NAN;
}

KERNEL double quick_log1p(double x) {
    const twofold u = exact_sum(1, x);
    const log_terms far = reduce_log(u.high);
    const double lost = u.low / u.high;
    const double value = log_of((log_terms){far.k, far.k == 0 ? x : far.f}, far.k == 0 ? 0 : lost);
    return positive_and_normal(u.high) ? copysign(value, x) : NAN;
}

/* To about 64 bits. s is split as head + tail, and the head is so short that its cube is exact. */
KERNEL twofold long_log(double x) {
    const log_terms t = reduce_log(x);
    const double inverse = 1 / (2 + t.f), top = leading_bits(t.f, 26);
    const double head = leading_bits(t.f * inverse, 17);
    const double tail = (t.f - 2 * head - head * top - head * (t.f - top)) * inverse;
    const double s = head + tail, z = s * s, cube = head * head * head;
    const double cubic = leading_bits(cube * (2. / 3), 26);
    const double thrice = (2 * cube - 3 * cubic) + 2 * tail * (head * (head + s) + z);
    const twofold linear = ordered_sum(t.k * LN2_HIGH, 2 * head);
    const twofold sum = ordered_sum(linear.high, cubic);
    const double small = (t.k * LN2_LOW + linear.low + sum.low) + (2 * tail + thrice * (1. / 3));
    return ordered_sum(sum.high, small + z * z * s * polynomial(z, atanh_terms + 1, 12));
}

/* The error of the logarithm grows with y log x, and up to 256 stays below a quarter of an ulp. A
 * base of +0 is ordinary, since an extinct population keeps it. */
KERNEL double quick_pow(double x, double y) {
    const twofold l = long_log(x);
    const double top = leading_bits(l.high, 26), y_top = leading_bits(y, 26);
    const twofold z = ordered_sum(y_top * top, (y - y_top) * top + y * (l.high - top + l.low));
    const double value = exp_of(z), of_zero = ((x == 0) & (copysign(1, x) > 0) & (y > 0)) ? 0 : NAN;
    return (positive_and_normal(x) & (fabs(z.high) <= 256)) ? value : of_zero;
}

/* sin(x + quarters pi/2). The first two parts of pi/2 have 33 bits, so that their products with k
 * are exact up to 2^20. Very near a multiple of pi/2, three parts leave too few digits. */
KERNEL double shifted_sine(double x, uint64_t quarters) {
    static const double odd[] = {
        -1. / 6,        1. / 120,        -1. / 5040,          1. / 362880,
        -1. / 39916800, 1. / 6227020800, -1. / 1307674368000, 1. / 355687428096000};
    static const double even[] = {
        1. / 24,        -1. / 720,         1. / 40320,          -1. / 3628800,
        1. / 479001600, -1. / 87178291200, 1. / 20922789888000, -1. / 6402373705728000};
    const double rounded = x * 0x1.45f306dc9c883p-1 + ROUNDER, k = rounded - ROUNDER;
    const twofold rough = exact_sum(x - k * 0x1.921fb544p0, k * -0x1.0b4611a6p-34);
    const twofold r = ordered_sum(rough.high, rough.low - k * 0x1.3198a2e037073p-69);
    const double z = r.high * r.high;
    const twofold fall = ordered_sum(1, -0.5 * z);
    const double sine = r.high + (z * r.high * polynomial(z, odd, 8) + r.low * fall.high);
    const double cosine =
        fall.high + (fall.low + (z * z * polynomial(z, even, 8) - r.high * r.low));
    const uint64_t quadrant = bits_of(rounded) + quarters, swap = 0 - (quadrant & 1);
    const double value =
        from_bits(((bits_of(cosine) & swap) | (bits_of(sine) & ~swap)) ^ (quadrant & 2) << 62);
    return ((fabs(x) <= 0x1p20) & (fabs(r.high) >= fabs(k) * 0x1p-60)) ? value : NAN;
}

KERNEL double quick_sin(double x) {
    const double value = shifted_sine(x, 0);
    return x == 0 ? x : value;
}

KERNEL double quick_cos(double x) {
    return shifted_sine(x, 1);
}

/* Defines one_NAME(a, b), and lanes_NAME(a, b, out) for BIFMAP_LANES values. `arguments` is (a) or
 * (a, b). */
#define ELEMENTARY(name, arguments)                                                                \
    static double one_##name(double a, double b) {                                                 \
        const double value = quick_##name arguments;                                               \
        (void)b;                                                                                   \
        return KERNELS_HOLD && !isnan(value) ? value : name arguments;                             \
    }                                                                                              \
    FOR_EACH_PROCESSOR static void lanes_##name(                                                   \
        const double *restrict first, const double *restrict second, double *restrict out) {       \
        uint64_t missed = !KERNELS_HOLD;                                                           \
        for (size_t lane = 0; lane < BIFMAP_LANES; lane++) {                                       \
            const double a = first[lane], b __attribute__((unused)) = second[lane];                \
            out[lane] = quick_##name arguments;                                                    \
            missed |= bits_of(out[lane] * 0) << 1;                                                 \
        }                                                                                          \
        for (size_t lane = 0; missed && lane < BIFMAP_LANES; lane++) {                             \
            const double a = first[lane], b __attribute__((unused)) = second[lane];                \
            if (!KERNELS_HOLD || isnan(out[lane]))                                                 \
                out[lane] = name arguments;                                                        \
        }                                                                                          \
    }

#endif
