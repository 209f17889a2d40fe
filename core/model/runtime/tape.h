/* A graph without loops, run as a table: its values, series, derivatives and corners. */
#ifndef BIFMAP_RUNTIME_TAPE_H
#define BIFMAP_RUNTIME_TAPE_H

#include "model/runtime/series.h"

#include <stdbool.h>

/* For each instruction, 1 if an output needs it and otherwise 0. The operands of one that `stops`
 * marks are not followed; it may be NULL. The caller frees them. NULL if memory has run out. */
RUNTIME unsigned char *tape_needs(const tape *program, const bool *stops);

/* Runs a tape on series laid out as for the plugin's `taylor`. Order 0 is plain evaluation. `work`
 * has room for a series for each instruction. */
RUNTIME void tape_run_in(const tape *program, size_t order, const double *x, const double *p,
                         double *work, double *out);

RUNTIME int tape_run(const tape *program, size_t order, const double *x, const double *p,
                     double *out);

/* The derivative by the first operand, or by the second. Returns the instruction's value. */
RUNTIME double linearise_by_series(const instruction *step, double a, double b, size_t second,
                                   double *slope);

/* Sets each instruction's value, and its derivatives by its two operands. */
RUNTIME void tape_linearise(const tape *program, const double *x, const double *p, double *values,
                            double *slopes);

/* The derivatives of a tape's outputs by the `count` leaves of one kind, a row for each output. */
RUNTIME int tape_jacobian(const tape *program, operation kind, size_t count, const double *x,
                          const double *p, double *out);

/* The outputs, and the size of their terms: every value on the way, times its effect on the output.
 * Their rounding errors are independent, so they add as squares. */
RUNTIME int tape_with_sizes(const tape *program, const double *x, const double *p, double *out,
                            double *sizes);

/* tape_with_sizes in one pass forwards, as if no value were used twice. `work` has three doubles
 * for each instruction. */
RUNTIME void tape_with_sizes_forwards(const tape *program, const double *x, const double *p,
                                      double *work, double *out, double *sizes);

/* Lists the instructions, on the way from a variable or parameter to an output, that have a corner
 * or a jump. `corners` may be NULL. Returns their number, or SIZE_MAX if memory has run out. */
RUNTIME size_t tape_corners(const tape *program, uint32_t *corners);

/* For a tape whose outputs are corners: a smooth function for each that changes its sign there. */
RUNTIME int tape_switches(const tape *corners, const double *x, const double *p, double *out);

/* Reverse differentiation of one output after another. The instructions that still have a weight
 * wait in a heap, so a sweep visits only those that its output depends on. */
typedef struct reverse_pass {
    const tape *program;
    double *values, *slopes, *weights;
    uint32_t *heap;
    unsigned char *waiting;
    size_t pending;
} reverse_pass;

/* If this succeeds, s->values is the caller's to free. */
RUNTIME int reverse_begin(reverse_pass *s, const tape *program, const double *x, const double *p);

/* Sets one output's derivative by each leaf of one kind that it depends on. */
RUNTIME void reverse_row(reverse_pass *s, size_t row, operation kind, double *out);

#endif
