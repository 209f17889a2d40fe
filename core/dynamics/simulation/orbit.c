#include "dynamics/simulation/orbit.h"

#include "base/vector.h"
#include "dynamics/simulation/lyapunov.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/turns.h"

/* So many steps of the transient, times variables, are taken again to see if they are in bounds. */
enum { WATCHED_NUMBERS = 1 << 14 };

static bool follow_neighbour(const problem *posed, orbit_request request, watcher watch,
                             orbit *result) {
    const size_t n = posed->plugin->variable_count;
    arena *memory = &result->memory;
    simulator *s = simulator_create(memory, posed->plugin,
                                    (simulation_plan){request.time, 1, request.time.steps + 1, 0});
    double *start = arena_copy(memory, posed->start, n * sizeof *start);
    double *distances = arena_doubles(memory, request.time.steps + 1);
    if (memory->failed)
        return false;
    fate end;
    start[result->neighbour_count] += request.perturb;
    const bool finished = simulator_run(s, 1, start, posed->parameters, watch, &end, start);
    series *neighbour = &result->neighbours[result->neighbour_count++];
    neighbour->states = simulator_states(s, 0, &neighbour->count);
    neighbour->distances = distances;
    for (size_t at = 0; at < neighbour->count; at++) {
        distances[at] = at < result->own.count ? 0 : (double)NAN;
        for (size_t i = 0; at < result->own.count && i < n; i++)
            distances[at] = hypot(distances[at],
                                  turn_difference(posed->plugin, i, neighbour->states[at * n + i],
                                                  result->own.states[at * n + i]));
    }
    return finished;
}

static void fill_in_steps(const problem *posed, orbit *result) {
    const size_t n = posed->plugin->variable_count, period = orbit_substeps(posed->plugin);
    result->detailed = result->own;
    if (period == 1 || !result->own.count)
        return;
    const size_t count = (result->own.count - 1) * period + 1;
    double *states = arena_doubles(&result->memory, count * n);
    for (size_t at = 0; states && at < count; at++) {
        double *x = states + at * n;
        if (at % period == 0)
            vector_copy(n, result->own.states + at / period * n, x);
        else if (call_step(posed->plugin, at % period - 1, x - n, posed->parameters, x) !=
                 BIFMAP_EVALUATED)
            vector_fill(n, NAN, x);
        turns_report(posed->plugin, 1, x);
    }
    result->detailed = (series){.states = states, .count = states ? count : 0};
}

/* A start outside the bounds does not leave them, so an orbit counts once it is inside, or if it
 * never is. */
static trespass find_trespass(const problem *posed, size_t transient, orbit *result) {
    const size_t n = posed->plugin->variable_count, substeps = orbit_substeps(posed->plugin);
    evaluator *map = evaluator_create(&result->memory, posed->plugin);
    double *x = arena_copy(&result->memory, posed->start, n * sizeof *x);
    double *next = arena_doubles(&result->memory, n);
    bool entered = false;
    for (size_t step = 0;
         !result->memory.failed && step < transient && step * n * substeps < WATCHED_NUMBERS;
         step++) {
        const trespass seen = trespass_find(posed, 1, x);
        if (seen.found && entered)
            return (trespass){true, step, seen.variable, seen.value};
        entered = entered || !seen.found;
        if (!orbit_step(map, posed->parameters, &x, &next))
            break;
    }
    size_t first = 0;
    while (!entered && first < result->detailed.count &&
           trespass_find(posed, 1, result->detailed.states + first * n).found)
        first++;
    first = first < result->detailed.count ? first : 0;
    trespass seen =
        trespass_find(posed, result->detailed.count - first, result->detailed.states + first * n);
    seen.at = transient + (first + seen.at) / substeps;
    return seen;
}

bool orbit_simulate(const problem *posed, orbit_request request, watcher watch, orbit *result,
                    failure *why) {
    const size_t n = posed->plugin->variable_count;
    arena *memory = &result->memory;
    result->exponent_count = lyapunov_count(posed->plugin);
    simulator *s = simulator_create(
        memory, posed->plugin,
        (simulation_plan){request.time, 1, request.time.steps + 1, result->exponent_count});
    result->exponents = arena_doubles(memory, n);
    result->rotations = arena_doubles(memory, n);
    result->statistics = arena_doubles(memory, statistics_count(posed->outputs));
    output_meter *meter = output_meter_create(memory, posed->outputs);
    result->neighbours = ARENA_NEW(memory, series, n);
    if (memory->failed)
        return FAIL_MEMORY(why);
    bool going = result->finished = simulator_run(s, 1, posed->start, posed->parameters, watch,
                                                  &result->end, result->exponents);
    result->own.states = simulator_states(s, 0, &result->own.count);
    if (going)
        simulator_rotations(s, 0, posed->parameters, result->end, result->rotations);
    if (going && meter)
        simulator_outputs(s, 0, posed->parameters, result->end, meter, watch, result->statistics);
    double *rates = arena_doubles(memory, n);
    going = going && rates &&
            simulator_invasion(s, 0, posed->start, posed->parameters, &result->end, watch, rates);
    result->invasion = going ? rates : NULL;
    fill_in_steps(posed, result);
    if (going && !memory->failed && trespass_is_possible(posed))
        result->outside = find_trespass(posed, request.time.transient, result);
    while (going && request.perturb != 0 && result->neighbour_count < n)
        going = follow_neighbour(posed, request, watch, result);
    return !memory->failed || FAIL_MEMORY(why);
}
