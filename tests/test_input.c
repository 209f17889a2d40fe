/* Files as people save them, faults in them, and the limits. */
#include "support/support.h"

static void assert_logistic_flip(const char *file, const char *parameter) {
    assert_points(run_file(file), parameter, POINTS({"PD", 3}), 1e-14);
}

static const char *replaced(const char *whole, const char *part, const char *by) {
    text result = {0};
    for (const char *at = strstr(whole, part); at; at = strstr(whole, part)) {
        text_format(&result, "%.*s%s", (int)(at - whole), whole, by);
        whole = at + strlen(part);
    }
    assert_true(result.count > 0);
    const char *kept = arena_format(test_memory(), "%s%s", text_string(&result), whole);
    text_free(&result);
    return kept;
}

TEST(untidy_files_give_the_same_result) {
    static const char *const changes[][2] = {{"model:", "\xef\xbb\xbfmodel:"},
                                             {"\n", "\r\n"},
                                             {"\n", "\r"},
                                             {"\n", " \t\n\t\n\t# idle tabs\n"},
                                             {"\n", " # Gr\366\337e \x96 Latin-1\n"},
                                             {" ", "\xc2\xa0"},
                                             {"r*x*(1-x)", "r·x×(1 − x)"},
                                             {"r*x*(1-x)", "r\xb7x\xb7(1\x96x)"},
                                             {"r*x*(1-x)", "𝑟*(𝑥 − 𝑥²)"},
                                             {"r*x*(1-x)", ">\n      r*x*\n      (1-x)"},
                                             {"model:", "---\nmodel:"},
                                             {"3.5]}\n", "\"7/2\"]}\n---\n\x1a"}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        put_file("a folder/it's \"odd\".yaml",
                 replaced(named_text("logistic_run"), changes[i][0], changes[i][1]));
        assert_logistic_flip("a folder/it's \"odd\".yaml", "r");
    }
}

TEST(wide_encodings_are_read) {
    const char *plain = named_text("logistic_run");
    const char *marked = arena_format(test_memory(), "\xef\xbb\xbf%s# μ", plain);
    for (size_t kind = 0; kind < 8; kind++) {
        const size_t unit = kind & 1 ? 4 : 2, shift = kind & 2 ? unit - 1 : 0;
        text bytes = {0};
        for (const char *at = kind & 4 ? marked : plain; *at;) {
            const uint32_t code = utf8_next(&at);
            for (size_t i = 0; i < unit; i++)
                text_append(&bytes, &(char){(char)(code >> 8 * (i ^ shift))}, 1);
        }
        failure why;
        assert_true(file_write("wide.yaml", bytes.items, bytes.count, &why));
        text_free(&bytes);
        assert_logistic_flip("wide.yaml", "r");
    }
}

TEST(a_name_in_a_greek_code_page_is_not_guessed_at) {
    assert_refused("model: logistic # \xec: a comment\nparameters: {\xec: 3}\n", ":2:14:", "UTF-8");
}

TEST(any_identifier_is_a_name) {
    run_named("any_identifier_is_a_name");
    assert_logistic_flip("run.yaml", "λ");
}

