#include "output/viewers.h"

#include <string.h>

enum { GAP = 2, PROSE_WIDTH = 100 };

/* Without the marks, and without other control characters, which could drive the terminal. Returns
 * the width, and adds nothing to NULL. */
static size_t add_plain(text *out, const char *words) {
    size_t width = 0;
    while (*words) {
        size_t bytes = 0;
        while ((unsigned char)words[bytes] >= ' ')
            bytes++;
        if (out)
            text_append(out, bytes ? words : " ", bytes ? bytes : *words >= MARKS);
        width += bytes ? utf8_length(words, bytes) : *words >= MARKS;
        words += bytes ? bytes : *words == MARK_GLOSS ? strcspn(words, (char[]){MARK_END, 0}) : 1;
    }
    return width;
}

static const char *lead_of(const account_line *line, size_t column) {
    return column == 0 && line->kind != LINE_CELLS ? "  | " : "";
}

static size_t width_of(const account_line *line, size_t column) {
    return strlen(lead_of(line, column)) + add_plain(NULL, line->cells[column]);
}

static void add_line(const account_line *line, size_t columns, const size_t *widths, text *out) {
    size_t pending = GAP;
    for (size_t column = 0; column < columns; column++) {
        const size_t own = widths[column] ? width_of(line, column) : 0;
        if (own) {
            text_format(out, "%*s%s", (int)pending, "", lead_of(line, column));
            add_plain(out, line->cells[column]);
            pending = 0;
        }
        pending += widths[column] - own;
    }
    text_add(out, "\n");
}

static void add_table(const account *all, const account_table *one, text *out) {
    account_line headings = {0};
    size_t widths[MOST_ACCOUNT_COLUMNS] = {0};
    for (size_t column = 0; column < one->width; column++) {
        headings.cells[column] = *one->headings ? one->headings[column] : "";
        if (!account_column_used(all, one, column))
            continue;
        size_t widest = width_of(&headings, column);
        for (size_t at = one->first; at < one->end; at++) {
            const size_t own = width_of(&all->lines.items[at], column);
            widest = own > widest ? own : widest;
        }
        widths[column] = widest + GAP;
    }
    add_plain(out, one->title);
    text_add(out, "\n");
    if (*one->headings && one->first < one->end)
        add_line(&headings, one->width, widths, out);
    for (size_t at = one->first; at < one->end; at++)
        add_line(&all->lines.items[at], one->width, widths, out);
}

/* Lines break at spaces, but inside marks only after a row of a matrix. */
static void add_sentence(const char *words, text *out) {
    size_t width = GAP - 1;
    text_format(out, "%*s", (int)width, "");
    for (bool first = true, marked = false; *words; first = false) {
        text word = {0};
        size_t bytes = 0;
        for (; words[bytes] && (words[bytes] != ' ' || (marked && words[bytes + 1] != '['));
             bytes++)
            marked = (unsigned char)words[bytes] < MARKS ? words[bytes] != MARK_END : marked;
        text_append(&word, words, bytes);
        if (!first && width + 1 + add_plain(NULL, text_string(&word)) > PROSE_WIDTH) {
            width = 3 * GAP - 1;
            text_format(out, "\n%*s", (int)width, "");
        }
        text_add(out, " ");
        width += 1 + add_plain(out, text_string(&word));
        out->failed = out->failed || word.failed;
        text_free(&word);
        words += bytes + (words[bytes] == ' ');
    }
    text_add(out, "\n");
}

static void add_statement(const account *all, const account_table *one, text *out) {
    add_plain(out, one->title);
    text_add(out, "\n");
    for (size_t at = one->first; at < one->end; at++)
        add_sentence(all->lines.items[at].cells[0], out);
}

void terminal_text(const account *all, text *out) {
    for (size_t i = 0; i < all->tables.count; i++) {
        text_add(out, i ? "\n" : "");
        const account_table *one = &all->tables.items[i];
        (one->kind == ACCOUNT_TABLE ? add_table : add_statement)(all, one, out);
    }
    out->failed = out->failed || all->memory.failed;
}
