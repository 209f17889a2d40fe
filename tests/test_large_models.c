/* Models of many variables: their sparse Jacobians, orbits, sweeps, reports and limits. */
#include "support/support.h"

#include "analyses.h"
#include "model/evaluation/norms.h"
#include "model/evaluation/sparsity.h"

typedef struct linearised {
    run asked;
    const bifmap_plugin *plugin;
    sparsity pattern;
    double *x, *entries;
} linearised;

static void linearise(linearised *l, const char *file_text, double lower, double upper) {
    failure why;
    put_file("linear.yaml", file_text);
    assert_true(
        run_read(analyses, (run_source){.file = "linear.yaml"}, (overrides){0}, &l->asked, &why));
    l->plugin = l->asked.posed.plugin;
    assert_true(sparsity_read(l->plugin, test_memory(), &l->pattern, &why));
    l->x = arena_doubles(test_memory(), l->plugin->variable_count);
    l->entries = arena_doubles(test_memory(), l->pattern.count);
    for (size_t i = 0; i < l->plugin->variable_count; i++)
        l->x[i] = random_in(1, i, lower, upper);
    assert_int_equal(l->plugin->sparse_jacobian(l->x, l->asked.posed.parameters, l->entries),
                     BIFMAP_EVALUATED);
}

static double entry_of(const linearised *l, size_t row, size_t other) {
    const size_t at = sparsity_find(&l->pattern, row, other);
    assert_true(at != SIZE_MAX);
    return l->entries[at];
}

TEST(a_ring_of_the_greatest_size_has_its_exact_jacobian) {
    enum { N = MAX_VARIABLES };
    linearised l;
    linearise(&l, named_text("a_ring_of_the_greatest_size_has_its_exact_jacobian N=%d", N), 0, 1);
    assert_int_equal(l.pattern.count, 3 * N);
    for (size_t i = 0; i < N; i++)
        for (size_t side = 0; side < 3; side++) {
            const size_t j = (i + N - 1 + side) % N;
            assert_near(entry_of(&l, i, j), (side == 1 ? 0.8 : 0.1) * 2.5 * (1 - 2 * l.x[j]),
                        1e-15);
        }
    run_free(&l.asked);
}

TEST(a_kernel_has_its_exact_slopes_by_variables_and_parameters) {
    enum { N = 300 };
    linearised l;
    linearise(&l, named_text("a_kernel_has_its_exact_slopes_by_variables_and_parameters"), 0, 2);
    double by_parameter[2 * N];
    assert_int_equal(l.plugin->parameter_jacobian(l.x, l.asked.posed.parameters, by_parameter), 0);
    for (size_t i = 0; i < N; i++) {
        double by_r = 0, by_s = 0;
        for (size_t j = 0; j < N; j++) {
            const double far = fabs((double)i - (double)j), term = exp(-far / 20 + 1.5 - l.x[j]);
            assert_near(entry_of(&l, i, j), term * (1 - l.x[j]), 1e-14);
            by_r += term * l.x[j];
            by_s += term * l.x[j] * far / 400;
        }
        assert_near(by_parameter[2 * i], by_r, 1e-12);
        assert_near(by_parameter[2 * i + 1], by_s, 1e-12);
    }
    run_free(&l.asked);
}

TEST(a_branch_that_is_not_taken_spoils_no_slope_and_a_switch_adds_no_entry) {
    linearised l;
    linearise(&l,
              named_text("a_branch_that_is_not_taken_spoils_no_slope_and_a_switch_adds_no_entry"),
              -1, 1);
    assert_int_equal(l.pattern.count, 600);
    for (size_t i = 0; i < 300; i++) {
        assert_near(entry_of(&l, i, i), l.x[i] > 0 ? 0.5 / sqrt(l.x[i]) : 0, 1e-13);
        assert_near(entry_of(&l, i, (i + 1) % 300), 2, 0);
    }
    run_free(&l.asked);
}

/* Uncoupled cells have the multipliers a/1, a/2, ... */
TEST(an_orbit_has_norms_its_whole_state_and_the_leading_exponents) {
    const json_t *summary =
        run_named("an_orbit_has_norms_its_whole_state_and_the_leading_exponents");
    assert_int_equal(COUNT_AT(summary, "orbit.lyapunov"), 4);
    for (size_t k = 0; k < 4; k++)
        assert_near(NUMBER_AT(summary, "orbit.lyapunov.%zu", k), log(0.5 / (double)(k + 1)), 1e-9);
    assert_int_equal(NUMBER_AT(summary, "model.variable_count"), 1201);
    assert_true(strlen(get_file("out/summary.json")) < 2000);
    assert_contains(get_file("out/orbit.csv"), "step,x_mean,x_max,x_min,x_rms,z\n");
    const double variance = (40 * 40 - 1 + 30 * 30 - 1) / 12.0;
    assert_near(read_column("out/orbit.csv", "x_mean").values[0], 35, 1e-13);
    assert_near(read_column("out/orbit.csv", "x_max").values[0], 69, 1e-13);
    assert_near(read_column("out/orbit.csv", "x_min").values[0], 1, 1e-13);
    assert_near(read_column("out/orbit.csv", "x_rms").values[0], sqrt(35 * 35 + variance), 1e-13);
    assert_near(read_column("out/orbit.csv", "z").values[0], 1 / 0.99, 1e-13);
    assert_contains(get_file("out/orbit-state.csv"), "\"x[7,3]\",7,3,10\n");
}

