/* Tied parameters, starts by index and time, and the special functions. */
#include "support/support.h"

#include "model/runtime/series.h"

#define CLOSE 1e-11

static const char *harvested(const char *parameters, const char *more) {
    return named_text("harvested parameters=%s more=%s", parameters, more);
}

static const json_t *run_with(const char *content, const char *setting) {
    put_file("set.yaml", content);
    assert_int_equal(
        BIFMAP("run", "set.yaml", "--set", setting, "--no-figures", "--out", "set").status, 0);
    return load_json("set/summary.json");
}

/* The flip is where r (1 - h) = 3. */
TEST(a_tie_is_followed_and_proven) {
    const json_t *summary = run_text("%s", harvested("h: q/4, q: r/4, r: 2", named_text("proofs")));
    assert_points(summary, "r", POINTS({"PD", 4}), CLOSE);
    assert_near(NUMBER_AT(summary, "parameters.h"), 0.125, 0);
    assert_near(NUMBER_AT(summary, "special_points.0.parameters.h"), 0.25, CLOSE);
    assert_string_equal(TEXT_AT(summary, "special_points.0.exact"), "4");
    assert_true(is_proven(summary));
    assert_contains(TEXT_AT(summary, "completeness.statement"), "q = r/4 and h = q/4");
}

TEST(a_run_makes_changes_and_cuts_a_tie) {
    assert_points(run_with(harvested("r: 2, h: 0", ""), "h=r/16"), "r", POINTS({"PD", 4}), CLOSE);
    assert_points(run_with(harvested("r: 2, h: r/16", ""), "h=0.1"), "r", POINTS({"PD", 3 / 0.9}),
                  CLOSE);
    assert_points(run_text("%s", harvested("r: 2, h: r/16", "parameters: {h: k/r, k: 0.5}")), "r",
                  POINTS({"PD", 3.5}), CLOSE);
}

/* The flip is where 4 a = 3 (1 - b)^2. */
TEST(a_bundled_model_gains_a_tie_and_a_parameter) {
    assert_points(run_named("henon varied=a"), "a", POINTS({"PD", (14 - 4 * sqrt(10)) / 3}), CLOSE);
}

/* The multipliers are 1 - g and 1 - g (1 - a)/(1 + a). */
TEST(arrays_are_tied) {
    const json_t *summary = run_named("competitors more=%s", "");
    assert_points(summary, "g", POINTS({"PD", 2}, {"PD", 6}), CLOSE);
    assert_near(NUMBER_AT(summary, "parameters.A[2,1]"), 0.5, 0);
    assert_points(run_named("competitors more=%s", "parameters: {a: 0.2}"), "g",
                  POINTS({"PD", 2}, {"PD", 3}), CLOSE);
}

TEST(a_sweep_and_its_start_follow_a_tie) {
    run_named("swept");
    const column a = read_column("out/sweep-states.csv", "a"),
                 x = read_column("out/sweep-states.csv", "x");
    assert_true(a.count >= 3);
    for (size_t row = 0; row < a.count; row++)
        assert_near(x.values[row], 3 * a.values[row], 0);
}

TEST(a_constant_stays_one_beside_a_parameter_of_its_name) {
    const json_t *summary =
        run_text("%s", harvested("r: 2, pi: 1, max: 3, h: \"max(pi/10, 0)\"", ""));
    assert_near(NUMBER_AT(summary, "parameters.h"), M_PI / 10, 1e-16);
}

TEST(bad_ties_are_refused) {
    assert_refused(harvested("r: 2*h, h: r/16", ""), ":2:", "r follows h, which follows r");
    assert_refused(harvested("r: 2, h: h/2", ""), ":2:", "h follows h");
    assert_refused(harvested("r: 2, h: r/16", "parameters: {r: h}"), "", "circle");
    assert_refused(harvested("r: 2, h: r*x", ""), ":2:", "only parameters");
    assert_refused(harvested("r: 2, h: 1/(r - 2)", ""), "", "no finite value");
    assert_refused(named_text("through_a_function"), ":2:", "only parameters");
    assert_refused(named_text("henon varied=b"), ":4:", "tied");
    assert_refused(named_text("in_c"), ":2:", "written in C");
    assert_refused(named_text("competitors more=%s", "parameters: {A: [[1, a]]}"), ":12:", "each");
}

