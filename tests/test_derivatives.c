/* Derivatives by differences are within their stated errors of the closed forms. */
#include "support/support.h"

#include "bifurcation/normal_forms/jet.h"
#include "model/evaluation/differences.h"

#include <float.h>

enum { FUNCTIONS = 4 };
/* What a stated error may be at most, as a part of the value, if it is to be of use. */
#define USEFUL_SLOPE 1e-7
#define USEFUL_COEFFICIENT 1e-3

typedef struct wave {
    double unit, edge; /* the functions have no value below the edge */
} wave;

static bool wave_values(void *context, double at, double *out) {
    const wave *w = context;
    const double t = at / w->unit;
    vector_copy(FUNCTIONS, (double[]){sin(4 * t), 1e12 * exp(-t), 1e-12 / (1 + t * t), 7}, out);
    return at >= w->edge;
}

/* In any unit, with a reach that is wrong by up to 100 times, and on the edge of the domain. The
 * stated error counts the rounding of values and not of arguments, so the units are powers of two.
 * On the edge it is only an estimate, since one-sided quotients may agree by chance. */
TEST(slopes_are_within_their_errors) {
    differences *work = differences_create(test_memory(), FUNCTIONS);
    const uint64_t trials = trial_count(2000);
    size_t beyond = 0;
    for (uint64_t seed = 0; seed < trials; seed++) {
        const double unit = exp2(floor(random_in(seed, 0, -30, 30))),
                     at = unit * random_in(seed, 1, -2, 2), t = at / unit;
        const bool on_edge = seed % 2;
        wave w = {unit, on_edge ? at : -HUGE_VAL};
        const double wanted[] = {4 * cos(4 * t), -1e12 * exp(-t), -2e-12 * t / pow(1 + t * t, 2),
                                 0};
        const double sizes[] = {4, 1e12 * exp(-t), 1e-12, 7};
        double slope[FUNCTIONS], error[FUNCTIONS];
        assert_true(differences_slope(work, (line_function){wave_values, &w, NULL}, at,
                                      unit * pow(10, random_in(seed, 2, -2, 2)), slope, error));
        for (size_t i = 0; i < FUNCTIONS; i++) {
            const double off = fabs(slope[i] * unit - wanted[i]);
            const bool within = off <= error[i] * unit + 8 * DBL_EPSILON * sizes[i];
            assert_true(within || on_edge);
            beyond += !within;
            assert_near(off, 0, USEFUL_SLOPE * sizes[i]);
            assert_near(error[i] * unit, 0, USEFUL_SLOPE * sizes[i]);
        }
    }
    assert_true(beyond <= 1 + trials / 100);
}

static int beverton_holt(const double *x, const double *p, double *next) {
    next[0] = p[0] * x[0] / (1 + x[0] / p[1]);
    return BIFMAP_EVALUATED;
}

/* The k-th iterate is R x/(1 + C x), with R = r^k and C = (R - 1)/(r - 1) in units of K. Its
 * coefficient of order n is R (-C)^(n - 1)/(1 + C x)^(n + 1). */
TEST(taylor_coefficients_of_an_iterate_are_within_their_errors) {
    static const bifmap_plugin plugin = {BIFMAP_PLUGIN_HEADER, .variable_count = 1,
                                         .parameter_count = 2, .map = beverton_holt};
    for (uint64_t seed = 0; seed < trial_count(200); seed++) {
        const size_t k = 1 + seed % 3;
        const double r = random_in(seed, 0, 1.2, 2), x = r - 1,
                     capacity = pow(10, random_in(seed, 1, -9, 9));
        const double p[] = {r, capacity}, states[] = {x * capacity, x * capacity, x * capacity},
                     along = 1;
        const double growth = pow(r, (double)k), crowding = (growth - 1) / (r - 1);
        jet *j = jet_create(test_memory(), &plugin, k);
        for (size_t order = 2; order <= BIFMAP_MAX_ORDER; order++) {
            const double wanted = growth * pow(-crowding, (double)order - 1) /
                                  pow(1 + crowding * x, (double)order + 1);
            double found = 0, error = 0;
            assert_true(jet_coefficient(j, (cycle_site){states, p, &capacity}, order, &along,
                                        &found, &error));
            assert_near(found, wanted, error);
            assert_near(error, 0, USEFUL_COEFFICIENT * fabs(wanted));
        }
    }
}

RUN_TESTS(CASE(slopes_are_within_their_errors),
          CASE(taylor_coefficients_of_an_iterate_are_within_their_errors))
