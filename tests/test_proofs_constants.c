/* Conditions on constants: the compiled map and both provers must take their exact values. */
#include "support/support.h"

#include "model/equations/parse.h"
#include "proof/certify/balls.h"

static exact_value value_of(const char *source) {
    exact_value value = NO_CONSTANT;
    failure why;
    if (!parse_exactly(source, (place){0}, &value, &why))
        fail_msg("%s: %s", source, why.message);
    return value;
}

TEST(ties_of_constants_are_decided) {
    static const char *const truths[] = {"sin(pi) == 0",
                                         "not (0.1*3 > 0.3)",
                                         "0.1 + 0.2 == 0.3",
                                         "sin(pi/6) >= 0.5",
                                         "cos(2*pi/3) == -1/2",
                                         "tan(3*pi/4) == -1",
                                         "tan(pi/3) == sqrt(3)",
                                         "sin(pi/4) == 1/sqrt(2)",
                                         "sin(-pi/3)^2 == 0.75",
                                         "cos(2*pi*60/365) == cos(2*pi*305/365)",
                                         "floor(0.29*100) == 29",
                                         "ceil(0.07*100) == 7",
                                         "floor(-1/3) == -1",
                                         "mod(0.3, 0.1) == 0",
                                         "mod(-0.1, 0.3) == 0.2",
                                         "mod(22*pi/11, 2*pi) == 0",
                                         "sign(sin(3*pi)) == 0",
                                         "max(0, sin(pi)) == 0",
                                         "min(0.1*3, 1) == abs(-0.3)",
                                         "exp(1)*sin(pi) == 0",
                                         "1.50e-1 == 3/20",
                                         "2^-3 == .125",
                                         "log10(0.001) == -3",
                                         "1e-30 > 0",
                                         "exp(1) < 2.7182818285"};
    for (size_t i = 0; i < COUNT_OF(truths); i++) {
        const exact_value found = value_of(truths[i]);
        if (found.value != 1 || found.doubts & DOUBT_UNDECIDED)
            fail_msg("%s", truths[i]);
    }
    static const char *const open[] = {"exp(log(3)) > 3",         "floor(exp(log(3)))",
                                       "1 + 1e-30 > 1",           "0.30000000000000000001 > 0.3",
                                       "tan(pi/2) > 0",           "exp(-800) > 0",
                                       "1/(exp(log(3)) - 3) > 0", "if(exp(log(3)) - 3, 1, 2)"};
    for (size_t i = 0; i < COUNT_OF(open); i++)
        if (!(value_of(open[i]).doubts & DOUBT_UNDECIDED))
            fail_msg("%s", open[i]);
}

enum { PRECISION = 300, CHAINS = 20000, LINKS = 6 };

static void apply_in_balls(operation op, arb_t c, const arb_t a, const arb_t b) {
    static void (*const of_one[])(arb_t, const arb_t, slong) = {
        [OP_SQRT] = arb_sqrt, [OP_EXP] = arb_exp, [OP_LOG] = arb_log,  [OP_SIN] = arb_sin,
        [OP_COS] = arb_cos,   [OP_TAN] = arb_tan, [OP_COSH] = arb_cosh};
    static void (*const of_two[])(arb_t, const arb_t, const arb_t, slong) = {
        [OP_ADD] = arb_add, [OP_SUBTRACT] = arb_sub, [OP_MULTIPLY] = arb_mul, [OP_DIVIDE] = arb_div,
        [OP_POW] = arb_pow, [OP_MIN] = arb_min,      [OP_MAX] = arb_max};
    if (op < OP_ADD)
        of_one[op](c, a, PRECISION);
    else
        of_two[op](c, a, b, PRECISION);
}

/* Returns whether it has a form. */
static bool assert_holds(const exact_value *found, const arb_t truth) {
    const closed_form form = found->form;
    arb_ptr v = _arb_vec_init(2);
    arb_set_d(v, found->value);
    mag_set_d(arb_radref(v), found->error);
    assert_true(!isfinite(found->error) || arb_overlaps(v, truth));
    if (form.factor.below) {
        arb_set_si(v, form.angle.above);
        arb_div_si(v, v, form.angle.below, PRECISION);
        arb_sin_pi(v, v, PRECISION);
        arb_mul_si(v, v, form.factor.above, PRECISION);
        arb_div_si(v, v, form.factor.below, PRECISION);
        arb_const_pi(v + 1, PRECISION);
        for (int k = 0; k < abs(form.pi_power); k++)
            (form.pi_power > 0 ? arb_mul : arb_div)(v, v, v + 1, PRECISION);
        assert_true(arb_overlaps(v, truth));
    }
    _arb_vec_clear(v, 2);
    return form.factor.below != 0;
}

