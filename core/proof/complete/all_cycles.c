#include "proof/complete/all_cycles.h"

#include "base/names.h"
#include "proof/complete/attempt.h"
#include "proof/complete/edges.h"
#include "proof/complete/matching.h"
#include "proof/complete/statement.h"
#include "proof/complete/winding.h"

/* The search measures a variable against at least this part of the bounds. */
#define LEAST_SCALE 1e-6

typedef struct roll {
    proof_attempt *a;
    cycle_list *cycles;
    listing *listed;
    size_t *matches;
    proven_cycle *proven;
    size_t proven_count;
    arena memory;
} roll;

static bool call_roll(roll *r) {
    const cycle_graph *map = &r->a->map;
    const size_t count = r->cycles->cycles.count;
    r->listed = ARENA_NEW(&r->memory, listing, count);
    r->matches = ARENA_NEW(&r->memory, size_t, r->a->found.solutions.count);
    double *scales = arena_doubles(&r->memory, count * map->n);
    if (r->memory.failed)
        return false;
    for (size_t j = 0; j < count; j++) {
        const found_cycle *cycle = &r->cycles->cycles.items[j];
        for (size_t i = 0; i < map->n; i++)
            scales[j * map->n + i] = cycle_extent(map->n, map->period, cycle->states, i) +
                                     LEAST_SCALE * r->a->search.scale[i];
        r->listed[j] =
            (listing){.states = cycle->states, .scale = scales + j * map->n, .kind = DEMAND_CYCLE};
    }
    return match_solutions(map, &r->a->found, count, r->listed, r->matches);
}

static bool add_missing(roll *r, failure *why) {
    const cycle_graph *map = &r->a->map;
    for (size_t k = 0; k < r->a->found.solutions.count; k++) {
        const cycle_points missed = {map->n, map->period, r->a->found.solutions.items[k].states,
                                     r->a->search.scale, map->posed->plugin};
        if (r->matches[k] == NOT_FOUND && !search_confirm(map->posed, missed, r->cycles, why))
            return false;
    }
    return call_roll(r) || FAIL_MEMORY(why);
}

/* Each point of a cycle is a solution of its own, unless it is outside the bounds. */
static bool is_inside(roll *r, size_t cycle) {
    size_t inside = 0;
    for (size_t k = 0; k < r->a->found.solutions.count; k++)
        inside += r->matches[k] == cycle &&
                  edges_hold(&r->a->map, r->a->found.solutions.items[k].box, &r->memory);
    return inside == r->a->map.period;
}

/* Any point of a cycle has its multipliers. Where the search left boxes, a point of a cycle may be
 * in one of them, and the statement does not say that the listed cycles are inside the bounds. */
static bool prove_listed(roll *r, undecided *open) {
    const cycle_graph *map = &r->a->map;
    const bool searched = !open->count;
    range *work = ARENA_NEW(&r->memory, range, map->polynomial.length + map->orbit_tape.length);
    r->proven = ARENA_NEW(&r->memory, proven_cycle, r->cycles->cycles.count);
    for (size_t j = 0; !r->memory.failed && j < r->cycles->cycles.count; j++) {
        const solution *own = match_solution_of(map, &r->a->found, r->listed, r->matches, j);
        if (!own)
            continue;
        size_t outside = 0;
        if (count_unstable(map, own->box, work, &outside)) {
            r->cycles->cycles.items[j].kind = stability_by_count(outside, map->n);
            r->proven[r->proven_count++] = (proven_cycle){own->box, outside};
        } else
            undecided_add(open, OBSTACLE_STABILITY, own->box);
        if (searched && !is_inside(r, j))
            undecided_add(open, OBSTACLE_ON_EDGE, own->box);
    }
    return !r->memory.failed;
}

static bool conclude(roll *r, const completeness_task *task, completeness *proof) {
    const size_t count = r->cycles->cycles.count;
    if (!match_remainders(&r->a->map, &r->a->found, count, r->listed, r->matches, &proof->open) ||
        !prove_listed(r, &proof->open))
        return false;
    state_cycles(&r->a->map, task, r->proven_count, r->proven, proof);
    return !proof->statement.failed;
}

static bool reads_the_map(const roll *r, failure *why) {
    const cycle_graph *map = &r->a->map;
    double centre[MAX_PROVEN_VARIABLES];
    for (size_t i = 0; i < map->n; i++)
        centre[i] = is_bounded(map->bounds[i]) ? middle_of(map->bounds[i]) : 0;
    return attempt_reads_the_map(r->a, map->posed->parameters, 1, centre, why) &&
           (!r->cycles->cycles.count ||
            attempt_reads_the_map(r->a, map->posed->parameters, map->period,
                                  r->cycles->cycles.items[0].states, why));
}

bool prove_all_cycles(const problem *posed, size_t period, const completeness_task *task,
                      watcher watch, notes *warnings, cycle_list *listed, completeness *proof,
                      failure *why) {
    proof_attempt a;
    roll r = {.a = &a, .cycles = listed};
    const bool ok = attempt_begin(&a, posed, task, NULL, period, watch, proof, why) &&
                    reads_the_map(&r, why) &&
                    ((census_of_bounds(&a.search, &a.map, NULL, &a.found) && call_roll(&r)) ||
                     FAIL_MEMORY(why)) &&
                    add_missing(&r, why) && (conclude(&r, task, proof) || FAIL_MEMORY(why));
    arena_free(&r.memory);
    return attempt_end(&a, ok, proof, warnings);
}
