/* A traced curve: its points from one end to the other. */
#ifndef BIFMAP_CONTINUATION_PATH_H
#define BIFMAP_CONTINUATION_PATH_H

#include "base/memory.h"
#include "numerics/continuation/curve.h"

/* Why a step was refused, to be tried again shorter. */
typedef enum rejection {
    REJECTED_NO_POINT,
    REJECTED_NEAR_SINGULAR,
    REJECTED_TURN,
    REJECTED_UNRESOLVED,
    REJECTED_ON_ZERO,
    REJECTED_NOT_LOCATED,
    REJECTION_COUNT
} rejection;

/* What it cost to trace a curve. */
typedef struct effort {
    size_t steps; /* accepted */
    size_t rejections[REJECTION_COUNT];
    size_t newton_iterations; /* of steps, and of locating events */
    double seconds;           /* by the wall clock */
} effort;

void effort_add(effort *total, const effort *part);

/* A row is the unknowns, then the values that the curve keeps. */
typedef struct path {
    size_t size, kept_count;
    LIST(double) values;
    LIST(unsigned) labels; /* one for each row */
    end_reason ends[2];    /* at the first row and at the last */
    effort cost;
} path;

static inline size_t path_count(const path *rows) {
    return rows->labels.count;
}

static inline const double *path_row(const path *rows, size_t index) {
    return rows->values.items + index * (rows->size + rows->kept_count);
}

/* The last unknown: on a branch, its parameter. */
static inline double path_parameter(const path *rows, size_t index) {
    return path_row(rows, index)[rows->size - 1];
}

static inline double *path_edit(path *rows, size_t index) {
    return rows->values.items + index * (rows->size + rows->kept_count);
}

static inline const double *path_kept(const path *rows, size_t index) {
    return path_row(rows, index) + rows->size;
}

/* Returns where to write the row, or NULL if memory has run out. */
double *path_add(path *rows, unsigned label);
void path_reverse(path *rows);
void path_free(path *rows);

/* As in summary.json. */
const char *end_name(end_reason reason);
/* In plain words, such as "the curve turned too sharply". */
const char *rejection_name(rejection reason);

#endif
