/* A traced curve: its points from one end to the other. */
#ifndef BIFMAP_CONTINUATION_PATH_H
#define BIFMAP_CONTINUATION_PATH_H

#include "base/memory.h"
#include "continuation/curve.h"

/* A row is the unknowns, then the values that the curve keeps. */
typedef struct path {
    size_t size, kept_count;
    LIST(double) values;
    LIST(unsigned) labels; /* one for each row */
    end_reason ends[2];    /* at the first row and at the last */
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

#endif
