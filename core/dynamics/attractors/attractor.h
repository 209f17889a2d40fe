/* An attractor, and the label that says where a start leads. */
#ifndef BIFMAP_ATTRACTORS_ATTRACTOR_H
#define BIFMAP_ATTRACTORS_ATTRACTOR_H

#include "dynamics/simulation/orbit_outputs.h"

enum { MOST_ATTRACTORS = 250 };

/* Where a start leads: one of these, or the id of an attractor. Ids count from 1. */
typedef int32_t start_label;
enum { LABEL_ESCAPED = -1, LABEL_UNDECIDED = 0 };

typedef struct attractor {
    orbit_kind kind;         /* neither unsettled nor escaped */
    size_t period;           /* 0 unless it is a cycle */
    const double *exponents; /* one for each variable, descending; NaN if not known */
    const double *points; /* a cycle's states, or a stretch of an orbit; the first is its state */
    size_t point_count;
    size_t count;           /* of the starts that lead to it */
    const double *invasion; /* a rate for each species, in room for one for each variable */
    bool rough_invasion;    /* one of them is in doubt */
} attractor;

typedef struct attractor_words {
    char text[32];
} attractor_words;
/* "fixed point", "6-cycle", "circle", "strange" or "chaos". */
attractor_words attractor_describe(const attractor *one);

/* The statistics of the outputs over a cycle, or else over so many steps of an orbit on it. They
 * live in `store`, and are NULL if that fails, or if `all` is NULL. */
const double *attractor_outputs(const attractor *one, const outputs *all, const double *parameters,
                                size_t steps, watcher watch, arena *store);

#endif
