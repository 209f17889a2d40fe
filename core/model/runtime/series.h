/* One instruction, on numbers and on truncated power series. */
#ifndef BIFMAP_RUNTIME_SERIES_H
#define BIFMAP_RUNTIME_SERIES_H

#include "model/runtime/operations.h"

enum { TERMS = BIFMAP_MAX_ORDER + 1 };

static inline int op_decides(operation op) {
    return op == OP_SIGN || op == OP_FLOOR || op == OP_MOD || (op >= OP_LESS && op <= OP_WHEN);
}

/* As the `value` of one of these operations: its operands come from typed numbers, and what is
 * within their rounding of a tie is one. */
enum { KEEPS_TIES = 1 };

static inline int op_can_tie(operation op) {
    return (op >= OP_SIN && op <= OP_TAN) || op == OP_FLOOR || op == OP_ADD || op == OP_SUBTRACT ||
           op == OP_MOD || (op >= OP_LESS && op <= OP_EQUAL);
}

static inline int keeps_ties(const instruction *step) {
    return step->value != 0 && op_can_tie(step->op);
}

static inline int op_has_corner(operation op) {
    return op == OP_ABS || op == OP_SIGN || op == OP_FLOOR || op == OP_MIN || op == OP_MAX ||
           op == OP_MOD || op == OP_LESS || op == OP_LESS_EQUAL;
}

RUNTIME double op_apply(const instruction *step, double a, double b);

RUNTIME void series_apply(const instruction *step, size_t order, const double *a, const double *b,
                          double *c);

#endif
