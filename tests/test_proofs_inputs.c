/* The provers get the map and the numbers that the analysis used, exactly as they were typed. */
#include "support/support.h"

#include "model/equations/checked.h"

static void assert_flip_at_seven_tenths(const json_t *summary) {
    const json_t *flip = json_at(only_point(summary, "PD", 1), "certificate");
    assert_contains(TEXT_AT(flip, "r.0"), "0.69999999999999999999999");
    assert_contains(TEXT_AT(flip, "r.1"), "0.70000000000000000000000");
}

/* The fixed point is 1, with the multiplier -a r. */
TEST(curves_move_a_value_for_the_continuation_alone) {
    const json_t *summary = run_named("curves_move_a_value_for_the_continuation_alone");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 1);
    assert_string_equal(TEXT_AT(summary, "fixed_points.0.stability"), "sink");
    assert_flip_at_seven_tenths(summary);
}

/* With the multiplier -a r, the flip is at r = 1/a. */
TEST(a_value_is_proven_as_typed_wherever_it_comes_from) {
    static const struct {
        const char *own, *given, *set;
    } ways[] = {{"10/7", "", "r=1"},
                {"i*5/7", "", "r=1"},
                {"1", "a: 10/7", "r=1"},
                {"1", "a: [3, 10/7]", "r=1"},
                {"1", "'a[2]': 10/7, a: 3", "r=1"},
                {"1", "a: 3", "a[2]=10/7"},
                {"1", "'a[2]': 3", "a=10/7"}};
    for (size_t k = 0; k < COUNT_OF(ways); k++) {
        put_file("line.yaml", named_text("a_value_is_proven_as_typed_wherever_it_comes_from own=%s",
                                         ways[k].own));
        put_file("run.yaml",
                 named_text("a_value_is_proven_as_typed_wherever_it_comes_from_2 given=%s",
                            ways[k].given));
        assert_int_equal(
            BIFMAP("run", "run.yaml", "--set", ways[k].set, "--out", "out", "--no-figures").status,
            0);
        const json_t *summary = load_json("out/summary.json");
        assert_true(is_proven(summary));
        assert_flip_at_seven_tenths(summary);
    }
}

/* The fixed point 1e-4 is on the edge as typed, and 1e-17 beyond the double of that edge. */
TEST(a_point_on_a_bound_as_typed_is_not_proven_absent) {
    static const char *const bounds[] = {"[0, 1 - 0.9999]", "[1 - s, 0]"};
    for (size_t k = 0; k < COUNT_OF(bounds); k++) {
        const json_t *summary =
            run_named("a_point_on_a_bound_as_typed_is_not_proven_absent x=%s", bounds[k]);
        assert_true(!is_proven(summary) || COUNT_AT(summary, "fixed_points") == 1);
    }
}

/* The flip is at r = 1e-4, which is the end as typed, and 2e-13 beyond its double. */
TEST(a_point_at_the_end_of_the_range_as_typed_is_not_proven_absent) {
    const json_t *summary =
        run_named("a_point_at_the_end_of_the_range_as_typed_is_not_proven_absent");
    assert_true(!is_proven(summary) || COUNT_AT(summary, "special_points") == 1);
}

TEST(the_statement_names_a_default_as_typed) {
    const json_t *summary = run_named("the_statement_names_a_default_as_typed");
    assert_contains(TEXT_AT(summary, "completeness.statement"), "a = 1/3,");
}

/* Of x and y, as the bits 1 and 2. */
static unsigned angles_of(const char *x, const char *y) {
    const formula lines[] = {
        {.name = "k", .text = "1"}, {.name = "x(t+1)", .text = x}, {.name = "y(t+1)", .text = y}};
    const equations typed = {.name = "m", .counts = {1, 0, 2}, .formulas = lines};
    checked_model checked;
    failure why;
    if (!equations_check(&typed, &checked, &why))
        fail_msg("%s", why.message);
    const unsigned found =
        (checked.lengths[0] != NODE_ZERO ? 1U : 0) | (checked.lengths[1] != NODE_ZERO ? 2U : 0);
    checked_model_free(&checked);
    return found;
}

