#include "numerics/solve/eigen.h"

#include "base/vector.h"
#include "numerics/solve/francis.h"

#include <float.h>
#include <lapacke.h>

/* Two routines that LAPACKE does not wrap: for Hessenberg matrices, and for those of two rows. */
void dlahqr_(const lapack_int *schur_form, const lapack_int *vectors, const lapack_int *n,
             const lapack_int *low, const lapack_int *high, double *h, const lapack_int *h_rows,
             double *re, double *im, const lapack_int *z_low, const lapack_int *z_high, double *z,
             const lapack_int *z_rows, lapack_int *failed);
void dlanv2_(double *a, double *b, double *c, double *d, double *re1, double *im1, double *re2,
             double *im2, double *cosine, double *sine);

/* From this many rows, francis_values is faster than dlahqr. With dlahqr a branch of an unsymmetric
 * ring of 50 takes 1.4 times as long, and is slower than AUTO's. */
enum { FRANCIS_ROWS = 16 };

struct eigen {
    double *copy, *re, *im;
    double *work; /* so little that LAPACK takes its unblocked routines */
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

/* Where dgeev scales a matrix: outside this and its inverse, QR's products leave the range. */
static bool needs_scaling(size_t n, const double *a) {
    const double least = sqrt(DBL_MIN) / DBL_EPSILON, norm = vector_largest(n * n, a);
    return norm > 0 && (norm < least || norm > 1 / least);
}

/* The steps of dgeev, with a plain double-shift QR iteration. With the reference LAPACK 3.11 and
 * BLAS, dgeev takes up to 1.2 times as long as dlahqr's route below 30 rows, and 1.3 to 1.8 times
 * at 100 and 200, where it turns to a blocked iteration. At two rows it takes 5 times dlanv2's
 * time. */
static bool solve_general(eigen *work, lapack_int n) {
    double *a = work->copy, *re = work->re, *im = work->im;
    const lapack_int no = 0, one = 1;
    lapack_int low = 0, high = 0, failed = 0;
    LAPACKE_dgebal_work(LAPACK_COL_MAJOR, 'B', n, a, n, &low, &high, re);
    LAPACKE_dgehrd_work(LAPACK_COL_MAJOR, n, low, high, a, n, re, work->work, n);
    for (lapack_int i = 0; i < n; i++) /* those that balancing has split off */
        re[i] = a[(size_t)i * (size_t)(n + 1)];
    if (n < FRANCIS_ROWS)
        dlahqr_(&no, &no, &n, &low, &high, a, &n, re, im, &one, &n, work->work, &one, &failed);
    else
        failed = !francis_values((size_t)n, a, (size_t)low - 1, (size_t)high, re, im);
    return !failed;
}

static bool solve_symmetric(eigen *work, lapack_int n) {
    return LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'L', n, work->copy, n, work->re, work->work,
                              3 * n) == 0;
}

/* dgeev itself scales the matrix, and has a second iteration for when the plain one fails. */
static bool solve_carefully(eigen *work, lapack_int n, const double *matrix) {
    vector_copy((size_t)n * (size_t)n, matrix, work->copy);
    return LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, work->copy, n, work->re, work->im,
                              NULL, 1, NULL, 1, work->work, 3 * n) == 0;
}

static bool solve_quickly(eigen *work, size_t n, const double *matrix) {
    vector_copy(n * n, matrix, work->copy);
    double *a = work->copy, *re = work->re, *im = work->im, unused[2];
    const lapack_int size = (lapack_int)n;
    vector_fill(n, 0, im);
    re[0] = a[0];
    if (n == 2)
        dlanv2_(a, a + 1, a + 2, a + 3, re, im, re + 1, im + 1, unused, unused + 1);
    if (n <= 2)
        return true;
    return is_symmetric(n, a) ? solve_symmetric(work, size) : solve_general(work, size);
}

bool eigen_values(eigen *work, size_t n, const double *matrix, eigenvalue *values) {
    const double *re = work->re, *im = work->im;
    if (!vector_finite(n * n, matrix))
        return false;
    const bool solved = (n == 1 || !needs_scaling(n, matrix)) && solve_quickly(work, n, matrix);
    if (!solved && !solve_carefully(work, (lapack_int)n, matrix))
        return false;
    /* Unlike a norm, this does not change when a variable is rescaled. */
    double spread = 0;
    for (size_t i = 0; i < n; i++)
        spread = larger(spread, larger(fabs(matrix[i * n + i]), fabs(re[i]) + fabs(im[i])));
    for (size_t i = 0; i < n; i++)
        values[i] = (eigenvalue){re[i], im[i], 0, spread};
    return true;
}
