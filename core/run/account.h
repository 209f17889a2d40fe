/* What a run found, as titled tables of words. The terminal and the page show the same account. */
#ifndef BIFMAP_RUN_ACCOUNT_H
#define BIFMAP_RUN_ACCOUNT_H

#include "run/datum.h"
#include "run/words.h"

/* A column, and how it shows a field of a record. A record without the field has an empty cell. */
typedef struct account_column {
    const char *heading;
    const char *key;   /* NULL for the heading */
    int digits;        /* of a number; 0 for USUAL_DIGITS, or AS_ERROR */
    const char *error; /* the key of its error, which may leave it fewer */
} account_column;

enum { AS_ERROR = -1, MOST_ACCOUNT_COLUMNS = 12 };

typedef struct account_line {
    enum { LINE_CELLS, LINE_STRETCH, LINE_STABLE_STRETCH } kind;
    const char *cells[MOST_ACCOUNT_COLUMNS]; /* a stretch has one, which lies between two lines */
} account_line;

/* Without lines it is a sentence on its own. */
typedef struct account_table {
    const char *title;
    size_t width;
    bool headed;
    account_column columns[MOST_ACCOUNT_COLUMNS];
    size_t first, end; /* of its lines */
    int rank;
} account_table;

/* Starts zeroed, but for `view` if it is to show states. */
typedef struct account {
    LIST(account_table) tables; /* by rank, and then as they were begun */
    LIST(account_line) lines;
    int rank;      /* of the tables that are begun next; each analysis begins with 0 */
    size_t latest; /* the table just begun */
    const state_view *view;
    arena memory;
} account;

/* A sentence, or the title of a table of two columns without headings. */
void account_title(account *to, const char *format, ...) PRINTF_LIKE(2);
/* Gives headings to the table just begun. Tabs part them: "from\tto\tattractors". */
void account_headings(account *to, const char *format, ...) PRINTF_LIKE(2);
/* The same, for a table of records. */
void account_columns(account *to, const account_column *columns, size_t count);
/* Drops the table just begun if it has no lines. */
void account_drop_empty(account *to);

/* Tabs part the cells, and those that are missing at the end are empty. */
void account_row(account *to, const char *format, ...) PRINTF_LIKE(2);
/* Text that a user typed, with spaces for the characters that would be marks or tabs. */
const char *account_typed(account *to, const char *typed);
/* A row of two such texts. */
void account_pair(account *to, const char *left, const char *right);
void account_record(account *to, const datum *record);
/* What holds between the line before and the next. */
void account_stretch(account *to, bool stable, const char *words);

/* A column without content is left out by the viewers. */
bool account_column_used(const account *all, const account_table *one, size_t column);
void account_free(account *all);

#endif
