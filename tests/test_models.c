/* Making, finding, compiling and checking models. */
#include "support/support.h"

/* The logistic map in C, with room for more functions and fields. */
static void put_plugin(const char *file, const char *body, const char *functions,
                       const char *fields) {
    put_file(file, named_text("plugin_c body=%s functions=%s fields=%s", body, functions, fields));
}

/* The template's predator invades where a b = d. */
TEST(new_models_work_as_they_are) {
    assert_int_equal(BIFMAP("new", "my-map").status, 0);
    assert_near(NUMBER_AT(only_point(run_file("my-map-run.yaml"), "BP", 1), "parameters.b"), 0.8,
                1e-13);
    const double torus =
        NUMBER_AT(only_point(load_json("out/summary.json"), "NS", 1), "parameters.b");
    assert_int_equal(BIFMAP("new", "in c/native", "--c").status, 0);
    const json_t *summary = run_file("in c/native-run.yaml");
    assert_points(summary, "b", POINTS({"BP", 0.8}, {"NS", torus}), 1e-9);
    assert_string_equal(TEXT_AT(summary, "model.derivatives"), "finite differences");
    assert_int_equal(BIFMAP("new", "my-map").status, 2);
    assert_int_equal(BIFMAP("new", "a\"b").status, 2);
}

/* Mode j of the uniform state has the multiplier (1 - r) times the dispersal's Fourier transform.
 */
TEST(the_ring_written_in_c_matches_its_modes) {
    expected_point flips[6] = {{NULL, 0}};
    for (int mode = 0; mode <= 4; mode++) {
        double arriving = 0, total = 0;
        for (int ahead = 1; ahead < 8; ahead++) {
            const double weight = pow(0.5, ahead < 4 ? ahead : 8 - ahead);
            arriving += weight * cos(M_PI * mode * ahead / 4);
            total += weight;
        }
        flips[mode] = (expected_point){"PD", 1 + 1 / (0.8 + 0.2 * arriving / total)};
    }
    assert_points(run_named("the_ring_written_in_c_matches_its_modes"), "r", flips, 1e-9);
}

TEST(the_textbook_maps_have_their_textbook_values) {
    assert_points(run_named("the_textbook_maps_have_their_textbook_values"), "r", POINTS({"PD", 3}),
                  1e-14);
    assert_points(run_named("the_textbook_maps_have_their_textbook_values_2"), "r",
                  POINTS({"PD", 2}), 1e-14);
    assert_points(run_named("the_textbook_maps_have_their_textbook_values_3"), "r",
                  POINTS({"NS", 2}), 1e-14);
    assert_points(run_named("the_textbook_maps_have_their_textbook_values_4"), "a",
                  POINTS({"PD", 0.75 * 0.7 * 0.7}), 1e-14);
}

TEST(check_names_the_wrong_entry) {
    put_plugin("wrong.c", "",
               "static int j(const double *x, const double *p, double *out) {"
               " out[0] = p[0]*(1 - x[0]); return 0; }",
               ".jacobian = j");
    outcome done = BIFMAP("check", "wrong.c");
    assert_int_equal(done.status, 2);
    assert_contains(done.err, "jacobian[0][0], d(x')/dx");
    put_file("wrong-run.yaml", named_text("check_names_the_wrong_entry"));
    done = BIFMAP("run", "wrong-run.yaml", "--no-figures");
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "cannot be trusted");
    assert_int_equal(
        BIFMAP("check", "square_root", "three_species", "holling_ii", "patch_ring").status, 0);
}

TEST(a_built_plugin_needs_no_compiler) {
    put_plugin("plain.c", "", "", "");
    assert_int_equal(BIFMAP("build", "plain.c", "-o", "built.so").status, 0);
    assert_int_equal(BIFMAP("build", SOURCE_DIR "/plugins/ricker/model.yaml").status, 0);
    put_file("built.yaml", named_text("a_built_plugin_needs_no_compiler"));
    assert_contains(
        EXECUTE("env", "CC=/none", BIFMAP_PROGRAM, "run", "built.yaml", "--no-figures").out,
        "flip");
    assert_int_equal(remove("ricker.so"), 0);
}

TEST(a_model_is_compiled_once_even_when_runs_race) {
    const char *const words[] = {
        "env", "BIFMAP_CACHE=own cache", BIFMAP_PROGRAM, "run", "race.yaml", "--no-figures", NULL};
    put_file("race.yaml", named_text("logistic_run"));
    outcome done =
        EXECUTE("env", "BIFMAP_CACHE=own cache", "CC=/none", BIFMAP_PROGRAM, "run", "race.yaml");
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "install one");
    const pid_t racers[] = {launch(words), launch(words), launch(words)};
    for (size_t i = 0; i < COUNT_OF(racers); i++)
        assert_int_equal(await(racers[i]).status, 0);
    done = EXECUTE("env", "BIFMAP_CACHE=own cache", "CC=/none", BIFMAP_PROGRAM, "run", "race.yaml",
                   "--no-figures");
    assert_int_equal(done.status, 0);
}

TEST(names_are_not_looked_for_in_the_current_folder) {
    put_file("local.yaml", named_text("names_are_not_looked_for_in_the_current_folder"));
    put_file("elsewhere/local.yaml",
             named_text("names_are_not_looked_for_in_the_current_folder_2"));
    assert_int_equal(BIFMAP("run", "elsewhere/local.yaml").status, 2);
    assert_int_equal(
        EXECUTE("env", "BIFMAP_PLUGIN_PATH=:", BIFMAP_PROGRAM, "models", "local").status, 2);
    assert_int_equal(
        EXECUTE("env", "BIFMAP_PLUGIN_PATH=none:.", BIFMAP_PROGRAM, "check", "elsewhere/local.yaml")
            .status,
        0);
    assert_points(run_named("names_are_not_looked_for_in_the_current_folder_2"), "r",
                  POINTS({"PD", 3}), 1e-14);
}

