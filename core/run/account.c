#include "run/account.h"

#include <string.h>

/* NULL once memory has run out. */
static account_table *begun(account *to) {
    return to->memory.failed ? NULL : &to->tables.items[to->latest];
}

static void begin_table(account *to, account_table added) {
    added.first = added.end = to->lines.count;
    added.rank = to->rank;
    if (!added.title || !LIST_PUSH(to->tables, added)) {
        to->memory.failed = true;
        return;
    }
    account_table *all = to->tables.items;
    size_t at = to->tables.count - 1;
    for (; at && all[at - 1].rank > added.rank; at--)
        all[at] = all[at - 1];
    all[to->latest = at] = added;
}

void account_title(account *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    begin_table(to, (account_table){ACCOUNT_TABLE, arena_vformat(&to->memory, format, arguments),
                                    .width = 2});
    va_end(arguments);
}

void account_proposition(account *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    begin_table(to, (account_table){ACCOUNT_PROPOSITION,
                                    arena_vformat(&to->memory, format, arguments), .width = 1});
    va_end(arguments);
}

void account_premise(account *to, const char *title) {
    begin_table(to, (account_table){ACCOUNT_PREMISE, account_typed(to, title), .width = 1});
}

/* Returns how many cells there are. */
static size_t part_at_tabs(char *words, const char **cells) {
    size_t count = 0;
    while (words && count < MOST_ACCOUNT_COLUMNS)
        cells[count++] = strsep(&words, "\t");
    return count;
}

void account_headings(account *to, const char *format, ...) {
    account_table *one = begun(to);
    va_list arguments;
    va_start(arguments, format);
    if (one)
        one->width = part_at_tabs(arena_vformat(&to->memory, format, arguments), one->headings);
    va_end(arguments);
}

void account_drop_empty(account *to) {
    account_table *one = begun(to);
    if (one && one->first == one->end)
        memmove(one, one + 1, (--to->tables.count - to->latest) * sizeof *one);
}

static void add_line(account *to, account_line line) {
    account_table *one = begun(to);
    for (size_t i = 0; i < MOST_ACCOUNT_COLUMNS; i++)
        line.cells[i] = line.cells[i] ? line.cells[i] : "";
    if (one && LIST_PUSH(to->lines, line))
        one->end++;
    else
        to->memory.failed = true;
}

void account_row(account *to, const char *format, ...) {
    account_line line = {0};
    va_list arguments;
    va_start(arguments, format);
    part_at_tabs(arena_vformat(&to->memory, format, arguments), line.cells);
    va_end(arguments);
    add_line(to, line);
}

const char *account_typed(account *to, const char *typed) {
    char *kept = arena_copy(&to->memory, typed, strlen(typed));
    for (char *at = kept; at && *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    return kept ? kept : "";
}

void account_pair(account *to, const char *left, const char *right) {
    add_line(to, (account_line){LINE_CELLS, {account_typed(to, left), account_typed(to, right)}});
}

void account_stretch(account *to, bool stable, const char *words) {
    add_line(to, (account_line){stable ? LINE_STABLE_STRETCH : LINE_STRETCH,
                                {account_typed(to, words)}});
}

bool account_column_used(const account *all, const account_table *one, size_t column) {
    for (size_t at = one->first; at < one->end; at++)
        if (*all->lines.items[at].cells[column])
            return true;
    return false;
}

void account_free(account *all) {
    free(all->tables.items);
    free(all->lines.items);
    arena_free(&all->memory);
    *all = (account){0};
}
