#include "model/equations/lets.h"

#include "base/names.h"
#include "model/equations/assemble.h"
#include "model/equations/flatten.h"
#include "model/equations/ties.h"

#include <float.h>
#include <math.h>

struct lets {
    tape *tapes; /* one for each step of the forcing */
    size_t steps, room;
};

const char *const *lets_names(const equations *typed, arena *memory) {
    const formula *lines = equations_section(typed, SECTION_LET).first;
    const char **names = ARENA_NEW(memory, const char *, typed->counts[SECTION_LET]);
    for (size_t i = 0; names && i < typed->counts[SECTION_LET]; i++)
        names[i] = arena_copy(memory, lines[i].name, name_length(lines[i].name));
    return memory->failed ? NULL : names;
}

/* A copy of the instructions that the outputs need. */
static bool prune(tape whole, arena *memory, tape *pruned) {
    unsigned char *needed = tape_needs(&whole, NULL);
    uint32_t *places = needed ? calloc(whole.length + 1, sizeof *places) : NULL;
    size_t length = 0;
    for (size_t i = 0; places && i < whole.length; length += needed[i++])
        places[i] = (uint32_t)length;
    instruction *code = ARENA_NEW(memory, instruction, length);
    uint32_t *outputs = ARENA_NEW(memory, uint32_t, whole.output_count);
    const bool ok = places && code && outputs;
    for (size_t i = 0; ok && i < whole.length; i++) {
        const instruction step = whole.code[i];
        if (needed[i])
            code[places[i]] = step.op <= OP_PARAMETER ? step
                                                      : (instruction){step.op, places[step.a],
                                                                      places[step.b], step.value};
    }
    for (size_t i = 0; ok && i < whole.output_count; i++)
        outputs[i] = places[whole.outputs[i]];
    free(needed);
    free(places);
    *pruned = (tape){code, length, outputs, whole.output_count};
    return ok;
}

/* Of the last `count` next values. */
static bool unroll_steps(program *map, size_t count, lets *all, arena *memory, failure *why) {
    all->steps = map->forcing ? map->forcing : 1;
    all->tapes = ARENA_NEW(memory, tape, all->steps);
    bool ok = all->tapes || FAIL_MEMORY(why);
    for (size_t time = 0; ok && time < all->steps; time++) {
        flat step = {0};
        ok = flatten(map, FLAT_FOLDED, time, &step, why) &&
             (prune((tape){step.code, step.length, step.outputs + step.count - count, count},
                    memory, &all->tapes[time]) ||
              FAIL_MEMORY(why));
        flat_free(&step);
        if (all->tapes[time].length > all->room)
            all->room = all->tapes[time].length;
    }
    return ok;
}

const lets *lets_read(const equations *typed, formula_span wanted, arena *memory, failure *why) {
    lets *all = ARENA_NEW(memory, lets, 1);
    program map;
    program_init(&map);
    bool ok = (all || FAIL_MEMORY(why)) && assemble_with_outputs(typed, wanted, memory, &map, why);
    if (ok)
        ties_mark(&map);
    const size_t count = wanted.first ? (size_t)(wanted.end - wanted.first) : map.variables;
    ok = ok && unroll_steps(&map, count, all, memory, why);
    program_free(&map);
    return ok ? all : NULL;
}

const lets *lets_of_next_values(const equations *typed, arena *memory, failure *why) {
    return lets_read(typed, (formula_span){NULL, NULL}, memory, why);
}

size_t lets_count(const lets *all) {
    return all->tapes->output_count;
}

size_t lets_room(const lets *all) {
    return all->room;
}

void lets_evaluate(const lets *all, size_t time, const double *x, const double *p, double *work,
                   double *values) {
    tape_run_in(&all->tapes[time % all->steps], 0, x, p, work, values);
}

/* An operand that does not move, or has no effect, adds nothing even beside a factor that is not
 * finite, as in the root of an absent species or the side of a condition that is not taken. */
static double chained(double partial, double move) {
    return partial == 0 || move == 0 ? 0 : partial * move;
}

void lets_slope(const lets *all, size_t time, lets_move move, double *work, double *slopes,
                double *errors) {
    const tape *own = &all->tapes[time % all->steps];
    double *partials = work + own->length, *moves = partials + 2 * own->length,
           *doubts = moves + own->length;
    tape_linearise(own, move.x, move.p, work, partials);
    for (size_t i = 0; i < own->length; i++) {
        const instruction *step = &own->code[i];
        moves[i] = step->op == OP_VARIABLE    ? move.dx[step->a]
                   : step->op == OP_PARAMETER ? move.dp[step->a]
                                              : 0;
        doubts[i] = step->op == OP_VARIABLE ? move.errors[step->a] : 0;
        for (size_t k = 0; step->op > OP_PARAMETER && k <= (step->op >= OP_ADD); k++) {
            const uint32_t operand = k ? step->b : step->a;
            const double term = chained(partials[2 * i + k], moves[operand]);
            moves[i] += term;
            doubts[i] +=
                fabs(chained(partials[2 * i + k], doubts[operand])) + DBL_EPSILON * fabs(term);
        }
    }
    for (size_t k = 0; k < own->output_count; k++) {
        slopes[k] = isfinite(work[own->outputs[k]]) ? moves[own->outputs[k]] : (double)NAN;
        errors[k] = doubts[own->outputs[k]];
    }
}
