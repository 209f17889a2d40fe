/* The solvers of chains and of sparse least squares, against the same matrices written in full. */
#include "support/numerics.h"
#include "support/support.h"

#include "numerics/solve/chain.h"
#include "numerics/solve/least_squares.h"

/* A residual, as a part of the solution's size, where entries are of order 1. */
#define SOLVED 1e-11

/* The A_j are saddles, so that shooting along the chain would lose 2^count. */
static chain_matrix random_chain(uint64_t seed, size_t count, size_t m) {
    static const double first[] = {0.3, 1}, last[] = {1, -0.2}, scale[MAX_BORDERS] = {1, 1, 1};
    double *blocks = random_vector(seed, 4 * count, -0.3, 0.3);
    for (size_t j = 0; j < count; j++) {
        blocks[4 * j] += 2.5 * scatter_sign(seed + 1, j);
        blocks[4 * j + 3] += 0.2;
    }
    chain_matrix matrix = {.first = first, .last = last, .blocks = blocks, .scale = scale};
    for (size_t b = 0; b < m; b++) {
        matrix.columns[b] = random_vector(seed + 2 + b, 2 * count, -1, 1);
        matrix.rows[b] = random_vector(seed + 5 + b, 2 * count + m, -1, 1);
    }
    return matrix;
}

/* Row by row. */
static double *in_full(const chain_matrix *matrix, size_t count, size_t m) {
    const size_t size = 2 * count + m;
    double *a = arena_doubles(test_memory(), size * size);
    vector_copy(2, matrix->first, a);
    for (size_t i = 0; i < 2 * (count - 1); i++) {
        vector_copy(2, matrix->blocks + 2 * i, a + (i + 1) * size + i / 2 * 2);
        a[(i + 1) * size + i + 2] = -1;
    }
    vector_copy(2, matrix->last, a + (2 * count - 1) * size + 2 * count - 2);
    for (size_t b = 0; b < m; b++) {
        for (size_t i = 0; i < 2 * count; i++)
            a[i * size + 2 * count + b] = matrix->columns[b][i];
        vector_copy(size, matrix->rows[b], a + (2 * count + b) * size);
    }
    return a;
}

/* Returns the ratio of the determinants' signs. */
static int assert_solved(const chain_matrix *matrix, size_t count, size_t m, uint64_t seed) {
    const size_t size = 2 * count + m;
    const double *a = in_full(matrix, count, m), *right = random_vector(seed, size, -1, 1);
    double *x = arena_copy(test_memory(), right, size * sizeof *x);
    chain *system = chain_create(test_memory(), count, m);
    chain_factor(system, matrix);
    chain_solve(system, x);
    for (size_t i = 0; i < size; i++)
        assert_near(vector_dot(size, a + i * size, x), right[i], SOLVED * vector_largest(size, x));
    assert_true(vector_largest(size, x) < 1 / sqrt(SOLVED));
    return lu_sign(chain_factors(system)) * lu_sign(dense_factors(size, a));
}

TEST(a_chain_is_solved_and_its_determinant_changes_sign_with_the_full_one) {
    static const size_t counts[] = {2, 3, 10, 70};
    for (size_t c = 0; c < COUNT_OF(counts); c++)
        for (size_t m = 1; m <= MAX_BORDERS; m++) {
            int ratio = 0;
            for (uint64_t seed = 0; seed < 10 * trial_count(6); seed += 10) {
                const chain_matrix matrix = random_chain(seed, counts[c], m);
                const int found = assert_solved(&matrix, counts[c], m, seed + 9);
                ratio = ratio ? ratio : found;
                assert_true(found != 0 && found == ratio);
            }
        }
}

/* As at a tangency: the chain carries (1, 0) through, and both ends allow it. */
TEST(a_border_makes_a_singular_chain_regular) {
    enum { COUNT = 8 };
    static const double across[] = {0, 1};
    double blocks[4 * COUNT];
    for (size_t j = 0; j < COUNT; j++)
        vector_copy(4, (double[]){j % 2 ? 0.5 : 2, 0.25, 0, 1}, blocks + 4 * j);
    chain_matrix matrix = random_chain(0, COUNT, 1);
    matrix.first = matrix.last = across;
    matrix.blocks = blocks;
    assert_solved(&matrix, COUNT, 1, 9);
}

enum { RUN = 4 };

/* One run moves along the columns, and the other lies anywhere. */
static void fill_rows(sparse_rows *matrix, uint64_t seed) {
    const size_t starts = matrix->size - RUN;
    for (size_t row = 0; row < matrix->rows; row++) {
        const size_t firsts[] = {row % starts, (size_t)random_in(seed, row, 0, (double)starts)};
        for (size_t i = 0; i < 2 * (size_t)RUN; i++) {
            const size_t at = 2 * row * RUN + i;
            matrix->columns[at] = (uint32_t)(firsts[i / RUN] + i % RUN);
            matrix->values[at] = random_in(seed + 1, at, -1, 1);
        }
        matrix->last[row] = random_in(seed + 2, row, -1, 1);
    }
    vector_copy(matrix->size, random_vector(seed + 3, matrix->size, -1, 1), matrix->dense);
}

/* The largest entry of A'(A x - right), where the last of `right` is for the dense row. */
static double gradient_at(const sparse_rows *matrix, const double *right, const double *x) {
    const size_t size = matrix->size;
    double *gradient = arena_doubles(test_memory(), size),
           *full = arena_doubles(test_memory(), size);
    for (size_t row = 0; row <= matrix->rows; row++) {
        vector_fill(size, 0, full);
        if (row < matrix->rows) {
            for (size_t at = 2 * row * RUN; at < 2 * (row + 1) * RUN; at++)
                full[matrix->columns[at]] += matrix->values[at];
            full[size - 1] = matrix->last[row];
        } else {
            vector_copy(size, matrix->dense, full);
        }
        vector_step(size, gradient, vector_dot(size, full, x) - right[row], full, gradient);
    }
    return vector_largest(size, gradient);
}

/* The solver measures the gradient in its preconditioner's norm, hence the margin. */
TEST(least_squares_leave_no_gradient_at_any_size_and_after_the_matrix_changes) {
    static const size_t sizes[] = {RUN + 2, 30, 900};
    const double reduction = 1e-10, margin = 100;
    for (size_t s = 0; s < COUNT_OF(sizes); s++) {
        sparse_rows matrix;
        sparse_rows_init(&matrix, test_memory(), 4 * sizes[s], sizes[s], RUN, RUN - 1);
        least_squares *solver = least_squares_create(test_memory(), &matrix);
        for (uint64_t seed = 0; seed < 10 * trial_count(2); seed += 10) {
            fill_rows(&matrix, seed);
            const double *right = random_vector(seed + 4, matrix.rows + 1, -1, 1);
            double *x = arena_doubles(test_memory(), matrix.size);
            const double at_first = gradient_at(&matrix, right, x);
            assert_true(least_squares_solve(solver, right, right[matrix.rows], reduction, x));
            assert_near(gradient_at(&matrix, right, x), 0, margin * reduction * at_first);
        }
    }
}

RUN_TESTS(CASE(a_chain_is_solved_and_its_determinant_changes_sign_with_the_full_one),
          CASE(a_border_makes_a_singular_chain_regular),
          CASE(least_squares_leave_no_gradient_at_any_size_and_after_the_matrix_changes))
