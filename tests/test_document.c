/* Random trees are written in a mixture of YAML's styles, and read back with every place. */
#include "support/support.h"

#include "run/document/document.h"

typedef struct writer {
    uint64_t seed, draws;
    text out;
    size_t line, line_start;
    const char *line_end;
} writer;

static size_t choose(writer *w, size_t choices) {
    return (size_t)random_in(w->seed, w->draws++, 0, (double)choices);
}

static void new_line(writer *w, size_t depth) {
    text_format(&w->out, "%s%s", choose(w, 4) ? "" : " # a [remark: μ", w->line_end);
    w->line++;
    w->line_start = w->out.count;
    text_format(&w->out, "%*s", (int)(2 * depth), "");
}

/* Columns count characters, and not bytes. A place is inside any quotes. */
static entry *write_scalar(writer *w, const char *content) {
    static const char *const quotes[] = {"", "", "'", "\""};
    const char *quote = quotes[choose(w, COUNT_OF(quotes))];
    entry *made = ARENA_NEW(test_memory(), entry, 1);
    const size_t before =
        utf8_length(text_string(&w->out) + w->line_start, w->out.count - w->line_start);
    *made = (entry){.kind = ENTRY_SCALAR,
                    .where = {NULL, w->line, before + strlen(quote) + 1},
                    .text = content};
    text_format(&w->out, "%s%s%s", quote, content, quote);
    return made;
}

enum { DEEPEST = 4, WIDEST = 4 };

/* Formulas with commas and brackets in them are no YAML inside braces, but are read all the same.
 */
static const entry *write_value(writer *w, size_t depth, bool in_flow) {
    static const char *const keys[WIDEST] = {"y", "λ", "no", "x[i = 1..2, j = 1..3]"};
    static const char *const scalars[] = {"n",    "1e-3",      "-0.50",         "r*x*(1 - x)",
                                          "α·x²", "max(x, 0)", "a[i, j] + x[1]"};
    const size_t kind = depth == 0 ? 2 : choose(w, depth < DEEPEST ? 3 : 1);
    if (kind == 0)
        return write_scalar(w, scalars[choose(w, COUNT_OF(scalars))]);
    const bool is_mapping = kind == 2, flows = in_flow || (depth > 0 && choose(w, 2));
    entry *made = ARENA_NEW(test_memory(), entry, 1);
    *made = (entry){.kind = is_mapping ? ENTRY_MAPPING : ENTRY_LIST,
                    .text = "",
                    .count = 1 + choose(w, WIDEST),
                    .keys = ARENA_NEW(test_memory(), const entry *, WIDEST),
                    .values = ARENA_NEW(test_memory(), const entry *, WIDEST)};
    text_add(&w->out, !flows ? "" : is_mapping ? "{" : "[");
    for (size_t i = 0; i < made->count; i++) {
        text_add(&w->out, flows && i ? ", " : "");
        if (!flows || choose(w, 5) == 0)
            new_line(w, depth);
        if (is_mapping)
            made->keys[i] = write_scalar(w, keys[i]);
        text_add(&w->out, is_mapping ? ": " : flows ? "" : "- ");
        made->values[i] = write_value(w, depth + 1, flows);
    }
    text_add(&w->out, !flows ? "" : is_mapping ? "}" : "]");
    return made;
}

static bool is_same(const entry *read, const entry *written) {
    if (read->kind != written->kind || read->count != written->count ||
        strcmp(read->text, written->text) != 0)
        return false;
    for (size_t i = 0; i < written->count; i++)
        if (!is_same(read->values[i], written->values[i]) ||
            (written->kind == ENTRY_MAPPING && !is_same(read->keys[i], written->keys[i])))
            return false;
    return written->kind != ENTRY_SCALAR ||
           (read->where.line == written->where.line && read->where.column == written->where.column);
}

TEST(a_tree_is_read_as_it_was_written) {
    for (uint64_t seed = 0; seed < trial_count(1000); seed++) {
        writer w = {.seed = seed, .line = 1, .line_end = seed % 2 ? "\r\n" : "\n"};
        const entry *written = write_value(&w, 0, false);
        failure why = {0};
        const entry *read = document_parse(&w.out, "tree.yaml", test_memory(), &why);
        const char *kept = arena_copy(test_memory(), w.out.items, w.out.count);
        text_free(&w.out);
        if (!read || !is_same(read, written))
            fail_msg("%s\n%s", why.message, kept);
    }
}

RUN_TESTS(CASE(a_tree_is_read_as_it_was_written))
