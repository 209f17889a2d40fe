/* Follows docs/tutorial.md. A yaml block is saved under the name in its first line, a sh block is
 * run, and each line of a text block must be in what that printed, with "…" for anything. */
#include "support/support.h"

#include <stdlib.h>

static char *copy_between(const char *first, const char *end) {
    return arena_format(test_memory(), "%.*s", (int)(end - first), first);
}

static void assert_printed(const char *printed, const char *shown) {
    for (const char *part = shown; *part;) {
        const char *line_end = strchr(part, '\n'), *gap = strstr(part, "…");
        const bool has_gap = gap && gap < line_end;
        const char *wanted = copy_between(part, has_gap ? gap : line_end);
        assert_contains(printed, wanted);
        printed = strstr(printed, wanted) + strlen(wanted);
        part = has_gap ? gap + strlen("…") : line_end + 1;
    }
}

static const char *run_block(const char *commands) {
    const char *search_path =
        arena_format(test_memory(), "PATH=%s:%s", path_folder(BIFMAP_PROGRAM).text, getenv("PATH"));
    const outcome done = EXECUTE("env", search_path, "sh", "-ec", commands);
    if (done.status != 0 || strstr(done.err, ".yaml: warning"))
        fail_msg("%s\n%s", commands, done.err);
    return done.out;
}

TEST(the_commands_print_what_the_page_shows) {
    const char *at = get_file(SOURCE_DIR "/docs/tutorial.md"), *printed = "";
    size_t compared = 0;
    while ((at = strstr(at, "\n```"))) {
        const char *first = strchr(at + 1, '\n') + 1, *end = strstr(first, "\n```") + 1;
        const char *language = copy_between(at + strlen("\n```"), first - 1);
        const char *block = copy_between(first, end);
        if (strcmp(language, "yaml") == 0)
            put_file(copy_between(block + strlen("# "), strchr(block, '\n')), block);
        else if (strcmp(language, "sh") == 0)
            printed = run_block(block);
        else {
            assert_printed(printed, block);
            compared++;
        }
        at = end;
    }
    assert_true(compared >= 5);
    assert_true(is_file("results/flip/report.html") && is_file("results/cascade/diagram.pdf") &&
                is_file("results/region/curves.png"));
}

TEST(the_library_page_shows_the_example_that_is_built) {
    assert_contains(get_file(SOURCE_DIR "/docs/library.md"),
                    get_file(SOURCE_DIR "/tests/outside/example.c"));
}

RUN_TESTS(CASE(the_commands_print_what_the_page_shows),
          CASE(the_library_page_shows_the_example_that_is_built))
