#include "dynamics/simulation/simulator.h"

#include "base/vector.h"
#include "dynamics/simulation/lanes.h"
#include "dynamics/simulation/lyapunov.h"
#include "dynamics/simulation/rotation.h"
#include "dynamics/simulation/subnormals.h"
#include "model/evaluation/sparsity.h"

enum { SETTLING_STEPS = 64 };

/* The largest magnitude of each variable in each lane, over the steps from `first` to `last`. */
typedef struct glimpse {
    size_t first, last;
    double *sizes;
} glimpse;

struct simulator {
    const bifmap_plugin *plugin;
    arena *memory;
    size_t n, m;
    simulation_plan plan;
    lanes *orbits;
    classifier *judge;
    invasion *invaders;
    visited_range *visited;
    double *limits; /* for each lane, the cycle that it has yet to reach */
    bool approaching[BIFMAP_LANES];
    glimpse early, midway;
    double *windows, *origins, *present;
    size_t age;
    size_t recorded; /* states of each window */
};

bool fate_is_doubtful(fate end, double largest, size_t n) {
    return end.period && lyapunov_of_laps_is_doubtful(largest, n);
}

simulator *simulator_create(arena *memory, const bifmap_plugin *plugin, simulation_plan plan) {
    const size_t n = plugin->variable_count;
    const size_t half = (plan.time.transient + plan.time.steps) / 2, all = plan.lane_count * n;
    simulator *s = ARENA_NEW(memory, simulator, 1);
    if (s)
        *s = (simulator){
            .plugin = plugin,
            .memory = memory,
            .n = n,
            .m = plugin->parameter_count,
            .plan = plan,
            .orbits = lanes_create(memory, plugin, false),
            .windows = arena_doubles(memory, plan.lane_count * plan.window * n),
            .judge = classifier_create(memory, plugin, plan.window, plan.exponent_count),
            .invaders = invasion_create(memory, plugin),
            .visited = visited_range_create(memory, plugin, plan.lane_count, plan.time.transient),
            .limits = arena_doubles(memory, all * LONGEST_PERIOD_AHEAD),
            /* A value takes up to n steps to reach the end of a chain of delays. */
            .early = {1, (plugin_is_huge(plugin) ? MAX_DELAY : n) + 1, arena_doubles(memory, all)},
            .midway = {half + 1, half + GLIMPSE_STEPS, arena_doubles(memory, all)},
            .origins = arena_doubles(memory, all),
            .present = arena_doubles(memory, all)};
    return memory->failed ? NULL : s;
}

const double *simulator_states(const simulator *s, size_t lane, size_t *count) {
    const size_t first = s->plan.time.transient + s->plan.time.steps + 1 - s->plan.window;
    const size_t escaped_at = lanes_escaped_at(s->orbits, lane);
    *count = !escaped_at ? s->recorded : escaped_at > first ? escaped_at - first : 0;
    return s->windows + lane * s->plan.window * s->n;
}

static double *limit_of(const simulator *s, size_t lane) {
    return s->limits + lane * LONGEST_PERIOD_AHEAD * s->n;
}

const double *simulator_attractor(const simulator *s, size_t lane, fate end, size_t *count) {
    const double *window = simulator_states(s, lane, count);
    if (!end.period)
        return window;
    const double *lap =
        s->approaching[lane] ? limit_of(s, lane) : window + (*count - end.period) * s->n;
    *count = end.period;
    return lap;
}

/* How many of `steps` can be taken at once without passing over one of the glimpse's. */
static size_t steps_within(const simulator *s, glimpse look, size_t steps) {
    if (s->age >= look.last)
        return steps;
    const size_t ahead = look.first > s->age ? look.first - s->age : 1;
    return ahead < steps ? ahead : steps;
}

static void take_glimpse(const simulator *s, glimpse look) {
    if (s->age < look.first || s->age > look.last)
        return;
    lanes_states(s->orbits, s->n, s->present);
    for (size_t at = 0; at < s->plan.lane_count * s->n; at++)
        look.sizes[at] = larger(s->age > look.first ? look.sizes[at] : 0, fabs(s->present[at]));
}

static bool advance(simulator *s, size_t steps, watcher watch) {
    while (steps) {
        const size_t due = visited_range_due(s->visited),
                     free_steps = due - s->age < steps ? due - s->age : steps;
        const size_t some = steps_within(s, s->early, steps_within(s, s->midway, free_steps));
        if (!lanes_advance(s->orbits, some, watch))
            return false;
        s->age += some;
        steps -= some;
        take_glimpse(s, s->early);
        take_glimpse(s, s->midway);
        if (s->age == due) {
            lanes_states(s->orbits, s->n, s->present);
            visited_range_add(s->visited, s->present);
        }
    }
    return true;
}

