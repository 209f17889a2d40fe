/* The method and the tests are those of LAPACK's dlahqr. That spends half its time at 50 rows in
 * the general routines that it calls for each reflector of three entries, and OpenBLAS has the same
 * code. Here they are inline, and the loops are in vectors. */
#include "numerics/solve/francis.h"

#include "base/vector.h"

#include <float.h>

/* LAPACKE does not wrap it. */
void dlanv2_(double *a, double *b, double *c, double *d, double *re1, double *im1, double *re2,
             double *im2, double *cosine, double *sine);

/* Sweeps without a deflation: before each unusual shift, and for each row before giving up. */
enum { PATIENCE = 10, SWEEPS_PER_ROW = 30 };
/* Above this, a sum of squares has lost nothing to underflow. */
#define SAFE_SQUARE (DBL_MIN / DBL_EPSILON)

#define H(i, j) h[(i) + (j)*n]

/* Of the entry left of (k, k), by the test of Ahues and Tisseur. */
static bool is_negligible(size_t n, const double *h, size_t k, size_t first, size_t last) {
    const double below = fabs(H(k, k - 1)), tiny = SAFE_SQUARE * (double)n;
    if (below <= tiny)
        return true;
    double beside = fabs(H(k - 1, k - 1)) + fabs(H(k, k));
    if (beside == 0)
        beside = (k > first + 1 ? fabs(H(k - 1, k - 2)) : 0) + (k < last ? fabs(H(k + 1, k)) : 0);
    if (below > DBL_EPSILON * beside)
        return false;
    const double above = fabs(H(k - 1, k)), own = fabs(H(k, k)),
                 gap = fabs(H(k - 1, k - 1) - H(k, k));
    const double size = larger(below, above) + larger(own, gap);
    return below * (above / size) <= larger(tiny, DBL_EPSILON * own * (gap / size));
}

/* The pair re +- i im: the eigenvalues of the last two rows, or twice the nearer if they are real.
 */
typedef struct shift {
    double re, im;
} shift;

static shift choose_shift(size_t n, const double *h, size_t top, size_t last, size_t sweeps) {
    if (sweeps % PATIENCE == 0) {
        const bool low = sweeps / PATIENCE % 2 == 0;
        const size_t row = low ? last : top + 2;
        const double size = fabs(H(row, row - 1)) + fabs(H(row - 1, row - 2));
        return (shift){0.75 * size + (low ? H(last, last) : H(top, top)), sqrt(0.4375) * size};
    }
    const double a = H(last - 1, last - 1), b = H(last - 1, last), c = H(last, last - 1),
                 d = H(last, last), size = fabs(a) + fabs(b) + fabs(c) + fabs(d);
    const double half = (a - d) / 2 / size, square = half * half + b / size * (c / size);
    const double root = sqrt(fabs(square)) * size, middle = (a + d) / 2;
    return square <= 0 ? (shift){middle, root} : (shift){middle - copysign(root, half), 0};
}

/* I - weight (1, y, z) (1, y, z)', which takes a vector to (image, 0, 0). */
typedef struct reflector {
    double weight, y, z, image;
} reflector;

static inline reflector reflector_of(double x, double y, double z) {
    if (y == 0 && z == 0)
        return (reflector){.image = x};
    double square = x * x + y * y + z * z, unit = 1;
    if (!(square > SAFE_SQUARE && square < DBL_MAX)) {
        unit = fabs(x) + fabs(y) + fabs(z);
        x /= unit;
        y /= unit;
        z /= unit;
        square = x * x + y * y + z * z;
    }
    const double image = -copysign(sqrt(square), x), lead = x - image;
    return (reflector){-lead / image, y / lead, z / lead, image * unit};
}

/* Mixes three rows or columns, whose entries are `step` apart. */
static inline void reflect(reflector r, size_t count, size_t step, double *restrict a,
                           double *restrict b, double *restrict c) {
    const double for_b = r.weight * r.y, for_c = r.weight * r.z;
    for (size_t i = 0; i < count * step; i += step) {
        const double sum = a[i] + r.y * b[i] + r.z * c[i];
        a[i] -= sum * r.weight;
        b[i] -= sum * for_b;
        c[i] -= sum * for_c;
    }
}

static inline void reflect_two(reflector r, size_t count, size_t step, double *a, double *b) {
    for (size_t i = 0; i < count * step; i += step) {
        const double sum = (a[i] + r.y * b[i]) * r.weight;
        a[i] -= sum;
        b[i] -= sum * r.y;
    }
}

/* Makes a bulge at the top of the block, and chases it off the bottom. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
__attribute__((target_clones("avx2", "default")))
#endif
static void
sweep(size_t n, double *h, size_t top, size_t last, shift by) {
    const double offset = H(top, top) - by.re, size = fabs(offset) + by.im + fabs(H(top + 1, top));
    const double below = H(top + 1, top) / size;
    reflector r =
        reflector_of(below * H(top, top + 1) + offset * (offset / size) + by.im * (by.im / size),
                     below * (offset + (H(top + 1, top + 1) - by.re)), below * H(top + 2, top + 1));
    for (size_t k = top; k + 1 < last; k++) {
        const bool further = k + 3 <= last;
        reflect(r, last - k + 1, n, &H(k, k), &H(k + 1, k), &H(k + 2, k));
        reflect(r, k + 3 + further - top, 1, &H(top, k), &H(top, k + 1), &H(top, k + 2));
        r = reflector_of(H(k + 1, k), H(k + 2, k), further ? H(k + 3, k) : 0);
        H(k + 1, k) = r.image;
        H(k + 2, k) = 0;
        if (further)
            H(k + 3, k) = 0;
    }
    reflect_two(r, 2, n, &H(last - 1, last - 1), &H(last, last - 1));
    reflect_two(r, last - top + 1, 1, &H(top, last - 1), &H(top, last));
}

bool francis_values(size_t n, double *h, size_t first, size_t end, double *re, double *im) {
    for (size_t j = first; j < end; j++)
        for (size_t i = j + 2; i < end && i <= j + 3; i++)
            H(i, j) = 0;
    for (size_t sweeps = 0; end > first;) {
        const size_t last = end - 1;
        size_t top = last;
        while (top > first && !is_negligible(n, h, top, first, last))
            top--;
        if (top > first)
            H(top, top - 1) = 0;
        if (top + 1 < last) {
            if (++sweeps > SWEEPS_PER_ROW * n)
                return false;
            sweep(n, h, top, last, choose_shift(n, h, top, last, sweeps));
            continue;
        }
        double unused[2];
        re[last] = H(last, last);
        im[last] = 0;
        if (top < last)
            dlanv2_(&H(top, top), &H(top, last), &H(last, top), &H(last, last), re + top, im + top,
                    re + last, im + last, unused, unused + 1);
        end = top;
        sweeps = 0;
    }
    return vector_finite(n, re) && vector_finite(n, im);
}
