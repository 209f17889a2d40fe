/* Certificates against closed forms, which are evaluated here with MPFR and with exact fractions.
 */
#include "support/support.h"

#include "proof/certify/krawczyk.h"

enum { BITS = 8000 };

static void assert_encloses(const json_t *point, const char *parameter, const mpfr_t exact,
                            int digits) {
    mpfr_t lower, upper;
    mpfr_inits2(BITS, lower, upper, (mpfr_ptr)NULL);
    assert_int_equal(
        mpfr_set_str(lower, TEXT_AT(point, "certificate.%s.0", parameter), 10, MPFR_RNDN), 0);
    assert_int_equal(
        mpfr_set_str(upper, TEXT_AT(point, "certificate.%s.1", parameter), 10, MPFR_RNDN), 0);
    assert_true(mpfr_lessequal_p(lower, exact) && mpfr_lessequal_p(exact, upper));
    assert_near(NUMBER_AT(point, "parameters.%s", parameter), mpfr_get_d(exact, MPFR_RNDN), 0);
    mpfr_sub(upper, upper, lower, MPFR_RNDU);
    mpfr_div(upper, upper, exact, MPFR_RNDU);
    mpfr_log10(upper, upper, MPFR_RNDU);
    assert_true(mpfr_cmp_si(upper, -digits) <= 0);
    mpfr_clears(lower, upper, (mpfr_ptr)NULL);
}

/* (whole + sqrt(root))/divisor */
static void assert_encloses_surd(const json_t *point, const char *parameter, long whole,
                                 unsigned long root, long divisor, int digits) {
    mpfr_t exact;
    mpfr_init2(exact, BITS);
    mpfr_sqrt_ui(exact, root, MPFR_RNDN);
    mpfr_add_si(exact, exact, whole, MPFR_RNDN);
    mpfr_div_si(exact, exact, divisor, MPFR_RNDN);
    assert_encloses(point, parameter, exact, digits);
    mpfr_clear(exact);
}

TEST(the_logistic_map_to_a_thousand_digits) {
    const json_t *summary = run_named("the_logistic_map_to_a_thousand_digits");
    assert_encloses_surd(only_point(summary, "PD", 2), "r", 1, 6, 1, 1000);
    assert_encloses_surd(only_point(summary, "BP", 1), "r", 1, 0, 1, 1000);
    assert_true(json_is_true(json_at(only_point(summary, "PD", 16), "criticality_proven")));
    summary = run_named("the_logistic_map_to_a_thousand_digits_2");
    assert_encloses_surd(only_point(summary, "LP", 3), "r", 1, 8, 1, 200);
}

TEST(a_proven_value_is_the_same_in_every_file) {
    const outcome done = BIFMAP(
        "run", path_join(SOURCE_DIR, "configs/square_root/mu-proven.yaml").text, "--no-figures");
    assert_contains(done.out, "mu = 3.793306337537333  flip");
    assert_contains(get_file("results/mu-proven/branch-1.csv"), "\n3.793306337537333,");
}

/* Hundredths are no doubles, so these fail if a number is rounded on its way. */
TEST(random_decimal_parameters_mean_what_was_typed) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        const long b = 300 + (long)(99 * scatter(seed, 0)), c = 50 + (long)(40 * scatter(seed, 1)),
                   h = (long)(20 * scatter(seed, 2));
        const json_t *summary =
            run_named("random_decimal_parameters_mean_what_was_typed b=%ld c=%ld h=%ld", b, c, h);
        assert_encloses_surd(only_point(summary, "BP", 1), "r", b * (100 + h), 0, 100 * (b - c),
                             60);
        assert_encloses_surd(only_point(summary, "NS", 1), "r", b * (100 + h), 0,
                             100 * (b - 100 - c), 60);
        summary = run_named("random_decimal_parameters_mean_what_was_typed_2 c=%ld", c);
        assert_encloses_surd(only_point(summary, "PD", 2), "a",
                             4 * (100 - c) * (100 - c) + (100 + c) * (100 + c), 0, 40000, 60);
    }
}

