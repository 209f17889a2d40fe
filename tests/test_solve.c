#include "support/support.h"

#include "numerics/solve/cyclic.h"
#include "numerics/solve/francis.h"
#include "numerics/solve/newton.h"
#include "numerics/solve/product.h"
#include "numerics/solve/shifted.h"

static double *random_array(uint64_t seed, size_t count) {
    double *values = arena_doubles(test_memory(), count);
    for (size_t i = 0; i < count; i++)
        values[i] = random_in(seed, i, -2, 2);
    return values;
}

static void check_cyclic(size_t n, size_t k, size_t m) {
    const size_t size = n * k + m;
    double *scale = arena_doubles(test_memory(), size);
    vector_fill(size, 3, scale);
    const cyclic_matrix matrix = {
        .blocks = random_array(1, k * n * n),
        .columns = random_array(2, k * n * m),
        .rows = {random_array(3, size), random_array(4, size), random_array(9, size)},
        .scale = scale};
    const double *right = random_array(5, size);
    double *d = random_array(5, size);
    cyclic *system = cyclic_create(test_memory(), n, k, m);
    cyclic_factor(system, &matrix);
    cyclic_solve(system, d);
    const double tolerance = 1e-12 * vector_largest(size, d);
    for (size_t at = 0; at < n * k; at++) {
        const size_t stage = at / n, i = at % n;
        double sum = vector_dot(n, matrix.blocks + at * n, d + stage * n);
        sum -= k > 1 ? d[(at + n) % (n * k)] : 0;
        for (size_t b = 0; b < m; b++)
            sum += matrix.columns[(stage * m + b) * n + i] * d[n * k + b];
        assert_near(sum, right[at], tolerance);
    }
    for (size_t b = 0; b < m; b++)
        assert_near(vector_dot(size, matrix.rows[b], d), right[n * k + b], tolerance);
}

TEST(the_cyclic_solver_satisfies_its_equations) {
    static const size_t periods[] = {1, 2, 3, 4, 5, 6, 7, 500};
    for (size_t n = 1; n <= 3; n++)
        for (size_t j = 0; j < COUNT_OF(periods); j++)
            for (size_t m = 0; m <= MAX_BORDERS; m++)
                check_cyclic(n, periods[j], m);
}

/* The matrix has the eigenvalues 4 and 1/2, so its 2000th power has 2^4000 and 2^-2000. */
TEST(a_long_product_keeps_its_smallest_eigenvalue) {
    enum { LENGTH = 2000 };
    const double block[] = {7.5, -3.5, 7, -3}, scale[] = {1, 1};
    double *blocks = arena_doubles(test_memory(), (size_t)4 * LENGTH);
    for (size_t j = 0; j < LENGTH; j++)
        vector_copy(4, block, blocks + 4 * j);
    eigenvalue values[2];
    assert_true(product_eigenvalues(
        product_create(test_memory(), 2, LENGTH),
        (factors){blocks, arena_doubles(test_memory(), (size_t)2 * LENGTH), scale}, values));
    assert_near(log2(values[0].re) + values[0].exponent, 4000, 1e-9);
    assert_near(log2(values[1].re) + values[1].exponent, -2000, 1e-9);
}

/* The linker sends calls of LAPACK's dlahqr here. */
typedef void qr_iteration(void *, void *, int *, void *, void *, double *, void *, void *, void *,
                          void *, void *, void *, void *, int *);
qr_iteration real_qr __asm__("__real_dlahqr_"), failing_qr __asm__("__wrap_dlahqr_");
static bool qr_is_to_fail;

void failing_qr(void *schur_form, void *vectors, int *n, void *low, void *high, double *h,
                void *h_rows, void *re, void *im, void *z_low, void *z_high, void *z, void *z_rows,
                int *failed) {
    if (qr_is_to_fail) {
        vector_fill((size_t)*n * (size_t)*n, NAN, h);
        *failed = *n;
    } else
        real_qr(schur_form, vectors, n, low, high, h, h_rows, re, im, z_low, z_high, z, z_rows,
                failed);
    qr_is_to_fail = false;
}

/* The companion matrix of (x - 1)(x - 2)(x - 3), times `size`. */
static void check_companion(double size) {
    double matrix[] = {6, -11, 6, 1, 0, 0, 0, 1, 0};
    vector_scale(9, size, matrix);
    eigenvalue values[3];
    assert_true(eigen_values(eigen_create(test_memory(), 3), 3, matrix, values));
    for (int root = 1; root <= 3; root++) {
        double nearest = INFINITY;
        for (size_t i = 0; i < 3; i++)
            nearest = fmin(nearest, hypot(values[i].re / size - root, values[i].im / size));
        assert_near(nearest, 0, 1e-13);
    }
}

/* By rows: row[(j - i) mod n] in place (i, j). Its eigenvalues are the row's Fourier sums. */
static double *circulant(size_t n, const double *row) {
    double *matrix = arena_doubles(test_memory(), n * n);
    for (size_t i = 0; i < n * n; i++)
        matrix[i] = row[(i % n + n - i / n) % n];
    return matrix;
}

static void assert_fourier_sums(size_t n, const double *row, size_t power, eigenvalue *values) {
    for (size_t mode = 0; mode < n; mode++) {
        double complex sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += row[j] * cexp(2 * M_PI * I * (double)(j * mode % n) / (double)n);
        sum = power == 2 ? sum * sum : sum;
        size_t nearest = 0;
        double least = INFINITY;
        for (size_t i = 0; i < n; i++) {
            const double distance =
                cabs(ldexp(1, values[i].exponent) * (values[i].re + I * values[i].im) - sum);
            nearest = distance < least ? i : nearest;
            least = fmin(least, distance);
        }
        assert_near(least, 0, 1e-14 * (double)n * (power == 2 ? (double)n : 1));
        values[nearest].re = INFINITY;
    }
}

