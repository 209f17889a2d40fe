#include "bifurcation/normal_forms/multilinear.h"
#include "support/support.h"

static void assert_coefficient(const json_t *point, double value, const char *criticality) {
    assert_near(NUMBER_AT(point, "coefficient"), value, NUMBER_AT(point, "coefficient_error"));
    assert_true(NUMBER_AT(point, "coefficient_error") < 1e-11);
    assert_string_equal(TEXT_AT(point, "criticality"), criticality);
}

TEST(textbook_coefficients) {
    assert_coefficient(only_point(run_named("textbook_coefficients"), "PD", 1), 9, "supercritical");
    assert_coefficient(only_point(run_named("textbook_coefficients_2"), "PD", 1), 1.0 / 6,
                       "supercritical");
    const json_t *torus = only_point(run_named("textbook_coefficients_3"), "NS", 1);
    assert_coefficient(torus, -1, "supercritical");
    assert_near(NUMBER_AT(torus, "angle"), M_PI / 3, 1e-14);
    const json_t *fold = only_point(run_named("textbook_coefficients_4"), "LP", 1);
    assert_near(fabs(NUMBER_AT(fold, "coefficient")), 0.25, 1e-13);
}

TEST(degenerate_and_resonant_points_are_not_classified) {
    const json_t *summary = run_named("degenerate_and_resonant_points_are_not_classified");
    assert_coefficient(only_point(summary, "PD", 1), 0, "degenerate");
    summary = run_named("degenerate_and_resonant_points_are_not_classified_2");
    assert_string_equal(TEXT_AT(only_point(summary, "NS", 1), "criticality"), "degenerate");
    assert_true(warned_about(summary, "strong_resonance", "1:4"));
}

/* The ring's uniform mode is Ricker's map, with f'' = 0 and f''' = 4, along a unit vector with
 * entries 1/sqrt(8). */
TEST(finite_differences_claim_fewer_digits) {
    const json_t *flip = only_point(run_named("finite_differences_claim_fewer_digits"), "PD", 1);
    const double error = NUMBER_AT(flip, "coefficient_error");
    assert_near(NUMBER_AT(flip, "coefficient"), 2.0 / 3 / 8, error);
    assert_true(error > 1e-13 && error < 1e-6);
}

static void harvest(double r, double *x) {
    const double prey = x[0];
    x[0] = r * prey * (1 - prey) - 2 * prey * x[1];
    x[1] *= 0.2 + 3 * prey;
}

/* Past the point, |w|^2 = (|L| - 1)/-d, and x - x* = 2 Re(w q) has the mean square 2 |w|^2. */
TEST(the_invariant_circle_has_the_predicted_size) {
    const double r = 2.5005, prey = 0.8 / 3, predator = (r * (1 - prey) - 1) / 2;
    const double d =
        NUMBER_AT(only_point(run_named("the_invariant_circle_has_the_predicted_size"), "NS", 1),
                  "coefficient");
    const double modulus = sqrt(1 - r * prey + 6 * prey * predator);
    double x[] = {prey + 0.01, predator}, sum = 0;
    for (int step = -400000; step < 100000; step++) {
        harvest(r, x);
        sum += step < 0 ? 0 : (pow(x[0] - prey, 2) + pow(x[1] - predator, 2)) / 100000;
    }
    assert_near(sum / (2 * (modulus - 1) / -d), 1, 0.01);
}

/* Past a flip, w^2 = (-L - 1)/b, and the two points are 2 w apart. Here on Henon's fixed point, and
 * on its 2-cycle, whose Jacobian has the trace 4 (1-b)^2 - 4a + 2b. */
TEST(the_doubled_cycle_has_the_predicted_size) {
    const json_t *summary = run_named("the_doubled_cycle_has_the_predicted_size");
    for (int k = 1; k <= 2; k++) {
        const json_t *flip = only_point(summary, "PD", k);
        const double a = NUMBER_AT(flip, "parameters.a") + 2e-5, b = 0.3;
        const double trace = k == 1 ? 1 - b - sqrt(0.49 + 4 * a) : 4 * 0.49 - 4 * a + 2 * b;
        const double multiplier = (trace - sqrt(trace * trace - 4 * pow(-b, k))) / 2;
        double x = NUMBER_AT(flip, "state.x") + 1e-3, y = NUMBER_AT(flip, "state.y"),
               before[2] = {0};
        for (int step = 1000000; step > 0; step--) {
            if (step == k) {
                before[0] = x;
                before[1] = y;
            }
            const double next = 1 - a * x * x + y;
            y = b * x;
            x = next;
        }
        assert_near(hypot(x - before[0], y - before[1]) /
                        (2 * sqrt((-multiplier - 1) / NUMBER_AT(flip, "coefficient"))),
                    1, 0.01);
    }
}

/* z' = exp(i) z (1 + m + d |z|^2 - |z|^4), and |z|^2 = 2 |w|^2 for a unit eigenvector. */
TEST(a_start_of_odd_proportions_changes_no_coefficient) {
    static const char *const starts[] = {"0, 0", "0.01, 0", "1e-6, 0", "0, 1e-9", "1e-7, 0.1"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const json_t *summary =
            run_named("a_start_of_odd_proportions_changes_no_coefficient start=%s", starts[i]);
        assert_near(NUMBER_AT(only_point(summary, "NS", 1), "coefficient"), -1, 1e-12);
        assert_near(NUMBER_AT(only_point(summary, "CH", 1), "coefficients.L2"), -4, 1e-10);
    }
}

TEST(units_scale_a_coefficient_and_its_error_alike) {
    for (int power = -20; power <= 20; power += 40) {
        const json_t *flip = only_point(
            run_named("units_scale_a_coefficient_and_its_error_alike power=%d", power), "PD", 1);
        const double unit = pow(10, -2 * power);
        assert_near(NUMBER_AT(flip, "coefficient") / unit, 1.0 / 6, 1e-12);
        assert_true(NUMBER_AT(flip, "coefficient_error") / unit < 1e-11);
    }
}

TEST(a_long_formula_keeps_all_its_vectors) {
    enum { LENGTH = 500 };
    const bifmap_plugin plugin = {.variable_count = 2};
    const double complex first[] = {1, 2};
    arena memory = {0};
    forms *f = forms_create(&memory, &plugin, 1, NULL);
    assert_non_null(f);
    vec multiples[LENGTH] = {first};
    for (size_t i = 1; i < LENGTH; i++)
        multiples[i] = FORMS(f, {1, {multiples[i - 1]}}, {1, {first}});
    for (size_t i = 0; i < LENGTH; i++)
        assert_near(creal(forms_pair(f, first, multiples[i])), 5 * (double)(i + 1), 0);
    arena_free(&memory);
}

RUN_TESTS(CASE(a_long_formula_keeps_all_its_vectors), CASE(textbook_coefficients),
          CASE(degenerate_and_resonant_points_are_not_classified),
          CASE(finite_differences_claim_fewer_digits),
          CASE(the_invariant_circle_has_the_predicted_size),
          CASE(the_doubled_cycle_has_the_predicted_size),
          CASE(a_start_of_odd_proportions_changes_no_coefficient),
          CASE(units_scale_a_coefficient_and_its_error_alike))
