/* The extrema of the outputs' means, against closed forms. */
#include "support/support.h"

#include "bifurcation/branches/dense.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/extrema/search.h"
#include "support/numerics.h"

/* Some tens of roundings of a parameter of size 1. */
#define FULL 1e-14

static void assert_extremum(const json_t *summary, const char *output, const char *kind,
                            const char *parameter, double at, double value, double tolerance) {
    size_t found = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "extrema"); i++) {
        const json_t *one = json_at(summary, "extrema.%zu", i);
        const double miss = fabs(NUMBER_AT(one, "parameters.%s", parameter) - at);
        found += strcmp(TEXT_AT(one, "output"), output) == 0 &&
                 strcmp(TEXT_AT(one, "kind"), kind) == 0 && miss <= tolerance &&
                 fabs(NUMBER_AT(one, "value") - value) <= tolerance;
    }
    assert_int_equal(found, 1);
}

/* The catch is h (1 + log(1 - h)/r)/(1 - h), which is greatest where r + log(1 - h) = h. */
static void assert_best_harvest(const json_t *summary, double tolerance) {
    double h = 0.6;
    for (int i = 0; i < 8; i++)
        h += (1.5 + log(1 - h) - h) / (1 / (1 - h) + 1);
    assert_int_equal(COUNT_AT(summary, "extrema"), 1);
    assert_extremum(summary, "catch", "maximum", "h", h, h * h / (1.5 * (1 - h)), tolerance);
    assert_string_equal(TEXT_AT(summary, "extrema.0.stability"), "sink");
    assert_near(read_column("out/extrema.csv", "h").values[0], h, tolerance);
}

TEST(the_manuals_best_harvest) {
    const char *recipe = named_text("harvest");
    assert_contains(get_file(SOURCE_DIR "/docs/extrema.md"), recipe);
    assert_best_harvest(run_text("%s", recipe), FULL);
}

TEST(sparse_algebra_gives_the_same) {
    assert_best_harvest(run_named("ring"), 1e-12); /* its parameter is differenced */
    const json_t *summary = run_named("remnants");
    assert_extremum(summary, "f", "minimum", "r", sqrt(10), 0.5 + 1 / sqrt(10), 1e-12);
    assert_false(warned_with(summary, "no_derivative"));
}

TEST(a_model_in_c) {
    put_file("stock.c", named_text("source"));
    assert_best_harvest(run_named("in_c"), 1e-10); /* all its derivatives are differences */
}

static const json_t *on_line(const char *formula, double start) {
    return run_named("line formula=%s start=%.17g", formula, start);
}

TEST(close_pairs_are_both_found) {
    for (int digits = 2; digits <= 5; digits++) {
        const double gap = pow(10, -digits), depth = 2 * pow(gap, 3);
        const json_t *summary =
            on_line(path_format("(x-0.4321)^3-%.17g*(x-0.4321)", 3 * gap * gap).text, 0.1);
        assert_int_equal(COUNT_AT(summary, "extrema"), 2);
        assert_extremum(summary, "f", "maximum", "p", 0.4321 - gap, depth, FULL);
        assert_extremum(summary, "f", "minimum", "p", 0.4321 + gap, -depth, FULL);
    }
    assert_int_equal(COUNT_AT(on_line("(x-0.3)^4-1e-8*(x-0.3)^2", 0.1), "extrema"), 3);
    assert_int_equal(COUNT_AT(on_line("sin(1000*x)", 0.1), "extrema"), 318);
}

TEST(at_the_start_at_a_corner_and_beside_an_end) {
    static const char *const formulas[] = {"(x-0.5)^2", "abs(x-0.5)", "(x-0.5)^4"};
    for (size_t i = 0; i < 2 * COUNT_OF(formulas); i++) {
        const json_t *summary = on_line(formulas[i / 2], i % 2 ? 0.5 : 0.123);
        assert_int_equal(COUNT_AT(summary, "extrema"), 1);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
        assert_extremum(summary, "f", "minimum", "p", 0.5, 0, FULL);
    }
    assert_extremum(on_line("(x-0.999999999)^2", 0.1), "f", "minimum", "p", 0.999999999, 0, FULL);
    assert_int_equal(COUNT_AT(on_line("(x-1)^2", 0.1), "extrema"), 0);
    assert_extremum(run_named("capped"), "size", "maximum", "p", 0.25, 0.5, FULL);
}

