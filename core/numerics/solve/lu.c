#include "numerics/solve/lu.h"

#include "base/vector.h"

#include <lapacke.h>

/* Below the rounding of entries of order 1, so it changes nothing that was known, and far from
 * overflow when it is divided by. */
#define TINY_PIVOT 1e-20

struct lu {
    lapack_int size, band, rows; /* rows: of the storage */
    double *storage;
    lu_entries entries;
    lapack_int *pivots;
};

lu *lu_create(arena *memory, size_t size, size_t band) {
    lu *matrix = ARENA_NEW(memory, lu, 1);
    const size_t rows = band ? 3 * band + 1 : size; /* a third band takes the fill from pivoting */
    double *storage = arena_doubles(memory, rows * size);
    lapack_int *pivots = ARENA_NEW(memory, lapack_int, size);
    if (!matrix || !storage || !pivots)
        return NULL;
    *matrix = (lu){.size = (lapack_int)size,
                   .band = (lapack_int)band,
                   .rows = (lapack_int)rows,
                   .storage = storage,
                   .entries = {storage + 2 * band, band ? rows - 1 : rows},
                   .pivots = pivots};
    return matrix;
}

lu_entries lu_clear(lu *matrix) {
    vector_fill((size_t)matrix->rows * (size_t)matrix->size, 0, matrix->storage);
    return matrix->entries;
}

static double *pivot(const lu *matrix, lapack_int i) {
    return matrix->entries.origin + (size_t)i * (matrix->entries.stride + 1);
}

/* The unblocked dgetf2 has less to set up than dgetrf, and skips zeros. With the reference LAPACK
 * 3.11 and BLAS it is 1.5 times as fast up to 30 rows and level at 200 full ones; with five
 * diagonals filled it is 4 times as fast at 100 rows, and 9 times at 200. */
void lu_factor(lu *matrix) {
    const lapack_int n = matrix->size, band = matrix->band;
    double *a = matrix->storage;
    const lapack_int singular =
        band ? LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, band, band, a, matrix->rows,
                                   matrix->pivots)
             : LAPACKE_dgetf2_work(LAPACK_COL_MAJOR, n, n, a, n, matrix->pivots);
    for (lapack_int i = 0; singular && i < n; i++)
        if (*pivot(matrix, i) == 0)
            *pivot(matrix, i) = TINY_PIVOT;
}

/* Up to this size dgetrs spends longer on its arguments than on the system. */
enum { SMALL_SYSTEM = 8 };

/* The operations of the reference dgetrs, in its order. */
static void substitute(const lu *matrix, double *b) {
    const size_t n = (size_t)matrix->size;
    const double *a = matrix->storage;
    for (size_t k = 0; k < n; k++) {
        const double own = b[k];
        b[k] = b[matrix->pivots[k] - 1];
        b[matrix->pivots[k] - 1] = own;
    }
    for (size_t k = 0; k < n; k++)
        for (size_t i = k + 1; i < n && b[k] != 0; i++)
            b[i] -= b[k] * a[i + k * n];
    for (size_t k = n; k-- > 0;) {
        if (b[k] == 0)
            continue;
        b[k] /= a[k + k * n];
        for (size_t i = 0; i < k; i++)
            b[i] -= b[k] * a[i + k * n];
    }
}

void lu_solve(const lu *matrix, double *right_side) {
    const lapack_int n = matrix->size, band = matrix->band;
    if (band)
        LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', n, band, band, 1, matrix->storage, matrix->rows,
                            matrix->pivots, right_side, n);
    else if (n <= SMALL_SYSTEM)
        substitute(matrix, right_side);
    else
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, matrix->storage, n, matrix->pivots,
                            right_side, n);
}

int lu_sign(const lu *matrix) {
    bool negative = false;
    for (lapack_int i = 0; i < matrix->size; i++)
        negative ^= (*pivot(matrix, i) < 0) != (matrix->pivots[i] != i + 1);
    return negative ? -1 : 1;
}

double lu_log_determinant(const lu *matrix) {
    double sum = 0;
    for (lapack_int i = 0; i < matrix->size; i++)
        sum += log(fabs(*pivot(matrix, i)));
    return sum;
}