TEST(forms_and_errors_hold_what_arb_computes) {
    static const char *const leaves[] = {"0", "1", "2", "3", "6", "0.1", "0.25", "0.75", "pi"};
    static const operation tried[] = {OP_SQRT, OP_EXP,      OP_LOG,      OP_SIN,    OP_COS,
                                      OP_TAN,  OP_COSH,     OP_ADD,      OP_MIN,    OP_MAX,
                                      OP_POW,  OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE, OP_DIVIDE};
    enum { LEAVES = COUNT_OF(leaves), KINDS = COUNT_OF(tried), ALL = LEAVES + LINKS };
    exact_value values[ALL];
    arb_ptr balls = _arb_vec_init(ALL);
    for (size_t i = 0; i < LEAVES; i++) {
        values[i] = value_of(leaves[i]);
        if (arb_set_str(balls + i, leaves[i], PRECISION) != 0)
            arb_const_pi(balls + i, PRECISION);
    }
    size_t forms = 0;
    for (uint64_t chain = 0; chain < CHAINS; chain++)
        for (size_t i = LEAVES; i < ALL; i++) {
            const instruction step = {tried[(size_t)(scatter(chain, 2 * i) * KINDS)], 0, 0, 0};
            const size_t a = i - 1,
                         b = step.op < OP_ADD ? a : (size_t)(scatter(chain, 2 * i + 1) * (double)i);
            values[i] = constant_apply(&step, &values[a], &values[b]);
            apply_in_balls(step.op, balls + i, balls + a, balls + b);
            forms += assert_holds(&values[i], balls + i);
        }
    assert_true(forms > CHAINS);
    _arb_vec_clear(balls, ALL);
}

/* The year multiplies x by 1.1 for each good step, and x = 0 is its only fixed point. */
static void assert_good_steps(const char *head, const char *condition, int count) {
    const json_t *summary = run_named("assert_good_steps head=%s condition=%s", head, condition);
    assert_true(is_proven(summary));
    assert_false(warned_with(summary, "inexact_condition"));
    assert_false(warned_with(summary, "formulas_differ"));
    assert_near(NUMBER_AT(summary, "fixed_points.0.multipliers.0.modulus"), pow(1.1, count), 1e-13);
    const column x = read_column("out/orbit.csv", "x");
    assert_near(x.values[12], pow(1.1, count), 1e-13);
}

TEST(a_season_has_its_exact_length) {
    assert_good_steps("", "sin(2*pi*t/12) > 0", 5);
    assert_good_steps("", "sin(2*pi*t/12) >= 0.5 or mod(0.1*t, 0.3) == 0", 8);
    assert_good_steps("", "sum(j = 1..t, 0.1) <= 0.3", 4);
    assert_good_steps("  parameters: {s: [0, 0, 0, 1]}", "s[1 + min(3, floor(t*(0.3 - 0.2)*10))]",
                      9);
}

TEST(a_season_may_have_parameters) {
    assert_good_steps("  parameters: {T: 12}", "sin(2*pi*t/T) > 0", 5);
    assert_good_steps("  parameters: {T: 12, c: 1/2}", "abs(cos(2*pi*t/T)) <= c", 6);
    assert_good_steps("  parameters: {f: 0.07}", "t < 100*f", 7);
    assert_good_steps("  parameters: {p: 0.3}", "0.1*t <= p", 4);
}

TEST(sizes_and_straight_code_are_exact) {
    const json_t *summary = run_named("sizes_and_straight_code_are_exact");
    assert_true(is_proven(summary));
    assert_near(NUMBER_AT(summary, "fixed_points.0.state.x"), 0.58, 1e-14);
}

TEST(a_size_or_delay_that_is_whole_only_as_a_double_bars_the_proof) {
    static const char *const models[] = {
        "sizes: {N: 3.00000000000000000001}, equations: {x: x/2 + (N > 3)}",
        "equations: {x(t+1): x(t - 1.00000000000000000001)/2 + (1 > 2)}"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const json_t *summary = run_named(
            "a_size_or_delay_that_is_whole_only_as_a_double_bars_the_proof model=%s", models[i]);
        assert_true(warned_with(summary, "inexact_condition"));
        assert_false(is_proven(summary));
    }
}

