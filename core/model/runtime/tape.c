#include "model/runtime/tape.h"

unsigned char *tape_needs(const tape *program, const bool *stops) {
    unsigned char *needed = calloc(program->length + 1, 1);
    for (size_t i = 0; needed && i < program->output_count; i++)
        needed[program->outputs[i]] = 1;
    for (size_t i = program->length; needed && i-- > 0;)
        if (needed[i] && program->code[i].op > OP_PARAMETER && !(stops && stops[i]))
            needed[program->code[i].a] = needed[program->code[i].b] = 1;
    return needed;
}

void tape_run_in(const tape *program, size_t order, const double *x, const double *p, double *work,
                 double *out) {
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

int tape_run(const tape *program, size_t order, const double *x, const double *p, double *out) {
    if (order >= TERMS || !program->length)
        return BIFMAP_OUTSIDE_DOMAIN;
    const size_t needed = program->length * (order + 1);
    double nearby[1024];
    double *work =
        needed <= sizeof nearby / sizeof *nearby ? nearby : malloc(needed * sizeof *work);
    if (!work)
        return BIFMAP_OUTSIDE_DOMAIN;
    tape_run_in(program, order, x, p, work, out);
    if (work != nearby)
        free(work);
    return BIFMAP_EVALUATED;
}

double linearise_by_series(const instruction *step, double a, double b, size_t second,
                           double *slope) {
    const double left[TERMS] = {a, !second}, right[TERMS] = {b, (double)second};
    double c[TERMS];
    series_apply(step, 1, left, right, c);
    *slope = c[1];
    return c[0];
}

void tape_linearise(const tape *program, const double *x, const double *p, double *values,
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

int reverse_begin(reverse_pass *s, const tape *program, const double *x, const double *p) {
    const size_t length = program->length;
    double *room = calloc(5 * length, sizeof *room);
    if (!room)
        return 0;
    uint32_t *heap = (uint32_t *)(void *)(room + 4 * length);
    *s = (reverse_pass){
        program, room, room + length, room + 3 * length, heap, (unsigned char *)(heap + length), 0};
    tape_linearise(program, x, p, s->values, s->slopes);
    return 1;
}

static void reverse_add(reverse_pass *s, uint32_t at, double weight) {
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
static uint32_t reverse_next(reverse_pass *s, double *weight) {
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
        reverse_add(s, step->a, *weight * slopes[0]);
    if (*weight != 0 && step->op >= OP_ADD && !(chooses && slopes[1] == 0))
        reverse_add(s, step->b, *weight * slopes[1]);
    return at;
}

void reverse_row(reverse_pass *s, size_t row, operation kind, double *out) {
    for (reverse_add(s, s->program->outputs[row], 1); s->pending;) {
        double weight = 0;
        const instruction *step = &s->program->code[reverse_next(s, &weight)];
        if (step->op == kind)
            out[step->a] = weight;
    }
}

int tape_jacobian(const tape *program, operation kind, size_t count, const double *x,
                  const double *p, double *out) {
    reverse_pass s;
    if (!reverse_begin(&s, program, x, p))
        return BIFMAP_OUTSIDE_DOMAIN;
    for (size_t row = 0; row < program->output_count; row++, out += count) {
        for (size_t j = 0; j < count; j++)
            out[j] = 0;
        reverse_row(&s, row, kind, out);
    }
    free(s.values);
    return BIFMAP_EVALUATED;
}

int tape_with_sizes(const tape *program, const double *x, const double *p, double *out,
                    double *sizes) {
    reverse_pass s;
    if (!reverse_begin(&s, program, x, p))
        return BIFMAP_OUTSIDE_DOMAIN;
    for (size_t row = 0; row < program->output_count; row++) {
        double largest = 0, squares = 0; /* of the terms over the largest */
        for (reverse_add(&s, program->outputs[row], 1); s.pending;) {
            double weight = 0;
            const double value = s.values[reverse_next(&s, &weight)], term = fabs(weight * value);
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

void tape_with_sizes_forwards(const tape *program, const double *x, const double *p, double *work,
                              double *out, double *sizes) {
    double *slopes = work + program->length; /* a size takes the place of the first of each two */
    tape_linearise(program, x, p, work, slopes);
    for (size_t i = 0; i < program->length; i++) {
        const instruction *step = &program->code[i];
        double *own = slopes + 2 * i;
        double a = step->op > OP_PARAMETER ? own[0] * slopes[2 * (size_t)step->a] : 0,
               b = step->op >= OP_ADD ? own[1] * slopes[2 * (size_t)step->b] : 0,
               c = step->op >= OP_VARIABLE ? work[i] : 0;
        const double squares = a * a + b * b + c * c;
        if (squares > 1e-290 && squares < 1e290) { /* none has overflowed or lost its digits */
            own[0] = sqrt(squares);
            continue;
        }
        a = isfinite(a) ? a : 0;
        b = isfinite(b) ? b : 0;
        c = isfinite(c) ? c : 0;
        own[0] = a == 0 && b == 0 ? fabs(c) : hypot(hypot(a, b), c);
    }
    for (size_t row = 0; row < program->output_count; row++) {
        out[row] = work[program->outputs[row]];
        sizes[row] = slopes[2 * (size_t)program->outputs[row]];
    }
}

size_t tape_corners(const tape *program, uint32_t *corners) {
    enum { NEEDED = 1, VARIES = 2 };
    unsigned char *marks = tape_needs(program, NULL);
    size_t count = 0;
    if (!marks)
        return SIZE_MAX;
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

int tape_switches(const tape *corners, const double *x, const double *p, double *out) {
    const double pi = 3.141592653589793;
    double *values = calloc(corners->length, sizeof *values);
    if (!values)
        return BIFMAP_OUTSIDE_DOMAIN;
    tape_run_in(&(tape){corners->code, corners->length, NULL, 0}, 0, x, p, values, out);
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
