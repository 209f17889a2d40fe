/* The named texts of tests/runs. */
#include "support.h"

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
#define HEADING "\n--- "
/* Stands for the spaces of a format while it is printed, since values have spaces too. */
#define SEPARATOR "\x1f"

typedef struct named {
    const char *name, *content;
    bool used;
} named;
typedef LIST(named) named_list;

static named_list texts;

static named *find(const named_list *list, const char *name) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i].name, name) == 0)
            return &list->items[i];
    return NULL;
}

static void read_texts(const char *file) {
    const char *at = strstr(arena_format(test_memory(), "\n%s", get_file(file)), HEADING);
    while (at) {
        const char *heading = at + strlen(HEADING), *start = strchrnul(heading, '\n');
        const char *name = arena_copy(test_memory(), heading, strspn(heading, NAME_LETTERS));
        at = strstr(start, HEADING);
        const char *end = at ? at : start + strlen(start);
        start += start < end;
        while (end > start && end[-1] == '\n')
            end--;
        if (find(&texts, name))
            fail_msg("%s has a second text '%s'", file, name);
        const named entry = {name, arena_copy(test_memory(), start, (size_t)(end - start)), false};
        assert_true(LIST_PUSH(texts, entry));
    }
}

static bool mentions(const char *whole, const char *before, const char *name) {
    const char *sought = arena_format(test_memory(), "%s%s", before, name);
    for (const char *at = strstr(whole, sought); at; at = strstr(at + 1, sought))
        if (strspn(at + strlen(sought), NAME_LETTERS) == 0)
            return true;
    return false;
}

/* Use is judged from the source, because a test may be skipped. */
void texts_open(const char *source) {
    const char *stem = strrchr(source, '/') + strlen("/test_");
    const file_path file =
        path_format(SOURCE_DIR "/tests/runs/%.*s.txt", (int)strlen(stem) - 2, stem);
    if (is_file(file.text)) {
        read_texts(file.text);
        const char *code = get_file(path_format(SOURCE_DIR "/tests/test_%s", stem).text);
        const char *all = get_file(file.text);
        for (size_t i = 0; i < texts.count; i++) {
            const char *name = texts.items[i].name;
            if (!mentions(code, "\"", name) && !mentions(all, "$", name) &&
                !mentions(all, "${", name))
                fail_msg("nothing uses the text '%s' of %s", name, file.text);
        }
    }
    read_texts(SOURCE_DIR "/tests/runs/shared.txt");
}

void texts_close(void) {
    free(texts.items);
}

static void expand(const char *name, const named_list *values, text *out);

/* Returns what follows the name at `at`. */
static const char *expand_name_at(const char *at, const named_list *values, text *out) {
    const bool braced = *at == '{';
    const size_t length = strspn(at + braced, NAME_LETTERS);
    const char *name = arena_copy(test_memory(), at + braced, length);
    named *value = find(values, name);
    if (value) {
        value->used = true;
        text_add(out, value->content);
    } else {
        expand(name, values, out);
    }
    return at + length + (braced ? 2 : 0);
}

static bool is_at_line_start(const text *out) {
    return out->count == 0 || out->items[out->count - 1] == '\n';
}

static void expand(const char *name, const named_list *values, text *out) {
    const named *found = find(&texts, name);
    if (!found)
        fail_msg("there is no text or value '%s'", name);
    for (const char *at = found ? found->content : ""; *at;) {
        if (at[0] == '$' && at[1] != '$') {
            at = expand_name_at(at + 1, values, out);
            at += *at == '\n' && is_at_line_start(out);
        } else {
            text_append(out, at, 1);
            at += *at == '$' ? 2 : 1;
        }
    }
}

static const char *fill_in(const char *format, va_list arguments) {
    char *marked = arena_copy(test_memory(), format, strlen(format)), *words = NULL, *rest = NULL;
    for (char *space = strchr(marked, ' '); space; space = strchr(space, ' '))
        *space = SEPARATOR[0];
    assert_true(vasprintf(&words, marked, arguments) > 0);
    const char *name = strtok_r(words, SEPARATOR, &rest);
    named_list values = {0};
    for (char *word; (word = strtok_r(NULL, SEPARATOR, &rest));) {
        const char *key = strsep(&word, "=");
        assert_non_null(word);
        assert_true(LIST_PUSH(values, ((named){key, word, false})));
    }
    text out = {0};
    expand(name, &values, &out);
    for (size_t i = 0; i < values.count; i++)
        if (!values.items[i].used)
            fail_msg("the text '%s' has no $%s", name, values.items[i].name);
    const char *kept =
        arena_format(test_memory(), "%s%s", text_string(&out), is_at_line_start(&out) ? "" : "\n");
    text_free(&out);
    free(values.items);
    free(words);
    return kept;
}

const char *named_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *content = fill_in(format, arguments);
    va_end(arguments);
    return content;
}

const json_t *run_named(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_file("run.yaml", fill_in(format, arguments));
    va_end(arguments);
    return run_file("run.yaml");
}
