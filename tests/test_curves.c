/* Curves in two parameters. The coefficients are those that MatContM gives. */
#include "support/closed_forms.h"
#include "support/support.h"

static const json_t *henon(const char *cubic, double R, double beta) {
    return run_named("henon cubic=%s R=%g beta=%g", cubic, R, beta);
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
    const json_t *summary = run_named("a_coefficient_that_is_zero_throughout_gives_no_points");
    assert_points(summary, "b", POINTS({"NS", 1}, {"R1", 1}, {"R2", 1}, {"R3", 1}, {"R4", 1}),
                  1e-12);
    assert_true(warned_with(summary, "coefficient_zero"));
}

TEST(the_chenciner_point) {
    const json_t *summary = run_named("the_chenciner_point");
    assert_points(summary, "b", POINTS({"NS", 0}, {"CH", -4.0 / 3}), 1e-10);
    assert_coefficient(summary, "CH", "L2", 4.0 / 3);
}

/* For -x + x^2 + q x^3 the second iterate is x - 2(q + 1) x^3 + ..., and at q = -1 it is x + 4 x^5.
 */
TEST(the_generalized_flip) {
    const json_t *summary = run_named("the_generalized_flip");
    assert_points(summary, "q", POINTS({"PD", 1}, {"GPD", -1}), 1e-12);
    assert_coefficient(summary, "GPD", "g", -2);
}