TEST(a_mod_makes_an_angle_only_if_the_equations_show_it) {
    static const struct {
        const char *x, *y;
        unsigned angles;
    } maps[] = {
        {"mod(x + y - k/(2*pi)*sin(2*pi*x), 1)", "y/2", 1},
        {"mod(x + y(t+1), 2*pi)", "mod(y + k*sin(x), 2*pi)", 3},
        {"mod(2*x + y, 1)", "mod(x + y, 1)", 3},
        {"mod(x + y/2, 2*pi)", "mod(y + sin(x), 4*pi)", 3},
        {"mod(x + cos(pi*(x - k)/180), 360)", "y/2", 1},
        {"mod(x + sin(2*pi*x/sqrt(2)), sqrt(2))", "y/2", 1},
        {"mod(x + sin(20*pi*x), 0.1)", "y/2", 1},
        {"mod(x + sin(x/2)^2 + abs(cos(x/2)) + tan(x/2), 2*pi)", "sin(x/2)*cos(3*x/2)", 1},
        {"mod(if(sin(x) > 0, 2*x, x + k), 2*pi)", "y/2", 1},
        {"mod(max(x, x + y) + mod(x, 0.5)^2 + (x - floor(x))^2, 1)", "y/2", 1},
        {"mod(x + sin(x(t-1)), 2*pi)", "cos(x(t+1))", 1},
        {"mod(x + 0.1 - 0.2*exp(-((x - 0.95)/0.002)^2), 1)", "y/2", 0},
        {"mod(x + 0.1, 1)", "y/2 + exp(-((x - 0.95)/0.002)^2)", 0},
        {"mod(x + 1e-9*x^2, 1)", "y/2", 0},
        {"mod(x + sin(x), 6.283185307179586)", "y/2", 1},
        {"mod(x + sin(3*x), 2*3.14159265358979323846)", "y/2", 1},
        {"mod(x + y, 8*atan(1))", "mod(y + sin(x), 6.2831853)", 3},
        {"mod(x + sin(6.283185307*x), 1)", "mod(y + cos(y/57.29577951), 360)", 3},
        {"mod(2*atan2(k*sin(x/2), cos(x/2)), 2*pi)", "mod(atan2(sin(y/2), cos(y/2)), 2*pi)", 1},
        {"mod(x + sin(x), 6.2832)", "y/2", 0},
        {"mod(x + sin(x) + exp(-((x - 1)/0.0001)^2), 6.283185307179586)", "y/2", 0},
        {"mod(x + sin(k*x), 2*pi)", "y/2", 0},
        {"mod(1.000000001*x, 1)", "y/2", 0},
        {"mod(x + sin(x/2), 2*pi)", "y/2", 0},
        {"mod(x + sin(x/2)^3, 2*pi)", "y/2", 0},
        {"mod(x + abs(sin(x/2) + 1), 2*pi)", "y/2", 0},
        {"mod(x + floor(x/2)/2, 1)", "y/2", 0},
        {"mod(x + if(x > 100, 0.5, 0), 1)", "y/2", 0},
        {"mod(min(x, 100), 1)", "y/2", 0},
        {"mod(x*sin(y), 1)", "mod(y + k, 2*pi)", 2},
        {"mod(x + y/2, 1)", "mod(y + k, 1)", 1},
        {"mod(x + y/2, 1)", "mod(y + x, 1)", 1},
        {"mod(x + y/2, 1)", "mod(y + x/2, 1)", 0},
        {"mod(x + x(t-1)/2, 1)", "y/2", 0},
        {"mod(y + k, 1)", "x(t+1)/2", 0}};
    for (size_t k = 0; k < COUNT_OF(maps); k++)
        if (angles_of(maps[k].x, maps[k].y) != maps[k].angles)
            fail_msg("x: %s, y: %s", maps[k].x, maps[k].y);
}