/* Five steps multiply by r and the others by 1, so the year is a logistic map with the rate r^5. */
TEST(a_seasonal_flip_is_certified_at_its_closed_form) {
    const json_t *summary = run_named("a_seasonal_flip_is_certified_at_its_closed_form");
    const json_t *flip = only_point(summary, "PD", 1);
    arb_ptr v = _arb_vec_init(3);
    arb_set_ui(v, 3);
    arb_root_ui(v, v, 5, PRECISION);
    assert_int_equal(arb_set_str(v + 1, TEXT_AT(flip, "certificate.r.0"), PRECISION), 0);
    assert_int_equal(arb_set_str(v + 2, TEXT_AT(flip, "certificate.r.1"), PRECISION), 0);
    assert_true(arb_lt(v + 1, v) && arb_lt(v, v + 2));
    _arb_vec_clear(v, 3);
    assert_true(is_proven(summary));
}

/* The positive sines of a year add up to 2 + sqrt(3). Ricker's map flips where its rate is 2. */
TEST(a_seasonal_maximum_is_smooth) {
    static const char *const rates[] = {"r*max(0, sin(2*pi*t/12))", "max(0, r*sin(2*pi*t/12))"};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const json_t *summary = run_named("a_seasonal_maximum_is_smooth rate=%s", rates[i]);
        const json_t *flip = only_point(summary, "PD", 1);
        assert_near(strtod(TEXT_AT(flip, "certificate.r.0"), NULL), 2 / (2 + sqrt(3)), 1e-15);
        assert_true(is_proven(summary));
    }
}

TEST(each_side_of_a_condition_is_smooth_and_its_corner_is_not) {
    static const char *const conditions[] = {"x < 0.2", "x < 0.2 or x > 20", "not (0.2 < x < 20)"};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const json_t *summary = run_named(
            "each_side_of_a_condition_is_smooth_and_its_corner_is_not condition=%s", conditions[i]);
        assert_true(is_proven(summary));
        assert_int_equal(COUNT_AT(summary, "fixed_points"), 1);
    }
    static const char *const corners[] = {"if(x < 1, 2*x - 1, x/2 + 0.5)", "if(x > 0, x/2, 3*x)",
                                          "x/2 + max(0, x)/4", "x*if(x, 0.5, 0.25)"};
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        assert_false(is_proven(run_named(
            "each_side_of_a_condition_is_smooth_and_its_corner_is_not_2 corner=%s", corners[i])));
}

TEST(a_border_in_a_continued_parameter_is_still_found) {
    static const char *const conditions[] = {"3*r < 6", "3*r <= 6", "heaviside(6 - 3*r)",
                                             "sin(pi*r/2) > 0", "floor(r/2) == 0"};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const json_t *summary = run_named(
            "a_border_in_a_continued_parameter_is_still_found condition=%s", conditions[i]);
        assert_points(summary, "r", POINTS({"BC", 2}, {"PD", 2.5}), 1e-12);
    }
}

TEST(a_condition_in_doubt_bars_every_proof) {
    static const char *const conditions[] = {"exp(log(3)) > 3", "exp(log(p)) > 3", "p/3 < q"};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const json_t *summary =
            run_named("a_condition_in_doubt_bars_every_proof condition=%s", conditions[i]);
        assert_true(warned_with(summary, "inexact_condition"));
        assert_false(is_proven(summary));
        assert_true(json_is_null(json_at(only_point(summary, "PD", 1), "certificate")));
    }
}

/* Its map differs from its text only in a window that no sample meets. */
TEST(a_plugin_that_rounds_loads_and_is_not_proven) {
    put_file("rounded.c", named_text("rounded_c"));
    const json_t *summary = run_named("a_plugin_that_rounds_loads_and_is_not_proven");
    assert_true(warned_with(summary, "inexact_condition"));
    assert_false(is_proven(summary));
    assert_true(is_proven(run_named("a_plugin_that_rounds_loads_and_is_not_proven_2")));
}

RUN_TESTS(CASE(ties_of_constants_are_decided), CASE(forms_and_errors_hold_what_arb_computes),
          CASE(a_season_has_its_exact_length), CASE(a_season_may_have_parameters),
          CASE(sizes_and_straight_code_are_exact),
          CASE(a_size_or_delay_that_is_whole_only_as_a_double_bars_the_proof),
          CASE(a_seasonal_flip_is_certified_at_its_closed_form), CASE(a_seasonal_maximum_is_smooth),
          CASE(each_side_of_a_condition_is_smooth_and_its_corner_is_not),
          CASE(a_border_in_a_continued_parameter_is_still_found),
          CASE(a_condition_in_doubt_bars_every_proof),
          CASE(a_plugin_that_rounds_loads_and_is_not_proven))
