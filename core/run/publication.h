/* All that the analyses of a run publish, as plain data for the viewers. It points into their
 * results. Nothing here fails: if memory runs out, publication_failed says so at the end. */
#ifndef BIFMAP_RUN_PUBLICATION_H
#define BIFMAP_RUN_PUBLICATION_H

#include "run/account.h"
#include "run/figure.h"
#include "run/json.h"
#include "run/run.h"
#include "run/table.h"

enum { MOST_POINT_TYPES = 32 };

/* A special point of a branch, a curve, a family of circles or a connection. */
typedef struct listed_point {
    unsigned type;           /* legends list the types in this order */
    const char *code, *name; /* "PD", "flip" */
    size_t period;
    size_t codimension, varied[2]; /* so many parameters locate it */
    size_t carrier;                /* its branch, or with two parameters its curve; from 0 */
    size_t family;                 /* of circles, from 1; otherwise 0 */
    const double *parameters;      /* all of them; they are copied */
    double error;                  /* of those that locate it */
    const double *states;          /* of its cycle or its saddle, or of its circles */
    const double *scale;           /* a typical size for each variable; may be NULL */
    double state_error;            /* as a part of that */
    const double *multipliers;
    size_t multiplier_count;
    const char *criticality;  /* may be NULL */
    const double *statistics; /* of the outputs; NULL for those over `states` */
    const void *detail;       /* for its publisher, and for those who know the type */

    /* Later analyses may add to these. */
    datum *record;
    struct {
        const char *lower, *upper; /* of its parameter; NULL without a proof */
        const char *criticality;   /* NULL unless that is proven too */
    } proven;
} listed_point;

typedef struct measured_place {
    const char *name;
    const double *statistics;
} measured_place;

typedef struct publication {
    const run *of;
    problem posed;         /* the run's */
    bool condensed;        /* norms stand for the arrays of a large model */
    state_view listed;     /* in tables, the account and the findings */
    state_view summarised; /* in the summary, which has all variables unless they are huge */
    state_view shown;      /* in figures: those of `figures: show`, or else `listed` */
    bool has_shown;        /* whether there is such a choice */

    LIST(table *) tables; /* by rank */
    LIST(listed_point) points;
    datum *summary;       /* the analyses' keys */
    datum *point_records; /* a list, for its key `special_points` */
    datum owner;          /* of both */
    account account;
    figure_list figures;
    text findings;                 /* words, with a newline after each paragraph */
    text effort;                   /* lines on what the work cost, for those who ask */
    output_meter *meter;           /* NULL without outputs */
    LIST(measured_place) measured; /* where the account tells the outputs */
    size_t untold_places;
    arena memory;
} publication;

/* It begins the account with a sentence that has the model's parameters. The publication must not
 * move afterwards. */
void publication_open(publication *out, const run *r);
bool publication_failed(const publication *all);
void publication_free(publication *all);

/* Its columns are added next. NULL if memory has run out. */
table *publish_table(publication *out, table described, const char *stem, ...) PRINTF_LIKE(3);
/* NULL if there is none. */
const table *published_table(const publication *all, const char *stem, ...) PRINTF_LIKE(2);
/* The same rows through the view `shown`: the table itself, without `figures: show`. Its `saving`
 * is SAVED if it has a file, and else UNSAVED. */
const table *shown_table(publication *all, const table *t);
/* After the last analysis: adds the files of `figures: show`. */
void publish_shown_tables(publication *out);
/* The table's file, or null for NULL. */
void put_table(datum *to, const char *key, const table *t);

/* Returns its record, which has the keys that all special points have, so that a reader of the
 * list needs no exception: type, period, branch or curve, parameters, state, cycle, multipliers,
 * multiplicity (1), error, angle, coefficient, coefficient_error, criticality and certificate. */
datum *publish_point(publication *out, listed_point point);

/* Those of the outputs; NULL if there are none. */
const double *cycle_statistics(publication *out, size_t period, const double *states,
                               const double *parameters);
/* The key `outputs`, if the run has any; with nulls for NULL. The account has them too, under the
 * given name, if `index` is among the first few. */
void publish_outputs(publication *out, datum *record, const double *statistics, size_t index,
                     const char *format, ...) PRINTF_LIKE(5);
/* After the last analysis: that table of the account. */
void tell_outputs(publication *out);

/* Marks a special point in a panel, at whichever of its first `count` states has most room. */
layer *mark_listed(figure_panel *to, const publication *all, size_t index, size_t count);

/* Adds to the findings. */
void say(publication *out, const char *format, ...) PRINTF_LIKE(2);
/* "r from 2 to 4". */
const char *say_varied(publication *out, parameter_range range);
const char *say_state(publication *out, const double *state, room_for_words room);

/* A state of a condensed model, in a file with a row for each variable. */
typedef struct whole_state {
    size_t period;
    const double *states;
    const double *eigenvector; /* may be NULL; n real parts, then n imaginary */
    const double *rotations;   /* may be NULL; one for each angle */
} whole_state;

/* Such files come after all others, but those of `figures: show`. */
enum { RANK_WHOLE_STATES = 100, RANK_SHOWN };
const table *publish_whole_state(publication *out, whole_state state, const char *stem, ...)
    PRINTF_LIKE(3);

/* The key `parameters`: the free ones, and then the tied ones that follow from those. */
void put_parameters(datum *to, const run *r, const double *values);

#endif
