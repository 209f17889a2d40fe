/* Proofs of completeness: their arithmetic against Arb, and their claims against planted points. */
#include "support/support.h"

#include "proof/certify/balls.h"
#include "proof/complete/ranges.h"

enum { PRECISION = 200, PLANTINGS = 12 };

static void arb_apply(const instruction *step, arb_t c, const arb_t a, const arb_t b) {
    static void (*const of_one[])(arb_t, const arb_t, slong) = {
        [OP_SQRT] = arb_sqrt, [OP_EXP] = arb_exp,     [OP_EXPM1] = arb_expm1,
        [OP_LOG] = arb_log,   [OP_LOG1P] = arb_log1p, [OP_SIN] = arb_sin,
        [OP_COS] = arb_cos,   [OP_TAN] = arb_tan,     [OP_ASIN] = arb_asin,
        [OP_ACOS] = arb_acos, [OP_ATAN] = arb_atan,   [OP_SINH] = arb_sinh,
        [OP_COSH] = arb_cosh, [OP_TANH] = arb_tanh,   [OP_ERF] = arb_hypgeom_erf};
    static void (*const of_two[])(arb_t, const arb_t, const arb_t, slong) = {
        [OP_ADD] = arb_add,    [OP_SUBTRACT] = arb_sub, [OP_MULTIPLY] = arb_mul,
        [OP_DIVIDE] = arb_div, [OP_POW] = arb_pow,      [OP_MIN] = arb_min,
        [OP_MAX] = arb_max,    [OP_ATAN2] = arb_atan2};
    if (step->op == OP_LOG10)
        arb_log_base_ui(c, a, 10, PRECISION);
    else if (step->op == OP_POWI) {
        arb_set_d(c, step->value);
        arb_pow(c, a, c, PRECISION);
    } else if (step->op < OP_ADD)
        of_one[step->op](c, a, PRECISION);
    else
        of_two[step->op](c, a, b, PRECISION);
}

/* Of any sign and size, a point or wide. */
static interval random_interval(uint64_t trial, uint64_t index) {
    const double reach = trial % 5 ? 2 : 300;
    const double centre =
        scatter_sign(trial, index) * pow(10, random_in(trial, index + 1, -reach, reach));
    const double radius =
        trial % 3 ? fabs(centre) * pow(10, random_in(trial, index + 2, -16, 1)) : 0;
    return (interval){centre - radius, centre + radius};
}

static double point_of(interval a, uint64_t trial, uint64_t index) {
    const double part = clamp(random_in(trial, index, -0.5, 1.5), 0, 1);
    return part == 1 ? a.upper : clamp(a.lower + part * width_of(a), a.lower, a.upper);
}

TEST(every_range_holds_what_arb_computes) {
    static const operation tried[] = {
        OP_POWI,     OP_SQRT,     OP_EXP,    OP_EXPM1, OP_LOG,  OP_LOG1P, OP_LOG10, OP_SIN, OP_COS,
        OP_TAN,      OP_ASIN,     OP_ACOS,   OP_ATAN,  OP_SINH, OP_COSH,  OP_TANH,  OP_ERF, OP_ADD,
        OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE, OP_POW,   OP_MIN,  OP_MAX,   OP_ATAN2};
    enum { TRIALS = 100000 };
    const size_t count = COUNT_OF(tried);
    const double kinds = (double)count;
    arb_ptr v = _arb_vec_init(4);
    size_t compared = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        const instruction step = {tried[(size_t)(scatter(trial, 20) * kinds)], 0, 0,
                                  floor(random_in(trial, 21, -7, 8))};
        const interval a = random_interval(trial, 0), b = random_interval(trial, 4);
        const range found = range_apply(&step, (range){a, SMOOTH}, (range){b, SMOOTH});
        arb_set_d(v, point_of(a, trial, 10));
        arb_set_d(v + 1, point_of(b, trial, 11));
        arb_apply(&step, v + 2, v, v + 1);
        if (!arb_is_finite(v + 2))
            continue;
        compared++;
        assert_int_not_equal(found.grade, NOWHERE);
        assert_true(found.values.lower <= found.values.upper);
        arb_set_d(v + 3, found.values.lower);
        assert_false(arb_lt(v + 2, v + 3));
        arb_set_d(v + 3, found.values.upper);
        assert_false(arb_gt(v + 2, v + 3));
    }
    assert_true(compared > TRIALS / 2);
    _arb_vec_clear(v, 4);
    flint_cleanup();
}

static bool lists(const json_t *summary, const char *type, double value, double tolerance) {
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++)
        if (strcmp(TEXT_AT(summary, "special_points.%zu.type", i), type) == 0 &&
            fabs(NUMBER_AT(summary, "special_points.%zu.parameters.p", i) - value) < tolerance)
            return true;
    return false;
}

/* Each map has two special points, at p = c - w and c + w, and u and v vanish on its main branch.
 */
static void plant(const char *equations, const char *type, const char *from) {
    size_t proofs = 0;
    for (uint64_t trial = 0; trial < PLANTINGS; trial++) {
        const uint64_t seed = trial + 100 * strlen(equations);
        const double c = random_in(seed, 0, 0.1, 0.9), w = pow(10, random_in(seed, 1, -6, -2));
        const json_t *summary =
            run_named("plant equations=%s c=%.17g w=%.17g a=%.17g b=%.17g from=%s", equations, c, w,
                      random_in(seed, 2, -0.2, 0.2), random_in(seed, 3, -0.2, 0.2), from);
        proofs += is_proven(summary);
        assert_true(!is_proven(summary) ||
                    (lists(summary, type, c - w, w / 100) && lists(summary, type, c + w, w / 100)));
        assert_true(is_proven(summary) == (COUNT_AT(summary, "completeness.undecided") == 0));
    }
    assert_true(proofs > PLANTINGS / 2);
}

