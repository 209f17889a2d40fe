/* Titled tables of text. */
#ifndef BIFMAP_OUTPUT_TABLE_H
#define BIFMAP_OUTPUT_TABLE_H

#include "base/memory.h"
#include "base/text.h"

/* With no columns it is a sentence on its own. */
typedef struct text_table {
    const char *title;
    size_t columns;
    bool headed;       /* the first row names the columns */
    size_t first, end; /* of its cells, row by row */
} text_table;

/* Starts zeroed. */
typedef struct tables {
    LIST(text_table) list;
    LIST(const char *) cells;
    arena memory;
} tables;

void tables_begin(tables *all, size_t columns, const char *format, ...) PRINTF_LIKE(3);
/* Begins a table whose first row names its columns. */
void tables_headed(tables *all, const char *title, const char *const *headings, size_t columns);
void tables_cell(tables *all, const char *format, ...) PRINTF_LIKE(2);
/* Takes the text as the next cell, and frees it. */
void tables_take(tables *all, text *cell);
void tables_free(tables *all);

/* In aligned columns. A column without content is left out. */
void tables_print(const tables *all, text *out);
bool table_column_used(const tables *all, const text_table *one, size_t column);

#endif
