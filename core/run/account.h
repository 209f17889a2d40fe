/* What a run found, as titled tables of words. The terminal and the page show the same account. */
#ifndef BIFMAP_RUN_ACCOUNT_H
#define BIFMAP_RUN_ACCOUNT_H

#include "run/words.h"

enum { MOST_ACCOUNT_COLUMNS = 12 };

typedef struct account_line {
    enum { LINE_CELLS, LINE_STRETCH, LINE_STABLE_STRETCH } kind;
    const char *cells[MOST_ACCOUNT_COLUMNS]; /* a stretch has one, which lies between two lines */
} account_line;

/* Without lines it is a sentence on its own. */
typedef struct account_table {
    /* In the last two, each line is a sentence, and LaTeX has them too. */
    enum { ACCOUNT_TABLE, ACCOUNT_PREMISE, ACCOUNT_PROPOSITION } kind;
    const char *title;
    size_t width;
    const char *headings[MOST_ACCOUNT_COLUMNS]; /* all NULL if it has none */
    size_t first, end;                          /* of its lines */
    int rank;
} account_table;

/* Starts zeroed. */
typedef struct account {
    LIST(account_table) tables; /* by rank, and then as they were begun */
    LIST(account_line) lines;
    int rank;      /* of the tables that are begun next; each analysis begins with 0 */
    size_t latest; /* the table just begun */
    arena memory;
} account;

/* A sentence, or the title of a table of two columns without headings. */
void account_title(account *to, const char *format, ...) PRINTF_LIKE(2);
/* The title of a mathematical statement, whose rows are its sentences, without tabs. */
void account_proposition(account *to, const char *format, ...) PRINTF_LIKE(2);
/* Likewise for what the propositions after it take for granted. */
void account_premise(account *to, const char *title);
/* Gives headings to the table just begun. Tabs part them: "from\tto\tattractors". */
void account_headings(account *to, const char *format, ...) PRINTF_LIKE(2);
/* Drops the table just begun if it has no lines. */
void account_drop_empty(account *to);

/* Tabs part the cells, and those that are missing at the end are empty. */
void account_row(account *to, const char *format, ...) PRINTF_LIKE(2);
/* Text that a user typed, with spaces for the characters that would be marks or tabs. */
const char *account_typed(account *to, const char *typed);
/* A row of two such texts. */
void account_pair(account *to, const char *left, const char *right);
/* What holds between the line before and the next. */
void account_stretch(account *to, bool stable, const char *words);

/* A column without content is left out by the viewers. */
bool account_column_used(const account *all, const account_table *one, size_t column);
void account_free(account *all);

#endif