TEST(faults_name_their_place_and_cause) {
    static const char *const cases[][4] = {
        {"{r: 2}", "{r: 2,5}", "bad.yaml:2:21:", "comma"},
        {"{r: 2}", "\n    r: 2,5", "bad.yaml:3:9:", "comma"},
        {"[1.5, 3.5]", "[1,5, 3,5]", "bad.yaml:6:40:", "comma"},
        {"3.5]", "3.5], report_at: [2,5, 3]", "bad.yaml:6:", "comma"},
        {"{r: 2}", "{r:2}", "bad.yaml:2:", "space after the colon"},
        {"{r: 2}", "{r: 2", "bad.yaml:2:15:", "not closed"},
        {"{r: 2}", "{mu: 2, μ: 3}", "bad.yaml:2:", "twice"},
        {"{r: 2}", "{r: 2, x: 1}", "bad.yaml:4:5:", "defined twice"},
        {"    x:", "\tx:", "bad.yaml:4:1:", "tab"},
        {"x*(1", "x(1", "bad.yaml:4:11:", "'x*('"},
        {"r*x", "rx", "bad.yaml:4:8:", "'r*x'"},
        {"(1-x)", "(1-x); abort()", "bad.yaml:4:17:", "no meaning"},
        {"    x:", "    x?:", "bad.yaml:4:5:", "not a name"},
        {"continuation", "continuaton", "bad.yaml:6:1:", "did you mean 'continuation'"},
        {"start: {x: 0.5}", "start: {x: 1}\nstart: {x: 2}", "bad.yaml:6:1:", "first on line 5"},
        {"start: {x: 0.5}", "", "bad.yaml:6:", "needs a start"},
        {"parameter: r", "parameter: q", "bad.yaml:6:27:", "choose from r"},
        {"1.5, 3.5", "2, 2", "bad.yaml:6:37:", "equal"},
        {"3.5]", "3.5], max_points: 1e9", "bad.yaml:6:", "limit"},
        {"3.5]}", "3.5]}\n---\nmodel: ricker", "bad.yaml:8:1:", "second document"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(replaced(named_text("logistic_run"), cases[i][0], cases[i][1]), cases[i][2],
                       cases[i][3]);
    assert_refused(named_text("only_a_comment"), "bad.yaml:1:1:", "empty");
    assert_refused("PK\3\4", "bad.yaml:1:3:", "not a text file");
    assert_refused(named_text("faults_name_their_place_and_cause_2"),
                   "bad.yaml:1:8:", "did you mean 'square_root'");
}

static const char *repeated(const char *head, const char *format, size_t count, const char *tail) {
    text whole = {0};
    text_add(&whole, head);
    for (size_t i = 0; i < count; i++)
        text_format(&whole, format, i + 1, i + 1, i, i);
    const char *kept = arena_format(test_memory(), "%s%s", text_string(&whole), tail);
    text_free(&whole);
    return kept;
}

TEST(input_beyond_the_limits_is_refused) {
    const char *head = "continuation:\nmodel:\n  equations:\n    x: x";
    const char *const files[] = {
        repeated("", "# comment\n", 500000, ""),
        repeated("a: ", "[", 100000, ""),
        repeated("a0: &a0 [1, 1]\n", "a%zu: &a%zu [*a%zu, *a%zu]\n", 40, ""),
        repeated(head, "*(x", 100000, ""),
        repeated(head, "+%zu*x", 100000, ""),
        repeated(head, "\n    x%zu: x", 1000, "")};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_refused(files[i], "bad.yaml:", "limit");
#ifndef __SANITIZE_ADDRESS__ /* which reserves terabytes */
        assert_contains(
            EXECUTE("sh", "-c", "ulimit -v 262144; exec \"$0\" run bad.yaml", BIFMAP_PROGRAM).err,
            "limit");
#endif
    }
}

TEST(a_failed_write_leaves_earlier_results_whole) {
    run_named("logistic_run");
    const char *summary = get_file("out/summary.json"), *rows = get_file("out/branch-1.csv");
    outcome done = EXECUTE(
        "sh", "-c", "ulimit -f 4; exec \"$0\" run run.yaml --out out --set r=3.2", BIFMAP_PROGRAM);
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "cannot write");
    assert_string_equal(get_file("out/summary.json"), summary);
    assert_string_equal(get_file("out/branch-1.csv"), rows);
    done = BIFMAP("run", "run.yaml", "--out", "run.yaml/inside");
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "--out");
}

TEST(the_command_line_is_checked) {
    put_file("one/run.yaml", named_text("logistic_run"));
    put_file("two/run.yaml", named_text("logistic_run"));
    assert_contains(BIFMAP("run", "one/run.yaml", "--no-figure").err,
                    "did you mean '--no-figures'");
    assert_contains(BIFMAP("run", "one/run.yaml", "--set", "r=2,5").err, "comma");
    assert_int_equal(BIFMAP("run", "one/run.yaml", "absent.yaml", "--out", "several").status, 2);
    assert_false(is_folder("several"));
    assert_int_equal(
        BIFMAP("run", "one/run.yaml", "two/run.yaml", "--out=several", "--no-figures").status, 0);
    assert_true(is_file("several/one-run/summary.json") && is_file("several/two-run/summary.json"));
    const char *printed = BIFMAP("run", "one/run.yaml", "--json", "--no-figures").out;
    assert_string_equal(printed, get_file("results/run/summary.json"));
}

