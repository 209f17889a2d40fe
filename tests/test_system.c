/* The loader, the cache, threads and processes. */
#include "support/support.h"

#include "base/process.h"
#include "run/models/models.h"

#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

/* x' = (r - shift) x (1 - x), which flips at r = 3 + shift. */
static void put_shifted(const char *file, const char *head, const char *shift, const char *fields) {
    put_file(file, named_text("put_shifted head=%s shift=%s fields=%s", head, shift, fields));
}

/* `settings` are assignments for the shell. */
static outcome run_with(const char *settings, const char *model_file) {
    put_file("run.yaml", named_text("run_with model_file=%s", model_file));
    return EXECUTE("sh", "-c",
                   path_format("%s \"$0\" run run.yaml --out out --no-figures", settings).text,
                   BIFMAP_PROGRAM);
}

static void assert_shift(const char *settings, const char *model_file, double shift) {
    const outcome done = run_with(settings, model_file);
    if (done.status != 0)
        fail_msg("%s: %s", settings, done.err);
    assert_points(load_json("out/summary.json"), "r", POINTS({"PD", 3 + shift}), 1e-9);
}

static void compile_plainly(const char *source, const char *library) {
    const char *headers = "-I" SOURCE_DIR "/core/include";
    assert_int_equal(EXECUTE("cc", "-fPIC", "-shared", headers, source, "-o", library).status, 0);
}

TEST(a_models_globals_are_its_own) {
    static const char *const cases[][3] = {
        {"double daylight = 0.25;", "daylight", "daylight"},
        {"double step(double a) { return a / 4; }", "step(1)", "step"},
        {"double timezone = 0.25, *volatile at = &timezone;", "*at", "timezone"}};
    const bool sanitized = dlsym(RTLD_DEFAULT, "__sanitizer_set_report_path");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put_shifted("own.c", cases[i][0], cases[i][1], "");
        assert_shift("", "own.c", 0.25);
        assert_int_equal(BIFMAP("build", "own.c", "-o", "built.so").status, 0);
        assert_shift("", "built.so", 0.25);
        compile_plainly("own.c", "foreign.so");
        if (sanitized)
            assert_refused(named_text("a_models_globals_are_its_own"), cases[i][2],
                           "make it static");
        else
            assert_shift("", "foreign.so", 0.25);
    }
    put_shifted("own.c", "double like_no_other = 0.25;", "like_no_other", "");
    compile_plainly("own.c", "foreign.so");
    assert_shift("", "foreign.so", 0.25);
}

static double shift_of(const model *loaded) {
    double next = 0;
    assert_non_null(loaded);
    model_plugin(loaded)->map(&(double){0.5}, &(double){4}, &next);
    return 4 - 4 * next;
}

/* The last pair is loaded where it lies, as one that finds its libraries by $ORIGIN must be. */
TEST(a_replaced_plugin_is_loaded_beside_the_old_one) {
    for (int way = 0; way < 3; way++) {
        const char *head = way == 2 ? "const char place[] = \"$ORIGIN\";" : "";
        failure why;
        put_shifted("one.c", head, "0.25", "");
        compile_plainly("one.c", "live.so");
        model *first = model_load_detached("live.so", &why);
        put_shifted("two.c", head, "0.5", "");
        compile_plainly("two.c", "next.so");
        assert_int_equal(EXECUTE(way ? "mv" : "cp", "next.so", "live.so").status, 0);
        model *second = model_load_detached("live.so", &why);
        assert_near(shift_of(first), 0.25, 0);
        assert_near(shift_of(second), 0.5, 0);
        model_free(first);
        model_free(second);
    }
}

/* Two steps of x' = r x |x| give r^3 x^4 for x > 0, whose slope at x = 1 and r = 2 is 32. */
static void assert_derivatives(const bifmap_plugin *plugin, double expected, size_t switches) {
    double slope = 0, series[2] = {0};
    assert_string_equal(plugin->variable_names[0], "x");
    assert_string_equal(plugin->parameter_names[0], "r");
    assert_int_equal(plugin->switch_count, switches);
    assert_int_equal(plugin->jacobian(&(double){1}, &(double){2}, &slope), BIFMAP_EVALUATED);
    assert_int_equal(plugin->taylor(1, (double[]){1, 1}, (double[]){2, 0}, series),
                     BIFMAP_EVALUATED);
    assert_near(slope, expected, 0);
    assert_near(series[1], expected, 0);
}