static bool record(simulator *s, size_t settling, watcher watch) {
    const timing time = s->plan.time;
    if (!advance(s, time.transient - settling, watch))
        return false;
    lanes_states(s->orbits, s->n, s->origins);
    for (size_t at = 0; at < s->plan.window; at++) {
        if (!advance(s, at ? 1 : settling + time.steps + 1 - s->plan.window, watch))
            return false;
        lanes_states(s->orbits, s->plan.window * s->n, s->windows + at * s->n);
        s->recorded = at + 1;
    }
    return true;
}

/* The fate and the exponents of an orbit that has stayed. False if it was stopped. */
static bool examine(simulator *s, size_t lane, orbit_tail tail, size_t settling, watcher watch,
                    fate *end, double *exponents) {
    const orbit_record seen = {.tail = tail,
                               .origin = s->origins + lane * s->n,
                               .settling = settling,
                               .steps = s->plan.time.steps,
                               .early = s->early.sizes + lane * s->n,
                               .midway = s->midway.sizes + lane * s->n,
                               .visited = s->visited,
                               .lane = lane};
    orbit_verdict found;
    if (!classify(s->judge, seen, watch, &found, exponents))
        return false;
    *end = found.end;
    s->approaching[lane] = found.cycle != NULL;
    if (found.cycle)
        vector_copy(end->period * s->n, found.cycle, limit_of(s, lane));
    return true;
}

static size_t settling_of(timing time) {
    return time.transient < SETTLING_STEPS ? time.transient : SETTLING_STEPS;
}

static bool simulate(simulator *s, size_t count, const double *start, const double *parameters,
                     watcher watch, fate *fates, double *exponents) {
    const size_t settling = settling_of(s->plan.time);
    vector_fill(count * s->plan.exponent_count, NAN, exponents);
    s->recorded = s->age = 0;
    visited_range_begin(s->visited);
    lanes_begin(s->orbits, count, start, parameters);
    if (!record(s, settling, watch))
        return false;
    for (size_t lane = 0; lane < count; lane++) {
        const double *window = s->windows + lane * s->plan.window * s->n;
        const orbit_tail tail = {start + lane * s->n, parameters + lane * s->m, window,
                                 s->plan.window, s->age};
        double *own = exponents + lane * s->plan.exponent_count;
        const size_t escaped_at = lanes_escaped_at(s->orbits, lane);
        fates[lane] =
            (fate){.escaped_at = escaped_at, .kind = escaped_at ? ORBIT_ESCAPED : ORBIT_UNSETTLED};
        s->approaching[lane] = false;
        if (!fates[lane].escaped_at && s->plan.exponent_count &&
            !examine(s, lane, tail, settling, watch, &fates[lane], own))
            return false;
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

void simulator_rotations(const simulator *s, size_t lane, const double *parameters, fate end,
                         double *rotations) {
    size_t count = 0;
    const double *states = simulator_attractor(s, lane, end, &count);
    const orbit_tail tail = {
        .parameters = parameters, .states = states, .count = end.escaped_at ? 0 : count};
    rotation_measure(s->plugin, tail, end.period, s->present, rotations);
}

bool simulator_invasion(const simulator *s, size_t lane, const double *start,
                        const double *parameters, fate *end, watcher watch, double *rates) {
    size_t count = 0;
    const double *states = simulator_attractor(s, lane, *end, &count);
    const resident_orbit on = {
        {start, parameters, states, end->kind == ORBIT_ESCAPED ? 0 : count, s->age},
        end->period > 0,
        s->plan.time.steps,
        s->early.sizes + lane * s->n};
    const bool finished = invasion_rates(s->invaders, on, watch, rates);
    end->rough_invasion = invasion_is_rough(s->invaders);
    return finished && !s->memory->failed;
}

void simulator_outputs(const simulator *s, size_t lane, const double *parameters, fate end,
                       output_meter *meter, watcher watch, double *statistics) {
    orbit_stretch stretch = {.parameters = parameters, .kind = end.kind};
    stretch.states = simulator_attractor(s, lane, end, &stretch.count);
    if (!end.period && s->plan.window <= s->plan.time.steps) {
        stretch.states = s->origins + lane * s->n;
        stretch.skipped = settling_of(s->plan.time);
        stretch.count = s->plan.time.steps + 1;
        stretch.followed = true;
    }
    orbit_outputs(meter, stretch, watch, s->present, statistics);
}
