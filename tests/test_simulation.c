#include "support/support.h"

TEST(the_exponents_have_their_known_values) {
    const json_t *summary = run_named("the_exponents_have_their_known_values");
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), M_LN2, 1e-3);
    assert_true(NUMBER_AT(summary, "orbit.period") == 0);
    summary = run_named("the_exponents_have_their_known_values_2");
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), 0.4192, 0.005);
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0") + NUMBER_AT(summary, "orbit.lyapunov.1"),
                log(0.3), 1e-12);
}

/* The fixed point has the multiplier 2 - r, and the 2-cycle 4 + 2r - r^2. */
TEST(a_sweep_gives_the_period_and_exponent_at_each_value) {
    run_named("a_sweep_gives_the_period_and_exponent_at_each_value");
    const column r = swept("r"), period = swept("period");
    const column exponent = swept("lyapunov_1"), escape = swept("escaped_at");
    assert_true(r.count == 21 && r.values[0] == 2.1 && r.values[20] == 4.1);
    for (size_t i = 0; i < 14; i++) {
        const double value = r.values[i];
        assert_true(period.values[i] == (i < 9    ? 1
                                         : i == 9 ? 0
                                                  : 2)); /* at r = 3 it never settles */
        assert_near(exponent.values[i],
                    i <= 9 ? log(fabs(2 - value)) : log(fabs(4 + 2 * value - value * value)) / 2,
                    i == 9 ? 1e-3 : 1e-10);
        assert_true(isnan(escape.values[i]));
    }
    assert_true(period.values[14] == 4 && exponent.values[18] > 0.4);
    assert_true(escape.values[20] > 0 && isnan(exponent.values[20]));
}

/* x falls by 1 at each step, and the root of a negative number has no value. */
TEST(an_escape_is_dated_exactly) {
    const char *falling = named_text("an_escape_is_dated_exactly");
    assert_true(NUMBER_AT(run_named("an_escape_is_dated_exactly_2 falling=%s", falling),
                          "orbit.escaped_at") == 9);
    assert_int_equal(read_column("out/orbit.csv", "step").count, 9);
    run_named("an_escape_is_dated_exactly_3 falling=%s", falling);
    const column escape = swept("escaped_at");
    for (size_t i = 0; i < escape.count; i++)
        assert_true(escape.values[i] == 100 * (double)i + 2);
}

TEST(a_species_that_dies_out_reaches_zero) {
    run_named("a_species_that_dies_out_reaches_zero");
    assert_true(read_column("out/sweep-states.csv", "y").values[0] == 0);
}

TEST(neighbours_start_apart_by_the_perturbation) {
    run_named("neighbours_start_apart_by_the_perturbation");
    const column distance = read_column("out/orbit-neighbours.csv", "distance");
    assert_int_equal(distance.count, 22);
    assert_true(distance.values[10] == 256 && distance.values[21] == 0x1p-12);
}

static const char *scanned(const char *model, const char *threads, int steps, const char *file) {
    put_file("scan.yaml", named_text("scanned model=%s steps=%d", model, steps));
    assert_int_equal(BIFMAP("run", "scan.yaml", "--threads", threads, "--no-figures").status, 0);
    return get_file(path_join("results/scan", file).text);
}

/* plain.c is the same model without its batch form, so its orbits run one by one. */
TEST(threads_and_lanes_change_no_digit) {
    assert_int_equal(BIFMAP("new", "own").status, 0);
    assert_int_equal(BIFMAP("build", "own.yaml", "-o", "plain.c").status, 0);
    const char *source = get_file("plain.c"), *field = strstr(source, ".batch = BATCH,");
    assert_non_null(field);
    put_file("plain.c", arena_format(test_memory(), "%.*s%s", (int)(field - source), source,
                                     strchr(field, ',') + 1));
    assert_string_equal(scanned("own.yaml", "1", 256, "sweep.csv"),
                        scanned("own.yaml", "3", 256, "sweep.csv"));
    assert_string_equal(scanned("own.yaml", "1", 256, "plane.csv"),
                        scanned("own.yaml", "4", 256, "plane.csv"));
    assert_string_equal(scanned("own.yaml", "2", 256, "sweep-states.csv"),
                        scanned("plain.c", "2", 256, "sweep-states.csv"));
}

TEST(a_model_in_c_gives_the_same_kinds) {
    assert_int_equal(BIFMAP("new", "typed").status + BIFMAP("new", "coded", "--c").status, 0);
    scanned("typed.yaml", "1", 256, "sweep.csv");
    const column typed = read_column("results/scan/sweep.csv", "kind");
    scanned("coded.c", "2", 256, "sweep.csv");
    const column coded = read_column("results/scan/sweep.csv", "kind");
    assert_true(typed.count == 99 && coded.count == 99);
    for (size_t i = 0; i < typed.count; i++)
        assert_string_equal(coded.cells[i], typed.cells[i]);
}

