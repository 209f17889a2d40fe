#include "dynamics/simulation/obstacle.h"

#include "base/vector.h"
#include "dynamics/simulation/limit_cycle.h"
#include "dynamics/simulation/simulator.h"
#include "model/evaluation/sparsity.h"

#include <stdio.h>

/* Long enough to lose every bit of a number, even at one in each lap of a cycle of 32. */
enum { TRANSIENT = 2048, WINDOW = 256 };
/* As a part of each variable, or of 1. It fills the low bits, and leaves any invariant subspace. */
#define NUDGE 1e-6

/* Only a map that loses bits puts a typical orbit exactly on an unstable cycle, with a multiplier
 * that is an even number. */
static bool drops_bits(fate end, double exponent) {
    const double half = exp(exponent * (double)end.period) / 2;
    return end.period && !end.attracting && fabs(half - round(half)) < NEUTRAL * half;
}

orbit_obstacle obstacle_find(const bifmap_plugin *plugin, const double *parameters,
                             const double *start, watcher watch) {
    const size_t n = plugin->variable_count;
    orbit_obstacle found = {""};
    if (plugin_is_large(plugin))
        return found;
    arena memory = {0};
    simulator *s =
        simulator_create(&memory, plugin, (simulation_plan){{TRANSIENT, WINDOW - 1}, 1, WINDOW, 1});
    departure *leaving = departure_create(&memory, plugin);
    double *beside = arena_doubles(&memory, n), exponent = NAN;
    for (size_t i = 0; beside && i < n; i++)
        beside[i] = start[i] - NUDGE * (1 + scatter(0, i)) * (start[i] != 0 ? start[i] : -1);
    fate end;
    if (!memory.failed && simulator_run(s, 1, beside, parameters, watch, &end, &exponent) &&
        end.kind != ORBIT_ESCAPED) {
        orbit_tail tail = {beside, parameters, .age = TRANSIENT + WINDOW - 1};
        tail.states = simulator_states(s, 0, &tail.count);
        const size_t phase = end.period ? n : departure_find_phase(leaving, tail);
        if (phase < n)
            snprintf(found.words, sizeof found.words,
                     "'%.100s' runs on without end while the map repeats in it, so declare it "
                     "under 'angles', with the length of a turn",
                     plugin->variable_names[phase]);
        else if (drops_bits(end, exponent))
            snprintf(
                found.words, sizeof found.words,
                "a slope of 2, or another even number, drops a bit of the state at each step, "
                "until rounding leaves the orbit on an unstable cycle; use a slope just beside "
                "it, such as 1.9999999");
    }
    arena_free(&memory);
    return found;
}
