#include "solve/eigen.h"

#include "base/vector.h"

#include <float.h>
#include <lapacke.h>

/* Two routines that LAPACKE does not wrap: for Hessenberg matrices, and for those of two rows. */
void dlahqr_(const lapack_int *schur_form, const lapack_int *vectors, const lapack_int *n,
             const lapack_int *low, const lapack_int *high, double *h, const lapack_int *h_rows,
             double *re, double *im, const lapack_int *z_low, const lapack_int *z_high, double *z,
             const lapack_int *z_rows, lapack_int *failed);
void dlanv2_(double *a, double *b, double *c, double *d, double *re1, double *im1, double *re2,
             double *im2, double *cosine, double *sine);

struct eigen {
    double *copy, *re, *im;
    double *work; /* so little that LAPACK takes its unblocked routines, which skip zeros */
};

eigen *eigen_create(arena *memory, size_t n) {
    eigen *work = ARENA_NEW(memory, eigen, 1);
    if (!work)
        return NULL;
    *work = (eigen){.copy = arena_doubles(memory, n * n),
                    .re = arena_doubles(memory, n),
                    .im = arena_doubles(memory, n),
                    .work = arena_doubles(memory, 3 * n)};
    return memory->failed ? NULL : work;
}

/* Patches that exchange individuals evenly have a symmetric Jacobian, whose eigenvalues cost a
 * fifth. An asymmetry of a few ulps moves them by no more than that. */
static bool is_symmetric(size_t n, const double *a) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++)
            if (fabs(a[i * n + j] - a[j * n + i]) > 4 * DBL_EPSILON * fabs(a[i * n + j]))
                return false;
    return true;
}

/* The steps of dgeev, with the plain double-shift QR iteration at every size. Its blocked one pays
 * only with a tuned BLAS. */
static bool solve_general(eigen *work, lapack_int n) {
    double *a = work->copy, *re = work->re, *im = work->im;
    const lapack_int no = 0, one = 1;
    lapack_int low = 0, high = 0, failed = 0;
    LAPACKE_dgebal_work(LAPACK_COL_MAJOR, 'B', n, a, n, &low, &high, re);
    LAPACKE_dgehrd_work(LAPACK_COL_MAJOR, n, low, high, a, n, re, work->work, n);
    for (lapack_int i = 0; i < n; i++) /* those that balancing has split off */
        re[i] = a[(size_t)i * (size_t)(n + 1)];
    dlahqr_(&no, &no, &n, &low, &high, a, &n, re, im, &one, &n, work->work, &one, &failed);
    return !failed;
}

static bool solve(eigen *work, size_t n) {
    double *a = work->copy, *re = work->re, *im = work->im, unused[2];
    const lapack_int size = (lapack_int)n;
    vector_fill(n, 0, im);
    re[0] = a[0];
    if (n == 2)
        dlanv2_(a, a + 1, a + 2, a + 3, re, im, re + 1, im + 1, unused, unused + 1);
    if (n <= 2)
        return true;
    if (is_symmetric(n, a))
        return LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'L', size, a, size, re, work->work,
                                  3 * size) == 0;
    return solve_general(work, size);
}

bool eigen_values(eigen *work, size_t n, const double *matrix, eigenvalue *values) {
    const double *re = work->re, *im = work->im;
    vector_copy(n * n, matrix, work->copy);
    if (!vector_finite(n * n, matrix) || !solve(work, n))
        return false;
    /* Unlike a norm, this does not change when a variable is rescaled. */
    double spread = 0;
    for (size_t i = 0; i < n; i++)
        spread = larger(spread, larger(fabs(matrix[i * n + i]), fabs(re[i]) + fabs(im[i])));
    for (size_t i = 0; i < n; i++)
        values[i] = (eigenvalue){re[i], im[i], 0, spread};
    return true;
}