TEST(a_start_is_a_formula_of_indices_and_time) {
    static const struct {
        const char *name;
        double value;
    } wanted[] = {{"v[2]", 2}, {"v[3](t-1)", 2.75}, {"P", 1}, {"P(t-2)", 0.25},
                  {"H", 7},    {"H(t-2)", 9}};
    run_named("starts history=%s", "7, 8, 9");
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_near(read_column("out/orbit.csv", wanted[i].name).values[0], wanted[i].value, 0);
    assert_refused(named_text("starts history=%s", "7, 8"), ":7:", "3 values");
    run_named("lattice");
    assert_contains(get_file("out/orbit.csv"), "0,-9,-8,1,2");
}

TEST(a_name_of_the_model_is_never_an_index_or_the_time) {
    run_named("own_names own=1 given=i");
    assert_near(read_column("out/orbit.csv", "x[2]").values[0], 0.05, 0);
    assert_refused(named_text("own_names own=1 given=t"), ":7:", "'t'");
    assert_refused(named_text("own_names own=i given=1"), ":6:", "own start");
    assert_refused(named_text("own_names own=t given=1"), ":6:", "own start");
    assert_refused(named_text("counted_by_i"), ":5:", "'i'");
}

static const char *one_function(const char *equation, double r, double x, const char *range,
                                const char *more) {
    return named_text("one_function equation=%s r=%g x=%g range=%s more=%s", equation, r, x, range,
                      more);
}

static void assert_proven_flip(const char *equation, double x, double at) {
    const json_t *summary =
        run_text("%s", one_function(equation, 0.5, x, "0.3, 4", "certify: {digits: 20}"));
    assert_points(summary, "r", POINTS({"PD", at}), CLOSE);
    assert_true(json_is_true(json_at(summary, "special_points.0.criticality_proven")));
}

/* At 1 the slope of gamma is minus Euler's constant, at 2 that of lgamma is 1 less that constant,
 * and at e that of lambertw is 1/(2 e). */
TEST(flips_with_special_functions_are_proven) {
    const double euler = 0.5772156649015329;
    assert_proven_flip("gamma + 1 + r*(Gamma(x) - 1)", 1, 1 / euler);
    assert_proven_flip("2 - 2*r*lgamma(x) + x - 2", 2, 1 / (1 - euler));
    assert_proven_flip("exp(1) - round(2.5)*r*(lambertw(x) - 1)", 2.7, 2 * M_E / 3);
    assert_refused(one_function("r*lambertw(x)", 2, 1, "1, 3", "symbolic: {}"), ":7:", "lambertw");
}

TEST(lambertw_inverts_its_function) {
    for (int k = -9; k < 7000; k++) {
        const double w = k / 10.0;
        assert_near(op_lambertw(w * exp(w), 0), w, 4 * DBL_EPSILON * fabs(w) * (1 + 1 / (1 + w)));
    }
    assert_near(op_lambertw(-exp(-1), 0), -1, sqrt(DBL_EPSILON));
    assert_true(isnan(op_lambertw(-0.37, 0)));
}

/* The k-th derivative of lgamma at 1 is (-1)^k (k - 1)! zeta(k). */
TEST(lgamma_has_its_series) {
    const double zeta[] = {0,
                           0.5772156649015329,
                           M_PI * M_PI / 6,
                           1.2020569031595942,
                           pow(M_PI, 4) / 90,
                           1.03692775514337};
    double c[TERMS];
    series_apply(&(instruction){.op = OP_LGAMMA}, BIFMAP_MAX_ORDER, (double[TERMS]){1, 1},
                 (double[TERMS]){0}, c);
    for (int k = 1; k < TERMS; k++)
        assert_near(c[k], (k % 2 ? -zeta[k] : zeta[k]) / k, 8 * DBL_EPSILON);
}

RUN_TESTS(CASE(a_tie_is_followed_and_proven), CASE(a_run_makes_changes_and_cuts_a_tie),
          CASE(a_bundled_model_gains_a_tie_and_a_parameter), CASE(arrays_are_tied),
          CASE(a_sweep_and_its_start_follow_a_tie),
          CASE(a_constant_stays_one_beside_a_parameter_of_its_name), CASE(bad_ties_are_refused),
          CASE(a_start_is_a_formula_of_indices_and_time),
          CASE(a_name_of_the_model_is_never_an_index_or_the_time),
          CASE(flips_with_special_functions_are_proven), CASE(lambertw_inverts_its_function),
          CASE(lgamma_has_its_series))