TEST(a_cached_plugin_has_its_runtime_while_any_model_uses_it) {
    put_file("twice.yaml", named_text("twice"));
    for (int round = 0; round < 2; round++) {
        failure why;
        model *first = model_load_detached("twice.yaml", &why);
        model *second = model_load_detached("twice.yaml", &why);
        assert_non_null(second);
        model_free(first);
        assert_derivatives(model_plugin(second), 32, 2);
        model_free(second);
    }
}

TEST(a_built_plugin_stands_alone) {
    const char *const names[] = {"once", "twice"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const file_path built = path_format("./%s.so", names[i]);
        put_file("model.yaml", i ? named_text("twice") : named_text("once"));
        assert_int_equal(BIFMAP("build", "model.yaml", "-o", built.text).status, 0);
        void *library = dlopen(built.text, RTLD_NOW);
        const bifmap_plugin *bare = dlsym(library, "bifmap_model_plugin");
        assert_int_equal(bare->abi_version, 1);
        assert_derivatives(bare, i ? 32 : 4, i + 1);
        assert_null(dlsym(library, "tape_run"));
        dlclose(library);
    }
}

TEST(the_cache_follows_every_header) {
    put_file("a $b#/one.h", named_text("one_h"));
    put_file("a $b#/two.h", named_text("two_h"));
    put_file("a $b#/last.h", named_text("shift_h shift=0.1"));
    put_shifted("a $b#/m.c", "#include \"one.h\"", "SHIFT", "");
    assert_shift("", "a $b#/m.c", 0.1);
    assert_shift("CC=/none", "a $b#/m.c", 0.1);
    put_file("a $b#/last.h", named_text("shift_h shift=0.2"));
    assert_int_equal(run_with("CC=/none", "a $b#/m.c").status, 1);
    assert_shift("", "a $b#/m.c", 0.2);
    assert_int_equal(rename("a $b#", "moved"), 0);
    assert_shift("CC=/none", "moved/m.c", 0.2);
    put_file("moved/last.h", named_text("shift_h shift=0.3"));
    assert_int_equal(run_with("CC=/none", "moved/m.c").status, 1);

    put_shifted("path.c", "#include <shift.h>", "SHIFT", "");
    put_file("far/shift.h", named_text("shift_h shift=0.1"));
    assert_shift("CPATH=near:far", "path.c", 0.1);
    put_file("far/shift.h", named_text("shift_h shift=0.2"));
    assert_shift("CPATH=near:far", "path.c", 0.2);
    put_file("near/shift.h", named_text("shift_h shift=0.3"));
    assert_shift("CPATH=near:far", "path.c", 0.3);
    assert_shift("C_INCLUDE_PATH=far", "path.c", 0.2);
    put_file("far/shift.h", named_text("shift_h shift=0.4"));
    assert_shift("C_INCLUDE_PATH=far", "path.c", 0.4);
}

TEST(the_cache_follows_the_compiler_without_running_it) {
    put_shifted("given.c", "", "SHIFT", "");
    assert_shift("CC='cc -DSHIFT=0.1'", "given.c", 0.1);
    assert_shift("CC='cc -DSHIFT=0.2'", "given.c", 0.2);
    put_file("wrapper", named_text("the_cache_follows_the_compiler_without_running_it"));
    assert_int_equal(chmod("wrapper", 0755), 0);
    assert_shift("CC=./wrapper", "given.c", 0.3);
    assert_shift("CC=./wrapper", "given.c", 0.3);
    assert_string_equal(get_file("log"), "ran\n");
    put_file("wrapper", named_text("the_cache_follows_the_compiler_without_running_it_2"));
    assert_shift("CC=./wrapper", "given.c", 0.4);
}

static unsigned permissions(const char *path) {
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status.st_mode & 0777;
}

