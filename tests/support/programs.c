#include "support.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

static arena memory;
static file_path scratch;
static LIST(json_t *) documents;

arena *test_memory(void) {
    return &memory;
}

int enter_scratch(void **state) {
    (void)state;
    unsetenv("BIFMAP_PLUGIN_PATH");
    setenv("BIFMAP_CACHE", BUILD_DIR "/tests/cache", 1);
    texts_open(test_source);
    return folder_create_scratch(BUILD_DIR "/tests", &scratch) ? chdir(scratch.text) : -1;
}

int leave_scratch(void **state) {
    (void)state;
    for (size_t i = 0; i < documents.count; i++)
        json_decref(documents.items[i]);
    free(documents.items);
    texts_close();
    arena_free(&memory);
    folder_remove_scratch(scratch.text);
    return 0;
}

void put_file(const char *name, const char *content) {
    failure why;
    assert_true(folder_create(path_folder(name).text));
    assert_true(file_write(name, content, strlen(content), &why));
}

const char *get_file(const char *name) {
    failure why;
    text content = {0};
    if (!file_read(name, SIZE_MAX / 2, &content, &why))
        fail_msg("%s", why.message);
    const char *kept = arena_copy(&memory, text_string(&content), content.count);
    text_free(&content);
    return kept;
}

static file_path capture(pid_t child, int stream) {
    return path_format("%s/.%d-%d", scratch.text, (int)child, stream);
}

pid_t launch(const char *const *words) {
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO; stream++)
            dup2(open(capture(getpid(), stream).text, O_WRONLY | O_CREAT | O_TRUNC, 0600), stream);
        execvp(words[0], (char *const *)words);
        _exit(127);
    }
    return child;
}

outcome await(pid_t child) {
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    const outcome result = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                            get_file(capture(child, STDOUT_FILENO).text),
                            get_file(capture(child, STDERR_FILENO).text)};
    if (strstr(result.err, "Sanitizer") || strstr(result.err, "runtime error"))
        fail_msg("%s", result.err);
    return result;
}

const json_t *load_json(const char *file) {
    json_t *root = json_load_file(file, 0, NULL);
    assert_non_null(root);
    assert_true(LIST_PUSH(documents, root));
    return root;
}

const json_t *run_file(const char *file) {
    const outcome done = BIFMAP("run", file, "--out", "out", "--no-figures");
    if (done.status != 0)
        fail_msg("exit status %d for\n%s\n%s", done.status, get_file(file), done.err);
    return load_json("out/summary.json");
}

const json_t *run_text(const char *format, ...) {
    char *content = NULL;
    va_list arguments;
    va_start(arguments, format);
    assert_true(vasprintf(&content, format, arguments) > 0);
    va_end(arguments);
    put_file("run.yaml", content);
    free(content);
    return run_file("run.yaml");
}

void assert_refused(const char *content, const char *where, const char *cause) {
    put_file("bad.yaml", content);
    const outcome done = BIFMAP("run", "bad.yaml", "--out", "unwritten");
    assert_contains(done.err, cause);
    assert_contains(done.err, where);
    assert_int_equal(done.status, 2);
    assert_false(is_folder("unwritten"));
}
