/* Lyapunov exponents by QR steps and by multipliers, on linear maps whose spectra are planted. */
#include "support/numerics.h"
#include "support/support.h"

#include "dynamics/simulation/lyapunov.h"

enum { MOST = 12 };
/* The frame settles by the ratio of neighbouring multipliers, at most 0.8, in each step. */
enum { SETTLING = 200, STEPS = 300 };
#define CONVERGED 1e-9

static size_t size;

/* The parameters are the matrix. */
static int linear(const double *x, const double *p, double *next) {
    for (size_t i = 0; i < size; i++)
        next[i] = vector_dot(size, p + i * size, x);
    return BIFMAP_EVALUATED;
}

static int its_matrix(const double *x, const double *p, double *out) {
    (void)x;
    vector_copy(size * size, p, out);
    return BIFMAP_EVALUATED;
}

/* A diagonal matrix, mixed by shears and then put in the units `scale`. */
static const double *planted(uint64_t seed, const double *scale, double *exponents) {
    double *a = arena_doubles(test_memory(), size * size), modulus = random_in(seed, 0, 0.5, 30);
    for (size_t i = 0; i < size; i++) {
        modulus *= random_in(seed, 1 + i, 0.5, 0.8);
        a[i * size + i] = scatter_sign(seed + 1, i) * modulus;
        exponents[i] = log(modulus);
    }
    for (size_t k = 0; size > 1 && k < 2 * size; k++) {
        const size_t to = k % size, from = (to + (k < size ? 1 : size - 1)) % size;
        const double shear = random_in(seed + 2, k, -0.7, 0.7);
        vector_step(size, a + to * size, shear, a + from * size, a + to * size);
        for (size_t i = 0; i < size; i++)
            a[i * size + from] -= shear * a[i * size + to];
    }
    for (size_t i = 0; i < size * size; i++)
        a[i] *= scale[i / size] / scale[i % size];
    return a;
}

TEST(planted_exponents_are_found_in_any_units_by_each_method) {
    static const double origin[MOST];
    for (uint64_t seed = 0; seed < trial_count(48); seed++) {
        size = 1 + seed % MOST;
        const bifmap_plugin plugin = {BIFMAP_PLUGIN_HEADER, .variable_count = size,
                                      .parameter_count = size * size, .map = linear,
                                      .jacobian = its_matrix};
        double scale[MOST], wanted[MOST], by_steps[MOST], by_multipliers[MOST];
        for (size_t i = 0; i < size; i++)
            scale[i] = pow(10, random_in(seed + 3, i, -9, 9));
        const double *matrix = planted(seed, scale, wanted);
        const size_t count = seed / MOST % 2 ? (size + 1) / 2 : size;
        lyapunov *work = lyapunov_create(test_memory(), &plugin, count);
        assert_true(lyapunov_of_orbit(work, (orbit_piece){origin, matrix, scale, SETTLING, STEPS},
                                      (watcher){0}, by_steps));
        assert_true(lyapunov_of_cycle(work, (orbit_piece){origin, matrix, scale, 0, 1 + seed % 5},
                                      by_multipliers));
        for (size_t i = 0; i < count; i++) {
            assert_near(by_steps[i], wanted[i], CONVERGED);
            assert_near(by_multipliers[i], wanted[i], CONVERGED);
        }
    }
}

/* The first exponent is checked against one vector that is carried along the same orbit. Both
 * frames have settled, so the two sums are the same but for rounding. */
TEST(a_chaotic_orbit_stretches_as_one_vector_does_and_shrinks_areas_by_its_determinant) {
    const double p[] = {1.4, 0.3}, scale[] = {1, 1}, start[] = {0.1, 0.1};
    double x[] = {start[0], start[1]}, v[] = {1, 0}, sum = 0, found[2];
    for (size_t step = 0; step < SETTLING + STEPS; step++) {
        const double image[] = {-2 * p[0] * x[0] * v[0] + v[1], p[1] * v[0]};
        const double stretch = hypot(image[0], image[1]), from[] = {x[0], x[1]};
        sum += step < SETTLING ? 0 : log(stretch);
        v[0] = image[0] / stretch;
        v[1] = image[1] / stretch;
        henon_plugin.map(from, p, x);
    }
    assert_true(lyapunov_of_orbit(lyapunov_create(test_memory(), &henon_plugin, 2),
                                  (orbit_piece){start, p, scale, SETTLING, STEPS}, (watcher){0},
                                  found));
    assert_near(found[0], sum / STEPS, CONVERGED);
    assert_near(found[0] + found[1], log(p[1]), CONVERGED);
}

TEST(a_direction_that_collapses_has_the_exponent_minus_infinity) {
    const double p[] = {1.4, 0}, scale[] = {1, 1}, start[] = {0.1, 0};
    double found[2];
    assert_true(lyapunov_of_orbit(lyapunov_create(test_memory(), &henon_plugin, 2),
                                  (orbit_piece){start, p, scale, SETTLING, STEPS}, (watcher){0},
                                  found));
    assert_true(isfinite(found[0]) && isinf(found[1]) && found[1] < 0);
}

RUN_TESTS(CASE(planted_exponents_are_found_in_any_units_by_each_method),
          CASE(a_chaotic_orbit_stretches_as_one_vector_does_and_shrinks_areas_by_its_determinant),
          CASE(a_direction_that_collapses_has_the_exponent_minus_infinity))