TEST(the_cache_is_private_and_never_relative) {
    const char *settings = "umask 0; BIFMAP_CACHE= XDG_CACHE_HOME=relative HOME=\"$PWD/home\"";
    put_shifted("plain.c", "", "0", "");
    assert_shift(settings, "plain.c", 0);
    assert_false(path_exists("relative"));
    assert_int_equal(permissions("home/.cache"), 0700);
    assert_int_equal(permissions("home/.cache/bifmap"), 0700);
    assert_int_equal(chmod("home/.cache/bifmap", 0755), 0);
    assert_shift(settings, "plain.c", 0);
    assert_int_equal(permissions("home/.cache/bifmap"), 0700);
}

/* The mount exists only for that shell. */
TEST(a_cache_where_no_code_may_run_still_serves) {
    assert_true(folder_create("noexec"));
    if (EXECUTE("unshare", "-rm", "mount", "-t", "tmpfs", "-o", "noexec", "none", "noexec").status)
        skip();
    put_file("run.yaml", named_text("logistic_run"));
    const char *script = "mount -t tmpfs -o noexec none noexec; export BIFMAP_CACHE=noexec;"
                         "\"$0\" check run.yaml && CC=/none \"$0\" run run.yaml --no-figures";
    assert_contains(EXECUTE("unshare", "-rm", "sh", "-c", script, BIFMAP_PROGRAM).out, "flip");
}

TEST(a_lost_exit_status_is_no_success) {
    put_shifted("good.c", "", "0.125", "");
    put_shifted("bad.c", "", "oops", "");
    text said = {0};
    failure why;
    setenv("BIFMAP_CACHE", "unused until now", 1);
    signal(SIGCHLD, SIG_IGN);
    const process_outcome lost = process_run((const char *const[]){"false", NULL}, NULL, &said);
    model *good = model_load_file("good.c", &why), *bad = model_load_file("bad.c", &why);
    signal(SIGCHLD, SIG_DFL);
    setenv("BIFMAP_CACHE", BUILD_DIR "/tests/cache", 1);
    assert_int_equal(lost, PROCESS_FAILED);
    assert_near(shift_of(good), 0.125, 0);
    assert_null(bad);
    assert_contains(why.message, "oops");
    model_free(good);
    text_free(&said);
}

TEST(a_run_goes_on_when_no_thread_can_start) {
    put_shifted("plain.c", "", "0", "");
    run_named("a_run_goes_on_when_no_thread_can_start");
    const char *expected = get_file("out/sweep-states.csv");
    put_shifted("huge.c", named_text("huge_stacks"), "0", "");
    put_file("huge.yaml", named_text("a_run_goes_on_when_no_thread_can_start_2"));
    assert_int_equal(
        BIFMAP("run", "huge.yaml", "--out", "few", "--threads", "8", "--no-figures").status, 0);
    assert_string_equal(get_file("few/sweep-states.csv"), expected);
}

TEST(a_stack_overflow_in_a_worker_is_reported) {
    put_shifted("deep.c", named_text("deep_recursion"), "shift()", "");
    put_file("deep.yaml", named_text("a_stack_overflow_in_a_worker_is_reported"));
    const outcome done = BIFMAP("run", "deep.yaml", "--threads", "2", "--no-figures");
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "crashed while using the model deep.c");
}

/* Nothing is closed to root, so root acts as another user for a moment. */
TEST(an_unwritable_folder_is_not_called_missing) {
    assert_int_equal(mkdir("closed", 0555), 0);
    assert_int_equal(chmod(".", 0755), 0);
    const uid_t self = geteuid();
    if (self == 0 && seteuid(65534) != 0)
        skip();
    const bool created = folder_create("closed/a/b");
    const int error = errno;
    assert_int_equal(seteuid(self), 0);
    assert_false(created);
    assert_int_equal(error, EACCES);
}

TEST(a_comment_in_sundials_config_demands_no_mpi) {
    put_file("sundials/sundials_config.h", named_text("sundials_config_h"));
    const char *script = SOURCE_DIR "/cmake/SundialsMpi.cmake";
    assert_int_equal(EXECUTE(CMAKE_PROGRAM, "-DBIFMAP_kinsol_kinsol_h=.", "-P", script).status, 0);
}