TEST(a_crash_to_1e_minus_171_keeps_its_exponent) {
    const json_t *summary = run_named("a_crash_to_1e_minus_171_keeps_its_exponent");
    const column x = read_column("out/orbit.csv", "x");
    double sum = 0;
    for (size_t step = 0; step < 4000; step++)
        sum += 7 * (1 - x.values[step]) + log(fabs(1 - 7 * x.values[step]));
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), sum / 4000, 1e-9);
}

static bool attracts(const char *equations, const char *start) {
    return json_is_true(
        json_at(run_named("attracts equations=%s start=%s", equations, start), "orbit.attracting"));
}

TEST(an_orbit_on_an_unstable_cycle_is_not_attracting) {
    assert_false(attracts("x: 'mod(2*x, 1)'", "0.2"));
    assert_false(attracts("x: x^2 - 1, y: 2*y", "0, 0"));
    assert_false(attracts("x: sqrt(x)", "0"));
    assert_true(attracts("x: x*sqrt(x)", "0"));
    assert_true(attracts("x: '1.02*min(x, 1 - x)'", "0.25")); /* chaos in 32 narrow bands */
    assert_true(attracts("x: y, y: -x", "1, 0"));
    run_named("an_orbit_on_an_unstable_cycle_is_not_attracting");
    const column attracting = swept("attracting");
    for (size_t i = 0; i < 3; i++) /* chaos, then 0.5 -> 1 -> 0, then an escape */
        assert_string_equal(attracting.cells[i], i ? "false" : "true");
}

TEST(growth_without_bound_is_told_from_slow_convergence_and_from_a_phase) {
    assert_false(attracts("x: 1.001*x", "1"));
    assert_false(attracts("x: x - 1", "1e12"));
    assert_false(attracts("x: x + exp(-x)", "0"));
    assert_false(attracts("x: 1.0001*(0.6*x - 0.8*y), y: 1.0001*(0.8*x + 0.6*y)", "1, 0"));
    assert_false(attracts("x: 3.9*x*(1 - x), y: y + x", "0.3, 0"));
    assert_true(attracts("x: 0.99999*x + 1", "0"));
    assert_true(attracts("x: x + 0.001*x*(1 - x)", "1e-9"));
    assert_true(attracts("x: x + 1 + 0.5*sin(x)", "0"));
    assert_true(attracts("t: t + 1, x: x/2 + cos(0.37*t)", "0, 0"));
}

static size_t attracting_count(const char *equations, const char *start, const char *range) {
    run_named("attracting_count equations=%s start=%s range=%s", equations, start, range);
    const column attracting = swept("attracting");
    size_t count = 0;
    for (size_t i = 0; i < attracting.count; i++)
        count += strcmp(attracting.cells[i], "true") == 0;
    return count;
}

TEST(a_long_transient_hides_no_creeping_growth) {
    assert_int_equal(attracting_count("x: -x, y: y + 2*x + r", "1, 0", "1e-7, 1e-6"), 0);
    assert_int_equal(attracting_count("x: x + r/x", "1", "0.001, 2"), 0);
    assert_int_equal(attracting_count("x: x*cos(r) - y*sin(r), y: x*sin(r) + y*cos(r)", "1, 0",
                                      "1.5707, 1.5709"),
                     4);
}

/* The orbits repeat exactly, with periods from 2 to 41, so most steps are not taken. x counts them.
 */
TEST(an_exact_cycle_keeps_its_phase_through_a_long_transient) {
    run_named("an_exact_cycle_keeps_its_phase_through_a_long_transient");
    const column x = read_column("out/sweep-states.csv", "x");
    assert_int_equal(x.count, 40);
    for (size_t i = 0; i < x.count; i++)
        assert_true(x.values[i] == (double)(1000003 % (i + 2)));
}

TEST(small_chaos_far_below_its_start_is_no_fixed_point) {
    const json_t *summary = run_named("small_chaos_far_below_its_start_is_no_fixed_point");
    assert_true(NUMBER_AT(summary, "orbit.period") == 0);
}

RUN_TESTS(CASE(an_orbit_on_an_unstable_cycle_is_not_attracting),
          CASE(growth_without_bound_is_told_from_slow_convergence_and_from_a_phase),
          CASE(a_long_transient_hides_no_creeping_growth),
          CASE(an_exact_cycle_keeps_its_phase_through_a_long_transient),
          CASE(small_chaos_far_below_its_start_is_no_fixed_point),
          CASE(the_exponents_have_their_known_values),
          CASE(a_sweep_gives_the_period_and_exponent_at_each_value),
          CASE(an_escape_is_dated_exactly), CASE(a_species_that_dies_out_reaches_zero),
          CASE(neighbours_start_apart_by_the_perturbation), CASE(threads_and_lanes_change_no_digit),
          CASE(a_model_in_c_gives_the_same_kinds), CASE(a_crash_to_1e_minus_171_keeps_its_exponent))
