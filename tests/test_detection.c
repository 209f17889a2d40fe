/* Problems on which a detector could miss or invent a point, each with its closed form. */
#include "support/support.h"

typedef struct hard_problem {
    const char *name, *equations, *start;
    double value, lower, upper; /* of the parameter p */
    expected_point points[5];
} hard_problem;

static const json_t *trace(const hard_problem *problem, const char *more) {
    print_message("%s\n", problem->name);
    return run_named("trace value=%.17g equations=%s start=%s lower=%.17g upper=%.17g more=%s",
                     problem->value, problem->equations, problem->start, problem->lower,
                     problem->upper, more);
}

TEST(hard_problems_give_exactly_their_points_from_any_first_step) {
    const double fold = 2 / sqrt(27), spike = 1e-4 * sqrt(0.2);
    /* clang-format off */
    const hard_problem problems[] = {
        {"close flips", "x: p*x*(1-x), y: 1.00001*p*y*(1-y)", "0.5, 0.5", 2, 1.5, 3.5,
         {{"PD", 3}, {"PD", 3 / 1.00001}}},
        {"out and back", "x: (-1.000001 + (p-1)^2)*x + x^2", "0", 0.03, 0, 2,
         {{"PD", 0.999}, {"PD", 1.001}}},
        {"a narrow spike", "x: (-0.5 - 0.6/(1 + ((p-1.2345)/1e-4)^2))*x + x^2", "0", 0.1, 0, 2,
         {{"PD", 1.2345 - spike}, {"PD", 1.2345 + spike}}},
        {"one out, one in", "x: (-0.5-p)*x + y^2, y: (-1.5001+p)*y + x^2", "0, 0", 0.03, 0, 0.9,
         {{"PD", 0.5}, {"PD", 0.5001}}},
        {"a flip with a torus", "x: -p*x + y^2, y: p*(0.6*y - 0.8*z) + x*y, z: p*(0.8*y + 0.6*z)",
         "0, 0, 0", 0.6, 0.5, 1.5, {{"PD", 1}, {"NS", 1}}},
        {"a neutral saddle", "x: 2*x + y^2, y: p*y + x^2", "0, 0", 0.1, 0.1, 0.9, {{NULL, 0}}},
        {"an S", "x: x + 0.1*(p + x - x^3)", "-1.5", -1.875, -2, 2, {{"LP", fold}, {"LP", -fold}}},
        {"a tiny S", "x: x + 0.1*(p + 1e-4*x - x^3)", "-1", -1, -1, 1,
         {{"LP", 1e-6 * fold}, {"LP", -1e-6 * fold}}},
        {"a near miss", "x: x + 0.1*(p*x - x^3 + 1e-12)", "0", -1, -1, 1, {{NULL, 0}}},
        {"a pitchfork's side", "x: x - 0.1*(x^3 + p*x)", "1", -1, -2, 1, {{"BP", 0}}},
        {"a shallow crossing", "x: x + 0.1*(x-p)*(x - 1.01*p + 0.003)", "-1", -1, -1, 1, {{"BP", 0.3}}},
        {"start on a flip", "x: p*x*(1-x)", "0.667", 3, 2, 4, {{"PD", 3}}},
        {"start on a branch point", "x: p*x*(1-x)", "0", 1, 0.5, 3.5, {{"BP", 1}}},
        {"start on a fold", "x: x + 0.1*(p - x^2)", "0", 0, -1, 1, {{"LP", 0}}},
        {"points on both ends", "x: p*x*(1-x)", "0.5", 2, 1, 3, {{"BP", 1}, {"PD", 3}}},
        {"a huge range", "x: p*x*(1-x)", "0.5", 2, 0.5, 1e6, {{"BP", 1}, {"PD", 3}}},
        {"a tiny step size", "x: x + 1e-9*(p*x - y - x^3), y: y + 1e-9*(x + p*y)", "0, 0", -0.5, -1, 1,
         {{"NS", -5e-10}}},
        {"area-preserving", "x: y, y: p - x - y^2", "0.2, 0.2", 0.5, -2, 4, {{"LP", -1}, {"PD", 3}}}};
    /* clang-format on */
    for (size_t i = 0; i < COUNT_OF(problems); i++)
        for (int step = 0; step < 3; step++) {
            static const char *const steps[] = {"", ", step: {initial: 1e-6}",
                                                ", step: {initial: 0.004}"};
            assert_points(trace(&problems[i], steps[step]), "p", problems[i].points, 4e-12);
        }
}

