#include "solve/eigen.h"

#include "base/vector.h"

#include <float.h>
#include <lapacke.h>

/* LAPACK's solver for 2 x 2 matrices, which LAPACKE does not wrap. */
void dlanv2_(double *a, double *b, double *c, double *d, double *re1, double *im1, double *re2,
             double *im2, double *cosine, double *sine);

struct eigen {
    double *copy, *re, *im, *work;
    lapack_int work_size;
};

eigen *eigen_create(arena *memory, size_t n) {
    eigen *work = ARENA_NEW(memory, eigen, 1);
    if (!work)
        return NULL;
    const size_t work_size = n <= 32 ? 8 * n : 80 * n + 8192; /* room for the blocked routines */
    *work = (eigen){.copy = arena_doubles(memory, n * n),
                    .re = arena_doubles(memory, n),
                    .im = arena_doubles(memory, n),
                    .work = arena_doubles(memory, work_size),
                    .work_size = (lapack_int)work_size};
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
    return LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, a, size, re, im, unused, 1, unused,
                              1, work->work, work->work_size) == 0;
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
