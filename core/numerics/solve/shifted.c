#include "numerics/solve/shifted.h"

#include "base/vector.h"

#include <lapacke.h>

struct shifted {
    size_t n;
    double complex *entries; /* by columns */
    lapack_int *pivots;
};

shifted *shifted_create(arena *memory, size_t n) {
    shifted *system = ARENA_NEW(memory, shifted, 1);
    if (system)
        *system =
            (shifted){n, ARENA_NEW(memory, double complex, n *n), ARENA_NEW(memory, lapack_int, n)};
    return memory->failed ? NULL : system;
}

void shifted_factor(shifted *system, const double *matrix, double complex shift,
                    const double complex *left, const double complex *right) {
    const size_t n = system->n;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            system->entries[j * n + i] =
                (i == j ? shift : 0) - matrix[i * n + j] + (left ? left[i] * conj(right[j]) : 0);
    const lapack_int size = (lapack_int)n;
    LAPACKE_zgetf2_work(LAPACK_COL_MAJOR, size, size, system->entries, size, system->pivots);
    const double tiny = 1e-30 * larger(vector_largest(n * n, matrix) + cabs(shift), 1e-30);
    for (size_t i = 0; i < n; i++)
        if (cabs(system->entries[i * (n + 1)]) < tiny)
            system->entries[i * (n + 1)] = tiny;
}

static void solve(const shifted *system, char transposed, double complex *right_side) {
    const lapack_int n = (lapack_int)system->n;
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, transposed, n, 1, system->entries, n, system->pivots,
                        right_side, n);
}

void shifted_solve(const shifted *system, double complex *right_side) {
    solve(system, 'N', right_side);
}

void shifted_solve_adjoint(const shifted *system, double complex *right_side) {
    solve(system, 'C', right_side);
}
