#include "simulation/simulator.h"

#include "base/vector.h"
#include "simulation/lanes.h"
#include "simulation/lyapunov.h"
#include "simulation/subnormals.h"

enum { SETTLING_STEPS = 64, LONGEST_PERIOD = 4096 };
/* States repeat if they agree to this part of each variable's size. */
#define REPEATS 1e-7

struct simulator {
    arena *memory;
    size_t n, m;
    simulation_plan plan;
    lanes *orbits;
    lyapunov *exponents;
    double *windows, *origins, *scale;
    size_t recorded; /* states of each window */
};

simulator *simulator_create(arena *memory, const bifmap_plugin *plugin, simulation_plan plan) {
    const size_t n = plugin->variable_count;
    simulator *s = ARENA_NEW(memory, simulator, 1);
    if (s)
        *s = (simulator){.memory = memory,
                         .n = n,
                         .m = plugin->parameter_count,
                         .plan = plan,
                         .orbits = lanes_create(memory, plugin),
                         .exponents = lyapunov_create(memory, plugin, plan.exponent_count),
                         .windows = arena_doubles(memory, plan.lane_count * plan.window * n),
                         .origins = arena_doubles(memory, plan.lane_count * n),
                         .scale = arena_doubles(memory, n)};
    return memory->failed ? NULL : s;
}

const double *simulator_states(const simulator *s, size_t lane, size_t *count) {
    const size_t first = s->plan.time.transient + s->plan.time.steps + 1 - s->plan.window;
    const size_t escaped_at = lanes_escaped_at(s->orbits, lane);
    *count = !escaped_at ? s->recorded : escaped_at > first ? escaped_at - first : 0;
    return s->windows + lane * s->plan.window * s->n;
}

/* Over the last quarter of the window, and at least two periods, each state is compared with its
 * match in the last period. A slow drift then adds up, and is not taken for a cycle. */
static bool repeats(const simulator *s, const double *window, size_t period, double tolerance) {
    const size_t n = s->n, last = s->plan.window - 1;
    const size_t span = s->plan.window / 4 > 2 * period ? s->plan.window / 4 : 2 * period;
    for (size_t back = period, phase = 0; back < span;
         back++, phase = phase + 1 < period ? phase + 1 : 0)
        for (size_t i = 0; i < n; i++)
            if (fabs(window[(last - back) * n + i] - window[(last - phase) * n + i]) >
                tolerance * s->scale[i])
                return false;
    return true;
}

static size_t period_of(const simulator *s, const double *window) {
    for (size_t period = 1; 2 * period <= s->plan.window && period <= LONGEST_PERIOD; period++) {
        if (!repeats(s, window, period, REPEATS))
            continue;
        /* An oscillation that is dying out repeats over two swings before it does over one. */
        size_t least = 1;
        while (period % least != 0 || !repeats(s, window, least, 30 * REPEATS))
            least++;
        return least;
    }
    return 0;
}

/* The start counts, so that a species that dies out settles at zero. */
static void measure_scale(const simulator *s, const double *window, const double *start) {
    for (size_t i = 0; i < s->n; i++) {
        double size = 0;
        for (size_t at = s->plan.window - 1 - s->plan.window / 4; at < s->plan.window; at++)
            size = larger(size, fabs(window[at * s->n + i]));
        size = larger(size, 1e-2 * fabs(start[i]));
        s->scale[i] = size > 1e-100 ? smaller(size, 1e100) : 1;
    }
}

static bool record(simulator *s, size_t settling, watcher watch) {
    const timing time = s->plan.time;
    if (!lanes_advance(s->orbits, time.transient - settling, watch))
        return false;
    lanes_states(s->orbits, s->n, s->origins);
    for (size_t at = 0; at < s->plan.window; at++) {
        if (!lanes_advance(s->orbits, at ? 1 : settling + time.steps + 1 - s->plan.window, watch))
            return false;
        lanes_states(s->orbits, s->plan.window * s->n, s->windows + at * s->n);
        s->recorded = at + 1;
    }
    return true;
}

static bool simulate(simulator *s, size_t count, const double *start, const double *parameters,
                     watcher watch, fate *fates, double *exponents) {
    const timing time = s->plan.time;
    const size_t settling = time.transient < SETTLING_STEPS ? time.transient : SETTLING_STEPS;
    vector_fill(count * s->plan.exponent_count, NAN, exponents);
    s->recorded = 0;
    lanes_begin(s->orbits, count, start, parameters);
    if (!record(s, settling, watch))
        return false;
    for (size_t lane = 0; lane < count; lane++) {
        const double *window = s->windows + lane * s->plan.window * s->n;
        double *own = exponents + lane * s->plan.exponent_count;
        fates[lane] = (fate){.escaped_at = lanes_escaped_at(s->orbits, lane)};
        if (fates[lane].escaped_at || !s->plan.exponent_count)
            continue;
        measure_scale(s, window, start);
        const size_t period = fates[lane].period = period_of(s, window);
        orbit_piece piece = {s->origins + lane * s->n, parameters + lane * s->m, s->scale, settling,
                             time.steps};
        if (!period && !lyapunov_of_orbit(s->exponents, piece, watch, own))
            return false;
        piece.from = window + (s->plan.window - 1 - period) * s->n;
        piece.steps = period;
        if (period && !lyapunov_of_cycle(s->exponents, piece, own))
            s->memory->failed = true;
    }
    return !s->memory->failed;
}

bool simulator_run(simulator *s, size_t count, const double *start, const double *parameters,
                   watcher watch, fate *fates, double *exponents) {
    const uint64_t mode = subnormals_flush();
    const bool finished = simulate(s, count, start, parameters, watch, fates, exponents);
    subnormals_restore(mode);
    return finished;
}
