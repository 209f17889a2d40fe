/* Attractors and basins, against closed forms and plain iteration. */
#include "support/support.h"

#include "dynamics/attractors/finder.h"

static const json_t *on_line(const char *map, double lower, double upper, int points) {
    return run_named("on_line map=%s lower=%.17g upper=%.17g points=%d", map, lower, upper, points);
}

static const json_t *on_square(const char *x, const char *y, double lower, double upper,
                               int points) {
    return run_named("on_square x=%s y=%s lower=%g upper=%g points=%d", x, y, lower, upper, points);
}

static void assert_all_are(const json_t *summary, size_t count, const char *kind, int period) {
    assert_int_equal(COUNT_AT(summary, "attractors"), count);
    for (size_t k = 0; k < count; k++) {
        assert_string_equal(TEXT_AT(summary, "attractors.%zu.kind", k), kind);
        assert_int_equal(NUMBER_AT(summary, "attractors.%zu.period", k), period);
    }
}

static void assert_one_warning(const json_t *summary, const char *code) {
    assert_int_equal(COUNT_AT(summary, "warning_codes"), 1);
    assert_string_equal(TEXT_AT(summary, "warning_codes.0"), code);
}

/* 1 for chaos, 2 for the 6-cycle. */
static int henon_by_iteration(double x, double y) {
    double before = 0;
    for (int step = 0; step < 3000; step++) {
        const double next = 1 - 1.068 * (x * x) + y;
        before = step == 3000 - 6 ? x : before;
        y = 0.3 * x;
        x = next;
    }
    return !isfinite(x) ? -1 : fabs(x - before) < 1e-12 ? 2 : 1;
}

TEST(every_cell_of_henon_agrees_with_plain_iteration) {
    const json_t *summary = run_named("henon_run");
    assert_int_equal(COUNT_AT(summary, "attractors"), 2);
    assert_string_equal(TEXT_AT(summary, "attractors.0.kind"), "chaos");
    assert_int_equal(NUMBER_AT(summary, "attractors.1.period"), 6);
    for (size_t k = 0; k < 2; k++)
        assert_near(NUMBER_AT(summary, "attractors.%zu.lyapunov.0", k) +
                        NUMBER_AT(summary, "attractors.%zu.lyapunov.1", k),
                    log(0.3), 1e-9);
    const column x = read_column("out/basins.csv", "x"), y = read_column("out/basins.csv", "y"),
                 label = read_column("out/basins.csv", "attractor");
    assert_int_equal(label.count, 6000);
    for (size_t at = 0; at < label.count; at++)
        assert_near(label.values[at], henon_by_iteration(x.values[at], y.values[at]), 0);
}

TEST(threads_change_nothing) {
    put_file("run.yaml", named_text("henon_run"));
    assert_int_equal(
        BIFMAP("run", "run.yaml", "--no-figures", "--out", "one", "--threads", "1").status, 0);
    assert_int_equal(
        BIFMAP("run", "run.yaml", "--no-figures", "--out", "five", "--threads", "5").status, 0);
    assert_string_equal(get_file("one/basins.csv"), get_file("five/basins.csv"));
    assert_string_equal(get_file("one/attractors.csv"), get_file("five/attractors.csv"));
}

/* The two halves of a x - x^3 join at a = 3 sqrt(3)/2 = 2.59808. */
TEST(mirror_images_are_two_until_they_join) {
    const json_t *apart = on_line("2.597*x - x^3", -1.5, 1.5, 200);
    assert_all_are(apart, 2, "chaos", 0);
    assert_near(NUMBER_AT(apart, "attractors.1.share"), 0.5, 0);
    assert_all_are(on_line("2.5982*x - x^3", -1.5, 1.5, 200), 1, "chaos", 0);
}

/* Cournot's duopoly: a 4-cycle of the reaction gives 16 states, on four 4-cycles. */
TEST(intertwined_and_close_cycles_are_told_apart) {
    assert_all_are(on_square("3.5*y*(1 - y)", "3.5*x*(1 - x)", 0.013, 0.96, 30), 4, "cycle", 4);
    const json_t *twins = on_line("x + 0.5*x*(1e-8 - x^2)/(1e-8 + x^2)", -1, 1, 100);
    assert_all_are(twins, 2, "cycle", 1);
    assert_near(fabs(NUMBER_AT(twins, "attractors.0.state.x")), 1e-4, 1e-18);
    assert_near(NUMBER_AT(twins, "attractors.0.share"), 0.5, 0);
}

