#include "support/support.h"

#include "model/equations/parse.h"
#include "model/evaluation/evaluator.h"
#include "model/loading/cache.h"

static double constant(const char *source) {
    failure why;
    double value = 0;
    if (!parse_constant(source, (place){0}, &value, &why))
        fail_msg("%s", why.message);
    return value;
}

TEST(operators_bind_as_in_mathematics) {
    assert_true(constant("-2^2") == -4);
    assert_true(constant("2^3^2") == 512);
    assert_true(constant("2**-1") == 0.5);
    assert_true(constant("1/2/4") == 0.125);
    assert_true(constant("7-2-1") == 4);
    assert_true(constant("2·3×4−1") == 23);
    assert_true(constant("3² + [1]") == 10);
    assert_true(constant("mod(-1, 3)") == 2);
    assert_true(constant("(-2)^3") == -8);
    assert_true(constant("2*pi") == 2 * M_PI);
}

TEST(faults_are_named_with_their_column) {
    static const char *const cases[][2] = {
        {"2(1+1)", "f:1:2: there is no implicit product; write '2*('"},
        {"(1+2", "f:1:1: this '(' is never closed"},
        {"1+", "f:1:3: the expression ends too soon"},
        {"sqr(2)", "did you mean 'sqrt'"},
        {"2,5", "comma"},
        {"1e999", "beyond double precision"},
        {"1/0", "no finite value"},
        {"min(1)", "two arguments"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        failure why;
        double value = 0;
        assert_false(parse_constant(cases[i][0], (place){"f", 1, 1}, &value, &why));
        assert_contains(why.message, cases[i][1]);
    }
}

/* Smooth near the sample points, with every operation among them. */
static void random_expression(text *out, uint64_t *draw, int depth) {
    static const char *const leaves[] = {"x", "y", "a", "b", "0.7"};
    static const char *const forms[] = {"(@+@)",
                                        "(@-@)",
                                        "(@*@)",
                                        "(@/(2+@^2))",
                                        "sqrt(1+@^2)",
                                        "exp(sin(@))",
                                        "log(2+cos(@))",
                                        "tan(0.5*tanh(@))",
                                        "asin(0.5*sin(@))",
                                        "acos(0.5*cos(@))",
                                        "atan(@)",
                                        "sinh(atan(@))",
                                        "cosh(sin(@))",
                                        "(2+sin(@))^cos(@)",
                                        "log10(3+sin(@))",
                                        "erf(@)",
                                        "gamma(2+sin(@))",
                                        "lgamma(2+cos(@))",
                                        "lambertw(0.8+sin(@))",
                                        "atan2(sin(@),cos(@)-2)",
                                        "expm1(sin(@))",
                                        "log1p(@^2)",
                                        "if(x < 2 and not y > 3, @, sqrt(-1-y))",
                                        "(sign(x)*ceil(y)*@ + floor(-x) + heaviside(-y))",
                                        "abs(sin(@)-2)",
                                        "min(sin(@),2+x)",
                                        "max(sin(@),2+y)",
                                        "mod(11+sin(@),7+a/9)",
                                        "(-@)",
                                        "(2+cos(@))^-3",
                                        "(x*exp(sin(@)))"};
    const size_t pick = (size_t)(1e9 * scatter(11, (*draw)++));
    if (depth == 0) {
        text_add(out, leaves[pick % COUNT_OF(leaves)]);
        return;
    }
    for (const char *at = forms[pick % COUNT_OF(forms)]; *at; at++)
        if (*at == '@')
            random_expression(out, draw, depth - 1);
        else
            text_append(out, at, 1);
}

enum { PARAMETERS = 2 };

static model *random_model(size_t n, uint64_t draw) {
    formula *formulas = ARENA_NEW(test_memory(), formula, PARAMETERS + n);
    formulas[0] = (formula){.name = "a", .text = "0.3"};
    formulas[1] = (formula){.name = "b", .text = "1.1"};
    for (size_t i = 0; i < n; i++) {
        const char *name = i < 2 ? (i ? "y" : "x") : arena_format(test_memory(), "z%zu", i);
        text source = {0};
        text_format(&source, "%s + ", i % 2 ? name : "0");
        random_expression(&source, &draw, 3);
        formulas[PARAMETERS + i] =
            (formula){.name = name, .text = arena_format(test_memory(), "%s", source.items)};
        text_free(&source);
    }
    failure why;
    const equations typed = {.name = "random", .counts = {PARAMETERS, 0, n}, .formulas = formulas};
    model *made = model_from_equations(&typed, &why);
    if (!made)
        fail_msg("%s", why.message);
    return made;
}

static void compare_first_derivatives(const bifmap_plugin *plugin, const double *x,
                                      const double *p) {
    const size_t n = plugin->variable_count;
    arena *memory = test_memory();
    double *jacobian = arena_doubles(memory, n * n), *lowered = arena_doubles(memory, n * n);
    double *by_parameter = arena_doubles(memory, n * PARAMETERS);
    double *slope = arena_doubles(memory, n), *error = arena_doubles(memory, n);
    evaluator *e = evaluator_create(memory, plugin);
    assert_int_equal(plugin->jacobian(x, p, jacobian), 0);
    assert_int_equal(plugin->change_jacobian(x, p, lowered), 0);
    assert_int_equal(plugin->parameter_jacobian(x, p, by_parameter), 0);
    for (size_t j = 0; j < n + PARAMETERS; j++) {
        assert_true(evaluate_difference(e, x, p, j, 1, slope, error));
        for (size_t i = 0; i < n; i++) {
            assert_near(j < n ? jacobian[i * n + j] : by_parameter[i * PARAMETERS + j - n],
                        slope[i], 1e-9);
            if (j < n)
                assert_near(lowered[i * n + j] + (i == j), jacobian[i * n + j], 1e-13);
        }
    }
    assert_true(evaluate_change(e, x, p, slope, error));
    assert_true(evaluate_map(e, x, p, error));
    for (size_t i = 0; i < n; i++)
        assert_near(slope[i], error[i] - x[i], 1e-14);
}

/* What the map at x + t - t^2/2 has beyond its series. */
static void series_remainder(const bifmap_plugin *plugin, const double *x, const double *p,
                             const double *series, double t, double *remainder) {
    const size_t n = plugin->variable_count, terms = BIFMAP_MAX_ORDER + 1;
    double *moved = arena_doubles(test_memory(), n);
    for (size_t i = 0; i < n; i++)
        moved[i] = x[i] + t - 0.5 * t * t;
    assert_int_equal(plugin->map(moved, p, remainder), 0);
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t k = terms; k-- > 0;)
            sum = sum * t + series[i * terms + k];
        remainder[i] -= sum;
    }
}

