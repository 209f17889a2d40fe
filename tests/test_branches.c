/* Where branches land and end, and the files that they are written to. */
#include "support/support.h"

#include <unistd.h>

static void assert_ends(const json_t *summary, const char *first, const char *last) {
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.0"), first);
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.1"), last);
}

TEST(rows_lie_on_the_branch_and_land_exactly) {
    const json_t *summary = run_named("rows_lie_on_the_branch_and_land_exactly");
    const column r = read_column("out/branch-1.csv", "r"), x = read_column("out/branch-1.csv", "x");
    const column multiplier = read_column("out/branch-1.csv", "multiplier_1_re");
    const column stability = read_column("out/branch-1.csv", "stability");
    const column type = read_column("out/branch-1.csv", "type");
    size_t landed = 0;
    assert_ends(summary, "range", "range");
    assert_true(NUMBER_AT(summary, "branches.0.points") == (double)r.count);
    assert_true(r.values[0] == 1.5 && r.values[r.count - 1] == 3.5);
    for (size_t i = 0; i < r.count; i++) {
        const bool flip = fabs(r.values[i] - 3) < 1e-13;
        assert_true(i == 0 || r.values[i] > r.values[i - 1]);
        assert_near(x.values[i], 1 - 1 / r.values[i], 1e-15);
        assert_near(multiplier.values[i], 2 - r.values[i], 4e-15);
        assert_string_equal(stability.cells[i], flip              ? "non-hyperbolic"
                                                : r.values[i] < 3 ? "sink"
                                                                  : "source");
        assert_string_equal(type.cells[i], flip ? "PD" : "");
        landed += r.values[i] == 1.7 || r.values[i] == 3.25 || flip;
    }
    assert_int_equal(landed, 3);
}

TEST(a_loop_is_traced_once) {
    const json_t *summary = run_named("a_loop_is_traced_once");
    assert_ends(summary, "closed", "closed");
    assert_points(summary, "p", POINTS({"LP", 1}, {"LP", -1}), 1e-14);
}

TEST(limits_are_honoured) {
    assert_ends(run_named("limits_are_honoured"), "bounds", "range");
    assert_true(read_column("out/branch-1.csv", "x").values[0] == 0.4);
    assert_ends(run_named("limits_are_honoured_2"), "range", "stop_at");
    const json_t *summary = run_named("limits_are_honoured_3");
    assert_ends(summary, "range", "max_points");
    assert_true(NUMBER_AT(summary, "branches.0.points") == 9 &&
                warned_about(summary, "ends_early", "max_points"));
    summary = run_named("limits_are_honoured_4");
    assert_true(NUMBER_AT(summary, "branches.0.points") > 1000);
    assert_true(warned_with(run_named("limits_are_honoured_5"), "value_outside_range"));
}

TEST(the_edge_of_the_domain_is_an_end) {
    const json_t *summary = run_named("the_edge_of_the_domain_is_an_end");
    assert_ends(summary, "domain", "range");
    assert_near(read_column("out/branch-1.csv", "mu").values[0], 1.05 * 1.467 / 1.999, 1e-6);
}

/* The map is flat at the start, far from its one fixed point. */
TEST(a_start_that_newton_cannot_use_is_mended) {
    const json_t *summary = run_named("a_start_that_newton_cannot_use_is_mended");
    assert_points(summary, "p", POINTS({"PD", 2}), 1e-13);
    put_file("none.yaml", named_text("a_start_that_newton_cannot_use_is_mended_2"));
    const outcome done = BIFMAP("run", "none.yaml");
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "no fixed point was found from the start");
}

TEST(a_rerun_replaces_only_what_a_run_wrote) {
    put_file("own.yaml", named_text("logistic_run"));
    put_file("kept/notes.txt", "mine");
    assert_int_equal(BIFMAP("run", "own.yaml", "--out", "kept", "--no-figures").status, 0);
    assert_true(is_file("kept/branch-1.csv"));
    assert_int_equal(
        BIFMAP("run", "own.yaml", "--out", "kept", "--no-figures", "--set", "x=1e300").status, 1);
    assert_false(is_file("kept/branch-1.csv"));
    assert_string_equal(get_file("kept/notes.txt"), "mine");

    put_file("kept/branch-1.csv", "mine too");
    const outcome done = BIFMAP("run", "own.yaml", "--out", "kept");
    assert_int_equal(done.status, 2);
    assert_contains(done.err, "branch-1.csv");
    assert_string_equal(get_file("kept/branch-1.csv"), "mine too");
}

TEST(a_variable_may_have_the_name_of_a_column) {
    run_named("a_variable_may_have_the_name_of_a_column");
    assert_true(read_column("out/branch-1.csv", "type").values[0] == 0.5);
    assert_string_equal(read_column("out/branch-1.csv", "type_").cells[0], "");
}

TEST(stop_at_leaves_a_start_that_is_such_a_point) {
    const json_t *summary = run_named("stop_at_leaves_a_start_that_is_such_a_point");
    assert_points(summary, "a", POINTS({"LP", -0.25}, {"PD", 0.75}), 1e-13);
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.0"), "stop_at");
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.1"), "range");
}

TEST(a_start_on_the_flip_in_a_very_narrow_range) {
    for (int digits = 8; digits <= 11; digits++)
        assert_points(run_named("a_start_on_the_flip_in_a_very_narrow_range digits=%d", digits),
                      "r", POINTS({"PD", 3}), 1e-14);
}

RUN_TESTS(CASE(rows_lie_on_the_branch_and_land_exactly), CASE(a_loop_is_traced_once),
          CASE(limits_are_honoured), CASE(the_edge_of_the_domain_is_an_end),
          CASE(a_start_that_newton_cannot_use_is_mended),
          CASE(a_rerun_replaces_only_what_a_run_wrote),
          CASE(a_variable_may_have_the_name_of_a_column),
          CASE(stop_at_leaves_a_start_that_is_such_a_point),
          CASE(a_start_on_the_flip_in_a_very_narrow_range))