TEST(nested_circles_are_parted_by_the_repelling_one) {
#define GAIN "(1 - 0.2*(x^2 + y^2 - 1)*(x^2 + y^2 - 1.1)*(x^2 + y^2 - 1.2))"
    assert_all_are(
        on_square(GAIN "*(x*cos(1) - y*sin(1))", GAIN "*(x*sin(1) + y*cos(1))", -1, 1, 30), 2,
        "circle", 0);
    const column x = read_column("out/basins.csv", "x"), y = read_column("out/basins.csv", "y"),
                 label = read_column("out/basins.csv", "attractor");
    for (size_t at = 0; at < label.count; at++)
        assert_near(label.values[at], hypot(x.values[at], y.values[at]) < sqrt(1.1) ? 1 : 2, 0);
}

/* The unit circle draws in every start, and turns by nearly p/q, with a shear that bends it. */
TEST(a_circle_is_one_attractor_however_near_to_a_resonance) {
    const char *const turns[] = {"2/7 + 1e-9", "30/101 + 1e-10", "1500/5003 + 1e-12",
                                 "6000/20011 + 1e-13"};
    for (size_t i = 0; i < COUNT_OF(turns); i++) {
        const json_t *summary =
            run_named("a_circle_is_one_attractor_however_near_to_a_resonance w=%s", turns[i]);
        assert_all_are(summary, 1, "circle", 0);
        assert_near(NUMBER_AT(summary, "attractors.0.share"), 1, 0);
    }
}

TEST(the_harvesting_circle_is_found_once_near_its_resonances) {
    const double rates[] = {2.5473684210526315, 2.962406015037594, 3.26015037593985,
                            3.398496240601504};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const json_t *summary = run_named("harvesting_run r=%.17g", rates[i]);
        assert_all_are(summary, 1, "circle", 0);
        assert_near(NUMBER_AT(summary, "basins.undecided"), 0, 0);
    }
}

/* 1 for the 123-cycle, 2 for what stays without repeating. */
static int harvesting_by_iteration(double r, double x, double y) {
    double before = 0;
    for (int step = 0; step < 40000 && isfinite(x); step++) {
        const double next = r * x * (1 - x) - 2 * x * y;
        before = step == 40000 - 123 ? x : before;
        y = (1 - 0.8) * y + 3 * x * y;
        x = next;
    }
    return !isfinite(x) ? -1 : fabs(x - before) < 1e-10 ? 1 : 2;
}

TEST(small_circles_with_a_narrow_basin_are_found) {
    const double r = 3.4526315789473685;
    assert_int_equal(COUNT_AT(run_named("harvesting_run r=%.17g", r), "attractors"), 2);
    const column x = read_column("out/basins.csv", "x"), y = read_column("out/basins.csv", "y"),
                 label = read_column("out/basins.csv", "attractor");
    size_t differing = 0;
    for (size_t at = 0; at < label.count; at++)
        differing += label.values[at] != harvesting_by_iteration(r, x.values[at], y.values[at]);
    assert_int_equal(differing, 0);
}

TEST(slow_convergence_is_never_a_new_attractor) {
    const json_t *critical = on_line("3*x*(1 - x)", 0.66, 0.67, 64);
    assert_int_equal(COUNT_AT(critical, "attractors"), 0);
    assert_near(NUMBER_AT(critical, "basins.undecided"), 1, 0);
    const json_t *slow = on_line("2.9999*x*(1 - x)", 0.66665, 0.66666, 64);
    assert_all_are(slow, 1, "cycle", 1);
    assert_near(NUMBER_AT(slow, "attractors.0.state.x"), 1 - 1 / 2.9999, 1e-11);
}