/* A series right to order 5 leaves a remainder of order t^6. Its odd part, of order t^7, shows the
 * fifth term at a step where the sixth would hide it. */
static void compare_series(const bifmap_plugin *plugin, const double *x, const double *p) {
    enum { TERM_COUNT = BIFMAP_MAX_ORDER + 1 };
    const size_t n = plugin->variable_count;
    const double t = 4e-3;
    arena *memory = test_memory();
    double *in = arena_doubles(memory, n * TERM_COUNT),
           *out = arena_doubles(memory, n * TERM_COUNT), *rest = arena_doubles(memory, 3 * n);
    const double constants[PARAMETERS * TERM_COUNT] = {[0] = p[0], [TERM_COUNT] = p[1]};
    for (size_t i = 0; i < n; i++) {
        in[i * TERM_COUNT] = x[i];
        in[i * TERM_COUNT + 1] = 1;
        in[i * TERM_COUNT + 2] = -0.5;
    }
    assert_int_equal(plugin->taylor(BIFMAP_MAX_ORDER, in, constants, out), 0);
    series_remainder(plugin, x, p, out, t, rest);
    series_remainder(plugin, x, p, out, -t, rest + n);
    series_remainder(plugin, x, p, out, t / 2, rest + 2 * n);
    for (size_t i = 0; i < n; i++) {
        const double allowed = 4e-14 * (1 + vector_largest(TERM_COUNT, out + i * TERM_COUNT));
        assert_near((rest[i] - rest[n + i]) / 2, 0, allowed);
        assert_near(rest[2 * n + i], 0, allowed);
    }
}

/* The largest model is run from a table rather than from straight code. */
TEST(generated_derivatives_agree_with_finite_differences) {
    static const size_t sizes[] = {2, 12, 14, 150};
    for (uint64_t seed = 0; seed < COUNT_OF(sizes); seed++) {
        model *made = random_model(sizes[seed], seed * 10000);
        double *x = arena_doubles(test_memory(), sizes[seed]);
        for (uint64_t trial = 0; trial < 3; trial++) {
            const double p[] = {random_in(trial, 500, 0.1, 1), random_in(trial, 501, 0.1, 1)};
            for (size_t i = 0; i < sizes[seed]; i++)
                x[i] = random_in(trial, i, 0.1, 0.9);
            compare_first_derivatives(model_plugin(made), x, p);
            compare_series(model_plugin(made), x, p);
        }
        model_free(made);
    }
}

