#include "report/page_tables.h"

#include "base/names.h"
#include "bifurcation/diagram/diagram.h"
#include "report/markup.h"

#include <string.h>

/* With more columns than these, a narrow or a middling screen shows each row as a block. */
enum { FEW_COLUMNS = 2, SOME_COLUMNS = 5 };

/* A story tells the stability between two points in a row that begins like this. */
#define STRETCH "  | "

static void add_heading(const bifmap_plugin *plugin, const char *heading, text *out) {
    for (size_t j = 0; j < plugin->parameter_count; j++)
        if (strcmp(heading, plugin->parameter_names[j]) == 0) {
            markup_name(out, heading);
            return;
        }
    markup_text(out, heading);
}

static void add_cell(const bifmap_plugin *plugin, const char *cell, text *out) {
    for (point_type type = POINT_LP; type < POINT_TYPES; type++)
        if (strcmp(cell, point_code(type)) == 0) {
            text_format(out, "<b>%s</b> %s", cell, point_name(type));
            return;
        }
    const bool number = !cell[strspn(cell, "0123456789.e+-")];
    text_add(out, number ? "<span class=\"value\">" : "");
    markup_words(out, plugin, cell);
    text_add(out, number ? "</span>" : "");
}

static void add_row(const bifmap_plugin *plugin, const tables *all, const text_table *one,
                    size_t row, text *out) {
    const char *const *cells = all->cells.items + row;
    if (strncmp(cells[0], STRETCH, strlen(STRETCH)) == 0) {
        const char *words = cells[0] + strlen(STRETCH);
        text_format(out, "<tr class=\"stretch%s\"><td colspan=\"2\">%s</td></tr>\n",
                    strcmp(words, "stable") == 0 ? " stable" : "", words);
        return;
    }
    const bool head = one->headed && row == one->first;
    text_add(out, head ? "<thead><tr>" : "<tr>");
    for (size_t column = 0; column < one->columns; column++) {
        if (!table_column_used(all, one, column))
            continue;
        text_add(out, head ? "<th>" : "<td");
        if (one->headed && !head) {
            const char *heading = all->cells.items[one->first + column],
                       *greek = greek_letter(heading, strlen(heading));
            text_add(out, " data-label=\"");
            markup_text(out, greek ? greek : heading);
            text_add(out, "\"");
        }
        text_add(out, head ? "" : ">");
        if (head)
            add_heading(plugin, cells[column], out);
        else if (*cells[column])
            add_cell(plugin, cells[column], out);
        text_add(out, head ? "</th>" : "</td>");
    }
    text_add(out, head ? "</tr></thead>\n" : "</tr>\n");
}

void page_table(const bifmap_plugin *plugin, const tables *all, const text_table *one, text *out) {
    text_add(out, one->columns ? "<h3>" : "<p>");
    markup_words(out, plugin, one->title);
    text_add(out, one->columns ? "</h3>\n" : "</p>\n");
    if (one->end == one->first)
        return;
    size_t used = 0;
    for (size_t column = 0; column < one->columns; column++)
        used += table_column_used(all, one, column);
    text_format(out, "<table class=\"%s\">\n",
                !one->headed          ? "pairs"
                : used > SOME_COLUMNS ? "headed many"
                : used > FEW_COLUMNS  ? "headed some"
                                      : "headed");
    for (size_t row = one->first; row + one->columns <= one->end; row += one->columns)
        add_row(plugin, all, one, row, out);
    text_add(out, "</table>\n");
}
