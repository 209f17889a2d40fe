#include "model/evaluation/outputs.h"

#include "base/vector.h"
#include "model/equations/lets.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/differences.h"
#include "model/evaluation/stand_in.h"
#include "model/evaluation/turns.h"

/* A weight that has underflowed would make the first share 0/0. */
#define LEAST_WEIGHT 1e-200

/* Welford's running sums, which keep the digits of a small deviation. Extended precision has the
 * range for any square. */
typedef struct running {
    long double mean, squares;
    double least, most;
} running;

struct output_meter {
    const outputs *all;
    size_t n, m, steps;
    running *sums;
    long double weight;
    double *values, *work;
    double *x, *next;
    /* For slopes. `x` moves along `along`, and `parameters` along `turning`. */
    double *along, *ahead, *doubts, *moved;
    const double *parameters, *turning;
    size_t time;
    differences *differ;
};

const char *statistic_name(statistic which) {
    static const char *const names[STATISTICS] = {"mean", "min", "max", "sd"};
    return names[which];
}

static size_t steps_of(const bifmap_plugin *plugin) {
    return plugin->step && plugin->forcing_period ? plugin->forcing_period : 1;
}

const outputs *outputs_read(const bifmap_plugin *plugin, const formula *lines, size_t count,
                            arena *memory, failure *why) {
    const formula_span wanted = {lines, lines + count};
    const bool is_typed = plugin_has_equations(plugin);
    const char **names = ARENA_NEW(memory, const char *, count);
    outputs *all = ARENA_NEW(memory, outputs, 1);
    equations *typed = ARENA_NEW(memory, equations, 1);
    if (memory->failed || !(is_typed ? equations_of_plugin(plugin, memory, typed)
                                     : stand_in_equations(plugin, wanted, memory, typed))) {
        (void)FAIL_MEMORY(why);
        return NULL;
    }
    for (size_t k = 0; k < count; k++)
        names[k] = lines[k].name;
    *all =
        (outputs){plugin, count, names, lines, typed, lets_read(typed, wanted, memory, why), NULL};
    if (!all->values || !is_typed || steps_of(plugin) == 1)
        return all->values ? all : NULL;
    all->steps = lets_of_next_values(typed, memory, why);
    return all->steps ? all : NULL;
}

output_meter *output_meter_create(arena *memory, const outputs *all) {
    output_meter *meter = all ? ARENA_NEW(memory, output_meter, 1) : NULL;
    if (!meter)
        return NULL;
    const bifmap_plugin *plugin = all->plugin;
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    const size_t own = lets_room(all->values), of_steps = all->steps ? lets_room(all->steps) : 0;
    *meter = (output_meter){
        .all = all,
        .n = n,
        .m = m,
        .steps = steps_of(plugin),
        .sums = ARENA_NEW(memory, running, all->count),
        .values = arena_doubles(memory, 2 * all->count),
        .work = arena_doubles(memory, LETS_SLOPE_ROOMS * (own > of_steps ? own : of_steps)),
        .x = arena_doubles(memory, n),
        .next = arena_doubles(memory, n),
        .along = arena_doubles(memory, n),
        .ahead = arena_doubles(memory, n),
        .doubts = arena_doubles(memory, 2 * n),
        .moved = arena_doubles(memory, n + m),
        .differ = steps_of(plugin) > 1 && !all->steps ? differences_create(memory, n) : NULL};
    return memory->failed ? NULL : meter;
}

const outputs *meter_outputs(const output_meter *meter) {
    return meter->all;
}

/* An output sees an angle as the tables have it. */
static void enter(output_meter *meter, const double *state) {
    vector_copy(meter->n, state, meter->x);
    turns_report(meter->all->plugin, 1, meter->x);
}

/* Takes `x` through one step of the forcing, or through the map if there is none. */
static bool step_on(output_meter *meter, size_t time, const double *parameters) {
    const bifmap_plugin *plugin = meter->all->plugin;
    const int outcome = meter->steps > 1
                            ? call_step(plugin, time, meter->x, parameters, meter->next)
                            : call_map(plugin, meter->x, parameters, meter->next);
    if (outcome != BIFMAP_EVALUATED || !vector_finite(meter->n, meter->next))
        return false;
    enter(meter, meter->next);
    return true;
}

void outputs_at(output_meter *meter, size_t time, const double *state, const double *parameters,
                double *values) {
    lets_evaluate(meter->all->values, time, state, parameters, meter->work, values);
}

static void spoil(output_meter *meter) {
    for (size_t k = 0; k < meter->all->count; k++)
        meter->sums[k].mean = NAN;
}

static void add_values(output_meter *meter, double weight) {
    const bool first = meter->weight == 0;
    meter->weight += weight;
    const long double share = weight / meter->weight;
    for (size_t k = 0; k < meter->all->count; k++) {
        running *sum = &meter->sums[k];
        const double value = meter->values[k];
        const long double gap = value - sum->mean;
        sum->mean += share * gap;
        sum->squares += weight * gap * (value - sum->mean);
        sum->least = first ? value : smaller(sum->least, value);
        sum->most = first ? value : larger(sum->most, value);
    }
}

