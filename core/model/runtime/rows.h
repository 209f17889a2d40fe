/* A long tape's Jacobian, by a plan of the instructions that each row visits.
 *
 * An instruction that depends on one input alone is differentiated forwards, once for all rows. The
 * others are swept backwards, row by row. */
#ifndef BIFMAP_RUNTIME_ROWS_H
#define BIFMAP_RUNTIME_ROWS_H

#include "model/runtime/tape.h"

typedef struct row_plan {
    const tape *program;
    operation kind; /* of the inputs: OP_VARIABLE or OP_PARAMETER */
    size_t inputs;
    uint32_t *source;      /* for each instruction: its one input, or a mark for none or several */
    size_t *first, *start; /* where each row begins in `visits`, and in `columns` */
    uint32_t *visits;      /* each after its operands; NULL if there would be too many */
    uint32_t *columns;
} row_plan;

/* NULL if memory has run out. */
RUNTIME row_plan *plan_create(const tape *program, operation kind, size_t inputs, size_t most);

RUNTIME void plan_free(row_plan *plan);

RUNTIME size_t plan_room(const row_plan *plan);

/* The entries of the plan's pattern, or with `dense` all of them. `work` has plan_room doubles. */
RUNTIME int plan_jacobian(const row_plan *plan, int dense, const double *x, const double *p,
                          double *work, double *out);

#endif
