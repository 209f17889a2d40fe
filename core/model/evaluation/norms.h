/* A model's variables as arrays, told by their names, and the norms that stand for each array. */
#ifndef BIFMAP_EVALUATION_NORMS_H
#define BIFMAP_EVALUATION_NORMS_H

#include "base/memory.h"
#include "bifmap/plugin.h"

/* Variables in a row with one stem: x[1], x[2], ... or u0, u1, ... Earlier values have the stem
 * x_past. The last index runs fastest. */
typedef struct variable_array {
    const char *stem;
    size_t offset, count;
    size_t columns; /* of an array with two indices; otherwise 0 */
    long first[2];  /* the indices of its first element */
} variable_array;

/* The means of the arrays, then their maxima, minima and root mean squares, and then the variables
 * that stand alone. */
typedef struct norm_list {
    const variable_array *arrays;
    const size_t *singles; /* their positions */
    size_t array_count, single_count;
    const char *const *names;
    size_t count;
} norm_list;

enum norm_kind { NORM_MEAN, NORM_MAX, NORM_MIN, NORM_RMS, NORM_KINDS };

/* False if `memory` fails. */
bool norms_list(const bifmap_plugin *plugin, arena *memory, norm_list *list);
/* Sets list->count values. */
void norms_measure(const norm_list *list, const double *state, double *values);

#endif
