/* What the publishers of branches, curves, circles and connections share. */
#ifndef BIFMAP_DIAGRAM_PUBLISH_H
#define BIFMAP_DIAGRAM_PUBLISH_H

#include "bifurcation/diagram/request.h"
#include "run/publication.h"

/* The findings name so many stable stretches. */
enum { SAID_STRETCHES = 3 };
/* The ranks of their tables in the account. Curves follow, with all other analyses. */
enum { ACCOUNT_STORIES = -4, ACCOUNT_POINTS, ACCOUNT_CONNECTIONS, ACCOUNT_OVERVIEWS };

/* A table whose first column is the continued parameter. `stem` is a format for `number`. */
table *publish_along(publication *out, const study *s, table described, const char *stem,
                     size_t number);
/* The two columns of each of `count` multipliers. */
void columns_of_multipliers(table *t, size_t count);
/* "PD", or "PD+NS" where both fall on one row. Its code is the label. */
void row_label(table_row *row, const path *rows);
/* The keys `file`, `points` and `ends`. */
void put_path(datum *to, const table *t, const path *rows);
/* Finishes a line of `effort` with what it cost to trace the rows. */
void tell_effort(publication *out, const path *rows);

/* All the parameters, with this value of the continued one. */
const double *parameters_at(publication *out, const study *s, double value);
/* Publishes a point, with all that follows from its type and the study filled in. */
datum *list_point(publication *out, const study *s, point_type type, listed_point point);
/* That of the continued parameter, to the digits that its error allows. */
static inline number_text point_value(const listed_point *point) {
    return value_within(point->parameters[point->varied[0]], point->error, ALL_DIGITS);
}

/* Why a branch or a family ends. */
const char *end_phrase(end_reason reason);
/* One of end_name's words, with a gloss if it needs one; any other word as it is. */
const char *end_gloss(const char *name);
/* "r from 2 to 4". */
const char *say_along(publication *out, const study *s, double lower, double upper);
/* "2 flips (PD) and 1 fold (LP)", of one codimension; or else `none`. */
void say_points(publication *out, const diagram *found, int codimension, const char *none);

#endif