TEST(null_is_an_empty_section_or_a_default) {
    const json_t *summary = run_named("null_is_an_empty_section_or_a_default");
    assert_points(summary, "r", POINTS({"PD", 3}), 1e-14);
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
    put_file("null.yaml", named_text("null_is_an_empty_section_or_a_default_2"));
    assert_int_equal(BIFMAP("check", "null.yaml").status, 0);
    assert_refused(named_text("null_is_an_empty_section_or_a_default_3"),
                   "bad.yaml:7:17:", "missing");
    run_named("null_is_an_empty_section_or_a_default_4");
    assert_logistic_flip("run.yaml", "null");
}

TEST(mappings_merge_and_unknown_tags_are_warned_of) {
    run_named("mappings_merge_and_unknown_tags_are_warned_of");
    const column swept = read_column("out/sweep.csv", "r");
    assert_int_equal(swept.count, 3);
    assert_near(swept.values[1], 2.5, 0);
    assert_refused(named_text("mappings_merge_and_unknown_tags_are_warned_of_2"),
                   "bad.yaml:7:9:", "only mappings");
    assert_true(warned_about(run_named("mappings_merge_and_unknown_tags_are_warned_of_3"),
                             "ignored_tag", "run.yaml:7:17:"));
    put_file("tagged.yaml", named_text("mappings_merge_and_unknown_tags_are_warned_of_4"));
    assert_true(warned_about(run_named("mappings_merge_and_unknown_tags_are_warned_of_5"),
                             "ignored_tag", "tagged.yaml:1:13:"));
    run_named("mappings_merge_and_unknown_tags_are_warned_of_6");
}

TEST(a_model_in_place_takes_the_run_files_parameters) {
    const char *rest = named_text("a_model_in_place_takes_the_run_files_parameters");
    run_named("a_model_in_place_takes_the_run_files_parameters_2 rest=%s", rest);
    assert_logistic_flip("run.yaml", "r");
    const char *partly = "model: {parameters: {r: 2}, equations: {x: (r - δ)*x*(1-x)}}";
    assert_points(run_named("a_model_in_place_takes_the_run_files_parameters_3 partly=%s rest=%s",
                            partly, rest),
                  "r", POINTS({"PD", 3.25}), 1e-14);
    assert_refused(named_text("a_model_in_place_takes_the_run_files_parameters_4 partly=%s rest=%s",
                              partly, rest),
                   "bad.yaml:2:24:", "no parameter 'rr'");
}

TEST(a_range_may_reach_the_limits) {
    static const char *const ranges[] = {"-1e100, 1e100", "0, 1e-100", "2e-100, 3e-100",
                                         "1e-99, 1.1e-99"};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        run_named("a_range_may_reach_the_limits lower=%s", ranges[i]);
    assert_refused(replaced(named_text("logistic_run"), "3.5", "1.000001e100"),
                   "bad.yaml:6:", "limits");
    assert_refused(replaced(named_text("logistic_run"), "1.5, 3.5", "0, 0.999999e-100"),
                   "bad.yaml:6:", "limits");
}

RUN_TESTS(CASE(null_is_an_empty_section_or_a_default),
          CASE(mappings_merge_and_unknown_tags_are_warned_of),
          CASE(a_model_in_place_takes_the_run_files_parameters), CASE(a_range_may_reach_the_limits),
          CASE(untidy_files_give_the_same_result), CASE(wide_encodings_are_read),
          CASE(a_name_in_a_greek_code_page_is_not_guessed_at), CASE(any_identifier_is_a_name),
          CASE(faults_name_their_place_and_cause), CASE(input_beyond_the_limits_is_refused),
          CASE(a_failed_write_leaves_earlier_results_whole), CASE(the_command_line_is_checked))