/* The sizes lie on both sides of the change of method. */
TEST(large_matrices_have_their_eigenvalues) {
    static const size_t sizes[] = {15, 16, 97};
    for (size_t s = 0; s < COUNT_OF(sizes); s++) {
        const size_t n = sizes[s];
        double *row = random_array(n, n);
        eigenvalue *values = ARENA_NEW(test_memory(), eigenvalue, n);
        for (int symmetric = 0; symmetric < 2; symmetric++) {
            for (size_t j = 1; symmetric && j < n; j++)
                row[j] = row[n - j];
            assert_true(eigen_values(eigen_create(test_memory(), n), n, circulant(n, row), values));
            assert_fourier_sums(n, row, 1, values);
        }
    }
}

/* The usual shifts leave a cyclic permutation as it is. */
TEST(the_double_shift_iteration_breaks_a_deadlock_at_any_scale) {
    enum { N = 24 };
    const double row[N] = {0, 1};
    for (int exponent = -450; exponent <= 450; exponent += 450) {
        double *h = circulant(N, row), re[N] = {0}, im[N] = {0};
        vector_scale((size_t)N * N, ldexp(1, exponent), h);
        assert_true(francis_values(N, h, 0, N, re, im));
        eigenvalue values[N];
        for (size_t i = 0; i < N; i++)
            values[i] = (eigenvalue){.re = re[i], .im = im[i], .exponent = -exponent};
        assert_fourier_sums(N, row, 1, values);
    }
}

TEST(large_products_and_systems_are_solved) {
    enum { N = 60 };
    const size_t area = (size_t)N * N;
    const double *row = random_array(7, N), *matrix = circulant(N, row);
    double *blocks = arena_doubles(test_memory(), 2 * area), ones[2 * N];
    vector_fill(COUNT_OF(ones), 1, ones);
    vector_copy(area, matrix, blocks);
    vector_copy(area, matrix, blocks + area);
    eigenvalue values[N];
    assert_true(product_eigenvalues(product_create(test_memory(), N, 2),
                                    (factors){blocks, ones, ones}, values));
    assert_fourier_sums(N, row, 2, values);

    /* The vector of ones belongs to the row's sum. */
    shifted *system = shifted_create(test_memory(), N);
    double complex side[N];
    for (size_t i = 0; i < N; i++)
        side[i] = 30 * I - vector_dot(N, row, ones);
    shifted_factor(system, matrix, 30 * I, NULL, NULL);
    shifted_solve(system, side);
    for (size_t i = 0; i < N; i++)
        assert_near(cabs(side[i] - 1), 0, 1e-14);
    check_cyclic(N, 1, 1);
    check_cyclic(N, 5, 2);
}

/* Each patch gets a share of the mean, so the uniform state flips where one logistic map does. */
TEST(a_dense_model_runs_in_little_address_space) {
    put_file("all.yaml", named_text("a_dense_model_runs_in_little_address_space"));
    static const char *const settings[] = {
        "true",
#ifndef __SANITIZE_ADDRESS__
        "ulimit -v 150000",
#endif
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const file_path line =
            path_format("%s; exec \"$0\" run all.yaml --out out --no-figures", settings[i]);
        assert_int_equal(EXECUTE("sh", "-c", line.text, BIFMAP_PROGRAM).status, 0);
        assert_near(json_number_value(
                        json_at(load_json("out/summary.json"), "special_points.0.parameters.r")),
                    3, 1e-12);
    }
}

TEST(eigenvalues_survive_tiny_and_huge_norms) {
    static const double sizes[] = {0x1p-1010, 0x1p-600, 1, 0x1p600, 0x1p1019};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        check_companion(sizes[i]);
}

TEST(eigenvalues_are_found_when_the_plain_iteration_fails) {
    qr_is_to_fail = true;
    check_companion(1);
    assert_false(qr_is_to_fail);
}

static bool logarithm(void *self, const double *u, double *f) {
    (void)self;
    f[0] = log(u[0]);
    return true;
}

static bool logarithm_factor(void *self, const double *u, double *rounding) {
    *(double *)self = u[0];
    rounding[0] = 1e-16;
    return true;
}

static void logarithm_solve(void *self, double *right_side) {
    right_side[0] *= *(double *)self;
}

/* From 3, Newton's first step for log x = 0 goes to a negative x. */
TEST(a_nan_is_never_taken_for_a_solution) {
    double at = 0, u = 3;
    const double scale = 1;
    newton *solver =
        newton_create((newton_system){&at, 1, logarithm, logarithm_factor, logarithm_solve});
    assert_int_equal(newton_solve(solver, NEWTON_CORRECT, &scale, 100, &u), NEWTON_OUTSIDE);
    u = 3;
    assert_int_equal(newton_solve(solver, NEWTON_PLAIN, &scale, 100, &u), NEWTON_CONVERGED);
    assert_near(u, 1, 3e-16);
    newton_free(solver);
}

RUN_TESTS(CASE(the_cyclic_solver_satisfies_its_equations),
          CASE(a_long_product_keeps_its_smallest_eigenvalue),
          CASE(large_matrices_have_their_eigenvalues),
          CASE(the_double_shift_iteration_breaks_a_deadlock_at_any_scale),
          CASE(large_products_and_systems_are_solved),
          CASE(a_dense_model_runs_in_little_address_space),
          CASE(eigenvalues_survive_tiny_and_huge_norms),
          CASE(eigenvalues_are_found_when_the_plain_iteration_fails),
          CASE(a_nan_is_never_taken_for_a_solution))
