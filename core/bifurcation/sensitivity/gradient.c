#include "bifurcation/sensitivity/gradient.h"

#include "base/vector.h"
#include "bifurcation/branches/sparse/units.h"
#include "model/evaluation/outputs.h"
#include "model/evaluation/scales.h"

#include <float.h>

/* A derivative needs four digits, unless it is below this part of a typical one. */
#define TRUSTED 1e-4
#define SLIGHT 1e-2
/* An elasticity may be off by this much, or by this part of itself. */
#define ROUGH 1e-2
/* A value that is this part of what the parameters add to it is their rounding. */
#define CANCELLED 1e-14
/* The second trial moves the states by about this part, well beyond their own rounding. Where terms
 * cancel in a derivative, the two then differ by more than is left of it. */
#define NUDGE (32 * DBL_EPSILON)

derivative derivative_lacking(verdict why) {
    return (derivative){why, NAN, NAN, NAN};
}

derivative derivative_of(estimate first, estimate second, double typical) {
    const double value = (first.value + second.value) / 2;
    const double error = (first.error + second.error) / 2 + fabs(first.value - second.value);
    if (!isfinite(value) || !(error <= TRUSTED * (fabs(value) + SLIGHT * typical)))
        return derivative_lacking(VERDICT_UNSURE);
    return (derivative){VERDICT_KNOWN, fabs(value) <= error ? 0 : value, error, NAN};
}

void derivatives_add_elasticities(const moving_cycle *c, estimate of, derivative *all) {
    const size_t m = c->plugin->parameter_count;
    double terms = 0;
    for (size_t j = 0; j < m; j++)
        terms = fmax(terms, fabs(all[j].value * c->parameters[j]));
    for (size_t j = 0; j < m && fabs(of.value) > of.error + CANCELLED * terms; j++) {
        const double elasticity = all[j].value * c->parameters[j] / of.value + 0.0; /* never -0 */
        if (all[j].error * fabs(c->parameters[j] / of.value) <= ROUGH * larger(fabs(elasticity), 1))
            all[j].elasticity = elasticity;
    }
}

/* Sets found[row * m + j], and in the first trial marks the parameters that the map refutes. */
static void try_cycle(moving_cycle *c, output_meter *meter, size_t n, unsigned trial,
                      estimate *found, bool *refuted) {
    const size_t m = c->plugin->parameter_count;
    const size_t count = meter ? outputs_count(meter_outputs(meter)) : 0;
    double complex *y = ARENA_NEW(c->memory, double complex, c->size);
    double *change = arena_doubles(c->memory, c->size + m),
           *slopes = arena_doubles(c->memory, 2 * count);
    for (size_t i = 0; trial && i < c->size; i++)
        c->states[i] *= 1 + NUDGE * rounding_pattern(i);
    const bool factored = moving_settle(c) && moving_factor(c, 0, 0, trial);
    for (size_t j = 0; j < m; j++) {
        if (!factored || !moving_respond(c, j, false, y)) {
            for (size_t i = 0; i < n + count; i++)
                found[i * m + j] = (estimate){NAN, NAN};
            continue;
        }
        const double noise = c->noise * motion_length(c, (motion){.y = y});
        for (size_t at = 0; at < c->size; at += c->n)
            for (size_t i = 0; i < c->n; i++)
                change[at + i] = creal(y[at + i]) * c->unit[i];
        vector_fill(m, 0, change + c->size);
        change[c->size + j] = 1;
        for (size_t i = 0; i < n; i++)
            found[i * m + j] = (estimate){change[i], noise * c->unit[i]};
        if (meter)
            outputs_slope(meter, c->period, c->states, c->parameters,
                          (cycle_move){change, change + c->size}, slopes, slopes + count);
        for (size_t i = 0; i < count; i++)
            found[(n + i) * m + j] = (estimate){slopes[i], slopes[count + i]};
        if (!trial)
            refuted[j] = !motion_keeps_cycle(c, (motion){.y = y, .own = 1, .parameter = j});
    }
}

static void combine(const moving_cycle *c, estimate of, double size, const estimate *first,
                    const estimate *second, const bool *refuted, derivative *all) {
    const size_t m = c->plugin->parameter_count;
    for (size_t j = 0; j < m; j++)
        size = fmax(size, refuted[j] ? 0 : fabs(first[j].value * c->parameters[j]));
    for (size_t j = 0; j < m; j++) {
        all[j] = isfinite(of.value)
                     ? derivative_of(first[j], second[j], size / parameter_scale(c, j))
                     : derivative_lacking(VERDICT_NO_VALUE);
        if (all[j].kind == VERDICT_KNOWN && refuted[j])
            all[j] = derivative_lacking(VERDICT_REFUTED);
    }
    derivatives_add_elasticities(c, of, all);
}

bool cycle_gradients(const problem *posed, large_model *sparse, size_t period, const double *states,
                     size_t n, double *values, derivative *all) {
    if (sparse && !units_choose(sparse, period, states, posed->parameters))
        return false;
    const bifmap_plugin *plugin = posed->plugin;
    const size_t m = plugin->parameter_count;
    const size_t rows = n + outputs_count(posed->outputs);
    arena memory = {0};
    moving_cycle c;
    term_gauge *gauge = sparse ? NULL : term_gauge_create(&memory, plugin);
    output_meter *meter = output_meter_create(&memory, posed->outputs);
    double *unit = sparse ? sparse->unit : arena_doubles(&memory, plugin->variable_count);
    double *size = arena_doubles(&memory, rows);
    double *statistics = arena_doubles(&memory, statistics_count(posed->outputs));
    estimate *found = ARENA_NEW(&memory, estimate, TRIALS * rows * m);
    bool *refuted = ARENA_NEW(&memory, bool, m);
    if (moving_open(&c, &memory, plugin, period, states, posed->parameters, unit, sparse)) {
        if (gauge)
            scales_measure(gauge, period, states, posed->parameters, unit);
        for (size_t i = 0; i < c.n; i++)
            unit[i] = unit[i] > 0 ? unit[i] : 1;
        if (meter)
            outputs_over_cycle(meter, period, states, posed->parameters, statistics);
        for (size_t i = 0; i < n; i++) {
            values[i] = states[i];
            size[i] = unit[i];
        }
        for (size_t i = n; i < rows; i++) {
            const double *own = statistics + STATISTICS * (i - n);
            values[i] = own[STAT_MEAN];
            size[i] = larger(fabs(own[STAT_MIN]), fabs(own[STAT_MAX]));
        }
        for (unsigned trial = 0; m && trial < TRIALS; trial++)
            try_cycle(&c, meter, n, trial, found + trial * rows * m, refuted);
        for (size_t i = 0; i < rows; i++)
            combine(&c, (estimate){values[i], i < n ? 0 : c.noise * size[i]}, size[i],
                    found + i * m, found + (rows + i) * m, refuted, all + i * m);
    }
    const bool ok = !memory.failed;
    cycle_matrix_free(c.matrix);
    arena_free(&memory);
    return ok;
}
