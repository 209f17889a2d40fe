#include "proof/complete/range_tape.h"

/* An operation on values that do not move has no derivative to lose, even at a corner. */
static range apply(const instruction *step, bool still, range a, range b) {
    range result = range_apply(step, a, b);
    if (still && result.grade == ROUGH)
        result.grade = worse(a.grade, b.grade);
    return result;
}

/* Whether the operands are flat, and the operation has a value at any. */
static bool stands_still(const instruction *step, const flatness *flat) {
    return (op_has_corner(step->op) || step->op == OP_EQUAL || step->op == OP_STEP) &&
           step->op != OP_MOD && flat[step->a] != SLOPED && flat[step->b] != SLOPED;
}

static bool is_whole(range a) {
    return a.grade == SMOOTH && is_exactly(a.values, floor(a.values.lower)) &&
           fabs(a.values.lower) < WHOLE_LIMIT;
}

static range fold(const instruction *step, bool still, range a, range b) {
    if (step->op == OP_DIVIDE && is_whole(a) && is_whole(b) && b.values.lower != 0) {
        const double nearest = a.values.lower / b.values.lower;
        const bool exact = fma(nearest, b.values.lower, -a.values.lower) == 0;
        return (range){exact ? exactly(nearest) : around(nearest), SMOOTH};
    }
    range result = apply(step, still, a, b);
    if (result.grade == ROUGH && result.values.lower == result.values.upper)
        result.grade = worse(a.grade, b.grade);
    return result;
}

static void fold_constants(const graph *g, const flatness *flat, bool *fixed, range *values) {
    for (size_t i = 0; i < g->code.count; i++) {
        const instruction *step = &g->code.items[i];
        fixed[i] = step->op > OP_PARAMETER ? fixed[step->a] && fixed[step->b] : step->op <= OP_PI;
        if (!fixed[i])
            continue;
        if (step->op > OP_PARAMETER)
            values[i] = fold(step, stands_still(step, flat), values[step->a], values[step->b]);
        else
            values[i].values = step->op == OP_PI
                                   ? around(M_PI)
                                   : range_of_number(g->digits.items[step->a], step->value);
    }
}

/* Whether this is the sum of the two sides of an `if`. */
static bool is_choice(const instruction *code, const instruction *step) {
    if (step->op != OP_ADD || code[step->a].op != OP_WHEN || code[step->b].op != OP_WHEN)
        return false;
    const instruction *negation = &code[code[step->b].a];
    return negation->op == OP_EQUAL && negation->a == code[step->a].a && negation->b == NODE_ZERO;
}

range_tape range_tape_create(arena *memory, const graph *g, size_t count, const node *outputs) {
    arena scratch = {0};
    bool *fixed = ARENA_NEW(&scratch, bool, g->code.count);
    flatness *flat = ARENA_NEW(&scratch, flatness, g->code.count);
    range *values = ARENA_NEW(&scratch, range, g->code.count);
    uint32_t *moved = ARENA_NEW(&scratch, uint32_t, g->code.count);
    if (!scratch.failed) {
        graph_flatness(g, SIZE_MAX, flat);
        fold_constants(g, flat, fixed, values);
    }
    unsigned char *needed =
        tape_needs(&(tape){g->code.items, g->code.count, outputs, count}, fixed);
    size_t length = 0;
    for (size_t i = 0; needed && i < g->code.count; i++)
        length += needed[i];
    range_tape made = {ARENA_NEW(memory, instruction, length), ARENA_NEW(memory, range, length),
                       ARENA_NEW(memory, uint32_t, count),     0,
                       ARENA_NEW(memory, bool, length),        ARENA_NEW(memory, bool, length)};
    memory->failed = memory->failed || scratch.failed || g->failed || !needed;
    for (size_t i = 0; !memory->failed && needed && i < g->code.count; i++) {
        instruction step = g->code.items[i];
        if (!needed[i])
            continue;
        made.still[made.length] = stands_still(&step, flat);
        made.chooses[made.length] =
            !fixed[i] && is_choice(g->code.items, &step) && !fixed[step.a] && !fixed[step.b];
        if (fixed[i])
            step.op = OP_NUMBER;
        else if (step.op > OP_PARAMETER)
            step = (instruction){step.op, moved[step.a], moved[step.b], step.value};
        moved[i] = (uint32_t)made.length;
        made.constants[made.length] = values[i];
        made.code[made.length++] = step;
    }
    for (size_t i = 0; !memory->failed && i < count; i++)
        made.outputs[i] = moved[outputs[i]];
    free(needed);
    arena_free(&scratch);
    return made;
}

/* An `if` has the value of one of its sides, wherever it has any. */
static interval either(interval sum, range then, range otherwise) {
    const interval both = then.grade == NOWHERE        ? otherwise.values
                          : otherwise.grade == NOWHERE ? then.values
                                                       : hull(then.values, otherwise.values);
    return overlap(sum, both) ? common(sum, both) : sum;
}

void range_tape_run(const range_tape *program, const interval *box, range *work) {
    for (size_t i = 0; i < program->length; i++) {
        const instruction *step = &program->code[i];
        if (step->op <= OP_PARAMETER)
            work[i] = step->op == OP_NUMBER ? program->constants[i] : (range){box[step->a], SMOOTH};
        else
            work[i] = apply(step, program->still[i], work[step->a], work[step->b]);
        if (program->chooses[i] && work[i].grade == ROUGH)
            work[i].values = either(work[i].values, work[program->code[step->a].b],
                                    work[program->code[step->b].b]);
    }
}

bool ranges_over(const graph *g, size_t count, const node *wanted, const interval *box,
                 range *found) {
    arena memory = {0};
    const range_tape program = range_tape_create(&memory, g, count, wanted);
    range *work = ARENA_NEW(&memory, range, program.length);
    const bool ok = !memory.failed;
    if (ok)
        range_tape_run(&program, box, work);
    for (size_t i = 0; i < count; i++)
        found[i] = ok ? work[program.outputs[i]] : (range){WHOLE_LINE, ROUGH};
    arena_free(&memory);
    return ok;
}
