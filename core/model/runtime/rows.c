#include "model/runtime/rows.h"

#define NO_INPUT UINT32_MAX
#define SEVERAL_INPUTS (UINT32_MAX - 1)

void plan_free(row_plan *plan) {
    if (!plan)
        return;
    free(plan->source);
    free(plan->first);
    free(plan->visits);
    free(plan->columns);
    free(plan);
}

static int op_is_flat(operation op) {
    return (op >= OP_SIGN && op <= OP_FLOOR) || (op >= OP_LESS && op <= OP_EQUAL);
}

static void plan_sources(const row_plan *plan) {
    for (size_t i = 0; i < plan->program->length; i++) {
        const instruction *step = &plan->program->code[i];
        if (step->op <= OP_PARAMETER || op_is_flat(step->op)) {
            plan->source[i] = step->op == plan->kind ? step->a : NO_INPUT;
            continue;
        }
        const uint32_t a = plan->source[step->a],
                       b = step->op < OP_ADD ? NO_INPUT : plan->source[step->b];
        plan->source[i] = a == NO_INPUT ? b : b == NO_INPUT || a == b ? a : SEVERAL_INPUTS;
    }
}

static int plan_column_order(const void *first, const void *second) {
    const uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

/* A search in depth from one output. `seen` has the last row, from 1, that met each instruction and
 * then each input. Only counts while the plan has no `visits`. */
static void plan_row(const row_plan *plan, uint32_t row, uint32_t *seen, uint32_t *stack) {
    const uint32_t *source = plan->source, mark = row + 1;
    uint32_t *seen_input = seen + plan->program->length;
    size_t visits = plan->first[row], entries = plan->start[row], depth = 0;
    if (source[plan->program->outputs[row]] != NO_INPUT)
        stack[depth++] = plan->program->outputs[row];
    while (depth) {
        const uint32_t at = stack[depth - 1];
        const instruction *step = &plan->program->code[at];
        seen[at] = mark;
        if (source[at] == SEVERAL_INPUTS) {
            const uint32_t next =
                step->op < OP_ADD || (source[step->a] != NO_INPUT && seen[step->a] != mark)
                    ? step->a
                    : step->b;
            if (source[next] != NO_INPUT && seen[next] != mark) {
                stack[depth++] = next;
                continue;
            }
        } else if (seen_input[source[at]] != mark) {
            seen_input[source[at]] = mark;
            if (plan->visits)
                plan->columns[entries] = source[at];
            entries++;
        }
        if (plan->visits)
            plan->visits[visits] = at;
        visits++;
        depth--;
    }
    plan->first[row + 1] = visits;
    plan->start[row + 1] = entries;
    if (plan->visits)
        qsort(plan->columns + plan->start[row], entries - plan->start[row], sizeof *plan->columns,
              plan_column_order);
}

/* Whether all rows together make no more than `most` visits. */
static int plan_rows(const row_plan *plan, size_t most) {
    const size_t length = plan->program->length, rows = plan->program->output_count;
    uint32_t *seen = calloc(2 * length + plan->inputs, sizeof *seen);
    int fits = seen != NULL;
    for (uint32_t row = 0; fits && row < rows; row++) {
        plan_row(plan, row, seen, seen + length + plan->inputs);
        fits = plan->first[row + 1] <= most;
    }
    free(seen);
    return fits;
}

row_plan *plan_create(const tape *program, operation kind, size_t inputs, size_t most) {
    const size_t rows = program->output_count;
    row_plan *plan = calloc(1, sizeof *plan);
    if (!plan)
        return NULL;
    plan->program = program;
    plan->kind = kind;
    plan->inputs = inputs;
    plan->source = calloc(program->length + 1, sizeof *plan->source);
    plan->first = calloc(2 * (rows + 1), sizeof *plan->first);
    if (plan->source && plan->first) {
        plan->start = plan->first + rows + 1;
        plan_sources(plan);
        if (!plan_rows(plan, most))
            return plan;
        plan->visits = calloc(plan->first[rows] + 1, sizeof *plan->visits);
        plan->columns = calloc(plan->start[rows] + 1, sizeof *plan->columns);
        if (plan->visits && plan->columns && plan_rows(plan, most))
            return plan;
    }
    plan_free(plan);
    return NULL;
}

/* Replaces the first slope of each instruction that has one input with its slope by that input. */
static void plan_forwards(const row_plan *plan, double *slopes, double *weights) {
    const uint32_t *source = plan->source;
    for (size_t i = 0; i < plan->program->length; i++) {
        const instruction *step = &plan->program->code[i];
        weights[i] = 0;
        if (source[i] >= SEVERAL_INPUTS)
            continue;
        double *own = slopes + 2 * i, total = step->op <= OP_PARAMETER;
        if (step->op > OP_PARAMETER && source[step->a] != NO_INPUT && own[0] != 0)
            total = own[0] * slopes[2 * (size_t)step->a];
        if (step->op >= OP_ADD && source[step->b] != NO_INPUT && own[1] != 0)
            total += own[1] * slopes[2 * (size_t)step->b];
        own[0] = total;
    }
}

/* Adds one row's slopes to `sums`, which has a place for every input. */
static void plan_backwards(const row_plan *plan, size_t row, const double *slopes, double *weights,
                           double *sums) {
    weights[plan->program->outputs[row]] = 1;
    for (size_t k = plan->first[row + 1]; k-- > plan->first[row];) {
        const size_t at = plan->visits[k];
        const double weight = weights[at];
        weights[at] = 0;
        if (weight == 0)
            continue;
        if (plan->source[at] != SEVERAL_INPUTS) {
            sums[plan->source[at]] += weight * slopes[2 * at];
            continue;
        }
        const instruction *step = &plan->program->code[at];
        weights[step->a] += weight * slopes[2 * at];
        if (step->op >= OP_ADD)
            weights[step->b] += weight * slopes[2 * at + 1];
    }
}

/* A row with 0 times infinity in it is swept again with care, since a branch that is not taken may
 * be the cause. `careful` begins zeroed. */
static int plan_row_again(const row_plan *plan, size_t row, const double *x, const double *p,
                          reverse_pass *careful, double *sums) {
    if (!careful->values && !reverse_begin(careful, plan->program, x, p))
        return 0;
    for (size_t k = plan->start[row]; k < plan->start[row + 1]; k++)
        sums[plan->columns[k]] = 0;
    reverse_row(careful, row, plan->kind, sums);
    return 1;
}

size_t plan_room(const row_plan *plan) {
    return 4 * plan->program->length + plan->inputs;
}

int plan_jacobian(const row_plan *plan, int dense, const double *x, const double *p, double *work,
                  double *out) {
    const size_t length = plan->program->length, rows = plan->program->output_count;
    double *slopes = work + length, *weights = work + 3 * length, *sums = work + 4 * length;
    reverse_pass careful = {0};
    int ok = 1;
    tape_linearise(plan->program, x, p, work, slopes);
    plan_forwards(plan, slopes, weights);
    for (size_t i = 0; dense && i < rows * plan->inputs; i++)
        out[i] = 0;
    for (size_t row = 0; ok && row < rows; row++) {
        const size_t begin = plan->start[row], end = plan->start[row + 1];
        int finite = 1;
        for (size_t k = begin; k < end; k++)
            sums[plan->columns[k]] = 0;
        plan_backwards(plan, row, slopes, weights, sums);
        for (size_t k = begin; k < end; k++)
            finite &= isfinite(sums[plan->columns[k]]) != 0;
        ok = finite || plan_row_again(plan, row, x, p, &careful, sums);
        for (size_t k = begin; k < end; k++)
            out[dense ? row * plan->inputs + plan->columns[k] : k] = sums[plan->columns[k]];
    }
    free(careful.values);
    return ok ? BIFMAP_EVALUATED : BIFMAP_OUTSIDE_DOMAIN;
}
