/* Curves in two parameters. The coefficients are those that MatContM gives. */
#include "support/closed_forms.h"
#include "support/support.h"

static const json_t *henon(const char *cubic, double R, double beta) {
    return run_text("model:\n  parameters: {alpha: 0.1, beta: 0, R: 0}\n  equations:\n    x: y\n"
                    "    y: alpha - beta*x - y^2 + R*x*y%s\nparameters: {R: %g, beta: %g}\nstart: "
                    "[0.05, 0.05]\n"
                    "continuation: {parameter: alpha, range: [-2, 3.9]}\ncurves: {parameter: beta, "
                    "range: [-2, 1.5]}\n",
                    cubic, R, beta);
}

static void assert_coefficient(const json_t *summary, const char *type, const char *name,
                               double value) {
    assert_near(NUMBER_AT(only_point(summary, type, 1), "coefficients.%s", name), value, 1e-10);
}

static size_t count_of_type(const json_t *summary, const char *list, const char *type) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "%s", list); i++)
        count += strcmp(TEXT_AT(summary, "%s.%zu.type", list, i), type) == 0;
    return count;
}

/* From beta = 0.95 the resonances 1:1 and 1:2 are met on two curves each, and from 0.5 on one. */
TEST(the_generalized_henon_map) {
    for (int start = 0; start < 2; start++) {
        const json_t *summary = henon("", -0.1, start ? 0.5 : 0.95);
        assert_coefficient(summary, "R1", "s", -1);
        assert_coefficient(summary, "R2", "c", -0.9);
        assert_coefficient(summary, "R2", "d", -0.0275);
        assert_coefficient(summary, "LPPD", "a_over_e", 0.55);
        assert_coefficient(summary, "LPPD", "be", 0.225);
        assert_near(NUMBER_AT(only_point(summary, "R1", 1), "parameters.beta"), 23.0 / 21, 1e-12);
        assert_int_equal(COUNT_AT(summary, "curves"), start ? 2 : 3);
        assert_coefficient(henon("", 0.1, start ? 0.5 : 0.95), "R1", "s", 1);
    }
    const json_t *summary = henon("", -0.1, 0.95);
    assert_coefficient(summary, "R3", "re_c1", -0.0201465201);
    assert_coefficient(summary, "R4", "re_A0", -0.0575277930);
    assert_coefficient(summary, "R4", "im_A0", -1.1976240542);
    assert_string_equal(TEXT_AT(summary, "curves.1.ends.0"), "joined");
    assert_string_equal(TEXT_AT(summary, "curves.1.ends.1"), "joined");

    const json_t *cusp = only_point(henon(" + y^3/2", 0.1, -1.2), "CP", 1);
    assert_near(NUMBER_AT(cusp, "parameters.alpha"), -0.108, 1e-12);
    assert_near(NUMBER_AT(cusp, "parameters.beta"), -1.54, 1e-12);
    assert_near(NUMBER_AT(cusp, "coefficients.c"), 0.0961538, 1e-7);
}

TEST(a_coefficient_that_is_zero_throughout_gives_no_points) {
    const json_t *summary = run_text(
        "model:\n  parameters: {a: 0.5, b: 0.3}\n  equations:\n    x: y\n    y: a - b*x - "
        "y^2\nstart: [0.3, 0.3]\n"
        "continuation: {parameter: b, range: [0, 2]}\ncurves: {parameter: a, range: [-2, 4]}\n");
    assert_points(summary, "b", POINTS({"NS", 1}, {"R1", 1}, {"R2", 1}, {"R3", 1}, {"R4", 1}),
                  1e-12);
    assert_true(warned_of(summary, "coefficient is zero"));
}

TEST(the_chenciner_point) {
    const json_t *summary = run_text("model:\n  parameters: {r: 1.9, b: 0}\n  equations:\n    x: "
                                     "r*x*(1-y) + b*(y - 1/2)^3\n    y: x\n"
                                     "start: [0.5, 0.5]\ncontinuation: {parameter: r, range: [1.5, "
                                     "2.5]}\ncurves: {parameter: b, range: [-3, 1]}\n");
    assert_points(summary, "b", POINTS({"NS", 0}, {"CH", -4.0 / 3}), 1e-10);
    assert_coefficient(summary, "CH", "L2", 4.0 / 3);
}