TEST(a_sweep_finds_the_cycles_of_a_ring_and_doubts_one_that_is_nearly_neutral) {
    for (int n = 300; n <= 1200; n *= 4) {
        const json_t *summary = run_named(
            "a_sweep_finds_the_cycles_of_a_ring_and_doubts_one_that_is_nearly_neutral N=%d", n);
        const column period = swept("period"), largest = swept("lyapunov_1"),
                     mean = read_column("out/sweep-states.csv", "x_mean");
        assert_true(period.values[0] == 1 && period.values[1] == 1 && period.values[2] == 2);
        assert_near(largest.values[0], log(0.5), 2e-3);
        assert_near(largest.values[2], log(4 + 2 * 3.2 - 3.2 * 3.2) / 2, 2e-3);
        assert_int_equal(mean.count, 4);
        assert_near(mean.values[0], 0.6, 1e-14);
        assert_near(mean.values[2] + mean.values[3], 4.2 / 3.2, 1e-14);
        assert_int_equal(strstr(get_file("out/sweep-states.csv"), "x[1]") != NULL, n <= 1000);
        assert_string_equal(TEXT_AT(summary, "warning_codes.0"), "rough_exponents");
    }
}

/* The flip of the uniform state is at r = 3, with a uniform eigenvector. */
TEST(a_branch_has_norms_and_its_whole_states_in_their_own_files) {
    put_file("ring.yaml",
             named_text("a_branch_has_norms_and_its_whole_states_in_their_own_files N=%d", 1001));
    assert_int_equal(BIFMAP("run", "ring.yaml", "-o", "ring").status, 0);
    const json_t *summary = load_json("ring/summary.json");
    assert_near(NUMBER_AT(summary, "special_points.0.state.x_rms"), 2.0 / 3, 1e-12);
    assert_in_range(COUNT_AT(summary, "special_points.0.multipliers"), 1, 32);
    assert_null(strstr(get_file("ring/branch-1.csv"), "x[1]"));
    const column r = read_column("ring/branch-1.csv", "r"),
                 least = read_column("ring/branch-1.csv", "x_min");
    for (size_t row = 0; row < r.count; row++)
        assert_near(least.values[row], 1 - 1 / r.values[row], 1e-12);
    assert_near(NUMBER_AT(summary, "branches.0.state_files.1.parameter"), 2.75, 0);
    const column landed = read_column(
                     path_join("ring", TEXT_AT(summary, "branches.0.state_files.1.file")).text,
                     "value"),
                 vector = read_column("ring/point-1.csv", "eigenvector_re");
    assert_true(landed.count == 1001 && vector.count == 1001 && vector.values[0] != 0);
    for (size_t i = 0; i < landed.count; i++) {
        assert_near(landed.values[i], 1 - 1 / 2.75, 1e-12);
        assert_near(vector.values[i] / vector.values[0], 1, 1e-6);
    }
    assert_true(is_file("ring/point-1.png") && is_file("ring/multipliers.png"));
}

TEST(a_sum_in_every_equation_has_orbits_but_no_sparse_jacobian) {
    const json_t *summary = run_named("a_sum_in_every_equation_has_orbits_but_no_sparse_jacobian");
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.0"), log(0.9), 1e-9);
    assert_near(NUMBER_AT(summary, "orbit.lyapunov.1"), log(0.1), 1e-9);
    run asked;
    failure why;
    sparsity pattern;
    put_file("sum.yaml", named_text("a_sum_in_every_equation_has_orbits_but_no_sparse_jacobian_2"));
    assert_true(run_read(analyses, (run_source){.file = "sum.yaml"}, (overrides){0}, &asked, &why));
    assert_false(sparsity_read(asked.posed.plugin, test_memory(), &pattern, &why));
    assert_contains(why.message, "too many variables each");
    double *slopes = arena_doubles(test_memory(), 12000);
    asked.posed.plugin->parameter_jacobian(asked.posed.start, asked.posed.parameters, slopes);
    assert_near(slopes[11998], 60000, 0);
    assert_near(slopes[11999], 60000, 0);
    run_free(&asked);
}