TEST(users_text_stays_text_in_the_generated_source) {
    const char *hostile = "*/ \"); abort(); \\\n#include <none> ?\?/ %s%n é";
    const formula formulas[] = {{.name = "int", .text = "2"}, {.name = "main", .text = "int*main"}};
    const equations typed = {
        .name = hostile, .description = hostile, .counts = {1, 0, 1}, .formulas = formulas};
    failure why;
    model *made = model_from_equations(&typed, &why);
    assert_non_null(made);
    assert_string_equal(model_plugin(made)->name, hostile);
    assert_string_equal(model_plugin(made)->description, hostile);
    model_free(made);
}

/* The equation of x, beside y' = y and the parameters a = 2 and k = 3. */
static model *model_of(const char *source) {
    const formula formulas[] = {{.name = "a", .text = "2"},
                                {.name = "k", .text = "3"},
                                {.name = "spared", .text = "y*exp(-a*x)"},
                                {.name = "x", .text = source},
                                {.name = "y", .text = "y"}};
    const equations typed = {.name = "one", .counts = {2, 1, 2}, .formulas = formulas};
    failure why;
    model *made = model_from_equations(&typed, &why);
    if (!made)
        fail_msg("%s", why.message);
    return made;
}

/* At y = 1 each is 2x to first order, and is y times a function of x. */
TEST(a_rare_parasitoid_is_not_rounded_to_zero) {
    static const char *const spellings[] = {
        "y*(1.0 - exp(-a*x))",         "y*(exp(a*x) - 1)",    "y - spared",
        "x*y + k*y/3 - k*exp(-x)*y/3", "y*(-1/exp(a*x) + 1)", "y - y*exp(-x)*exp(-x)",
        "y - y*(1 + a*x/k)^(-k)",      "y*(1 - 1/(1 + x)^2)", "y*(1 - exp(-2)^x)",
        "y*(1 - 0.5^(a*x))/log(2)",    "y*log(1 + a*x)"};
    const double x[] = {1e-30, 1}, p[] = {2, 3};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        model *made = model_of(spellings[i]);
        const bifmap_plugin *plugin = model_plugin(made);
        double next[2], out[4], size[2], wide[2 * BIFMAP_LANES], wide_p[2 * BIFMAP_LANES];
        assert_int_equal(plugin->map(x, p, next), 0);
        assert_near(next[0] / x[0], 2, 1e-14);
        assert_int_equal(plugin->change(x, p, out, size), 0);
        assert_near(out[0] / x[0], 1, 1e-14);
        assert_true(size[0] < 10 * x[0]);
        assert_int_equal(plugin->jacobian(x, p, out), 0);
        assert_near(out[0], 2, 1e-14);
        assert_near(out[1] / x[0], 2, 1e-14);
        assert_int_equal(plugin->taylor(1, (double[]){x[0], 1, 1, 0}, (double[]){2, 0, 3, 0}, out),
                         0);
        assert_true(out[0] == next[0]);
        assert_near(out[1], 2, 1e-14);
        for (size_t at = 0; at < COUNT_OF(wide); at++) {
            wide[at] = x[at / BIFMAP_LANES];
            wide_p[at] = p[at / BIFMAP_LANES];
        }
        plugin->batch(1, wide, wide_p);
        assert_true(wide[0] == next[0]);
        model_free(made);
    }
}

TEST(a_difference_from_one_keeps_its_domain) {
    model *made = model_of("(1 - (1 + x)^a)*(1 - y^k)*(1 - 1/(1 + exp(-1000*x)))");
    double next[2];
    assert_int_equal(model_plugin(made)->map((double[]){-3, 0}, (double[]){2, 3}, next), 0);
    assert_true(next[0] == -3);
    assert_int_equal(model_plugin(made)->map((double[]){-3, 0}, (double[]){2.5, 3}, next), 0);
    assert_true(isnan(next[0]));
    model_free(made);
}

TEST(an_arguments_rounding_is_carried_through_a_function) {
    model *made = model_of("x + sin(x + pi) + sqrt(y)");
    double change[2], size[2];
    assert_int_equal(model_plugin(made)->change((double[]){0, 0}, (double[]){2, 3}, change, size),
                     0);
    assert_near(size[0], M_PI, 1e-14);
    model_free(made);
}

RUN_TESTS(CASE(a_rare_parasitoid_is_not_rounded_to_zero),
          CASE(a_difference_from_one_keeps_its_domain),
          CASE(an_arguments_rounding_is_carried_through_a_function),
          CASE(operators_bind_as_in_mathematics), CASE(faults_are_named_with_their_column),
          CASE(generated_derivatives_agree_with_finite_differences),
          CASE(users_text_stays_text_in_the_generated_source))
