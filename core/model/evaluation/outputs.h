/* What a user reports in place of the state: formulas of it, and their statistics over a cycle or
 * an orbit. All of these are over every step of a forcing. A problem has them as `outputs`. */
#ifndef BIFMAP_EVALUATION_OUTPUTS_H
#define BIFMAP_EVALUATION_OUTPUTS_H

#include "base/memory.h"
#include "bifmap/plugin.h"

typedef struct outputs {
    const bifmap_plugin *plugin;
    size_t count;
    const char *const *names;
    const struct formula *formulas;
    const struct equations *typed; /* whose names they use */
    const struct lets *values;     /* the formulas as tapes */
    const struct lets *steps;      /* those of a forcing; NULL without one, or without equations */
} outputs;

/* `lines` must last as long as `memory`, in which the result lives. NULL on failure. */
const outputs *outputs_read(const bifmap_plugin *plugin, const struct formula *lines, size_t count,
                            arena *memory, failure *why);

/* `all` is NULL if there are none. */
static inline size_t outputs_count(const outputs *all) {
    return all ? all->count : 0;
}

/* Those of output k begin at STATISTICS * k. All are NaN if it lacks a finite value at any state.
 * The deviation is that of the states themselves, and no estimate from a sample. */
typedef enum statistic { STAT_MEAN, STAT_MIN, STAT_MAX, STAT_SD, STATISTICS } statistic;
/* "mean", "min", "max" or "sd". */
const char *statistic_name(statistic which);

static inline size_t statistics_count(const outputs *all) {
    return STATISTICS * outputs_count(all);
}

/* One meter serves one thread. NULL if `all` is, or if `memory` fails. */
typedef struct output_meter output_meter;
output_meter *output_meter_create(arena *memory, const outputs *all);
const outputs *meter_outputs(const output_meter *meter);

/* Each output at one state. `time` counts the steps of a forcing. */
void outputs_at(output_meter *meter, size_t time, const double *state, const double *parameters,
                double *values);
/* The states need not be an exact cycle. */
void outputs_over_cycle(output_meter *meter, size_t period, const double *states,
                        const double *parameters, double *statistics);

/* A direction in which a cycle and all the parameters move. */
typedef struct cycle_move {
    const double *states, *parameters;
} cycle_move;
/* The derivative of each output's mean along `move`, on the piece that holds at each state, or NaN
 * if it has none. It is exact but for the steps of a forcing in C, which are differenced. `errors`
 * may be NULL; they are those of rounding and of these differences, and take `move` for exact. */
void outputs_slope(output_meter *meter, size_t period, const double *states,
                   const double *parameters, cycle_move move, double *slopes, double *errors);

/* Statistics of any weighted states: add those, and then take the result, which clears the meter.
 */
void outputs_add(output_meter *meter, const double *state, const double *parameters, double weight);
/* Adds `count` states of an orbit, and moves `state` past them. False if it leaves the domain. */
bool outputs_add_orbit(output_meter *meter, double *state, const double *parameters, size_t count,
                       double weight);
void outputs_take(output_meter *meter, double *statistics);

#endif
