/* A long forcing: the product of its steps' Jacobians overflows, or spans more than a double. */
#include "support/support.h"

#define YEAR 365
/* Each exponent is a sum of YEAR logarithms, of slopes that are good to this. */
#define EXACT (YEAR * 1e-12)
#define BY_DIFFERENCES (YEAR * 1e-8)

static double exponent(const json_t *summary, int which) {
    return NUMBER_AT(summary, "orbit.lyapunov.%d", which);
}

static double log_multiplier(const json_t *summary, int point, int which) {
    return log(hypot(NUMBER_AT(summary, "fixed_points.%d.multipliers.%d.0", point, which),
                     NUMBER_AT(summary, "fixed_points.%d.multipliers.%d.1", point, which)));
}

/* The logistic map at 4 has the exponent log 2 in each step, and along any orbit the sum of
 * log |4 - 8x| differs from that by no more than the logarithms of a density at its ends. */
TEST(chaos_is_chaos_however_long_the_year) {
    static const int years[] = {12, 2000};
    for (size_t i = 0; i < COUNT_OF(years); i++) {
        const json_t *summary = run_named("chaos_is_chaos_however_long_the_year t=%d", years[i]);
        assert_string_equal(TEXT_AT(summary, "orbit.kind"), "chaos");
        assert_near(exponent(summary, 0), years[i] * M_LN2, 0.1 + 1e-3 * years[i]);
        assert_near(exponent(summary, 1), -3 * years[i] * M_LN2, 0.1 + 1e-3 * years[i]);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
        assert_int_equal(BIFMAP("check", "run.yaml").status, 0);
    }
}

/* Without the swing, the year is 365 equal steps at A = log 5, each with a pair of multipliers
 * whose product is 0.4 (log 5 - 1). */
static void assert_daily_exponents(const json_t *summary, double tolerance) {
    const double product = 0.4 * (log(5) - 1);
    assert_near(exponent(summary, 0), YEAR * log(product) / 2, tolerance);
    assert_near(exponent(summary, 1), YEAR * log(product) / 2, tolerance);
    assert_near(exponent(summary, 2), YEAR * log(0.2), tolerance);
}

TEST(a_daily_model_keeps_its_lowest_exponent) {
    assert_daily_exponents(run_named("daily_orbit swing=0"), EXACT);
    assert_near(exponent(run_named("daily_orbit swing=0.1"), 2), YEAR * log(0.2), EXACT);
}

TEST(a_daily_model_keeps_its_smaller_multipliers) {
    const json_t *summary = run_named("daily_fixed_points swing=0");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
    assert_string_equal(TEXT_AT(summary, "fixed_points.0.stability"), "saddle");
    assert_near(log_multiplier(summary, 0, 0), YEAR * log(sqrt(2.09) + 0.3), EXACT);
    assert_near(log_multiplier(summary, 0, 1), YEAR * log(sqrt(2.09) - 0.3), EXACT);
    assert_near(log_multiplier(summary, 1, 0), YEAR * log(0.4 * (log(5) - 1)) / 2, EXACT);
    for (int point = 0; point < 2; point++)
        assert_near(log_multiplier(summary, point, 2), YEAR * log(0.2), EXACT);
}

/* The mixed variables x + y and x - y grow by 1.5 and by exp(r) in each step. */
TEST(a_crossing_is_found_beside_a_huge_multiplier) {
    const json_t *summary = run_named("a_crossing_is_found_beside_a_huge_multiplier");
    assert_near(NUMBER_AT(only_point(summary, "BP", 1), "parameters.r"), 0, 1e-12);
}

TEST(extinction_is_listed_though_its_multiplier_overflows) {
    const json_t *summary = run_named("extinction_is_listed_though_its_multiplier_overflows");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
    assert_string_equal(TEXT_AT(summary, "fixed_points.0.stability"), "source");
    assert_near(log_multiplier(summary, 1, 0), 500 * log(0.5), EXACT);
    assert_false(warned_with(summary, "search_thin"));
}

TEST(a_search_in_a_chaotic_year_says_that_it_misses_some) {
    assert_true(warned_with(run_named("a_search_in_a_chaotic_year_says_that_it_misses_some"),
                            "search_thin"));
}

/* Sums, products, lists, `let` arrays, new values and corners all carry a tangent. The Jacobian at
 * the origin is triangular, and an invader meets the slope of the positive side. */
TEST(every_part_of_the_language_has_its_tangent) {
    const json_t *summary = run_named("every_part_of_the_language_has_its_tangent");
    assert_near(exponent(summary, 0), log(0.125), EXACT);
    assert_near(exponent(summary, 1), log(0.09), EXACT);
    assert_near(exponent(summary, 2), log(0.125 / 4), EXACT);
}

TEST(a_large_model_is_taken_by_steps_too) {
    const json_t *summary = run_named("a_large_model_is_taken_by_steps_too");
    double swing = 0;
    for (int t = 0; t < 100; t++)
        swing += log(1 + 0.5 * cos(2 * M_PI * t / 100));
    for (int i = 0; i < 4; i++)
        assert_near(exponent(summary, i), swing - 100 * log(10000.0 * (i + 1)), EXACT);
}

/* The daily model without its swing, in C, with the optional fields in `fields`. */
static void put_daily_plugin(const char *decay, const char *fields) {
    put_file("daily.c", named_text("daily_c decay=%s fields=%s", decay, fields));
}

#define WHOLE ".struct_size = sizeof(bifmap_plugin)"
#define STEPS ", .forcing_period = 365, .step = step, .step_tangent = tangent"

TEST(a_plugin_of_an_earlier_release_is_differenced_by_steps) {
    put_daily_plugin("0.2", ".struct_size = offsetof(bifmap_plugin, step_tangent)" STEPS);
    const json_t *summary = run_named("daily_run");
    assert_daily_exponents(summary, BY_DIFFERENCES);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

TEST(a_plugin_that_hides_its_steps_is_warned_of_once) {
    put_daily_plugin("0.2", WHOLE);
    const json_t *summary = run_named("daily_run");
    assert_true(warned_with(summary, "rough_exponents"));
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
}

TEST(handwritten_steps_are_used_and_checked) {
    put_daily_plugin("0.2", WHOLE STEPS);
    assert_daily_exponents(run_named("daily_run"), EXACT);
    put_daily_plugin("0.3", WHOLE STEPS);
    const outcome spoiled = BIFMAP("check", "run.yaml");
    assert_contains(spoiled.err, "step_tangent[2][2]");
    assert_contains(spoiled.err, "step gives");
    assert_int_equal(BIFMAP("run", "run.yaml", "--out", "out", "--no-figures").status, 1);
}

RUN_TESTS(CASE(chaos_is_chaos_however_long_the_year), CASE(a_daily_model_keeps_its_lowest_exponent),
          CASE(a_daily_model_keeps_its_smaller_multipliers),
          CASE(a_crossing_is_found_beside_a_huge_multiplier),
          CASE(extinction_is_listed_though_its_multiplier_overflows),
          CASE(a_search_in_a_chaotic_year_says_that_it_misses_some),
          CASE(every_part_of_the_language_has_its_tangent),
          CASE(a_large_model_is_taken_by_steps_too),
          CASE(a_plugin_of_an_earlier_release_is_differenced_by_steps),
          CASE(a_plugin_that_hides_its_steps_is_warned_of_once),
          CASE(handwritten_steps_are_used_and_checked))
