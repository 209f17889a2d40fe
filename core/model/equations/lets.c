#include "model/equations/lets.h"

#include "base/names.h"
#include "model/equations/assemble.h"
#include "model/equations/flatten.h"
#include "model/equations/ties.h"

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
    ok = ok && unroll_steps(&map, (size_t)(wanted.end - wanted.first), all, memory, why);
    program_free(&map);
    return ok ? all : NULL;
}

size_t lets_room(const lets *all) {
    return all->room;
}

void lets_evaluate(const lets *all, size_t time, const double *x, const double *p, double *work,
                   double *values) {
    tape_run_in(&all->tapes[time % all->steps], 0, x, p, work, values);
}
