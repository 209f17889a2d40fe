/* A graph without loops, run as a table: its values, series, derivatives and corners.
 *
 * Like runtime.h, this text is copied into generated plugins. */
#ifndef BIFMAP_EQUATIONS_TAPE_H
#define BIFMAP_EQUATIONS_TAPE_H

#ifndef BIFMAP_EQUATIONS_RUNTIME_H
#include "model/equations/runtime.h"
#endif

/* The first `length` instructions of a graph, and which of them are wanted. */
typedef struct tape {
    const instruction *code;
    size_t length;
    const uint32_t *outputs;
    size_t output_count;
} tape;

/* Runs a tape on series laid out as for the plugin's `taylor`. Order 0 is plain evaluation. `work`
 * has room for a series for each instruction. */
RUNTIME void tape_run_in(const tape *program, size_t order, const double *x, const double *p,
                         double *work, double *out) {
    const size_t terms = order + 1;
    for (size_t i = 0; i < program->length; i++) {
        const instruction *step = &program->code[i];
        double *c = work + i * terms;
        if (step->op > OP_PARAMETER) {
            if (order)
                series_apply(step, order, work + step->a * terms, work + step->b * terms, c);
            else
                *c = op_apply(step, work[step->a], work[step->b]);
            continue;
        }
        const double *from = step->op == OP_VARIABLE ? x : p;
        for (size_t k = 0; k < terms; k++)
            c[k] = step->op >= OP_VARIABLE ? from[step->a * terms + k] : k ? 0 : step->value;
    }
    for (size_t i = 0; i < program->output_count * terms; i++)
        out[i] = work[program->outputs[i / terms] * terms + i % terms];
}

RUNTIME int tape_run(const tape *program, size_t order, const double *x, const double *p,
                     double *out) {
    const size_t needed = program->length * (order + 1);
    double nearby[1024];
    double *work =
        needed <= sizeof nearby / sizeof *nearby ? nearby : malloc(needed * sizeof *work);
    if (!work || !program->length)
        return BIFMAP_OUTSIDE_DOMAIN;
    tape_run_in(program, order, x, p, work, out);
    if (work != nearby)
        free(work);
    return BIFMAP_EVALUATED;
}

/* Most instructions are these, and need no series. Returns whether this is one. */
RUNTIME inline int linearise_simply(const instruction *step, double a, double b, double *value,
                                    double *slopes) {
    if (step->op >= OP_ADD && step->op <= OP_MULTIPLY && step->value == 0) {
        const int product = step->op == OP_MULTIPLY;
        const double sign = step->op == OP_ADD ? 1 : -1;
        *value = product ? a * b : a + sign * b;
        slopes[0] = product ? b : 1;
        slopes[1] = product ? a : sign;
        return 1;
    }
    if (step->op != OP_DIVIDE && step->op != OP_EXP)
        return 0;
    *value = op_apply(step, a, b);
    slopes[0] = step->op == OP_EXP ? *value : 1 / b;
    slopes[1] = step->op == OP_EXP ? 0 : -*value / b;
    return 1;
}

/* The derivative by the first operand, or by the second. Returns the instruction's value. */
RUNTIME double linearise_by_series(const instruction *step, double a, double b, size_t second,
                                   double *slope) {
    const double left[TERMS] = {a, !second}, right[TERMS] = {b, (double)second};
    double c[TERMS];
    series_apply(step, 1, left, right, c);
    *slope = c[1];
    return c[0];
}

/* How fast an instruction's value moves if its operands move at the rates da and db. An operand
 * that stands still or has no effect adds nothing, even beside an infinite factor. */
RUNTIME inline double op_rate(const instruction *step, double a, double b, double da, double db) {
    double value = 0, slopes[2] = {0, 0};
    if (!linearise_simply(step, a, b, &value, slopes))
        for (size_t second = 0; second < 2; second++)
            if ((second ? db : da) != 0)
                linearise_by_series(step, a, b, second, slopes + second);
    return (da != 0 && slopes[0] != 0 ? slopes[0] * da : 0) +
           (db != 0 && slopes[1] != 0 ? slopes[1] * db : 0);
}

