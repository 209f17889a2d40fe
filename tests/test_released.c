/* What the releases offered still works. See released/README.md. */
#include "support/support.h"

#define FIRST SOURCE_DIR "/tests/released/07ee82d"
#define SECOND SOURCE_DIR "/tests/released/28bb41a"

TEST(their_examples_run_with_todays_library) {
    assert_string_equal(EXECUTE(EXAMPLE_07ee82d).out, "PD at r = 3.000000000\n");
    assert_string_equal(EXECUTE(EXAMPLE_07ee82d, PLUGIN_07ee82d).out, "PD at r = 3.000000000\n");
    assert_string_equal(EXECUTE(EXAMPLE_28bb41a).out,
                        "PD at r = 1.500000000, with 1 multiplier\n"
                        "branch-1 begins with r,x\nwarned with value_outside_range\n");
}

/* In equal patches, mixing changes nothing, so the second's model flips where the logistic does. */
TEST(their_plugins_load_as_binaries_and_as_source) {
    const char *const models[] = {PLUGIN_07ee82d, FIRST "/plugin.c", PLUGIN_28bb41a,
                                  SECOND "/plugin.c"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const json_t *summary =
            run_text("{model: '%s', continuation: {parameter: r, range: [1.5, 3.2]}}", models[i]);
        assert_string_equal(TEXT_AT(summary, "model.derivatives"), "exact");
        assert_points(summary, "r", POINTS({"PD", 3}), 1e-12);
    }
}

/* Every old key is there, in the old order, with a value of the old kind. */
static void assert_shape_kept(json_t *old, json_t *now, const char *name) {
    if (json_is_null(old))
        return;
    if (!now || (json_is_number(old) ? !json_is_number(now) : json_typeof(old) != json_typeof(now)))
        fail_msg("'%s' is missing, out of order, or of another kind", name);
    for (size_t i = 0; i < json_array_size(old); i++)
        assert_shape_kept(json_array_get(old, i), json_array_get(now, i), name);
    void *at = json_object_iter(now);
    for (void *each = json_object_iter(old); each; each = json_object_iter_next(old, each)) {
        const char *key = json_object_iter_key(each);
        while (at && strcmp(json_object_iter_key(at), key) != 0)
            at = json_object_iter_next(now, at);
        if (!at)
            fail_msg("'%s' is missing from '%s', or out of order", key, name);
        assert_shape_kept(json_object_iter_value(each), json_object_iter_value(at), key);
    }
}

/* Runs a release's file into a copy of its results, as the folder `again`. */
static void assert_folder_kept(const char *release) {
    const file_path stored = path_join(release, "results"), file = path_join(release, "run.yaml");
    assert_int_equal(EXECUTE("rm", "-rf", "again").status, 0);
    assert_int_equal(EXECUTE("cp", "-r", stored.text, "again").status, 0);
    put_file("again/notes.txt", "mine");
    assert_int_equal(BIFMAP("run", file.text, "--out", "again", "--no-figures").status, 0);
    assert_string_equal(get_file("again/notes.txt"), "mine");

    json_t *old = json_load_file(path_join(stored.text, "summary.json").text, 0, NULL);
    json_t *now = json_load_file("again/summary.json", 0, NULL);
    assert_true(old && now);
    assert_shape_kept(old, now, "summary");
    assert_int_equal(COUNT_AT(now, "warning_codes"), COUNT_AT(now, "warnings"));
    for (size_t i = 0; i < COUNT_AT(old, "files"); i++) {
        const char *name = TEXT_AT(old, "files.%zu", i);
        const char *before = get_file(path_join(stored.text, name).text);
        const char *after = get_file(path_join("again", name).text);
        const size_t heading = strcspn(before, "\n");
        if (ends_with(name, ".csv") &&
            (strncmp(before, after, heading) != 0 || strcspn(after + heading, ",\n") != 0))
            fail_msg("the columns of %s have moved", name);
    }
    json_decref(old);
    json_decref(now);
}

TEST(the_first_folder_keeps_every_key_and_column) {
    assert_folder_kept(FIRST);
    assert_true(warned_with(load_json("again/summary.json"), "value_outside_range"));
}

TEST(the_second_folder_keeps_every_key_and_column) {
    assert_folder_kept(SECOND);
}

RUN_TESTS(CASE(their_examples_run_with_todays_library),
          CASE(their_plugins_load_as_binaries_and_as_source),
          CASE(the_first_folder_keeps_every_key_and_column),
          CASE(the_second_folder_keeps_every_key_and_column))
