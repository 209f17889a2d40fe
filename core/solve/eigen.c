#include "solve/eigen.h"

#include "base/vector.h"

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

bool eigen_values(eigen *work, size_t n, const double *matrix, eigenvalue *values) {
    double *a = work->copy, *re = work->re, *im = work->im, unused[2];
    const lapack_int size = (lapack_int)n;
    if (!vector_finite(n * n, matrix))
        return false;
    vector_copy(n * n, matrix, a);
    if (n == 1) {
        re[0] = a[0];
        im[0] = 0;
    } else if (n == 2)
        dlanv2_(a, a + 1, a + 2, a + 3, re, im, re + 1, im + 1, unused, unused + 1);
    else if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, a, size, re, im, unused, 1,
                                unused, 1, work->work, work->work_size) != 0)
        return false;
    /* Unlike a norm, this does not change when a variable is rescaled. */
    double spread = 0;
    for (size_t i = 0; i < n; i++)
        spread = larger(spread, larger(fabs(matrix[i * n + i]), fabs(re[i]) + fabs(im[i])));
    for (size_t i = 0; i < n; i++)
        values[i] = (eigenvalue){re[i], im[i], 0, spread};
    return true;
}
