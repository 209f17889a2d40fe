/* Border collisions of maps that are smooth in pieces, against closed forms. */
#include "support/support.h"

#define LOCATED 1e-12

static const json_t *trace(const char *equations, const char *start, double value,
                           const char *rest) {
    return run_named("trace value=%.17g equations=%s start=%s rest=%s", value, equations, start,
                     rest);
}

TEST(a_skew_tent_persists_loses_stability_or_turns_back) {
    const struct {
        double slope;
        const char *outcome;
    } sides[] = {{-0.5, "persists"}, {-1.5, "changes_stability"}, {1.5, "turns_back"}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const json_t *summary =
            trace(arena_format(test_memory(), "x: 'p + if(x < 0, 0.5, %g)*x'", sides[i].slope),
                  "-1", -0.5, "range: [-1, 1]");
        assert_points(summary, "p", POINTS({"BC", 0}), LOCATED);
        assert_string_equal(TEXT_AT(summary, "special_points.0.outcome"), sides[i].outcome);
        assert_near(NUMBER_AT(summary, "special_points.0.multipliers.0.0"), 0.5, LOCATED);
        assert_near(NUMBER_AT(summary, "special_points.0.multipliers_beyond.0.0"), sides[i].slope,
                    LOCATED);
        assert_string_equal(TEXT_AT(summary, "branches.0.ends.1"), "range");
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    }
}

/* The 2-cycle is -2p/7, 6p/7. */
TEST(the_doubled_cycle_born_at_a_border_is_traced) {
    const json_t *summary =
        trace("x: 'p + if(x < 0, 0.5, -1.5)*x'", "-1", -0.5, "range: [-1, 1], max_period: 2");
    assert_points(summary, "p", POINTS({"BC", 0}), LOCATED);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    const column p = read_column("out/branch-2.csv", "p"), x = read_column("out/branch-2.csv", "x");
    assert_near(p.values[0], 0, LOCATED);
    assert_near(p.values[p.count - 1], 1, 0);
    for (size_t row = 0; row < p.count; row++)
        assert_near(x.values[row], (x.values[row] < 0 ? -2 : 6) * p.values[row] / 7, LOCATED);
}

TEST(a_flip_close_beside_a_border_is_found) {
    const double x = 5e-7;
    assert_points(
        trace("x: 'p + if(x < 0, 0.5*x, -0.999999*x - x^2)'", "-1", -0.5, "range: [-1, 1]"), "p",
        POINTS({"BC", 0}, {"PD", 1.999999 * x + x * x}), LOCATED);
}

TEST(a_loop_with_four_corners_closes) {
    const json_t *summary =
        trace("x: 'x + 0.1*(1 - abs(x) - abs(p + 0.2*x))'", "0.8", 0, "range: [-2, 2]");
    assert_points(summary, "p", POINTS({"BC", -1}, {"BC", -0.2}, {"BC", 0.2}, {"BC", 1}), LOCATED);
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.0"), "closed");
}

TEST(a_branch_ends_at_a_jump) {
    const json_t *summary =
        trace("x: '0.5*x + p - if(x > 1, 0.7, 0)'", "0.2", 0.1, "range: [0, 1]");
    const column p = read_column("out/branch-1.csv", "p");
    assert_near(p.values[p.count - 1], 0.5, LOCATED);
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.1"), "jump");
    assert_int_equal(COUNT_AT(summary, "special_points"), 0);
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
}

