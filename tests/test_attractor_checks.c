/* What passes for an attractor: the checks of orbits and of traps, and the causes that are named.
 */
#include "support/support.h"

#include "dynamics/attractors/trap.h"
#include "dynamics/simulation/transverse.h"

static void assert_cells(const char *name, const char *const *wanted, size_t count) {
    const column found = swept(name);
    assert_int_equal(found.count, count);
    for (size_t i = 0; i < count; i++)
        assert_string_equal(found.cells[i], wanted[i]);
}
#define ASSERT_CELLS(name, ...)                                                                    \
    assert_cells(name, (const char *const[]){__VA_ARGS__},                                         \
                 COUNT_OF(((const char *const[]){__VA_ARGS__})))

/* On Ricker's chaos the mean of x is 1, so a rare y grows at the rate 1 - d, in any units. */
TEST(chaos_on_an_axis_repels_where_a_predator_invades) {
    const double units[] = {1, 1e-12, 1e9};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        run_named("chaos_on_an_axis_repels_where_a_predator_invades K=%g", units[i]);
        ASSERT_CELLS("attracting", "false", "false", "true", "true");
        ASSERT_CELLS("kind", "chaos", "chaos", "chaos", "chaos");
    }
}

/* At that rate, a y of 1e-90 is still rare after 1500 steps, unless d is 0.7. */
TEST(chaos_that_is_being_invaded_is_unsettled) {
    run_named("chaos_that_is_being_invaded_is_unsettled");
    ASSERT_CELLS("kind", "chaos", "unsettled", "unsettled", "chaos");
}

/* The positive exponent is the invader's, and the orbit is no more chaotic for it. */
TEST(a_circle_that_is_invaded_is_no_chaos) {
    const json_t *summary = run_named("a_circle_that_is_invaded_is_no_chaos");
    assert_string_equal(TEXT_AT(summary, "orbit.kind"), "circle");
    assert_true(json_is_false(json_at(summary, "orbit.attracting")));
}

/* Across the diagonal of two maps with the exponent ln 2, it is ln 2 + ln(1 - 2c): 0 at c = 1/4. */
TEST(chaos_in_step_repels_below_the_threshold_of_coupling) {
    const char *const signs[] = {"1", "-1", "4"};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        run_named("chaos_in_step_repels_below_the_threshold_of_coupling s=%s", signs[i]);
        ASSERT_CELLS("attracting", "false", "false", "true", "true");
    }
}

TEST(a_conserved_total_does_not_repel) {
    const json_t *summary = run_named("a_conserved_total_does_not_repel");
    assert_string_equal(TEXT_AT(summary, "orbit.kind"), "chaos");
    assert_true(json_is_true(json_at(summary, "orbit.attracting")));
}

static int invaded(const double *x, const double *p, double *image) {
    image[0] = 3.9 * x[0] * (1 - x[0]);
    image[1] = p[0] * x[1];
    return BIFMAP_EVALUATED;
}

/* The states are those of an attractor, and are then passed off as one of another map. */
TEST(a_false_attractor_is_caught_by_a_nudge) {
    enum { COUNT = 100 };
    const bifmap_plugin plugin = {.variable_count = 2, .parameter_count = 1, .map = invaded};
    const double ones[] = {1, 1};
    double states[2 * COUNT] = {0.3, 0}, gain = 0.99;
    for (size_t at = 1; at < COUNT; at++)
        invaded(states + 2 * at - 2, &gain, states + 2 * at);
    const scaled_tail seen = {&plugin, {states, &gain, states, COUNT, COUNT}, ones, ones};
    transverse *work = transverse_create(test_memory(), &plugin);
    bool repels = true;
    assert_true(transverse_repels(work, &seen, (watcher){0}, &repels) && !repels);
    gain = 1.01;
    assert_true(transverse_repels(work, &seen, (watcher){0}, &repels) && repels);
}

/* Its stable points are -1 and 1, and 0 parts their basins. */
static int bistable(const double *x, const double *p, double *image) {
    (void)p;
    *image = 3 * *x / (1 + 2 * fabs(*x));
    return BIFMAP_EVALUATED;
}

static start_label nearer_point(const void *self, const double *x) {
    (void)self;
    return fabs(fabs(*x) - 1) > 1e-3 ? LABEL_UNDECIDED : *x > 0 ? 1 : 2;
}