/* Adds the steps from `x` on, and leaves `x` before the last of them. */
static bool add_steps(output_meter *meter, const double *parameters, double weight) {
    for (size_t time = 0; time < meter->steps; time++) {
        if (time && !step_on(meter, time - 1, parameters))
            return false;
        outputs_at(meter, time, meter->x, parameters, meter->values);
        add_values(meter, larger(weight, LEAST_WEIGHT));
    }
    return true;
}

void outputs_add(output_meter *meter, const double *state, const double *parameters,
                 double weight) {
    enter(meter, state);
    if (!add_steps(meter, parameters, weight))
        spoil(meter);
}

bool outputs_add_orbit(output_meter *meter, double *state, const double *parameters, size_t count,
                       double weight) {
    enter(meter, state);
    for (size_t at = 0; at < count; at++)
        if (!add_steps(meter, parameters, weight) ||
            !step_on(meter, meter->steps - 1, parameters)) {
            spoil(meter);
            return false;
        }
    vector_copy(meter->n, meter->x, state);
    return true;
}

void outputs_take(output_meter *meter, double *statistics) {
    for (size_t k = 0; k < meter->all->count; k++) {
        const running sum = meter->sums[k];
        double *own = statistics + STATISTICS * k;
        meter->sums[k] = (running){0};
        if (!(meter->weight > 0 && isfinite(sum.mean))) {
            vector_fill(STATISTICS, NAN, own);
            continue;
        }
        own[STAT_MEAN] = clamp((double)sum.mean, sum.least, sum.most);
        own[STAT_MIN] = sum.least;
        own[STAT_MAX] = sum.most;
        own[STAT_SD] = sum.squares > 0 ? (double)sqrtl(sum.squares / meter->weight) : 0;
    }
    meter->weight = 0;
}

void outputs_over_cycle(output_meter *meter, size_t period, const double *states,
                        const double *parameters, double *statistics) {
    for (size_t at = 0; at < period; at++)
        outputs_add(meter, states + at * meter->n, parameters, 1);
    outputs_take(meter, statistics);
}

static bool step_along_move(void *context, double at, double *out) {
    const output_meter *meter = context;
    double *parameters = meter->moved + meter->n;
    vector_step(meter->n, meter->x, at, meter->along, meter->moved);
    vector_step(meter->m, meter->parameters, at, meter->turning, parameters);
    return call_step(meter->all->plugin, meter->time, meter->moved, parameters, out) ==
               BIFMAP_EVALUATED &&
           vector_finite(meter->n, out);
}

/* How far along the move the state or a parameter has changed by its own size. */
static double reach_of_move(const output_meter *meter) {
    const double size = vector_largest(meter->n, meter->x);
    double speed = vector_largest(meter->n, meter->along) / (size > 0 ? size : 1);
    for (size_t j = 0; j < meter->m; j++) {
        const double own = fabs(meter->parameters[j]);
        speed = larger(speed, fabs(meter->turning[j]) / (own > 0 ? own : 1));
    }
    return speed > 0 ? 1 / speed : 1;
}

static lets_move move_of(const output_meter *meter) {
    return (lets_move){meter->x, meter->parameters, meter->along, meter->turning, meter->doubts};
}

/* Takes `x`, its move and the errors of that through one step of the forcing. Each step's errors
 * are taken to last undamped where there is no tape to carry them. */
static bool carry_move(output_meter *meter, size_t time) {
    double *errors = meter->doubts + meter->n;
    meter->time = time;
    if (meter->all->steps)
        lets_slope(meter->all->steps, time, move_of(meter), meter->work, meter->ahead, errors);
    else if (!differences_slope(meter->differ, (line_function){step_along_move, meter, NULL}, 0,
                                reach_of_move(meter), meter->ahead, errors))
        return false;
    vector_step(meter->n, errors, meter->all->steps ? 0 : 1, meter->doubts, meter->doubts);
    vector_copy(meter->n, meter->ahead, meter->along);
    return step_on(meter, time, meter->parameters);
}

void outputs_slope(output_meter *meter, size_t period, const double *states,
                   const double *parameters, cycle_move move, double *slopes, double *errors) {
    const size_t n = meter->n, count = meter->all->count, steps = meter->steps;
    const double share = 1 / (double)(period * steps);
    meter->parameters = parameters;
    meter->turning = move.parameters;
    vector_fill(count, 0, slopes);
    if (errors)
        vector_fill(count, 0, errors);
    for (size_t at = 0; at < period * steps; at++) {
        const size_t time = at % steps, first = at / steps * n;
        if (!time) {
            enter(meter, states + first);
            vector_copy(n, move.states + first, meter->along);
            vector_fill(n, 0, meter->doubts);
        } else if (!carry_move(meter, time - 1)) {
            vector_fill(count, NAN, slopes);
            return;
        }
        lets_slope(meter->all->values, time, move_of(meter), meter->work, meter->values,
                   meter->values + count);
        vector_step(count, slopes, share, meter->values, slopes);
        if (errors)
            vector_step(count, errors, share, meter->values + count, errors);
    }
}
