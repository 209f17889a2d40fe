/* A published table: columns with roles, and rows that are read from an analysis's own data. */
#ifndef BIFMAP_RUN_TABLE_H
#define BIFMAP_RUN_TABLE_H

#include "model/evaluation/outputs.h"
#include "run/state_view.h"

typedef enum column_role {
    ROLE_OWN,        /* a number, or a word whose number is a code, such as a stability */
    ROLE_PARAMETER,  /* `index` says which */
    ROLE_STATE,      /* `index` counts in the table's view */
    ROLE_COORDINATE, /* the variable `index` at a node of a grid; no view replaces it */
    ROLE_OUTPUT      /* `index` counts the outputs, or else their statistics; a twin has none */
} column_role;

typedef struct published_column {
    const char *name; /* as it was given; table_heading has the file's */
    column_role role;
    size_t index;
} published_column;

typedef enum table_saving {
    SAVED,
    SAVED_ALSO_SHOWN, /* with `figures: show` there is a second file, of the chosen quantities */
    SAVED_ONLY_SHOWN, /* there is only that one */
    UNSAVED           /* only figures read it */
} table_saving;

typedef struct table table;
typedef struct table_row table_row;

/* Rows come in groups, such as the points of one cycle or the states of one orbit. */
struct table {
    /* Its publisher gives these. */
    void (*read)(table_row *row); /* adds one row's cells; threads call it at once */
    const void *source, *context; /* for `read`; they outlive the publication */
    size_t groups;
    size_t group_rows;                               /* of each group; 0 for one */
    size_t (*rows_of)(const table *t, size_t group); /* in its place, if groups differ */
    const double *parameters; /* for those that are no column; NULL for the run's */
    bool as_norms;            /* its states were kept as norms only */
    bool own_headings;        /* no heading could be taken for a name of the model's */
    table_saving saving;
    int rank; /* files are listed by rank, and then as they were published */

    const char *stem, *file; /* "branch-1", "branch-1.csv" */
    const state_view *view;
    const outputs *outputs; /* the run's; NULL in a twin */
    LIST(published_column) columns;
    size_t rows;
    const size_t *firsts; /* the first row of each group, with `rows_of` */
    const table *twin; /* the same rows under `figures: show`, once asked for; a twin is its own */
    arena *memory;
};

/* Whether it is written to `file`. */
static inline bool table_is_saved(const table *t) {
    return t->saving == SAVED || t->saving == SAVED_ALSO_SHOWN;
}

/* Counts the rows of a table that has been described. */
void table_count_rows(table *t);
/* Gives `to`, a copy of `from` with another view, columns of its own. */
void table_copy_columns(table *to, const table *from);

/* Each of these does nothing to NULL. */
void column_add(table *t, const char *format, ...) PRINTF_LIKE(2);
/* Several: "row phase". */
void columns_add(table *t, const char *names);
/* Numbers, from "lyapunov_`first`" to "lyapunov_`last`". */
void columns_numbered(table *t, const char *stem, size_t first, size_t last);
void column_parameter(table *t, size_t parameter);
void column_coordinate(table *t, size_t variable);
/* As many as the view has. A table has one state at most, after its parameters. */
void columns_state(table *t);
/* "rotation_x" for each angle of the view. */
void columns_of_angles(table *t, const char *stem);
/* "catch" for each output. */
void columns_of_outputs(table *t);
/* "catch_mean", "catch_min", "catch_max" and "catch_sd" for each. Like the last, they lie together,
 * from table_role(t, ROLE_OUTPUT) on. */
void columns_of_statistics(table *t);

/* NOT_FOUND if there is none. A name is that of one of our own columns, and never the model's. */
size_t table_column(const table *t, const char *name);
size_t table_role(const table *t, column_role role);
/* One of our own names gets underscores until no name of the model is the same, and an output's
 * until no other column's is either. */
const char *table_heading(const table *t, size_t column, arena *memory);
size_t table_first_row(const table *t, size_t group);

/* A cursor on a table. Each thread needs its own. */
struct table_row {
    const table *of;
    const void *source, *context; /* the table's */
    size_t group, at;             /* the row is number `at` of its group */
    size_t time;        /* of a forcing; `read` sets it before the state, if it is not 0 */
    double *numbers;    /* one for each column */
    const char **words; /* likewise; NULL for a plain number */
    size_t filled;
    double *parameters, *room;
    output_meter *meter;
    char made[128];
};

/* For `read`, in the order of the columns. A value that is not finite is an empty cell. */
static inline void row_number(table_row *row, double value) {
    row->numbers[row->filled++] = value;
}
static inline void row_count(table_row *row, size_t value) {
    row_number(row, (double)value);
}
void row_numbers(table_row *row, size_t count, const double *values);
/* The word must last; NULL is an empty cell. */
void row_word(table_row *row, unsigned code, const char *word);
/* For one word of a row, which need not last. */
void row_copied_word(table_row *row, unsigned code, const char *word);
/* All the model's variables, which pass through the view. */
void row_state(table_row *row, const double *state);
/* For columns_of_outputs. */
void row_outputs(table_row *row, const double *state);
/* For columns_of_statistics: of a cycle, or as they were kept, with NULL for empty cells. */
void row_cycle_statistics(table_row *row, size_t period, const double *states);
void row_statistics(table_row *row, const double *statistics);

/* For viewers. False if `memory` fails. */
bool table_open(const table *t, arena *memory, table_row *row);
/* Fills `numbers` and `words`, and returns the numbers. It is quickest from one row to the next. */
const double *table_read(table_row *row, size_t index);

#endif