TEST(unstable_sets_that_are_hit_exactly_are_no_attractors) {
    const json_t *ends = on_line("3.83*x*(1 - x)", 0, 1, 100);
    assert_all_are(ends, 1, "cycle", 3);
    assert_near(NUMBER_AT(ends, "basins.undecided"), 0.02, 0);
    assert_one_warning(ends, "basins_undecided");
    /* The axis y = 0 is chaotic, and y invades it. */
    const json_t *axis = on_square("x*exp(2.8*(1 - x) - 2*y)", "y*exp(0.5*(1 - y))", 0, 2, 10);
    assert_all_are(axis, 1, "cycle", 1);
    assert_near(NUMBER_AT(axis, "attractors.0.state.x"), 1 - 2 / 2.8, 1e-14);
    assert_near(NUMBER_AT(axis, "attractors.0.share"), 0.81, 1e-15);
}

/* Just beyond r = 4 an orbit lasts for about pi/sqrt(r - 4) = 10,000 steps. */
TEST(a_long_chaotic_transient_is_no_attractor) {
    const json_t *summary = on_line("4.0000001*x*(1 - x)", 0.1, 0.9, 64);
    assert_int_equal(COUNT_AT(summary, "attractors"), 0);
    assert_near(NUMBER_AT(summary, "basins.escaped"), 1, 0);
}

TEST(far_is_not_escaped_but_steady_growth_is) {
    const json_t *far = on_line("if(x < 1e6, 2*x, 1e7 + x/2)", 1, 2, 50);
    assert_all_are(far, 1, "cycle", 1);
    assert_near(NUMBER_AT(far, "attractors.0.state.x"), 2e7, 1e-7);
    assert_near(NUMBER_AT(far, "attractors.0.share"), 1, 0);
    const json_t *drift = on_line("if(x < 1, x/2, x + 1)", 0, 2, 200);
    assert_near(NUMBER_AT(drift, "basins.escaped"), 0.5, 0);
    assert_near(NUMBER_AT(drift, "attractors.0.share"), 0.5, 0);
}

TEST(a_continuum_of_neutral_orbits_gives_one_warning) {
    const json_t *const summaries[] = {
        on_square("1 - 0.4*x^2 + y", "-x", -2, 2, 30),
        on_square("x*exp(-0.8*y)", "0.7*y + x*(1 - exp(-0.8*y))", 0, 1, 30)};
    for (size_t i = 0; i < COUNT_OF(summaries); i++) {
        assert_int_equal(COUNT_AT(summaries[i], "attractors"), 0);
        assert_one_warning(summaries[i], "neutral_orbits");
    }
}

TEST(whole_turns_are_one_attractor_only_for_an_angle) {
    const json_t *angle = run_named("whole_turns_are_one_attractor_only_for_an_angle");
    assert_all_are(angle, 1, "cycle", 1);
    assert_near(NUMBER_AT(angle, "attractors.0.share"), 1, 0);
    const json_t *line = on_line("x - sin(2*pi*x)/10", 0.1, 299.1, 300);
    assert_all_are(line, MOST_ATTRACTORS, "cycle", 1);
    assert_true(warned_about(line, "basins_undecided", "250"));
}

/* Each value is x^3 of the last but one, so the history decides as much as x does. */
TEST(a_delayed_value_follows_the_grid_unless_it_is_given) {
    assert_near(NUMBER_AT(run_named("delayed"), "basins.escaped"), 0.5, 0);
    assert_near(NUMBER_AT(run_named("a_delayed_value_follows_the_grid_unless_it_is_given"),
                          "basins.escaped"),
                0.5, 0);
    assert_near(NUMBER_AT(run_named("a_delayed_value_follows_the_grid_unless_it_is_given_2"),
                          "basins.escaped"),
                1, 0);
}

TEST(arrays_and_forcing_work_on_a_slice) {
    const json_t *summary = run_named("arrays_and_forcing_work_on_a_slice");
    assert_all_are(summary, 4, "cycle", 1);
    const column middle = read_column("out/attractors.csv", "x[2]");
    for (size_t k = 0; k < 4; k++) {
        assert_near(NUMBER_AT(summary, "attractors.%zu.share", k), 0.25, 0);
        assert_near(middle.values[k], -fabs(tanh(3 * tanh(2 * middle.values[k]))), 1e-15);
    }
}