/* For -x + x^2 + q x^3 the second iterate is x - 2(q + 1) x^3 + ..., and at q = -1 it is x + 4 x^5.
 */
TEST(the_generalized_flip) {
    const json_t *summary = run_text("model:\n  parameters: {p: -0.3, q: 1}\n  equations:\n    x: "
                                     "-(1+p)*x + x^2 + q*x^3\nstart: [0]\n"
                                     "continuation: {parameter: p, range: [-0.5, 0.5]}\ncurves: "
                                     "{parameter: q, range: [-3, 2]}\n");
    assert_points(summary, "q", POINTS({"PD", 1}, {"GPD", -1}), 1e-12);
    assert_coefficient(summary, "GPD", "g", -2);
}

TEST(other_multipliers_reaching_the_circle) {
    static const struct {
        const char *type, *equations, *start;
        double from, at;
    } cases[] = {{"LPNS", "u: b + u + u^2 + (x-0.5)^2", "-0.3", -0.1, 0},
                 {"PDNS", "u: b*u*(1-u)", "0.6", 2.9, 3},
                 {"NSNS", "u: v\n    v: -b*u - 0.6*v + v^2", "0, 0", 0.9, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const json_t *summary =
            run_text("model:\n  parameters: {r: 1.9, b: %g}\n  equations:\n    x: r*x*(1-y)\n    "
                     "y: x\n    %s\n"
                     "start: [0.47, 0.47, %s]\ncontinuation: {parameter: r, range: [1.8, 2.2]}\n"
                     "curves: {parameter: b, range: [%g, %g]}\n",
                     cases[i].from, cases[i].equations, cases[i].start, cases[i].at - 0.2,
                     cases[i].at + 0.2);
        assert_points(summary, "b", POINTS({"NS", cases[i].from}, {cases[i].type, cases[i].at}),
                      1e-12);
    }
}

/* F_D1 and F_D2 are one curve, which turns where they meet H_D. The predator invades at m b = d. */
TEST(the_euler_model_has_the_papers_sets) {
    const json_t *summary = run_text(
        "model: euler_lotka_volterra\nparameters: {delta: 1.2, b: 1.2}\nstart: [0.5, 0.8]\n"
        "continuation: {parameter: b, range: [0.4, 2.4]}\ncurves: {parameter: delta, range: [0.4, "
        "9]}\n");
    assert_true(COUNT_AT(summary, "curves") == 3 && count_of_type(summary, "curves", "BP") == 1);
    size_t second_flips = 0;
    for (size_t i = 0; i < 3; i++) {
        const char *type = TEXT_AT(summary, "curves.%zu.type", i);
        const file_path file = path_join("out", TEXT_AT(summary, "curves.%zu.file", i));
        const column b = read_column(file.text, "b"), delta = read_column(file.text, "delta"),
                     label = read_column(file.text, "type");
        for (size_t row = 0; row < b.count; row++) {
            const planar_flow flow = euler_flow(2, b.values[row], 0.8, 0.5);
            const double G = flow.trace, H = flow.determinant, value = delta.values[row];
            const bool second = H > 0 && value > -G / H;
            if (strcmp(type, "BP") == 0)
                assert_near(b.values[row], 0.5 / 0.8, 1e-10);
            else if (strcmp(type, "NS") == 0 || strcmp(label.cells[row], "R2") == 0)
                assert_near(value, -G / H, 1e-10);
            else /* (-G -+ root)/H, in a form that has no 0/0 at H = 0 */
                assert_near(value, 4 / (-G + (second ? -1 : 1) * sqrt(G * G - 4 * H)), 1e-10);
            second_flips += second && strcmp(type, "PD") == 0;
        }
    }
    assert_true(second_flips > 20);
}

TEST(a_cycles_flip_is_followed) {
    const json_t *summary = run_text("model: henon\nparameters: {a: 0.8}\nstart: [1, -0.1]\n"
                                     "continuation: {parameter: a, range: [0.7, 3], period: "
                                     "2}\ncurves: {parameter: b, range: [-0.5, 0.9]}\n");
    assert_true(NUMBER_AT(summary, "curves.0.period") == 2);
    const column a = read_column("out/curve-1.csv", "a"), b = read_column("out/curve-1.csv", "b");
    assert_true(b.values[0] == -0.5 && b.values[b.count - 1] == 0.9);
    for (size_t row = 0; row < a.count; row++)
        assert_near(a.values[row], pow(1 - b.values[row], 2) + pow(1 + b.values[row], 2) / 4,
                    1e-13);
}

TEST(a_curve_through_two_points_is_traced_once) {
    const json_t *summary = run_text("model:\n  parameters: {p: 0, q: 0}\n  equations:\n    x: "
                                     "(p^2 + q^2 - 2)*x + x^2\nstart: [0]\n"
                                     "continuation: {parameter: p, range: [-1.3, 1.3]}\ncurves: "
                                     "{parameter: q, range: [-1.3, 1.3]}\n");
    assert_true(count_of_type(summary, "special_points", "PD") == 2 &&
                COUNT_AT(summary, "curves") == 1);
    assert_string_equal(TEXT_AT(summary, "curves.0.ends.0"), "closed");
}

/* At k = 1 the second iterate of Puu's duopoly is two scalar maps, and their cubic terms vanish. */
TEST(a_ratio_of_two_zeros_has_no_value) {
    const json_t *point = only_point(run_text("model:\n  parameters: {a: 2, k: 0.9}\n"
                                              "  equations: {x: x + k*(sqrt(y/a) - y - x), y: y + "
                                              "k*(sqrt(x) - x - y)}\nstart: [0.1, 0.2]\n"
                                              "continuation: {parameter: a, range: [2, "
                                              "10]}\ncurves: {parameter: k, range: [0.5, 1.4]}\n"),
                                     "R4", 1);
    assert_near(NUMBER_AT(point, "parameters.a"), 3 + sqrt(8), 1e-9);
    assert_true(json_is_null(json_at(point, "coefficients.re_A0")));
}

/* x' = -(1 + a) x - b x^3 + x^5 has 2-cycles (x, -x) with a = x^4 - b x^2. They fold on a = -b^2/4,
 * for b > 0 only. */
TEST(a_curve_of_cycles_ends_where_they_collapse) {
    const json_t *summary =
        run_text("model:\n  parameters: {a: -0.05, b: 0.3}\n  equations: {x: -(1 + a)*x - b*x^3 + "
                 "x^5}\nstart: [0]\n"
                 "continuation: {parameter: a, range: [-0.1, 0.05], max_period: 2}\ncurves: "
                 "{parameter: b, range: [-0.5, 0.5]}\n");
    assert_int_equal(COUNT_AT(summary, "curves"), 2);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_string_equal(TEXT_AT(summary, "curves.1.ends.0"), "joined");
    const column a = read_column("out/curve-2.csv", "a"), b = read_column("out/curve-2.csv", "b");
    assert_near(b.values[0], 0, 1e-6);
    for (size_t row = 1; row < b.count; row++) {
        assert_true(b.values[row] > b.values[row - 1]);
        assert_near(a.values[row], -b.values[row] * b.values[row] / 4, 1e-12);
    }
}

RUN_TESTS(CASE(the_generalized_henon_map),
          CASE(a_coefficient_that_is_zero_throughout_gives_no_points), CASE(the_chenciner_point),
          CASE(the_generalized_flip), CASE(other_multipliers_reaching_the_circle),
          CASE(the_euler_model_has_the_papers_sets), CASE(a_cycles_flip_is_followed),
          CASE(a_curve_through_two_points_is_traced_once), CASE(a_ratio_of_two_zeros_has_no_value),
          CASE(a_curve_of_cycles_ends_where_they_collapse))