TEST(other_multipliers_reaching_the_circle) {
    static const struct {
        const char *type, *equations, *start;
        double from, at;
    } cases[] = {{"LPNS", "u: b + u + u^2 + (x-0.5)^2", "-0.3", -0.1, 0},
                 {"PDNS", "u: b*u*(1-u)", "0.6", 2.9, 3},
                 {"NSNS", "u: v, v: -b*u - 0.6*v + v^2", "0, 0", 0.9, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const json_t *summary = run_named(
            "other_multipliers_reaching_the_circle from=%g equations=%s start=%s lower=%g upper=%g",
            cases[i].from, cases[i].equations, cases[i].start, cases[i].at - 0.2,
            cases[i].at + 0.2);
        assert_points(summary, "b", POINTS({"NS", cases[i].from}, {cases[i].type, cases[i].at}),
                      1e-12);
    }
}

/* F_D1 and F_D2 are one curve, which turns where they meet H_D. The predator invades at m b = d. */
TEST(the_euler_model_has_the_papers_sets) {
    const json_t *summary = run_named("the_euler_model_has_the_papers_sets");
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
    const json_t *summary = run_named("a_cycles_flip_is_followed");
    assert_true(NUMBER_AT(summary, "curves.0.period") == 2);
    const column a = read_column("out/curve-1.csv", "a"), b = read_column("out/curve-1.csv", "b");
    assert_true(b.values[0] == -0.5 && b.values[b.count - 1] == 0.9);
    for (size_t row = 0; row < a.count; row++)
        assert_near(a.values[row], pow(1 - b.values[row], 2) + pow(1 + b.values[row], 2) / 4,
                    1e-13);
}

TEST(a_curve_through_two_points_is_traced_once) {
    const json_t *summary = run_named("a_curve_through_two_points_is_traced_once");
    assert_true(count_of_type(summary, "special_points", "PD") == 2 &&
                COUNT_AT(summary, "curves") == 1);
    assert_string_equal(TEXT_AT(summary, "curves.0.ends.0"), "closed");
}

/* At k = 1 the second iterate of Puu's duopoly is two scalar maps, and their cubic terms vanish. */
TEST(a_ratio_of_two_zeros_has_no_value) {
    const json_t *point = only_point(run_named("a_ratio_of_two_zeros_has_no_value"), "R4", 1);
    assert_near(NUMBER_AT(point, "parameters.a"), 3 + sqrt(8), 1e-9);
    assert_true(json_is_null(json_at(point, "coefficients.re_A0")));
}

/* x' = -(1 + a) x - b x^3 + x^5 has 2-cycles (x, -x) with a = x^4 - b x^2. They fold on a = -b^2/4,
 * for b > 0 only. */
TEST(a_curve_of_cycles_ends_where_they_collapse) {
    const json_t *summary = run_named("a_curve_of_cycles_ends_where_they_collapse");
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

/* In each family the coefficient vanishes a distance g from the other point. */
TEST(a_zero_beside_a_pole_or_a_resonance_is_listed) {
    static const struct {
        const char *zero, *other, *equations, *start;
        double a, b, lower, upper;
        const char *where;
        double at;
    } cases[] = {
        /* The second multiplier is -b, and the coefficient is proportional to (b - 1 - g)/(b - 1).
         */
        {"GPD", "R2", "x: y, y: (a - 1 - b)*y - b*x + (b - 1 - g)*y^3", "0, 0", 0.1, 0.5, 0, 2,
         "parameters.b", 1},
        /* The flips are at x = 0, y = a, with the coefficient (1/g - 1/y)/2. */
        {"GPD", "LPPD", "x: -(1 + a)*x + x*y + x^3/(2*g), y: y + b + x^2 + y^2", "0, -0.2", 0.1,
         -0.04, -0.06, 0.1, "state.y", 0},
        /* The folds are at b = -3 (x - g)^2, and the second multiplier is 1 + x. */
        {"CP", "R1", "x: x + y, y: y + a + b*(x - g) + x*y + (x - g)^3", "0.6, 0", -0.036, -0.3,
         -0.5, 0.5, "state.x", 0},
        /* z' = exp(i t) z (1 + a + (b - g + 1) |z|^2) + conj(z)^2, with t = 2 pi/3 + b. The last
         * term takes 1 from the coefficient. */
        {"CH", "R3",
         "x: (cos(2*pi/3 + b)*x - sin(2*pi/3 + b)*y)*(1 + a + (b - g + 1)*(x^2 + y^2)) + x^2 - y^2, "
         "y: (sin(2*pi/3 + b)*x + cos(2*pi/3 + b)*y)*(1 + a + (b - g + 1)*(x^2 + y^2)) - 2*x*y",
         "0, 0", 0.1, 0.2, -0.4, 0.4, "parameters.b", 0}};
    static const double gaps[] = {1e-3, -1e-3, 1e-4, -1e-4, 1e-5, -1e-5};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (size_t j = 0; j < COUNT_OF(gaps); j++) {
            const json_t *summary = run_named(
                "a_zero_beside_a_pole_or_a_resonance_is_listed equations=%s a=%g b=%g g=%g start=%s lower=%g upper=%g",
                cases[i].equations, cases[i].a, cases[i].b, gaps[j], cases[i].start, cases[i].lower,
                cases[i].upper);
            assert_near(NUMBER_AT(only_point(summary, cases[i].other, 1), "%s", cases[i].where),
                        cases[i].at, 1e-10);
            assert_near(NUMBER_AT(only_point(summary, cases[i].zero, 1), "%s", cases[i].where),
                        cases[i].at + gaps[j], 1e-9);
        }
}

/* Each map, or its iterate, is the identity at b = 0 on the curve. */
TEST(no_point_is_listed_at_the_identity) {
    static const struct {
        const char *equations, *start, *detail;
    } cases[] = {
        {"x: x + a - b*(1 - x^2)", "-1.1", "b = 0"},
        {"x: x + b*(1 - (a + 3)*x + x^2*y), y: y + b*((a + 2)*x - x^2*y)", "1, 1.9", NULL},
        {"x: 1 - (1 + a)*(x - 1) + b*(x - 1)^3", "1", "iterate 2"},
        {"x: -(1 + a + b*(x^2 + y^2))*y, y: (1 + a + b*(x^2 + y^2))*x", "0, 0", "iterate 4"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (int inside = 0; inside < 2; inside++) {
            const json_t *summary =
                run_named("no_point_is_listed_at_the_identity equations=%s start=%s lower=%g",
                          cases[i].equations, cases[i].start, inside ? -0.3 : 0.0);
            assert_true(COUNT_AT(summary, "curves") > 0);
            for (size_t j = 0; j < COUNT_AT(summary, "special_points"); j++)
                assert_true(NUMBER_AT(summary, "special_points.%zu.parameters.b", j) == 0.4);
            if (cases[i].detail) /* the torus curve may step over it and see nothing */
                assert_true(inside ? warned_about(summary, "identity", cases[i].detail)
                                   : !warned_with(summary, "identity"));
        }
}

/* The 3-cycles of the Henon map x' = a - x^2 + b y, y' = x have the determinant -b^3, so at b = -1
 * their flip is a 1:2 resonance. The sixth iterate has both multipliers at +1, but is no identity.
 */
TEST(a_resonant_cycle_is_not_taken_for_the_identity) {
    const json_t *summary = run_named("a_resonant_cycle_is_not_taken_for_the_identity");
    assert_near(NUMBER_AT(only_point(summary, "R2", 3), "parameters.a"), 1.25, 1e-10);
    assert_false(warned_with(summary, "identity"));
}

/* Every fold curve of this period has one end joined at the given parameters. */
static void assert_folds_join(const json_t *summary, int period, double a, double b,
                              double within) {
    size_t folds = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "curves"); i++) {
        if (strcmp(TEXT_AT(summary, "curves.%zu.type", i), "LP") != 0 ||
            NUMBER_AT(summary, "curves.%zu.period", i) != period)
            continue;
        const file_path file = path_join("out", TEXT_AT(summary, "curves.%zu.file", i));
        const column first = read_column(file.text, "a"), second = read_column(file.text, "b");
        const size_t end = strcmp(TEXT_AT(summary, "curves.%zu.ends.0", i), "joined") != 0;
        assert_string_equal(TEXT_AT(summary, "curves.%zu.ends.%zu", i, end), "joined");
        assert_near(first.values[end * (first.count - 1)], a, within);
        assert_near(second.values[end * (first.count - 1)], b, within);
        folds++;
    }
    assert_true(folds > 0);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

/* s alternates between 1 and -1, and at every other step x - 1 goes through the map above. */
TEST(a_fold_of_four_cycles_joins_the_generalized_flip) {
    static const double starts[] = {0.3, 0.1, 0.02};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        assert_folds_join(
            run_named("a_fold_of_four_cycles_joins_the_generalized_flip b=%g", starts[i]), 4, 0, 0,
            1e-4);
}

/* The fixed point has the determinant a x = 1 and the trace a - 1 = 2 cos(angle) on b = 2/a - 1. */
TEST(the_edges_of_a_tongue_join_at_its_tip) {
    for (int period = 5; period <= 7; period += 2) {
        const double tip = 1 + 2 * cos(2 * M_PI / period);
        assert_folds_join(run_named("the_edges_of_a_tongue_join_at_its_tip period=%d", period),
                          period, tip, 2 / tip - 1, 1e-3);
    }
}

/* The flips of an area-preserving map have both multipliers at -1, where k cos x = 4. */
TEST(a_curve_that_is_resonant_throughout_says_so_once) {
    const json_t *summary = run_named("a_curve_that_is_resonant_throughout_says_so_once");
    assert_points(summary, "a", POINTS({"PD", -sqrt(4.25)}, {"PD", sqrt(4.25)}), 1e-10);
    const column a = read_column("out/curve-1.csv", "a"), k = read_column("out/curve-1.csv", "k"),
                 coefficient = read_column("out/curve-1.csv", "coefficient");
    for (size_t row = 0; row < a.count; row++) {
        assert_near(k.values[row], hypot(a.values[row], 4), 1e-10);
        assert_true(isnan(coefficient.values[row]));
    }
    assert_int_equal(times_warned(summary, "neutral_stretch"), 2); /* the branch, and the curve */
    assert_int_equal(times_warned(summary, "coefficient_zero"), 1);
    assert_int_equal(COUNT_AT(summary, "warnings"), 3);
}

RUN_TESTS(CASE(the_generalized_henon_map),
          CASE(a_coefficient_that_is_zero_throughout_gives_no_points), CASE(the_chenciner_point),
          CASE(the_generalized_flip), CASE(other_multipliers_reaching_the_circle),
          CASE(the_euler_model_has_the_papers_sets), CASE(a_cycles_flip_is_followed),
          CASE(a_curve_through_two_points_is_traced_once), CASE(a_ratio_of_two_zeros_has_no_value),
          CASE(a_curve_of_cycles_ends_where_they_collapse),
          CASE(a_zero_beside_a_pole_or_a_resonance_is_listed),
          CASE(no_point_is_listed_at_the_identity),
          CASE(a_resonant_cycle_is_not_taken_for_the_identity),
          CASE(a_fold_of_four_cycles_joins_the_generalized_flip),
          CASE(the_edges_of_a_tongue_join_at_its_tip),
          CASE(a_curve_that_is_resonant_throughout_says_so_once))
