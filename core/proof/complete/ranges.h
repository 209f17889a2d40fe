/* The range of each operation of a model over intervals. */
#ifndef BIFMAP_COMPLETE_RANGES_H
#define BIFMAP_COMPLETE_RANGES_H

#include "model/runtime/series.h"
#include "proof/complete/interval.h"

/* What is known of a function over a whole box. A later one is worse. */
typedef enum regularity {
    SMOOTH,
    ROUGH,  /* it may have a corner, a jump, or no value in places */
    NOWHERE /* it has no value anywhere */
} regularity;

/* `values` holds all that the function takes where it has one. */
typedef struct range {
    interval values;
    regularity grade;
} range;

static inline regularity worse(regularity a, regularity b) {
    return a > b ? a : b;
}

range range_apply(const instruction *step, range a, range b);
/* Of a decimal literal. */
interval range_of_number(const char *digits, double nearest);

#endif