TEST(what_is_no_extremum_is_told) {
    static const char *const cases[][2] = {{"1/(x-0.5)^2", "jump"},
                                           {"log(abs(x-0.4321))", "jump"},
                                           {"if(x<0.5,x,0.3-x)", "jump"},
                                           {"min(0.2,x*(1-x))", "not_isolated"},
                                           {"(x-0.123)^3", "touch"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const json_t *summary = on_line(cases[i][0], 0.123);
        assert_int_equal(COUNT_AT(summary, "extrema"), 0);
        assert_int_equal(times_warned(summary, cases[i][1]), 1);
    }
}

TEST(a_constant_has_none) {
    const json_t *summary = run_named("conserved");
    assert_int_equal(COUNT_AT(summary, "extrema"), 0);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

/* The rent x^2 (1 - x) is greatest at x = 2/3. */
TEST(a_fold_counts_only_if_the_mean_turns) {
    const json_t *summary = run_named("quota");
    assert_int_equal(COUNT_AT(summary, "extrema"), 2);
    assert_extremum(summary, "catch", "maximum", "H", 0.25, 0.25, FULL);
    assert_extremum(summary, "rent", "maximum", "H", 2.0 / 9, 4.0 / 27, FULL);
}

TEST(a_loop_that_starts_on_one) {
    const json_t *summary = run_named("loop");
    assert_int_equal(COUNT_AT(summary, "extrema"), 2);
    assert_extremum(summary, "height", "maximum", "p", 0, 1, FULL);
    assert_extremum(summary, "height", "minimum", "p", 0, -1, FULL);
}

TEST(at_and_beside_a_branch_point) {
    const json_t *summary = run_named("pitchfork");
    assert_int_equal(COUNT_AT(summary, "extrema"), 1);
    assert_extremum(summary, "energy", "minimum", "p", 0, 0, 1e-12);
    summary = run_named("doubling formula=(x-0.0001)^2");
    assert_extremum(summary, "f", "minimum", "r", 1 / 0.9999, 0, 1e-11); /* rounding over 1e-4 */
}

/* On the 2-cycle, (r + 1)/(2 r) + r/20 is least at r = sqrt(10). */
TEST(cycles_and_seasons) {
    const json_t *summary = run_named("doubling formula=x+r/20");
    assert_int_equal(COUNT_AT(summary, "extrema"), 1);
    assert_extremum(summary, "f", "minimum", "r", sqrt(10), 0.5 + 1 / sqrt(10), 10 * FULL);
    assert_extremum(run_named("seasons"), "size", "maximum", "p", 2 - sqrt(2), 12 - 8 * sqrt(2),
                    FULL);
}

/* On the 2-cycle, x + r/(2 c^2) is least at r = c. The terms in p leave that to one end. */
TEST(one_that_rounding_hides_at_a_birth_is_told) {
    const char *f = "x+r/(2*3.00001^2)";
    assert_int_equal(times_warned(run_named("doubling formula=%s", f), "point_blurred"), 1);
    assert_int_equal(times_warned(run_named("bubble formula=%s+max(p,0)", f), "point_blurred"), 1);
    assert_int_equal(times_warned(run_named("bubble formula=%s+min(p,0)", f), "point_blurred"), 1);
    assert_false(warned_with(run_named("bubble formula=x"), "point_blurred"));
    assert_false(warned_with(run_named("doubling formula=max(x,0.8)"), "point_blurred"));
}

static void first_variable(void *self, size_t period, const double *u, double *means) {
    (void)self, (void)period;
    *means = u[0];
}

static void scaled_slope(void *factor, size_t period, const double *u, const double *way,
                         double *slopes, double *errors) {
    (void)period, (void)u;
    *slopes = *(const double *)factor * way[0];
    if (errors)
        *errors = 0;
}

TEST(a_spoiled_derivative_is_caught) {
    const continuation_request request = {
        .along = {0, 0.1, 0.3, false}, .period = 1, .max_points = DEFAULT_MAX_POINTS};
    const double parameters[] = {0.2, 0.3}, start[] = {1, 0.3};
    const double lower[] = {-10, -10}, upper[] = {10, 10};
    bifmap_plugin plugin = henon_plugin;
    plugin.parameter_names = (const char *[]){"a", "b"};
    plugin.variable_names = (const char *[]){"x", "y"};
    diagram found = {0};
    notes warnings = {0};
    failure why;
    const study s = {.posed = {.plugin = &plugin,
                               .parameters = parameters,
                               .start = start,
                               .lower = lower,
                               .upper = upper},
                     .request = &request,
                     .found = &found,
                     .warnings = &warnings};
    assert_true(explore(&s, &why));
    const algebra a = dense_algebra(&s);
    for (size_t spoiled = 0; spoiled < 2; spoiled++) {
        double factor = spoiled ? 1e3 : 1;
        assert_true(extrema_find(
            &a, 0, (cycle_means){&factor, 1, (const char *[]){"x"}, first_variable, scaled_slope}));
        assert_int_equal(warnings.codes.count, spoiled);
    }
    assert_int_equal(warnings.codes.items[0], WARNING_CHECK_FAILED);
    diagram_free(&found);
    notes_free(&warnings);
}

RUN_TESTS(CASE(the_manuals_best_harvest), CASE(sparse_algebra_gives_the_same), CASE(a_model_in_c),
          CASE(close_pairs_are_both_found), CASE(at_the_start_at_a_corner_and_beside_an_end),
          CASE(what_is_no_extremum_is_told), CASE(a_constant_has_none),
          CASE(a_fold_counts_only_if_the_mean_turns), CASE(a_loop_that_starts_on_one),
          CASE(at_and_beside_a_branch_point), CASE(cycles_and_seasons),
          CASE(one_that_rounding_hides_at_a_birth_is_told), CASE(a_spoiled_derivative_is_caught))
