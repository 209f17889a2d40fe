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
    uint32_t *places = calloc(whole.length + 1, sizeof *places); /* first 1 if it is needed */
    if (!places)
        return false;
    size_t length = 0;
    for (size_t i = 0; i < whole.output_count; i++)
        places[whole.outputs[i]] = 1;
    for (size_t i = whole.length; i-- > 0; length += places[i])
        if (places[i] && whole.code[i].op > OP_PARAMETER)
            places[whole.code[i].a] = places[whole.code[i].b] = 1;
    instruction *code = ARENA_NEW(memory, instruction, length);
    uint32_t *outputs = ARENA_NEW(memory, uint32_t, whole.output_count);
    for (uint32_t i = 0, at = 0; code && i < whole.length; i++) {
        if (!places[i])
            continue;
        code[at] = whole.code[i];
        if (code[at].op > OP_PARAMETER) {
            code[at].a = places[code[at].a];
            code[at].b = places[code[at].b];
        }
        places[i] = at++;
    }
    for (size_t i = 0; outputs && i < whole.output_count; i++)
        outputs[i] = places[whole.outputs[i]];
    free(places);
    *pruned = (tape){code, length, outputs, whole.output_count};
    return !memory->failed;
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