/* Sets each instruction's value, and its derivatives by its two operands. */
RUNTIME void tape_linearise(const tape *program, const double *x, const double *p, double *values,
                            double *slopes) {
    for (size_t i = 0; i < program->length; i++) {
        const instruction *step = &program->code[i];
        if (step->op <= OP_PARAMETER) {
            values[i] =
                step->op < OP_VARIABLE ? step->value : (step->op == OP_VARIABLE ? x : p)[step->a];
            continue;
        }
        if (linearise_simply(step, values[step->a], values[step->b], values + i, slopes + 2 * i))
            continue;
        for (size_t second = 0; second <= (step->op >= OP_ADD); second++)
            values[i] = linearise_by_series(step, values[step->a], values[step->b], second,
                                            slopes + 2 * i + second);
    }
}

/* Reverse differentiation of one output after another. The instructions that still have a weight
 * wait in a heap, so a sweep visits only those that its output depends on. */
typedef struct sweeper {
    const tape *program;
    double *values, *slopes, *weights;
    uint32_t *heap;
    unsigned char *waiting;
    size_t pending;
} sweeper;

/* If this succeeds, s->values is the caller's to free. */
RUNTIME int sweeper_begin(sweeper *s, const tape *program, const double *x, const double *p) {
    const size_t length = program->length;
    double *room = calloc(5 * length, sizeof *room);
    if (!room)
        return 0;
    uint32_t *heap = (uint32_t *)(void *)(room + 4 * length);
    *s = (sweeper){
        program, room, room + length, room + 3 * length, heap, (unsigned char *)(heap + length), 0};
    tape_linearise(program, x, p, s->values, s->slopes);
    return 1;
}

RUNTIME void sweeper_add(sweeper *s, uint32_t at, double weight) {
    if (weight == 0 || s->program->code[at].op < OP_VARIABLE)
        return;
    s->weights[at] += weight;
    if (s->waiting[at])
        return;
    s->waiting[at] = 1;
    size_t hole = s->pending++;
    for (; hole > 0 && s->heap[(hole - 1) / 2] < at; hole = (hole - 1) / 2)
        s->heap[hole] = s->heap[(hole - 1) / 2];
    s->heap[hole] = at;
}

/* Takes the last instruction that is pending, and hands its weight on to its operands. */
RUNTIME uint32_t sweeper_next(sweeper *s, double *weight) {
    const uint32_t at = s->heap[0], moved = s->heap[--s->pending];
    size_t hole = 0;
    for (size_t child = 1; child < s->pending; hole = child, child = 2 * child + 1) {
        child += child + 1 < s->pending && s->heap[child + 1] > s->heap[child];
        if (s->heap[child] < moved)
            break;
        s->heap[hole] = s->heap[child];
    }
    s->heap[hole] = moved;
    const instruction *step = &s->program->code[at];
    *weight = s->weights[at];
    s->weights[at] = 0;
    s->waiting[at] = 0;
    const double *slopes = s->slopes + 2 * (size_t)at;
    /* The operand that is not chosen gets nothing, even of an infinite weight. */
    const int chooses = step->op == OP_MIN || step->op == OP_MAX || step->op == OP_WHEN;
    if (*weight != 0 && step->op > OP_PARAMETER && !(chooses && slopes[0] == 0))
        sweeper_add(s, step->a, *weight * slopes[0]);
    if (*weight != 0 && step->op >= OP_ADD && !(chooses && slopes[1] == 0))
        sweeper_add(s, step->b, *weight * slopes[1]);
    return at;
}

/* Sets one output's derivative by each leaf of one kind that it depends on. */
RUNTIME void sweeper_row(sweeper *s, size_t row, operation kind, double *out) {
    for (sweeper_add(s, s->program->outputs[row], 1); s->pending;) {
        double weight = 0;
        const instruction *step = &s->program->code[sweeper_next(s, &weight)];
        if (step->op == kind)
            out[step->a] = weight;
    }
}

/* The derivatives of a tape's outputs by the `count` leaves of one kind, a row for each output. */
RUNTIME int tape_jacobian(const tape *program, operation kind, size_t count, const double *x,
                          const double *p, double *out) {
    sweeper s;
    if (!sweeper_begin(&s, program, x, p))
        return BIFMAP_OUTSIDE_DOMAIN;
    for (size_t row = 0; row < program->output_count; row++, out += count) {
        for (size_t j = 0; j < count; j++)
            out[j] = 0;
        sweeper_row(&s, row, kind, out);
    }
    free(s.values);
    return BIFMAP_EVALUATED;
}

