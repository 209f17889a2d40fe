#include "support/support.h"

TEST(the_exponents_have_their_known_values) {
    const json_t *summary = run_text("model: logistic\nparameters: {r: 4}\nstart: [0.123]\norbit: "
                                     "{transient: 100, steps: 20000}\n");
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), M_LN2, 1e-3);
    assert_true(NUMBER_AT(summary, "orbit.period") == 0);
    summary = run_text("model: henon\norbit: {transient: 100, steps: 100000}\n");
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), 0.4192, 0.005);
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0") + NUMBER_AT(summary, "orbit.lyapunov.1"),
                log(0.3), 1e-12);
}

/* The fixed point has the multiplier 2 - r, and the 2-cycle 4 + 2r - r^2. */
TEST(a_sweep_gives_the_period_and_exponent_at_each_value) {
    run_text(
        "model: logistic\nsweep: {parameter: r, range: [2.1, 4.1], points: 21, transient: 5000}\n");
    const column r = read_column("out/sweep.csv", "r"),
                 period = read_column("out/sweep.csv", "period");
    const column exponent = read_column("out/sweep.csv", "lyapunov_1"),
                 escape = read_column("out/sweep.csv", "escaped_at");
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
    const char *falling =
        "model:\n  parameters: {p: 7}\n  equations:\n    x: x - 1 + 0*sqrt(x + p)\nstart: [0]\n";
    assert_true(NUMBER_AT(run_text("%sorbit: {steps: 100}\n", falling), "orbit.escaped_at") == 9);
    assert_int_equal(read_column("out/orbit.csv", "step").count, 9);
    run_text(
        "%ssweep: {parameter: p, range: [0, 9900], points: 100, transient: 9000, steps: 1000}\n",
        falling);
    const column escape = read_column("out/sweep.csv", "escaped_at");
    for (size_t i = 0; i < escape.count; i++)
        assert_true(escape.values[i] == 100 * (double)i + 2);
}

TEST(a_species_that_dies_out_reaches_zero) {
    run_text("model: holling_ii\nparameters: {a: 0.6, b: 0.33, c: 0.2, d: 0.5}\n"
             "sweep: {parameter: r, range: [3.9, 3.99], points: 2, transient: 200000, steps: 4}\n");
    assert_true(read_column("out/sweep-states.csv", "y").values[0] == 0);
}

TEST(neighbours_start_apart_by_the_perturbation) {
    run_text(
        "model: {equations: {x: 2*x, y: y/2}}\nstart: [0, 0]\norbit: {steps: 10, perturb: 0.25}\n");
    const column distance = read_column("out/orbit-neighbours.csv", "distance");
    assert_int_equal(distance.count, 22);
    assert_true(distance.values[10] == 256 && distance.values[21] == 0x1p-12);
}

static const char *scanned(const char *model, const char *threads, const char *file) {
    put_file(
        "scan.yaml",
        arena_format(test_memory(),
                     "model: %s\nsweep: {parameter: b, range: [1, 9], points: 99, transient: 300}\n"
                     "plane: {x: {parameter: b, range: [1, 9], points: 15}, y: {parameter: r, "
                     "range: [0.5, 3], points: 11}}\n",
                     model));
    assert_int_equal(BIFMAP("run", "scan.yaml", "--threads", threads, "--no-figures").status, 0);
    return get_file(path_join("results/scan", file).text);
}

/* The model in C has no batch form, so its orbits run one by one. */
TEST(threads_and_lanes_change_no_digit) {
    assert_int_equal(BIFMAP("new", "own").status + BIFMAP("new", "plain", "--c").status, 0);
    assert_string_equal(scanned("own.yaml", "1", "sweep.csv"),
                        scanned("own.yaml", "3", "sweep.csv"));
    assert_string_equal(scanned("own.yaml", "1", "plane.csv"),
                        scanned("own.yaml", "4", "plane.csv"));
    assert_string_equal(scanned("own.yaml", "2", "sweep-states.csv"),
                        scanned("plain.c", "2", "sweep-states.csv"));
}

TEST(a_crash_to_1e_minus_171_keeps_its_exponent) {
    const json_t *summary = run_text(
        "model: ricker\nparameters: {r: 7}\nstart: [0.3]\norbit: {transient: 2000, steps: 4000}\n");
    const column x = read_column("out/orbit.csv", "x");
    double sum = 0;
    for (size_t step = 0; step < 4000; step++)
        sum += 7 * (1 - x.values[step]) + log(fabs(1 - 7 * x.values[step]));
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), sum / 4000, 1e-9);
}

RUN_TESTS(CASE(the_exponents_have_their_known_values),
          CASE(a_sweep_gives_the_period_and_exponent_at_each_value),
          CASE(an_escape_is_dated_exactly), CASE(a_species_that_dies_out_reaches_zero),
          CASE(neighbours_start_apart_by_the_perturbation), CASE(threads_and_lanes_change_no_digit),
          CASE(a_crash_to_1e_minus_171_keeps_its_exponent))
