#include "output/html/page_tables.h"

#include "base/names.h"
#include "output/html/markup.h"

#include <string.h>

/* With more columns than these, a narrow or a middling screen shows each row as a block. */
enum { FEW_COLUMNS = 2, SOME_COLUMNS = 5 };

static void add_heading(const bifmap_plugin *plugin, const char *heading, text *out) {
    for (size_t j = 0; j < plugin->parameter_count; j++)
        if (strcmp(heading, plugin->parameter_names[j]) == 0) {
            markup_name(out, heading);
            return;
        }
    markup_text(out, heading);
}

static void add_headings(const account *all, const account_table *one, text *out) {
    text_add(out, "<thead><tr>");
    for (size_t column = 0; column < one->width; column++) {
        if (!account_column_used(all, one, column))
            continue;
        text_add(out, "<th>");
        add_heading(all->view->plugin, one->columns[column].heading, out);
        text_add(out, "</th>");
    }
    text_add(out, "</tr></thead>\n");
}

/* `heading` may be NULL. */
static void add_cell(const account *all, const char *heading, const char *cell, text *out) {
    text_add(out, "<td");
    if (heading) {
        const char *greek = greek_letter(heading, strlen(heading));
        text_add(out, " data-label=\"");
        markup_text(out, greek ? greek : heading);
        text_add(out, "\"");
    }
    const bool number = *cell && !cell[strspn(cell, "0123456789.e+-")];
    text_add(out, number ? "><span class=\"value\">" : ">");
    markup_words(out, all->view, cell);
    text_add(out, number ? "</span></td>" : "</td>");
}

static void add_line(const account *all, const account_table *one, const account_line *line,
                     const bool *used, text *out) {
    if (line->kind != LINE_CELLS) {
        text_format(out, "<tr class=\"stretch%s\"><td colspan=\"2\">",
                    line->kind == LINE_STABLE_STRETCH ? " stable" : "");
        markup_text(out, line->cells[0]);
        text_add(out, "</td></tr>\n");
        return;
    }
    text_add(out, "<tr>");
    for (size_t column = 0; column < one->width; column++)
        if (used[column])
            add_cell(all, one->columns[column].heading, line->cells[column], out);
    text_add(out, "</tr>\n");
}

void page_table(const account *all, const account_table *one, text *out) {
    const bool sentence = one->first == one->end;
    text_add(out, sentence ? "<p>" : "<h3>");
    markup_words(out, all->view, one->title);
    text_add(out, sentence ? "</p>\n" : "</h3>\n");
    if (sentence)
        return;
    bool used[MOST_ACCOUNT_COLUMNS] = {false};
    size_t count = 0;
    for (size_t column = 0; column < one->width; column++)
        count += used[column] = account_column_used(all, one, column);
    text_format(out, "<table class=\"%s\">\n",
                !one->headed           ? "pairs"
                : count > SOME_COLUMNS ? "headed many"
                : count > FEW_COLUMNS  ? "headed some"
                                       : "headed");
    if (one->headed)
        add_headings(all, one, out);
    for (size_t at = one->first; at < one->end; at++)
        add_line(all, one, &all->lines.items[at], used, out);
    text_add(out, "</table>\n");
}