#define TEXT(value, next)                                                                          \
    "static const bifmap_formula f[] = {{\"r\", \"" value "\"}, {\"x\", \"" next "\"}};"

TEST(formulas_do_not_excuse_a_wrong_jacobian) {
    put_shifted("slope.c",
                TEXT("2.5", "r*x*(1-x)") "static int j(const double *x, const double *p, double *o)"
                                         " { o[0] = 1.1*p[0]*(1 - 2*x[0]); return 0; }",
                "0", ".formulas = f, .jacobian = j");
    assert_contains(run_with("", "slope.c").err, "cannot be trusted");
}

TEST(formulas_that_are_not_the_map_are_found_out) {
    static const char *const cases[][2] = {{TEXT("2.5", "r*x*(1-x)"), "1e-10"},
                                           {TEXT("2.6", "r*x*(1-x)"), "0"},
                                           /* The flip's place is right, and its coefficient not. */
                                           {TEXT("2.5", "r*x*(1-x) - 20*(x - 1 + 1/r)^3"), "0"}};
    const bool has_prover = is_file(BUILD_DIR "/lib/bifmap/prover.so");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put_shifted("lie.c", cases[i][0], cases[i][1], ".formulas = f");
        assert_int_equal(BIFMAP("check", "lie.c").status, 2);
        const json_t *summary = run_named("formulas_that_are_not_the_map_are_found_out lines=%s",
                                          has_prover ? "certify:" : "");
        assert_true(warned_with(summary, "formulas_differ"));
        if (has_prover)
            assert_contains(TEXT_AT(summary, "special_points.0.certificate_reason"),
                            "formulas are not");
    }
    put_shifted("true.c", TEXT("5/2", "r*x - r*x^2"), "0", ".formulas = f");
    const json_t *summary = run_named("formulas_that_are_not_the_map_are_found_out_2 lines=%s",
                                      has_prover ? "certify:" : "");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_true(!has_prover || json_is_object(json_at(summary, "special_points.0.certificate")));
}

TEST(a_parameter_without_effect_gets_a_warning) {
    const char *const sections[] = {
        "continuation: {parameter: q, range: [0, 2]}",
        named_text("a_parameter_without_effect_gets_a_warning_4"),
        "sweep: {parameter: q, range: [0, 2], points: 4}",
        "plane: {x: {parameter: r, range: [2, 3], points: 2}, y: {parameter: q, range: [0, 2], points: 2}}"};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        const json_t *summary =
            run_named("a_parameter_without_effect_gets_a_warning section=%s", sections[i]);
        assert_true(warned_about(summary, "unused_parameter", " q "));
        assert_false(warned_about(summary, "unused_parameter", " r "));
    }
    put_shifted("idle.c", "", "p[0]) + (2", "");
    assert_true(warned_about(run_named("a_parameter_without_effect_gets_a_warning_2"),
                             "unused_parameter", " r "));
    put_shifted("late.c", "", "p[0]) + (2 + (p[0] > 3.8 ? p[0] - 3.8 : 0)", "");
    assert_false(
        warned_with(run_named("a_parameter_without_effect_gets_a_warning_3"), "unused_parameter"));
}

RUN_TESTS(CASE(a_models_globals_are_its_own), CASE(a_replaced_plugin_is_loaded_beside_the_old_one),
          CASE(a_cached_plugin_has_its_runtime_while_any_model_uses_it),
          CASE(a_built_plugin_stands_alone), CASE(the_cache_follows_every_header),
          CASE(the_cache_follows_the_compiler_without_running_it),
          CASE(the_cache_is_private_and_never_relative),
          CASE(a_cache_where_no_code_may_run_still_serves), CASE(a_lost_exit_status_is_no_success),
          CASE(a_run_goes_on_when_no_thread_can_start),
          CASE(a_stack_overflow_in_a_worker_is_reported),
          CASE(an_unwritable_folder_is_not_called_missing),
          CASE(a_comment_in_sundials_config_demands_no_mpi),
          CASE(formulas_do_not_excuse_a_wrong_jacobian),
          CASE(formulas_that_are_not_the_map_are_found_out),
          CASE(a_parameter_without_effect_gets_a_warning))
