/* Small operations on arrays of doubles. */
#ifndef BIFMAP_BASE_VECTOR_H
#define BIFMAP_BASE_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct interval {
    double lower, upper;
} interval;

/* fmax and fmin are library calls; these are single instructions, for values that are not NaN. */
static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

static inline double clamp(double value, double lower, double upper) {
    return smaller(larger(value, lower), upper);
}

static inline int sign_of(double value) {
    return (value > 0) - (value < 0);
}

static inline void vector_copy(size_t n, const double *from, double *to) {
    for (size_t i = 0; i < n; i++)
        to[i] = from[i];
}

static inline void vector_fill(size_t n, double value, double *to) {
    for (size_t i = 0; i < n; i++)
        to[i] = value;
}

static inline void vector_scale(size_t n, double factor, double *v) {
    for (size_t i = 0; i < n; i++)
        v[i] *= factor;
}

/* to = from + factor * direction; `to` may be `from`. */
static inline void vector_step(size_t n, const double *from, double factor, const double *direction,
                               double *to) {
    for (size_t i = 0; i < n; i++)
        to[i] = from[i] + factor * direction[i];
}

/* Of n by n matrices, stored by rows. `to` is neither factor. */
static inline void matrix_multiply(size_t n, const double *a, const double *b, double *to) {
    vector_fill(n * n, 0, to);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            if (a[i * n + j] != 0)
                vector_step(n, to + i * n, a[i * n + j], b + j * n, to + i * n);
}

static inline double vector_dot(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double vector_largest(size_t n, const double *v) {
    double most = 0;
    for (size_t i = 0; i < n; i++)
        most = larger(most, fabs(v[i]));
    return most;
}

/* The largest entry as a part of its own scale. */
static inline double vector_largest_scaled(size_t n, const double *v, const double *scale) {
    double most = 0;
    for (size_t i = 0; i < n; i++)
        most = larger(most, fabs(v[i]) / scale[i]);
    return most;
}

static inline interval interval_hull(interval a, interval b) {
    return (interval){smaller(a.lower, b.lower), larger(a.upper, b.upper)};
}

/* The least and greatest of `count` values that lie `stride` apart. */
static inline interval vector_range(size_t count, size_t stride, const double *v) {
    interval range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++)
        range = interval_hull(range, (interval){v[i * stride], v[i * stride]});
    return range;
}

static inline bool vector_holds(size_t n, const double *v, double value) {
    for (size_t i = 0; i < n; i++)
        if (v[i] == value)
            return true;
    return false;
}

static inline bool vector_finite(size_t n, const double *v) {
    for (size_t i = 0; i < n; i++)
        if (!isfinite(v[i]))
            return false;
    return true;
}

/* A number in [0, 1) that looks random and depends only on its arguments (SplitMix64's mixer). */
static inline double scatter(uint64_t stream, uint64_t index) {
    uint64_t z = (stream * UINT64_C(0x100000001b3) + index + 1) * UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

static inline double scatter_sign(uint64_t stream, uint64_t index) {
    return scatter(stream, index) < 0.5 ? -1 : 1;
}

/* Signs and sizes for a typical rounding error, unlike any symmetry of the equations. In this
 * stream no sum or difference of the first four sizes is below 0.14, so that they do not cancel on
 * the null vector of a small symmetric model. */
static inline double rounding_pattern(uint64_t index) {
    return scatter_sign(1, index) * (0.5 + scatter(282, index));
}

#endif