TEST(what_cannot_work_at_the_size_is_refused_with_a_reason) {
    const char *const asked[][2] = {
        {"fixed_points: {}", "'fixed_points' solves"},
        {"basins: {}", "'basins' holds"},
        {"plane: {}", "'plane' follows"},
        {"manifolds: {}", "'manifolds' needs"},
        {"orbit: {perturb: 0.1}", "'perturb' follows"},
        {"sweep: {parameter: r, range: [2, 3], from: all}", "'from: all' spreads"},
        {named_text("with_proofs"), "'certify' needs"}};
    for (size_t k = 0; k < COUNT_OF(asked); k++)
        assert_refused(named_text("ring_with N=%d asked=%s", 1200, asked[k][0]), asked[k][1],
                       "1000 variables, and the model has 1200");
    assert_refused(
        named_text("a_ring_of_the_greatest_size_has_its_exact_jacobian N=%d", MAX_VARIABLES + 1),
        "'x'", "the limit is 100000");
}

/* A chain with the multipliers 0.5/(i + 1), whose row 700 has the fault. */
static outcome run_chain(const char *bad_column, const char *bad_slope, const char *callbacks) {
    put_file("chain.c", named_text("chain_c bad_column=%s bad_slope=%s callbacks=%s", bad_column,
                                   bad_slope, callbacks));
    put_file("chain.yaml", named_text("run_chain"));
    return BIFMAP("run", "chain.yaml", "-o", "chain", "--no-figures");
}

#define BOTH ".sparse_pattern = pattern, .sparse_jacobian = slopes"

TEST(a_model_in_c_has_its_exponents_with_and_without_sparse_callbacks) {
    for (int sparse = 0; sparse < 2; sparse++) {
        assert_int_equal(run_chain("0", "1", sparse ? BOTH : "").status, 0);
        const json_t *summary = load_json("chain/summary.json");
        assert_int_equal(NUMBER_AT(summary, "model.arrays.u"), 1100);
        for (size_t k = 0; k < 4; k++)
            assert_near(NUMBER_AT(summary, "orbit.lyapunov.%zu", k), log(0.5 / (double)(k + 1)),
                        1e-8);
    }
}

TEST(faulty_sparse_callbacks_are_named) {
    assert_contains(run_chain("0", "1.01", BOTH).err, "sparse_jacobian is wrong in row 700");
    assert_contains(run_chain("1", "1", BOTH).err, "sparse_pattern lacks an entry");
    assert_contains(run_chain("-1", "1", BOTH).err, "bad columns[1400], in the row of u700");
    assert_contains(run_chain("0", "1", ".sparse_pattern = pattern").err, "needs both");
}

TEST(norms_keep_their_range_and_take_no_name_of_the_model) {
    static const char *const names[] = {"x[1]", "x[2]", "x_max", "x[1](t-1)", "x[2](t-1)"};
    const bifmap_plugin plugin = {.variable_count = COUNT_OF(names), .variable_names = names};
    norm_list list;
    double values[9];
    assert_true(norms_list(&plugin, test_memory(), &list));
    assert_int_equal(list.count, COUNT_OF(values));
    assert_string_equal(list.names[1], "x_past_mean");
    assert_string_equal(list.names[2], "x_max_");
    norms_measure(&list, (const double[]){1e200, -7e200, 3, 1e-200, 7e-200}, values);
    assert_near(values[6] / 5e200, 1, 1e-15);
    assert_near(values[7] / 5e-200, 1, 1e-15);
    assert_near(values[8], 3, 0);
}

RUN_TESTS(CASE(a_ring_of_the_greatest_size_has_its_exact_jacobian),
          CASE(a_kernel_has_its_exact_slopes_by_variables_and_parameters),
          CASE(a_branch_that_is_not_taken_spoils_no_slope_and_a_switch_adds_no_entry),
          CASE(an_orbit_has_norms_its_whole_state_and_the_leading_exponents),
          CASE(a_sweep_finds_the_cycles_of_a_ring_and_doubts_one_that_is_nearly_neutral),
          CASE(a_branch_has_norms_and_its_whole_states_in_their_own_files),
          CASE(a_sum_in_every_equation_has_orbits_but_no_sparse_jacobian),
          CASE(what_cannot_work_at_the_size_is_refused_with_a_reason),
          CASE(a_model_in_c_has_its_exponents_with_and_without_sparse_callbacks),
          CASE(faulty_sparse_callbacks_are_named),
          CASE(norms_keep_their_range_and_take_no_name_of_the_model))