TEST(faulty_plugins_are_explained) {
    put_file("text.so", "not a library");
    assert_refused(named_text("faulty_plugins_are_explained"), "text.so", "bifmap build");
    put_file("other.c", named_text("other_c"));
    assert_refused(named_text("faulty_plugins_are_explained_2"), "other.c", "not a bifmap plugin");
    put_plugin("newer.c", "", "", ".abi_version = 99");
    assert_refused(named_text("faulty_plugins_are_explained_3"), "newer.c", "upgrade bifmap");
    put_plugin("typo.c", "oops", "", "");
    assert_refused(named_text("faulty_plugins_are_explained_4"), "typo.c", "oops");
    put_plugin("crash.c", "if (p[0] > 3) raise(SIGSEGV)", "", "");
    put_file("crash.yaml", named_text("faulty_plugins_are_explained_5"));
    const outcome done = BIFMAP("run", "crash.yaml");
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "crashed while using the model crash.c");
}

/* The struct ends where its size says, and what follows is not read. */
TEST(a_plugin_with_only_the_required_fields_loads) {
    put_plugin("short.c", "", "",
               ".struct_size = offsetof(bifmap_plugin, description), .jacobian = map");
    assert_points(run_named("a_plugin_with_only_the_required_fields_loads"), "r", POINTS({"PD", 3}),
                  1e-9);
}

TEST(an_interrupted_run_saves_what_it_has) {
    put_plugin("stop.c", "if (p[0] > 3.3) raise(SIGINT)", "", "");
    put_file("stop.yaml", named_text("an_interrupted_run_saves_what_it_has"));
    assert_int_equal(BIFMAP("run", "stop.yaml", "--out", "stopped").status, 1);
    const json_t *summary = load_json("stopped/summary.json");
    assert_string_equal(TEXT_AT(summary, "branches.0.ends.1"), "interrupted");
    assert_true(json_is_true(json_at(summary, "interrupted")));
    assert_points(summary, "r", POINTS({"PD", 3}), 1e-9);
    assert_true(read_column("stopped/branch-1.csv", "r").count > 50);
}

TEST(a_plugin_that_is_cut_short_is_refused) {
    put_plugin("whole.c", "", "", "");
    assert_int_equal(BIFMAP("build", "whole.c", "-o", "cut.so").status, 0);
    assert_int_equal(EXECUTE("truncate", "-s", "3000", "cut.so").status, 0);
    assert_refused(named_text("a_plugin_that_is_cut_short_is_refused"), "cut.so", "cut short");
}

/* Beddington's parasitoid invades at a = 1. Its 1 - exp(-a y) is all rounding near y = 0. */
TEST(a_model_in_c_switches_onto_an_axis) {
    put_plugin(
        "host.c",
        "next[0] = x[0]*__builtin_exp(1 - x[0] - p[0]*x[1]); next[1] = x[0]*(1 - __builtin_exp(-p[0]*x[1])); return 0",
        "static const char *const both[] = {\"x\", \"y\"};",
        ".variable_count = 2, .variable_names = both, .start = 0");
    const json_t *summary = run_named("a_model_in_c_switches_onto_an_axis");
    assert_points(summary, "r", POINTS({"BP", 1}), 1e-9);
    assert_int_equal(COUNT_AT(summary, "branches"), 2);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

/* The cubic coefficient is (b - 0.2) (b - 0.201). */
TEST(close_generalized_flips_are_found_without_derivatives) {
    put_plugin(
        "close.c",
        "const double u = x[0] - 1; next[0] = 1 - (1 + p[0] - p[1])*u + (p[1] - 0.2)*(p[1] - 0.201)*u*u*u + u*u*u*u*u; return 0",
        "static const char *const two[] = {\"a\", \"b\"}; static const double at[] = {-0.3, 0};",
        ".parameter_count = 2, .parameter_names = two, .parameter_defaults = at");
    assert_points(run_named("close_generalized_flips_are_found_without_derivatives"), "b",
                  POINTS({"PD", 0}, {"GPD", 0.2}, {"GPD", 0.201}), 1e-6);
    /* A range that ends on the first, which rounding puts on either side of it. */
    for (uint64_t trial = 0; trial < 8; trial++)
        assert_points(run_named("close_generalized_flips_are_found_without_derivatives_2 lower=%g",
                                random_in(17, trial, -0.4, -0.1)),
                      "b", POINTS({"PD", 0}, {"GPD", 0.2}), 1e-6);
}

RUN_TESTS(CASE(new_models_work_as_they_are), CASE(the_ring_written_in_c_matches_its_modes),
          CASE(the_textbook_maps_have_their_textbook_values), CASE(check_names_the_wrong_entry),
          CASE(a_built_plugin_needs_no_compiler),
          CASE(a_model_is_compiled_once_even_when_runs_race),
          CASE(names_are_not_looked_for_in_the_current_folder), CASE(faulty_plugins_are_explained),
          CASE(a_plugin_with_only_the_required_fields_loads),
          CASE(an_interrupted_run_saves_what_it_has), CASE(a_plugin_that_is_cut_short_is_refused),
          CASE(a_model_in_c_switches_onto_an_axis),
          CASE(close_generalized_flips_are_found_without_derivatives))
