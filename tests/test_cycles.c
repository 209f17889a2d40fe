/* When two cycles are one, and the light Newton's method against the 2-cycle of Henon's map. */
#include "support/numerics.h"
#include "support/support.h"

#include "bifurcation/cycles/light_newton.h"
#include "bifurcation/cycles/sameness.h"

enum { N = 2, LONGEST = 12 };

/* A huge variable, and an angle. */
static const double scale[N] = {1e9, 1}, lengths[N] = {0, 2 * M_PI};
static const bifmap_plugin cylinder = {BIFMAP_PLUGIN_HEADER, .variable_count = N,
                                       .angle_lengths = lengths};

/* The cycle of `least` points that the seed gives, from point `first` and for `k` points. Each is
 * moved by whole turns, and by at most `noise` of its scale. */
static cycle_points copy_of(uint64_t seed, size_t least, size_t first, size_t k, double noise) {
    double *states = arena_doubles(test_memory(), N * k);
    for (size_t at = 0; at < N * k; at++) {
        const size_t i = at % N, j = (first + at / N) % least;
        states[at] = scale[i] * (scatter(seed, N * j + i) + random_in(first, at, -noise, noise)) +
                     lengths[i] * floor(random_in(first + 1, at, -2, 3));
    }
    return (cycle_points){N, k, states, scale, &cylinder};
}

static listed_cycle listed_at(const void *self, size_t index) {
    return ((const listed_cycle *)self)[index];
}

TEST(a_cycle_is_known_from_any_point_and_told_from_a_close_neighbour) {
    const double error = 1e-10, apart = 10 * same_within(SAME_SOLUTION, 2 * error);
    for (uint64_t seed = 0; seed < trial_count(200); seed++) {
        const size_t k = 1 + seed % LONGEST, first = (size_t)random_in(seed, 99, 0, (double)k);
        const cycle_points known = copy_of(seed, k, 0, k, 0),
                           again = copy_of(seed, k, first, k, error);
        size_t shift = k;
        assert_near(cycle_distance(again, known.states, &shift), 0, 2 * error);
        assert_int_equal(shift, first);
        double *moved = arena_copy(test_memory(), known.states, N * k * sizeof *moved);
        const size_t at = (size_t)random_in(seed, 98, 0, (double)(N * k));
        moved[at] += apart * scale[at % N];
        const listed_cycle list[] = {{NULL, 0}, {moved, error}, {known.states, error}};
        assert_int_equal(
            cycle_check(SAME_SOLUTION, again, error, (cycle_listing){list, 2, listed_at}),
            CYCLE_NEW);
        assert_int_equal(
            cycle_check(SAME_SOLUTION, again, error, (cycle_listing){list, 3, listed_at}),
            CYCLE_LISTED);
    }
}

TEST(laps_of_a_shorter_cycle_are_counted) {
    const double noise = 1e-9;
    for (size_t k = 1; k <= LONGEST; k++)
        for (size_t least = 1; least <= k; least++) {
            const cycle_points cycle = copy_of(k, least, 0, k, noise);
            assert_int_equal(cycle_least_period(cycle, 3 * noise), k % least ? k : least);
        }
}

/* Its values of x are the roots of a x^2 - (1 - b) x + (1 - b)^2/a - 1. */
static void two_cycle(double a, double b, double *states) {
    const double root = sqrt(4 * a - 3 * (1 - b) * (1 - b));
    states[0] = (1 - b + root) / (2 * a);
    states[2] = (1 - b - root) / (2 * a);
    states[1] = b * states[2];
    states[3] = b * states[0];
}

/* From 1e-3 away, Newton's method needs three steps for all digits. A wrong matrix would not do. */
enum { QUADRATIC_STEPS = 4 };
#define LOCATED 1e-13

TEST(light_newton_converges_quadratically_whichever_unknown_is_pinned) {
    static const double ones[N] = {1, 1};
    light_newton *single = light_newton_single(test_memory(), &henon_plugin),
                 *multiple = light_newton_multiple(test_memory(), &henon_plugin, 2);
    for (uint64_t seed = 0; seed < trial_count(40); seed++) {
        double p[] = {random_in(seed, 0, 0.6, 0.9), random_in(seed, 1, 0.25, 0.35)};
        const size_t way = seed % 4, pin = way < N ? way : N, unknowns = way == 3 ? N : 2 * N + 1;
        const size_t pinned = pin == N ? 2 * (size_t)N : pin;
        double wanted[2 * N + 1] = {[2 * N] = p[0]}, u[2 * N + 1];
        two_cycle(p[0], p[1], wanted);
        for (size_t i = 0; i < COUNT_OF(u); i++)
            u[i] = wanted[i] + (i == pinned ? 0 : random_in(seed, 2 + i, -1e-3, 1e-3));
        const rough_cycle at = {
            .period = 2, .u = u, .scale = ones, .parameters = p, .width = 1, .pin = pin};
        light_newton *w = way == 3 ? single : multiple;
        for (int step = 0; step < QUADRATIC_STEPS; step++) {
            p[0] = u[COUNT_OF(u) - 1];
            assert_true(light_newton_linearise(w, &at));
            light_newton_correct(w, &at);
        }
        for (size_t i = 0; i < unknowns; i++)
            assert_near(u[i], wanted[i], LOCATED);
    }
}

/* A central difference over 1e-5 is good to about its square. */
TEST(light_newtons_tangent_is_the_slope_of_the_branch) {
    static const double ones[N] = {1, 1}, p[] = {0.8, 0.3}, h = 1e-5;
    double u[2 * N + 1] = {[2 * N] = p[0]}, above[2 * N], below[2 * N], tangent[2 * N + 1];
    two_cycle(p[0], p[1], u);
    two_cycle(p[0] + h, p[1], above);
    two_cycle(p[0] - h, p[1], below);
    light_newton *w = light_newton_multiple(test_memory(), &henon_plugin, 2);
    for (size_t pin = 0; pin <= N; pin++) {
        const rough_cycle at = {
            .period = 2, .u = u, .scale = ones, .parameters = p, .width = 1, .pin = pin};
        assert_true(light_newton_linearise(w, &at));
        light_newton_tangent(w, &at, tangent);
        const double by_parameter = tangent[COUNT_OF(above)];
        assert_near(pin < N ? tangent[pin] : by_parameter, 1, 0);
        for (size_t i = 0; i < COUNT_OF(above); i++)
            assert_near(tangent[i] / by_parameter, (above[i] - below[i]) / (2 * h), 100 * h * h);
        assert_false(light_newton_expands(w, &at));
    }
}

RUN_TESTS(CASE(a_cycle_is_known_from_any_point_and_told_from_a_close_neighbour),
          CASE(laps_of_a_shorter_cycle_are_counted),
          CASE(light_newton_converges_quadratically_whichever_unknown_is_pinned),
          CASE(light_newtons_tangent_is_the_slope_of_the_branch))