/* Each function's ball arithmetic against the generated code, through the value and the
 * coefficient. */
TEST(proofs_agree_with_double_precision_for_every_function) {
    const json_t *summary = run_named("proofs_agree_with_double_precision_for_every_function");
    const json_t *point = only_point(summary, "NS", 1);
    assert_near(strtod(TEXT_AT(point, "certificate.r.0"), NULL), NUMBER_AT(point, "parameters.r"),
                NUMBER_AT(point, "error"));
    assert_near(strtod(TEXT_AT(point, "coefficient_bounds.0"), NULL),
                NUMBER_AT(point, "coefficient"), 1e-10);
}

TEST(where_there_is_no_proof_the_reason_is_given) {
    static const char *const cases[][2] = {
        {"{parameters: {r: 2}, equations: {x: r*x*(1-x), y: r*y*(1-y)}, start: [0.5, 0.5]}",
         "cross together"},
        {"{parameters: {r: 2}, equations: {x: (2-r)*x + abs(x)*x}, start: [0]}", "corner"},
        {"{parameters: {r: 2}, equations: {x: x + (x-r)*(x-3)/9}, start: [2]}",
         "invariant coordinate plane"},
        {"patch_ring", "written in C"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const json_t *summary =
            run_named("where_there_is_no_proof_the_reason_is_given model=%s", cases[i][0]);
        assert_true(json_is_null(json_at(summary, "special_points.0.certificate")));
        assert_contains(TEXT_AT(summary, "special_points.0.certificate_reason"), cases[i][1]);
    }
    const json_t *summary = run_named("where_there_is_no_proof_the_reason_is_given_2");
    assert_encloses_surd(only_point(summary, "PD", 1), "r", 3, 0, 1, 30);
    assert_true(json_is_false(json_at(summary, "special_points.0.criticality_proven")));
}

static bool square_less_two(void *self, arb_srcptr u, arb_ptr g, arb_mat_t jacobian) {
    (void)self;
    arb_sqr(g, u, 128);
    arb_sub_ui(g, g, 2, 128);
    arb_mul_ui(arb_mat_entry(jacobian, 0, 0), u, 2, 128);
    return true;
}

static verdict verdict_on(const char *ball) {
    arb_t box;
    arb_init(box);
    arb_set_str(box, ball, 128);
    const verdict result = krawczyk_prove(&(ball_system){NULL, 1, 128, square_less_two}, box);
    arb_clear(box);
    flint_cleanup();
    return result;
}

TEST(a_box_without_exactly_one_solution_is_refused) {
    assert_int_equal(verdict_on("1.41421356237 +/- 1e-10"), VERDICT_YES);
    assert_int_equal(verdict_on("1.41421356237 +/- 3e-12"), VERDICT_UNDECIDED);
    assert_int_equal(verdict_on("3 +/- 1"), VERDICT_UNDECIDED);
    assert_int_equal(verdict_on("0.1 +/- 2"), VERDICT_UNDECIDED);
}

/* The ball bounces with v = 2 pi, and flips at g = hypot(0.4 pi, 3.6). */
TEST(a_cycle_that_winds_is_proven) {
    const json_t *summary = run_named("a_cycle_that_winds_is_proven");
    const json_t *flip = only_point(summary, "PD", 1);
    assert_near(NUMBER_AT(flip, "parameters.g"), hypot(0.4 * M_PI, 3.6), 1e-14);
    assert_contains(TEXT_AT(flip, "certificate.v.0"), "6.283185307179586476925");
    assert_contains(TEXT_AT(flip, "certificate.v.1"), "6.283185307179586476925");
}

RUN_TESTS(CASE(a_cycle_that_winds_is_proven), CASE(the_logistic_map_to_a_thousand_digits),
          CASE(a_proven_value_is_the_same_in_every_file),
          CASE(random_decimal_parameters_mean_what_was_typed),
          CASE(proofs_agree_with_double_precision_for_every_function),
          CASE(where_there_is_no_proof_the_reason_is_given),
          CASE(a_box_without_exactly_one_solution_is_refused))