TEST(multipliers_that_cross_together_are_counted) {
    const json_t *summary = trace(
        &(hard_problem){"twins", "x: p*x*(1-x), y: p*y*(1-y)", "0.5, 0.5", 2, 1.5, 3.5, {{0}}}, "");
    assert_points(summary, "p", POINTS({"PD", 3}), 1e-13);
    assert_true(NUMBER_AT(summary, "special_points.0.multiplicity") == 2);
}

TEST(what_cannot_be_decided_is_said) {
    const hard_problem problems[] = {
        {"touches", "x: (-1 + (p-1)^2)*x + x^2", "0", 0.1, 0, 2, {{0}}},
        {"identity", "x: x + p*x*(1-x)", "1", 0.5, -1, 1, {{0}}},
        {"infinity", "x: x + 0.1*(1 - p*x)", "1", 1, -1, 2, {{0}}},
        {"domain", "x: x + 0.1*(sqrt(p) - x)", "1", 1, -1, 2, {{0}}}};
    static const char *const warnings[][2] = {{"touch", "p = 1"},
                                              {"identity", "p = 0"},
                                              {"ends_early", "(diverged)"},
                                              {"ends_early", "(domain)"}};
    for (size_t i = 0; i < COUNT_OF(problems); i++) {
        const json_t *summary = trace(&problems[i], "");
        assert_int_equal(COUNT_AT(summary, "special_points"), 0);
        assert_true(warned_about(summary, warnings[i][0], warnings[i][1]));
    }
}

/* The parameter hardly moves the multipliers, so rounding puts the point on either side of 1. */
TEST(a_blurred_point_at_the_end_of_the_range_is_listed) {
    for (uint64_t trial = 0; trial < 24; trial++) {
        const bool flip = trial % 2, below = trial / 2 % 2;
        const double rate = random_in(31, trial, 1e-7, 9e-7);
        const char *equations =
            flip ? arena_format(test_memory(), "x: (3 + %g*(p-1))*x*(1-x)", rate)
                 : arena_format(test_memory(), "x: (2 + %g*(p-1))*x*(1-y), y: x", rate);
        const hard_problem slow = {"slow",
                                   equations,
                                   flip ? "0.66" : "0.5, 0.5",
                                   below ? 0.8 : 1.2,
                                   below ? 0.5 : 1,
                                   below ? 1 : 1.5,
                                   {{0}}};
        assert_points(trace(&slow, ""), "p", POINTS({flip ? "PD" : "NS", 1}), 1e-7);
    }
}

/* The harvesting model with the prey counted in other units. */
TEST(rescaling_a_variable_changes_nothing) {
    for (int power = -9; power <= 9; power += 9) {
        const json_t *summary = run_named("rescaling_a_variable_changes_nothing power=%d", power);
        assert_points(summary, "r", POINTS({"BP", 3 / 2.2}, {"NS", 2.5}), 1e-12);
    }
}

RUN_TESTS(CASE(hard_problems_give_exactly_their_points_from_any_first_step),
          CASE(multipliers_that_cross_together_are_counted), CASE(what_cannot_be_decided_is_said),
          CASE(a_blurred_point_at_the_end_of_the_range_is_listed),
          CASE(rescaling_a_variable_changes_nothing))
