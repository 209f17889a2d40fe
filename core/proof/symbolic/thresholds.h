/* Where a fixed point bifurcates, as equations in the parameters that are solved for one of them.
 */
#ifndef BIFMAP_SYMBOLIC_THRESHOLDS_H
#define BIFMAP_SYMBOLIC_THRESHOLDS_H

#include "base/names.h"
#include "bifurcation/diagram/diagram.h"
#include "proof/symbolic/schur_cohn.h"

typedef struct threshold_condition {
    point_type type;          /* LP, BP, PD or NS */
    const quotient *equation; /* an irreducible polynomial, over any poles that it hides */
    quotient_list solutions;  /* for the parameter */
    quotient_list provided;   /* each is positive where the point is real and does bifurcate */
} threshold_condition;

typedef struct threshold_list {
    const threshold_condition *items; /* in the field's memory */
    size_t count;
    bool whole; /* false if one may be missing; those listed are still true */
} threshold_list;

/* tests[k] is that of factors[k], or NULL if a limit stopped it. `parameter` is a place among the
 * parameters, or NOT_FOUND. */
threshold_list thresholds_find(const field_map *map, const solved_point *point, size_t factor_count,
                               const characteristic_factor *factors,
                               const circle_test *const *tests, size_t parameter);

#endif