/* Each site keeps its sign, and the chaos has too many dimensions for fine cells. */
TEST(chaos_of_many_dimensions_keeps_its_mirror_images_apart) {
    const json_t *summary = run_named("chaos_of_many_dimensions_keeps_its_mirror_images_apart");
    assert_all_are(summary, 4, "chaos", 0);
    for (size_t k = 0; k < 4; k++)
        assert_near(NUMBER_AT(summary, "attractors.%zu.share", k), 0.25, 0);
}

/* y dies out, and x follows a tent map, whose exponent is the logarithm of its slope. */
TEST(chaos_is_found_where_the_map_has_no_derivative) {
    const json_t *summary = on_square("1.8*min(x, 1 - x)", "sqrt(y)*y/2", 0.1, 0.9, 10);
    assert_all_are(summary, 1, "chaos", 0);
    assert_near(NUMBER_AT(summary, "attractors.0.share"), 1, 0);
    assert_near(NUMBER_AT(summary, "attractors.0.lyapunov.0"), log(1.8), 1e-3);
}

static int bistable(const double *x, const double *p, double *next) {
    next[0] = tanh(p[0] * x[0]);
    return BIFMAP_EVALUATED;
}

static bool refuse(void *context, const char *task, size_t done, size_t total) {
    (void)context, (void)task, (void)done, (void)total;
    return false;
}

TEST(a_finder_of_a_bare_map_stops_resumes_and_knows_destinations) {
    const bifmap_plugin plugin = {BIFMAP_PLUGIN_HEADER, .variable_count = 1, .parameter_count = 1,
                                  .map = bistable};
    const double gain = 2, lower = -1, upper = 1, starts[] = {0.1, -0.1, 0, 5}, other = -7;
    start_label labels[COUNT_OF(starts)];
    census found;
    finder *f = finder_create((finder_request){&plugin, &gain, &lower, &upper, 0, 1});
    assert_true(finder_label_states(f, 4, starts, (watcher){refuse, NULL}, labels, &found));
    assert_false(found.finished);
    assert_int_equal(found.undecided, 4);
    assert_true(finder_label_states(f, 4, starts, (watcher){0}, labels, &found));
    assert_int_equal(found.attractor_count, 2);
    assert_int_equal(labels[0], labels[3]);
    assert_int_equal(labels[2], LABEL_UNDECIDED);
    assert_true(found.attractors[labels[1] - 1].points[0] < 0);
    assert_true(finder_label_states(f, 1, &other, (watcher){0}, labels, &found));
    assert_int_equal(labels[0], labels[1]);
    finder_free(f);
}

TEST(bad_grids_are_refused) {
    assert_refused(named_text("bad_grids_are_refused"), ":6:", "remove 'y'");
    assert_refused(named_text("bad_grids_are_refused_2"), ":2:", "same variable");
    assert_refused(named_text("bad_grids_are_refused_3"), ":2:", "variable");
    assert_refused(named_text("bad_grids_are_refused_4"), ":2:", "limit");
    assert_refused(named_text("bad_grids_are_refused_5"), ":3:", "needs a start");
}

RUN_TESTS(CASE(chaos_of_many_dimensions_keeps_its_mirror_images_apart),
          CASE(chaos_is_found_where_the_map_has_no_derivative),
          CASE(every_cell_of_henon_agrees_with_plain_iteration), CASE(threads_change_nothing),
          CASE(mirror_images_are_two_until_they_join),
          CASE(intertwined_and_close_cycles_are_told_apart),
          CASE(nested_circles_are_parted_by_the_repelling_one),
          CASE(a_circle_is_one_attractor_however_near_to_a_resonance),
          CASE(the_harvesting_circle_is_found_once_near_its_resonances),
          CASE(small_circles_with_a_narrow_basin_are_found),
          CASE(slow_convergence_is_never_a_new_attractor),
          CASE(unstable_sets_that_are_hit_exactly_are_no_attractors),
          CASE(a_long_chaotic_transient_is_no_attractor),
          CASE(far_is_not_escaped_but_steady_growth_is),
          CASE(a_continuum_of_neutral_orbits_gives_one_warning),
          CASE(whole_turns_are_one_attractor_only_for_an_angle),
          CASE(a_delayed_value_follows_the_grid_unless_it_is_given),
          CASE(arrays_and_forcing_work_on_a_slice),
          CASE(a_finder_of_a_bare_map_stops_resumes_and_knows_destinations),
          CASE(bad_grids_are_refused))