static const char *random_formula(uint64_t trial, uint64_t *drawn, int depth) {
    static const char *const leaves[] = {"x",       "x", "x/2", "pi*x", "2*pi*x",
                                         "(x - y)", "y", "k",   "2"};
    /* Each is the text before, between and after its operands. */
    static const char *const forms[][3] = {{"sin(", NULL, ")"},
                                           {"cos(", NULL, ")"},
                                           {"tan(", NULL, ")"},
                                           {"abs(", NULL, ")"},
                                           {"(", NULL, ")^2"},
                                           {"(", NULL, ")^3"},
                                           {"tanh(", NULL, ")"},
                                           {"floor(", NULL, ")"},
                                           {"mod(", NULL, ", 1)"},
                                           {"(-(", NULL, "))"},
                                           {"exp(", NULL, ")"},
                                           {"(", " + ", ")"},
                                           {"(", " - (", "))"},
                                           {"(", ")*(", ")"},
                                           {"(", ")/(", ")"},
                                           {"min(", ", ", ")"},
                                           {"if(sin(2*pi*y) > 0, ", ", ", ")"},
                                           {"if(", " < ", ", 0.3, 0.7)"}};
    const double draw = scatter(trial, (*drawn)++);
    if (!depth)
        return leaves[(size_t)(draw * 1000) % COUNT_OF(leaves)];
    const char *const *form = forms[(size_t)(draw * 1000) % COUNT_OF(forms)];
    const char *first = random_formula(trial, drawn, depth - 1);
    const char *second = form[1] ? random_formula(trial, drawn, (depth - 1) / 2) : "";
    return arena_format(test_memory(), "(%s%s%s%s%s)", form[0], first, form[1] ? form[1] : "",
                        second, form[2]);
}

/* Rounding may tip a jump or be magnified beside a pole, but a false rule is wrong at most points.
 */
TEST(whatever_is_taken_for_an_angle_is_the_same_a_turn_later) {
    enum { SAMPLES = 40 };
    size_t angles = 0;
    for (uint64_t trial = 0; trial < trial_count(1500); trial++) {
        uint64_t drawn = 0;
        const char *next = arena_format(test_memory(), "mod(%s, 1)",
                                        random_formula(trial, &drawn, 1 + (int)(trial % 4)));
        const formula lines[] = {{.name = "k", .text = "0.7"},
                                 {.name = "x", .text = next},
                                 {.name = "y", .text = "y/2"}};
        parsed_equations parsed;
        failure why;
        assert_true(equations_parse(
            &(equations){.name = "m", .counts = {1, 0, 2}, .formulas = lines}, &parsed, &why));
        const tape map = {parsed.g.code.items, parsed.g.code.count, parsed.next, 1};
        size_t differing = 0;
        for (uint64_t k = 0; parsed.lengths[0] != NODE_ZERO && k < SAMPLES; k++) {
            const double x = random_in(k, 0, -3, 3), y = random_in(k, 1, -3, 3);
            double images[2] = {0, 0};
            for (int turn = 0; turn < 2; turn++)
                tape_run(&map, 0, (double[]){x + turn, y}, parsed.defaults, &images[turn]);
            differing += fabs(remainder(images[1] - images[0], 1)) > 1e-6 * (1 + fabs(images[0]));
        }
        angles += parsed.lengths[0] != NODE_ZERO;
        parsed_equations_free(&parsed);
        if (differing > SAMPLES / 4)
            fail_msg("%s", next);
    }
    assert_true(angles > 100);
}

/* The fixed points are where the bump is a half. The left one has the multiplier 1 - 83. */
TEST(a_bump_under_a_mod_is_proven_as_typed) {
    const json_t *summary = run_named("a_bump_under_a_mod_is_proven_as_typed");
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
    for (int k = 0; k < 2; k++)
        assert_near(fabs(NUMBER_AT(summary, "fixed_points.%d.state.x", k) - 0.95),
                    0.002 * sqrt(log(2)), 1e-12);
}

TEST(a_decimal_for_a_turn_is_pointed_out) {
    static const char *const lengths[] = {"pi*2", "6.283185307179586", "6.28"};
    for (size_t k = 0; k < COUNT_OF(lengths); k++)
        assert_int_equal(
            warned_with(run_named("a_decimal_for_a_turn_is_pointed_out length=%s", lengths[k]),
                        "mod_as_typed"),
            k == 2);
}

/* Each condition is a tie, and so false: the fixed point is 0, and not 2. */
TEST(a_constant_near_one_ties_with_a_parameter) {
    static const char *const ties[][2] = {{"0.941", "p < 1 - 0.059"}, {"0.9604", "p > 0.98*0.98"}};
    for (size_t k = 0; k < COUNT_OF(ties); k++)
        assert_near(NUMBER_AT(run_named("a_constant_near_one_ties_with_a_parameter p=%s tie=%s",
                                        ties[k][0], ties[k][1]),
                              "fixed_points.0.state.x"),
                    0, 1e-15);
}