TEST(a_switch_where_the_map_is_smooth_is_no_border) {
    const json_t *summary = trace("x: 'p + 0.1*x*abs(x)'", "-0.5", -0.5, "range: [-1, 1]");
    assert_int_equal(COUNT_AT(summary, "special_points"), 0);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

TEST(extinction_at_a_clamp_is_a_branch_point) {
    assert_points(trace("x: 'max(p*x*(1 - x), 0)'", "0.5", 2, "range: [0.2, 3.5]"), "p",
                  POINTS({"BP", 1}, {"PD", 3}), LOCATED);
}

/* An invader of x = 0 grows by max(2 - p, 0), so that there is no flip at p = 3. */
TEST(the_extinct_state_has_the_stability_that_an_invader_meets) {
    const char *const forms[] = {"x: 'max(x + x*(1 - x) - p*x, 0)'",
                                 "x: 'max(0, x + x*(1 - x) - p*x)'"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const json_t *summary = trace(forms[i], "0", 0.5, "range: [0.1, 4]");
        assert_points(summary, "p", POINTS({"BP", 1}), LOCATED);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
        summary = trace(forms[i], "0.5", 0.5, "range: [0.1, 4]");
        assert_points(summary, "p", POINTS({"BP", 1}), LOCATED);
        assert_string_equal(TEXT_AT(summary, "branches.0.ends.1"), "joined");
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
        summary = run_named(
            "the_extinct_state_has_the_stability_that_an_invader_meets equations=%s", forms[i]);
        assert_points(summary, "p", POINTS({"BP", 1}), LOCATED);
        assert_near(NUMBER_AT(summary, "fixed_points.0.multipliers.0.0"), 1.5, LOCATED);
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    }
}

TEST(a_brief_visit_to_another_piece_is_seen) {
    const char *const dips[] = {"x: '0.5*x + 0.5*(1e-4 - 400*(p - 0.3137)^2) - 0.2*max(x, 0)'",
                                "x: '0.5*x - 20 + max(5e-4 - abs(p - 0.3137)^2/5e-4, 0)'"};
    for (size_t i = 0; i < COUNT_OF(dips); i++)
        assert_points(trace(dips[i], "-39", 0, "range: [-1, 1]"), "p",
                      POINTS({"BC", 0.3132}, {"BC", 0.3142}), LOCATED);
}

TEST(a_condition_on_the_parameter_alone_is_a_border) {
    assert_points(trace("x: 'max(p - 1, 0)*x + 1'", "1", 0.5, "range: [0, 1.5]"), "p",
                  POINTS({"BC", 1}), LOCATED);
    assert_points(trace("x: '0.5*x + abs(p)'", "0", 0, "range: [-1, 1]"), "p", POINTS({"BC", 0}),
                  LOCATED);
    const json_t *summary = trace("x: '0.5*x + if(p > 2, 1, 2)'", "4", 1, "range: [0, 3]");
    const column p = read_column("out/branch-1.csv", "p");
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.1"), "jump");
    assert_near(p.values[p.count - 1], 2, LOCATED);
}

/* The 2-cycle through (pi/2, pi) has a pitchfork at k = 2 pi. */
TEST(the_account_gives_windings_and_no_fold_at_a_pitchfork) {
    put_file("standard.yaml", named_text("the_account_gives_windings_and_no_fold_at_a_pitchfork"));
    const outcome ran = BIFMAP("run", "standard.yaml", "--no-figures");
    assert_contains(ran.out, "branch point (BP)");
    assert_contains(ran.out, "(winding: x 1, y 0)");
    assert_null(strstr(ran.out, "(LP)"));
}

/* The fixed point meets the threshold at h = K (1 - 1/p), and the flip does so at p = 2.7. */
TEST(collisions_are_followed_and_smooth_curves_end_on_them) {
    const json_t *summary = run_named("collisions_are_followed_and_smooth_curves_end_on_them");
    assert_string_equal(TEXT_AT(summary, "curves.0.type"), "BC");
    const column p = read_column("out/curve-1.csv", "p"), h = read_column("out/curve-1.csv", "h");
    assert_near(fabs(p.values[p.count - 1] - p.values[0]), 2.3, LOCATED);
    for (size_t row = 0; row < p.count; row++)
        assert_near(h.values[row] / 1e6, 1 - 1 / p.values[row], LOCATED);
    const column flip = read_column("out/curve-2.csv", "p");
    assert_string_equal(TEXT_AT(summary, "curves.1.ends.1"), "border");
    assert_near(flip.values[flip.count - 1], 2.7, LOCATED);
}

TEST(a_model_in_c_needs_only_its_map_and_switches) {
    put_file("harvest.c", named_text("harvest_c"));
    const json_t *summary = run_named("a_model_in_c_needs_only_its_map_and_switches");
    assert_points(summary, "p", POINTS({"BC", 5.0 / 3}), LOCATED);
    assert_near(NUMBER_AT(summary, "special_points.0.multipliers.0.0"), 1.0 / 3, 1e-9);
    assert_near(NUMBER_AT(summary, "special_points.0.multipliers_beyond.0.0"), 1.0 / 30, 1e-9);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

RUN_TESTS(CASE(a_skew_tent_persists_loses_stability_or_turns_back),
          CASE(the_doubled_cycle_born_at_a_border_is_traced),
          CASE(a_flip_close_beside_a_border_is_found), CASE(a_loop_with_four_corners_closes),
          CASE(a_branch_ends_at_a_jump), CASE(a_switch_where_the_map_is_smooth_is_no_border),
          CASE(extinction_at_a_clamp_is_a_branch_point),
          CASE(the_extinct_state_has_the_stability_that_an_invader_meets),
          CASE(a_brief_visit_to_another_piece_is_seen),
          CASE(a_condition_on_the_parameter_alone_is_a_border),
          CASE(the_account_gives_windings_and_no_fold_at_a_pitchfork),
          CASE(collisions_are_followed_and_smooth_curves_end_on_them),
          CASE(a_model_in_c_needs_only_its_map_and_switches))