/* The outputs, and the size of their terms: every value on the way, times its effect on the output.
 * Their rounding errors are independent, so they add as squares. */
RUNTIME int tape_with_sizes(const tape *program, const double *x, const double *p, double *out,
                            double *sizes) {
    sweeper s;
    if (!sweeper_begin(&s, program, x, p))
        return BIFMAP_OUTSIDE_DOMAIN;
    for (size_t row = 0; row < program->output_count; row++) {
        double largest = 0, squares = 0; /* of the terms over the largest */
        for (sweeper_add(&s, program->outputs[row], 1); s.pending;) {
            double weight = 0;
            const double value = s.values[sweeper_next(&s, &weight)], term = fabs(weight * value);
            if (term > largest && isfinite(term)) {
                squares = 1 + squares * (largest / term) * (largest / term);
                largest = term;
            } else if (term > 0 && isfinite(term))
                squares += (term / largest) * (term / largest);
        }
        out[row] = s.values[program->outputs[row]];
        sizes[row] = largest * sqrt(squares);
    }
    free(s.values);
    return BIFMAP_EVALUATED;
}

RUNTIME int op_has_corner(operation op) {
    return op == OP_ABS || op == OP_SIGN || op == OP_FLOOR || op == OP_MIN || op == OP_MAX ||
           op == OP_MOD || op == OP_LESS || op == OP_LESS_EQUAL;
}

/* Lists the instructions, on the way from a variable or parameter to an output, that have a corner
 * or a jump. `corners` may be NULL. Returns their number, or SIZE_MAX if memory has run out. */
RUNTIME size_t tape_corners(const tape *program, uint32_t *corners) {
    enum { NEEDED = 1, VARIES = 2 };
    unsigned char *marks = calloc(program->length + 1, 1);
    size_t count = 0;
    if (!marks)
        return SIZE_MAX;
    for (size_t i = 0; i < program->output_count; i++)
        marks[program->outputs[i]] = NEEDED;
    for (size_t i = program->length; i-- > 0;)
        if (marks[i] && program->code[i].op > OP_PARAMETER)
            marks[program->code[i].a] = marks[program->code[i].b] = NEEDED;
    for (size_t i = 0; i < program->length; i++) {
        const instruction *step = &program->code[i];
        if (step->op > OP_PARAMETER ? (marks[step->a] | marks[step->b]) & VARIES
                                    : step->op >= OP_VARIABLE)
            marks[i] |= VARIES;
        if (marks[i] != (NEEDED | VARIES) || !op_has_corner(step->op))
            continue;
        if (corners)
            corners[count] = (uint32_t)i;
        count++;
    }
    free(marks);
    return count;
}

/* For a tape whose outputs are corners: a smooth function for each that changes its sign there. */
RUNTIME int tape_switches(const tape *corners, const double *x, const double *p, double *out) {
    const double pi = 3.141592653589793;
    double *values = calloc(corners->length, sizeof *values);
    if (!values)
        return BIFMAP_OUTSIDE_DOMAIN;
    for (size_t i = 0; i < corners->length; i++) {
        const instruction *step = &corners->code[i];
        values[i] = step->op > OP_PARAMETER  ? op_apply(step, values[step->a], values[step->b])
                    : step->op < OP_VARIABLE ? step->value
                                             : (step->op == OP_VARIABLE ? x : p)[step->a];
    }
    for (size_t i = 0; i < corners->output_count; i++) {
        const instruction *step = &corners->code[corners->outputs[i]];
        const double a = values[step->a], b = step->op < OP_ADD ? 0 : values[step->b];
        /* A tie begins or ends a little way off, and the function must change its sign there. */
        const double width = keeps_ties(step) ? TIE_WIDTH * fabs(a) : 0;
        if (step->op != OP_FLOOR && step->op != OP_MOD) {
            out[i] = a - b + (step->op == OP_LESS ? width : -width);
            continue;
        }
        /* A sine of the part beyond the nearest jump keeps that part's digits. */
        const double unit = step->op == OP_MOD ? b : 1, jumps = rint(a / unit);
        const double beyond = remainder(a, unit) + copysign(width, unit);
        out[i] = (fmod(jumps, 2) == 0 ? 1 : -1) * unit / pi * sin(pi * beyond / unit);
    }
    free(values);
    return BIFMAP_EVALUATED;
}

#endif