TEST(a_mod_that_only_seems_periodic_is_pointed_out) {
    static const char *const inside[] = {"if(x < 0.5, 2*x, 2*x - 1) + 0.1", "1.5*x + 0.1",
                                         "2*x + 0.1"};
    for (size_t k = 0; k < COUNT_OF(inside); k++)
        assert_int_equal(
            warned_with(
                run_named("a_mod_that_only_seems_periodic_is_pointed_out inside=%s", inside[k]),
                "mod_as_typed"),
            k == 0);
}

/* x = 0 has the multiplier 1 - k m. */
static const json_t *declared(const char *equation, const char *more) {
    put_file("run.yaml", named_text("declared equation=%s more=%s", equation, more));
    BIFMAP("run", "run.yaml", "--out", "out", "--no-figures");
    return load_json("out/summary.json");
}

static void assert_nothing_proven(const json_t *summary, const char *reason) {
    assert_false(is_proven(summary));
    assert_contains(TEXT_AT(only_point(summary, "PD", 1), "certificate_reason"), reason);
    assert_true(json_is_null(json_at(only_point(summary, "PD", 1), "certificate")));
}

TEST(a_declared_angle_is_proven_periodic_or_nothing_is_proven) {
    assert_true(is_proven(declared("x - k*sin(m*x)", "")));
    assert_true(is_proven(declared("mod(x - k*sin(m*x), pi + pi)", "parameters: {m: 0.3/0.1}")));
    assert_nothing_proven(declared("x - k*sin(m*x)", "parameters: {m: 1.00000000000000000001}"),
                          "whole turn");
    assert_nothing_proven(declared("x - k*sin(m*x) + 2*exp(-((x - 1)/0.0001)^2)", ""),
                          "whole turn");
    assert_nothing_proven(declared("mod(x - k*sin(m*x), 6.283185307179586)", ""), "not exactly");
}

TEST(an_angle_with_a_decimal_for_pi_has_no_proof) {
    put_file("run.yaml", named_text("an_angle_with_a_decimal_for_pi_has_no_proof"));
    BIFMAP("run", "run.yaml", "--out", "out", "--no-figures");
    assert_nothing_proven(load_json("out/summary.json"), "write 2*pi");
}

/* The second is periodic at the default of k alone. */
TEST(a_sum_of_many_angles_is_left_to_samples) {
    for (int spoiled = 0; spoiled < 2; spoiled++) {
        run_named("a_sum_of_many_angles_is_left_to_samples x=%s", spoiled ? "m" : "sin(m)");
        assert_int_equal(strstr(get_file("out/summary.json"), "rotation") == NULL, spoiled);
    }
}

/* Only the last season spoils the angle. */
TEST(every_season_and_element_must_be_periodic) {
    for (int spoiled = 0; spoiled < 2; spoiled++) {
        run_named("every_season_and_element_must_be_periodic x=%d", spoiled ? 22 : 23);
        assert_int_equal(strstr(get_file("out/summary.json"), "rotation") == NULL, spoiled);
    }
}

RUN_TESTS(CASE(curves_move_a_value_for_the_continuation_alone),
          CASE(a_value_is_proven_as_typed_wherever_it_comes_from),
          CASE(a_point_on_a_bound_as_typed_is_not_proven_absent),
          CASE(a_point_at_the_end_of_the_range_as_typed_is_not_proven_absent),
          CASE(the_statement_names_a_default_as_typed),
          CASE(a_mod_makes_an_angle_only_if_the_equations_show_it),
          CASE(whatever_is_taken_for_an_angle_is_the_same_a_turn_later),
          CASE(a_bump_under_a_mod_is_proven_as_typed), CASE(a_decimal_for_a_turn_is_pointed_out),
          CASE(a_constant_near_one_ties_with_a_parameter),
          CASE(a_mod_that_only_seems_periodic_is_pointed_out),
          CASE(a_declared_angle_is_proven_periodic_or_nothing_is_proven),
          CASE(an_angle_with_a_decimal_for_pi_has_no_proof),
          CASE(a_sum_of_many_angles_is_left_to_samples),
          CASE(every_season_and_element_must_be_periodic))