TEST(a_spoiled_trap_is_caught_and_mended) {
    const bifmap_plugin plugin = {.variable_count = 1, .map = bistable};
    const double lower = -2, size = 4, own = 1;
    const search_box home = {&plugin, 1, &own, &lower, &size};
    orbit_batch *f = orbit_batch_create(test_memory(), &home);
    const struct {
        double radius, rival;
        trap_state found;
    } traps[] = {{0.5, -1, TRAP_SOUND},
                 {3, -1, TRAP_MENDED},   /* the rival lies in it */
                 {1.5, -1, TRAP_MENDED}, /* a part of it leads there */
                 {0.5, 1, TRAP_UNSOUND}};
    for (size_t i = 0; i < COUNT_OF(traps); i++) {
        double scale = 1, fence = INFINITY, room[BIFMAP_LANES + 1];
        trap t = {1, &own, &scale, traps[i].radius, &fence};
        const attractor items[] = {{ORBIT_CYCLE, 1, .points = &own, .point_count = 1},
                                   {ORBIT_CYCLE, 1, .points = &traps[i].rival, .point_count = 1}};
        assert_int_equal(trap_check(&t, f, (rivals){items, 2, 0, nearer_point, NULL}, room),
                         traps[i].found);
        assert_true(trap_holds(&t, &home, &(double){1.1}));
        assert_false(trap_holds(&t, &home, &(double){-0.01}));
    }
}

static bool dies_out(double r, double threshold, double x) {
    for (int step = 0; step < 2000; step++)
        x = x * exp(r * (1 - x / 10)) * x / (threshold + x);
    return x == 0;
}

/* A cycle and chaos, which crash to ever smaller numbers above ever smaller thresholds. */
TEST(extinction_is_not_survival) {
    const double maps[][2] = {{3.18, 1}, {3.12, 1e-3}, {3, 0.1}, {3.9, 1e-5}, {4.6, 1e-12}};
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        const json_t *summary =
            run_named("extinction_is_not_survival r=%g A=%g", maps[i][0], maps[i][1]);
        assert_int_equal(COUNT_AT(summary, "attractors"), 2);
        const column start = read_column("out/basins.csv", "N"),
                     label = read_column("out/basins.csv", "attractor");
        for (size_t at = 0; at < label.count; at++) {
            assert_true(label.values[at] > 0);
            const double x = NUMBER_AT(summary, "attractors.%d.state.N", (int)label.values[at] - 1);
            assert_int_equal(x == 0, dies_out(maps[i][0], maps[i][1], start.values[at]));
        }
    }
}

TEST(a_sweep_of_all_counts_extinction) {
    enum { STARTS = 1000 };
    run_named("a_sweep_of_all_counts_extinction r=%g A=%g", 3.18, 1.0);
    double dead = 0;
    for (int i = 0; i < STARTS; i++)
        dead += dies_out(3.18, 1, 1 + 59 * (i + 0.5) / STARTS);
    const column x = read_column("out/sweep-attractors.csv", "N"),
                 share = read_column("out/sweep-attractors.csv", "share");
    assert_int_equal(x.count, 4);
    assert_near(share.values[x.values[0] == 0 ? 0 : 1], dead / STARTS, 0.03);
}

/* Ricker's map at r = 2 has no 2-cycle, however near to its fixed point an orbit lands. */
TEST(exactly_at_a_flip_there_is_no_cycle_or_circle) {
    const json_t *summary = run_named("exactly_at_a_flip_there_is_no_cycle_or_circle");
    const column kind = swept("kind");
    for (size_t i = 0; i < kind.count; i++)
        assert_string_equal(kind.cells[i], "unsettled");
    assert_false(warned_with(summary, "orbit_undecided"));
}

/* Grebogi, Ott, Pelikan and Yorke's map is strange for s > 1. With a constant beside the cosine,
 * it is pinched nowhere, and the attractor is a curve. */
TEST(a_strange_nonchaotic_attractor_is_no_circle) {
    run_named("a_strange_nonchaotic_attractor_is_no_circle");
    ASSERT_CELLS("kind", "strange", "strange", "circle", "circle");
    const json_t *summary = run_named("a_strange_nonchaotic_attractor_is_no_circle_2");
    assert_string_equal(TEXT_AT(summary, "orbit.kind"), "strange");
    assert_string_equal(TEXT_AT(summary, "attractors.0.kind"), "strange");
}

/* The mean of log |dx'/dx| over 200,000 steps is -0.022, -0.030 and -0.015 at these values. */
TEST(a_steep_strange_set_is_no_weak_chaos) {
    run_named("a_steep_strange_set_is_no_weak_chaos");
    ASSERT_CELLS("kind", "strange", "strange", "strange");
}

