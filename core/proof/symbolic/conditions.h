/* All that is said of one fixed point: where it is feasible, its Jacobian and characteristic
 * polynomial, where it is stable, and its thresholds. Only the symbols' signs are assumed. */
#ifndef BIFMAP_SYMBOLIC_CONDITIONS_H
#define BIFMAP_SYMBOLIC_CONDITIONS_H

#include "proof/symbolic/thresholds.h"

typedef struct point_conditions {
    /* Each item is positive. An empty list always holds, and the one item -1 never does. */
    quotient_list feasible, stable;
    const quotient *jacobian[MOST_SYMBOLIC_VARIABLES * MOST_SYMBOLIC_VARIABLES]; /* by rows */
    characteristic_factor factors[MOST_SYMBOLIC_VARIABLES];
    size_t factor_count; /* 0 if the polynomial is not known */
    threshold_list thresholds;
    bool has_jacobian; /* false at a limit, or where the map has no derivative */
    bool has_stable;
    bool limited; /* a limit kept a part from being found */
} point_conditions;

/* `parameter` is a place among the parameters, or NOT_FOUND. It sets the field's `work_left`. */
void conditions_find(const field_map *map, const solved_point *point, size_t parameter,
                     point_conditions *found);

#endif