TEST(planted_spikes_are_listed_or_no_proof_is_claimed) {
    const char *spike = "{x: x - u*(1.5 + 0.5*exp(1 - q^2)) + u^2/10, y: y - v/2}";
    plant(spike, "PD", "all");
    plant(spike, "PD", "start");
}

TEST(planted_loops_are_listed_or_no_proof_is_claimed) {
    plant("{x: x + 0.1*(w^2 - (u - 0.5)^2 - (p - c)^2)*u, y: y - v/2}", "LP", "all");
}

TEST(planted_close_pairs_are_listed_or_no_proof_is_claimed) {
    plant("{x: a + b*p + (y - a)*(0.5 + 1/(1 + q^2)), y: a + 0.7*(y - a) - u}", "NS", "all");
}

/* On y = 0 the multipliers are 2 - r and 3 (1 - 1/r) + 0.2; the Neimark-Sacker point is b/(b - 1 -
 * c).
 */
TEST(the_statement_gives_the_stability_of_each_stretch) {
    const json_t *summary = run_named("the_statement_gives_the_stability_of_each_stretch");
    const char *statement = TEXT_AT(summary, "completeness.statement");
    assert_true(is_proven(summary));
    assert_contains(statement, "a = 2, b = 3, c = 0.8 and h = 0, and 0.2 ≤ r ≤ 3.8");
    assert_contains(
        statement,
        "asymptotically stable for 1.363636364 < r < 2.5, and then a source for 2.5 < r ≤ 3.8");
    assert_contains(statement, "a saddle for 1.363636364 < r < 3");
    assert_int_equal(COUNT_AT(summary, "completeness.stretches"), 7);
}

/* The full logistic map has 2^6 points of period 6, which leave 9 cycles of that least period. */
TEST(cycles_are_counted_by_least_period) {
    const json_t *summary = run_named("cycles_are_counted_by_least_period");
    assert_true(is_proven(summary));
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 9);
}

TEST(cycles_that_the_search_misses_join_the_list) {
    const json_t *summary = run_named("cycles_that_the_search_misses_join_the_list");
    assert_true(is_proven(summary));
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
    assert_near(NUMBER_AT(summary, "fixed_points.1.state.x"), 0.3171 + 1e-6 * sqrt(log(2)), 1e-15);
}

/* The hosts' equation is no product, and its plane is still taken apart. Parasitoids invade at a
 * = 1. */
TEST(a_branch_point_needs_no_factor_in_the_equations) {
    const json_t *summary = run_named("a_branch_point_needs_no_factor_in_the_equations");
    assert_true(is_proven(summary));
    assert_points(summary, "a", POINTS({"BP", 1}), 1e-12);
}

TEST(an_angle_is_searched_round_its_circle) {
    const json_t *summary = run_named("an_angle_is_searched_round_its_circle");
    assert_true(is_proven(summary));
    assert_points(summary, "w", POINTS({"LP", -0.1}, {"LP", 0.1}, {"LP", 0.9}, {"LP", 1.1}), 1e-12);
}

TEST(a_corner_is_a_small_undecided_box) {
    const json_t *summary = run_named("a_corner_is_a_small_undecided_box");
    assert_false(is_proven(summary));
    assert_int_equal(COUNT_AT(summary, "completeness.undecided"), 1);
    assert_string_equal(TEXT_AT(summary, "completeness.undecided.0.code"), "not_smooth");
    assert_near(NUMBER_AT(summary, "completeness.undecided.0.box.p.0"), 0, 0.02);
    assert_near(NUMBER_AT(summary, "completeness.undecided.0.box.p.1"), 0, 0.02);
}

TEST(the_limit_on_work_leaves_no_claim) {
    const json_t *summary = run_named("the_limit_on_work_leaves_no_claim");
    assert_false(is_proven(summary));
    assert_true(warned_about(summary, "undecided", "max_boxes"));
}

TEST(what_cannot_be_proven_is_refused) {
    assert_refused(named_text("what_cannot_be_proven_is_refused"), "bad.yaml:7:", "finite bounds");
    assert_refused(named_text("what_cannot_be_proven_is_refused_2"),
                   "bad.yaml:7:", "'fixed_points' or 'continuation'");
}

RUN_TESTS(CASE(every_range_holds_what_arb_computes),
          CASE(planted_spikes_are_listed_or_no_proof_is_claimed),
          CASE(planted_loops_are_listed_or_no_proof_is_claimed),
          CASE(planted_close_pairs_are_listed_or_no_proof_is_claimed),
          CASE(the_statement_gives_the_stability_of_each_stretch),
          CASE(cycles_are_counted_by_least_period),
          CASE(cycles_that_the_search_misses_join_the_list),
          CASE(a_branch_point_needs_no_factor_in_the_equations),
          CASE(an_angle_is_searched_round_its_circle), CASE(a_corner_is_a_small_undecided_box),
          CASE(the_limit_on_work_leaves_no_claim), CASE(what_cannot_be_proven_is_refused))
