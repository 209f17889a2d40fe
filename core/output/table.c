#include "output/table.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COLUMNS = 12 };

/* A control character in a user's text could drive the terminal. */
static const char *keep_formatted(tables *all, const char *format, va_list arguments) {
    char *made = NULL;
    if (vasprintf(&made, format, arguments) < 0) {
        all->memory.failed = true;
        return "";
    }
    for (char *at = made; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    const char *kept = arena_copy(&all->memory, made, strlen(made));
    free(made);
    return kept ? kept : "";
}

void tables_begin(tables *all, size_t columns, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const text_table added = {keep_formatted(all, format, arguments), columns, false,
                              all->cells.count, all->cells.count};
    va_end(arguments);
    if (!LIST_PUSH(all->list, added))
        all->memory.failed = true;
}

void tables_cell(tables *all, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *cell = keep_formatted(all, format, arguments);
    va_end(arguments);
    if (!all->memory.failed && LIST_PUSH(all->cells, cell))
        all->list.items[all->list.count - 1].end++;
    else
        all->memory.failed = true;
}

void tables_headed(tables *all, const char *title, const char *const *headings, size_t columns) {
    tables_begin(all, columns, "%s", title);
    for (size_t i = 0; i < columns; i++)
        tables_cell(all, "%s", headings[i]);
    if (!all->memory.failed)
        all->list.items[all->list.count - 1].headed = true;
}

void tables_take(tables *all, text *cell) {
    tables_cell(all, "%s", text_string(cell));
    text_free(cell);
}

void tables_free(tables *all) {
    free(all->list.items);
    free(all->cells.items);
    arena_free(&all->memory);
    *all = (tables){0};
}

bool table_column_used(const tables *all, const text_table *one, size_t column) {
    for (size_t at = one->first + column + (one->headed ? one->columns : 0); at < one->end;
         at += one->columns)
        if (all->cells.items[at][0])
            return true;
    return false;
}

static size_t width_of(const char *cell) {
    return utf8_length(cell, strlen(cell));
}

static void print_table(const tables *all, const text_table *one, text *out) {
    size_t widths[MAX_COLUMNS] = {0}, pending = 2;
    for (size_t column = 0; column < one->columns; column++) {
        const bool used = table_column_used(all, one, column);
        for (size_t at = one->first + column; used && at < one->end; at += one->columns)
            if (width_of(all->cells.items[at]) + 2 > widths[column])
                widths[column] = width_of(all->cells.items[at]) + 2;
    }
    text_format(out, "%s\n", one->title);
    for (size_t at = one->first, column = 0; at < one->end; at++) {
        const char *cell = widths[column] ? all->cells.items[at] : "";
        if (cell[0]) {
            text_format(out, "%*s%s", (int)pending, "", cell);
            pending = 0;
        }
        pending += widths[column] - width_of(cell);
        if (++column == one->columns) {
            text_add(out, "\n");
            column = 0;
            pending = 2;
        }
    }
}

void tables_print(const tables *all, text *out) {
    for (size_t i = 0; i < all->list.count; i++) {
        text_add(out, i ? "\n" : "");
        print_table(all, &all->list.items[i], out);
    }
}