static void assert_none_strange(void) {
    const column kind = swept("kind");
    assert_true(kind.count > 0);
    for (size_t i = 0; i < kind.count; i++)
        assert_string_not_equal(kind.cells[i], "strange");
}

/* A linear filter of a square wave has a graph of bounded variation, and Rulkov's neuron has no
 * forcing. */
TEST(a_jump_or_a_spike_is_not_strange) {
    run_named("a_jump_or_a_spike_is_not_strange");
    assert_none_strange();
    run_named("a_jump_or_a_spike_is_not_strange_2");
    assert_none_strange();
}

/* Without a transient, the sweep's own orbits are too short to show what they lead to. */
TEST(both_tables_of_a_sweep_name_the_same_attractor) {
    run_named("both_tables_of_a_sweep_name_the_same_attractor");
    const char *const names[] = {"r", "kind", "period"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const column listed = read_column("out/sweep-attractors.csv", names[i]);
        assert_cells(names[i], listed.cells, listed.count);
    }
}

TEST(the_cause_of_undecided_starts_is_named) {
    const char *const maps[][2] = {{"x + a/3 + 0.1*sin(x)", "'angles'"},
                                   {"a*min(x, 1 - x)", "1.9999999"},
                                   {"mod(a*x, 1)", "1.9999999"}};
    const char *const runs[][2] = {
        {"basins: {x: {variable: x, range: [0.1, 0.9], points: 20}, steps: 2000}",
         "basins_undecided"},
        {named_text("the_cause_of_undecided_starts_is_named"), "sweep_undecided"},
        {"sweep: {parameter: b, values: [1, 2]}", "orbit_undecided"},
        {"orbit: {transient: 100}", "orbit_undecided"}};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        for (size_t j = 0; j < COUNT_OF(runs); j++) {
            const json_t *summary = run_named(
                "the_cause_of_undecided_starts_is_named_2 map=%s run=%s", maps[i][0], runs[j][0]);
            assert_true(warned_about(summary, runs[j][1], maps[i][1]));
        }
}

static size_t times_warned_of_bounds(const char *bounds, const char *analyses) {
    const json_t *summary =
        run_named("times_warned_of_bounds bounds=%s analyses=%s", bounds, analyses);
    return times_warned(summary, "leaves_bounds");
}

/* The orbit goes to c - 3/2, and then alternates in to 2c/3. */
TEST(leaving_the_bounds_is_said_once) {
    assert_int_equal(times_warned_of_bounds("[0, 2]", "orbit: {transient: 0}"), 0);
    assert_int_equal(times_warned_of_bounds("[4, 5]", "orbit: {transient: 0}"), 1);
    assert_int_equal(times_warned_of_bounds("[0, 4]", "orbit: {transient: 100}"), 1);
    assert_int_equal(times_warned_of_bounds("[-1, 4]", "orbit: {transient: 100}"), 0);
    assert_int_equal(times_warned_of_bounds("[0, 4]", "sweep: {parameter: c, values: [0, 1]}"), 0);
    assert_int_equal(times_warned_of_bounds("[0, 4]", "sweep: {parameter: c, values: [-1, 1]}"), 1);
    assert_int_equal(times_warned_of_bounds("[0, c]", "sweep: {parameter: c, values: [1, 9]}"), 0);
    assert_int_equal(
        times_warned_of_bounds("[0, 4]", named_text("leaving_the_bounds_is_said_once")), 1);
    assert_int_equal(times_warned_of_bounds("[1, 4]", "basins: {x: {variable: x, range: [1, 4]}}"),
                     1);
}

RUN_TESTS(CASE(chaos_on_an_axis_repels_where_a_predator_invades),
          CASE(chaos_that_is_being_invaded_is_unsettled),
          CASE(a_steep_strange_set_is_no_weak_chaos), CASE(a_jump_or_a_spike_is_not_strange),
          CASE(a_circle_that_is_invaded_is_no_chaos),
          CASE(chaos_in_step_repels_below_the_threshold_of_coupling),
          CASE(a_conserved_total_does_not_repel), CASE(a_false_attractor_is_caught_by_a_nudge),
          CASE(a_spoiled_trap_is_caught_and_mended), CASE(extinction_is_not_survival),
          CASE(a_sweep_of_all_counts_extinction),
          CASE(exactly_at_a_flip_there_is_no_cycle_or_circle),
          CASE(a_strange_nonchaotic_attractor_is_no_circle),
          CASE(both_tables_of_a_sweep_name_the_same_attractor),
          CASE(the_cause_of_undecided_starts_is_named), CASE(leaving_the_bounds_is_said_once))
