/* Intervals of doubles, rounded outwards. The processor rounds to nearest, and each result is
 * widened by more than that error. Results that are exactly 0 stay so, which keeps an extinct
 * species extinct. An end may be infinite, and stands for "unbounded". */
#ifndef BIFMAP_COMPLETE_INTERVAL_H
#define BIFMAP_COMPLETE_INTERVAL_H

#include "base/vector.h"

#include <float.h>

#define WHOLE_LINE ((interval){-INFINITY, INFINITY})

static inline interval exactly(double value) {
    return (interval){value, value};
}

/* Below the value by `ulps` or more, for a value that may also have underflowed or overflowed. */
static inline double rounded_down(double value, double ulps) {
    value = smaller(value, DBL_MAX);
    return value - (fabs(value) * (ulps * DBL_EPSILON) + DBL_MIN);
}

static inline double rounded_up(double value, double ulps) {
    return -rounded_down(-value, ulps);
}

/* All that rounds to the double. */
static inline interval around(double value) {
    return value == 0 ? exactly(0) : (interval){rounded_down(value, 1), rounded_up(value, 1)};
}

static inline bool is_exactly(interval a, double value) {
    return a.lower == value && a.upper == value;
}

static inline bool holds(interval a, double value) {
    return a.lower <= value && value <= a.upper;
}

static inline bool overlap(interval a, interval b) {
    return a.lower <= b.upper && b.lower <= a.upper;
}

static inline bool is_bounded(interval a) {
    return isfinite(a.upper - a.lower);
}

static inline double width_of(interval a) {
    return a.upper - a.lower;
}

static inline double middle_of(interval a) {
    return clamp(a.lower / 2 + a.upper / 2, a.lower, a.upper);
}

static inline double magnitude_of(interval a) {
    return larger(-a.lower, a.upper);
}

static inline interval hull(interval a, interval b) {
    return (interval){smaller(a.lower, b.lower), larger(a.upper, b.upper)};
}

/* For intervals that overlap. */
static inline interval common(interval a, interval b) {
    return (interval){larger(a.lower, b.lower), smaller(a.upper, b.upper)};
}

static inline interval negative(interval a) {
    return (interval){-a.upper, -a.lower};
}

/* Knuth's two-sum gives the rounding error exactly, so an exact sum is not widened. */
static inline double sum_down(double a, double b) {
    const double sum = a + b, part = sum - a, error = (a - (sum - part)) + (b - part);
    return error >= 0 ? sum : rounded_down(sum, 1);
}

static inline interval plus(interval a, interval b) {
    return (interval){sum_down(a.lower, b.lower), -sum_down(-a.upper, -b.upper)};
}

static inline interval minus(interval a, interval b) {
    return plus(a, negative(b));
}

static inline double product_down(double a, double b) {
    if (a == 0 || b == 0)
        return 0;
    return fabs(a) == 1 || fabs(b) == 1 ? a * b : rounded_down(a * b, 1);
}

static inline interval times(interval a, interval b) {
    if (a.upper <= 0) {
        a = negative(a);
        b = negative(b);
    }
    if (a.lower >= 0)
        return (interval){product_down(b.lower < 0 ? a.upper : a.lower, b.lower),
                          -product_down(b.upper < 0 ? a.lower : a.upper, -b.upper)};
    return (interval){smaller(product_down(a.lower, b.upper), product_down(a.upper, b.lower)),
                      -smaller(product_down(a.lower, -b.lower), product_down(a.upper, -b.upper))};
}

/* For a value that is not negative. */
static inline double inverse_down(double a) {
    return a == 1 ? 1 : larger(0, rounded_down(1 / a, 1));
}

/* All the quotients that exist. */
static inline interval over(interval a, interval b) {
    if (b.upper <= 0) {
        a = negative(a);
        b = negative(b);
    }
    if (b.lower < 0)
        return times(a, WHOLE_LINE);
    const double most = b.lower == 1 ? 1 : rounded_up(1 / fabs(b.lower), 1);
    return times(a, (interval){inverse_down(fabs(b.upper)), most});
}

#endif
