#include "bifurcation/cycles/shooting.h"

#include "base/vector.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/scales.h"
#include "model/evaluation/turns.h"

#include <float.h>

enum { INVARIANCE_TRIALS = 6 };

/* A plane is tested for invariance from points at these parts of the scale, on either side: a far
 * one shows a faint leak, and a near one is likelier to be in the map's domain. */
#define FAR_PROBE 1e-2
#define NEAR_PROBE 1e-4
/* A variable below this part of its scale may be rounded as part of a larger term, as in exp(y). */
#define SMALL_VARIABLE 0.05
/* An active parameter that passes zero is still rounded as if it were this part of its scale. */
#define LEAST_PARAMETER 1e-6

/* A double below this can be converted to a float without overflow. */
#define FITS_FLOAT 1e30

struct shooting {
    cycle_spec spec;
    size_t n, states;
    evaluator *map;
    term_gauge *gauge;
    cyclic *factors;
    double *parameters, *blocks, *columns, *linearised_at;
    double *residual, *sizes; /* from the last shooting_residual */
    double *probe, *image, *error, *hidden;
    bool *wanted, *held; /* held: those of the wanted whose equations allow it at present */
    bool pinned;
    double jacobian_error;
};

shooting *shooting_create(arena *memory, cycle_spec spec) {
    shooting *c = ARENA_NEW(memory, shooting, 1);
    if (!c)
        return NULL;
    const size_t n = spec.plugin->variable_count, states = cycle_states(&spec);
    *c = (shooting){.spec = spec,
                    .n = n,
                    .states = states,
                    .map = evaluator_create(memory, spec.plugin),
                    .gauge = term_gauge_create(memory, spec.plugin),
                    .factors = cyclic_create(memory, n, spec.period, spec.active_count),
                    .parameters = arena_doubles(memory, spec.plugin->parameter_count),
                    .blocks = arena_doubles(memory, states * n),
                    .linearised_at = arena_doubles(memory, states),
                    .columns = arena_doubles(memory, states * spec.active_count),
                    .residual = arena_doubles(memory, states),
                    .sizes = arena_doubles(memory, states),
                    .probe = arena_doubles(memory, n),
                    .image = arena_doubles(memory, n),
                    .error = arena_doubles(memory, n),
                    .hidden = arena_doubles(memory, n),
                    .wanted = ARENA_NEW(memory, bool, n),
                    .held = ARENA_NEW(memory, bool, n)};
    if (memory->failed)
        return NULL;
    shooting_jitter(c, 0);
    return c;
}

const double *shooting_parameters(shooting *c, const double *u) {
    for (size_t b = 0; b < c->spec.active_count; b++)
        c->parameters[c->spec.active[b]] = u[c->states + b];
    return c->parameters;
}

void shooting_scales(shooting *c, const double *u, double *scales) {
    scales_measure(c->gauge, c->spec.period, u, shooting_parameters(c, u), scales);
}

/* A value with few bits, such as 2 or 0.75, was stored exactly. */
void shooting_jitter(shooting *c, uint64_t trial) {
    for (size_t j = 0; j < c->spec.plugin->parameter_count; j++) {
        const double value = c->spec.parameters[j];
        const bool exact =
            trial == 0 || (fabs(value) < FITS_FLOAT && (double)(float)value == value);
        c->parameters[j] =
            exact ? value : nextafter(value, scatter_sign(trial, 1000 + j) * DBL_MAX);
    }
}

/* Releases the variables that do not stay at zero from a point near u. */
static bool release_leavers(shooting *c, const double *u, const double *scale, uint64_t trial) {
    const double reach = trial % 2 ? FAR_PROBE : -NEAR_PROBE;
    for (size_t i = 0; i < c->n; i++)
        c->probe[i] = c->wanted[i] ? 0 : u[i] + reach * scale[i] * (0.5 + scatter(trial, i));
    for (size_t b = 0; b < c->spec.active_count; b++)
        c->parameters[c->spec.active[b]] = u[c->states + b] + reach * scale[c->states + b];
    bool released = false;
    if (!evaluate_map(c->map, c->probe, c->parameters, c->image))
        return false;
    for (size_t i = 0; i < c->n; i++)
        if (c->wanted[i] && c->image[i] != 0) {
            c->wanted[i] = false;
            released = true;
        }
    return released;
}

const bool *shooting_hold_planes(shooting *c, const double *u, const double *scale) {
    bool any = false;
    c->pinned = false;
    for (size_t i = 0; i < c->n; i++) {
        c->wanted[i] = u != NULL;
        for (size_t at = i; at < c->states && c->wanted[i]; at += c->n)
            c->wanted[i] = u[at] == 0;
        any = any || c->wanted[i];
    }
    for (uint64_t trial = 0; any && trial < INVARIANCE_TRIALS; trial++)
        while (release_leavers(c, u, scale, trial))
            continue;
    return c->wanted;
}

void shooting_pin(shooting *c, const bool *pinned) {
    c->pinned = true;
    for (size_t i = 0; i < c->n; i++)
        c->wanted[i] = pinned[i];
}

bool shooting_residual(shooting *c, const double *u, double *g) {
    const size_t n = c->n;
    const double *p = shooting_parameters(c, u);
    if (c->spec.period == 1 && !evaluate_change(c->map, u, p, g, c->sizes))
        return false;
    for (size_t at = 0; c->spec.period > 1 && at < c->states; at += n) {
        const double *next = at + n < c->states ? u + at + n : u;
        if (!evaluate_map(c->map, u + at, p, g + at))
            return false;
        for (size_t i = 0; i < n; i++) {
            c->sizes[at + i] = fabs(g[at + i]) + fabs(next[i]);
            g[at + i] -= next[i];
        }
    }
    for (size_t at = 0; c->spec.plugin->angle_lengths && at < c->states; at += n)
        for (size_t i = 0; i < n; i++)
            g[at + i] = turn_difference(c->spec.plugin, i, g[at + i], 0);
    vector_copy(c->states, g, c->residual);
    return true;
}

static bool differentiate_free(shooting *c, const double *x, const double *scale, double *block) {
    const size_t n = c->n;
    for (size_t j = 0; j < n; j++) {
        vector_fill(n, 0, c->image);
        if (!c->wanted[j] &&
            !evaluate_difference(c->map, x, c->parameters, j, scale[j], c->image, c->error))
            return false;
        for (size_t i = 0; i < n; i++)
            block[i * n + j] = c->image[i] - (i == j && c->spec.period == 1);
    }
    return true;
}

/* Over a long forcing an absent species may multiply beyond any double. Its column is not needed to
 * solve the equations, and the multipliers come from the seasons. */
static bool absent_overflows(const shooting *c, const double *x) {
    bool any = false;
    for (size_t i = 0; c->spec.plugin->step_tangent && i < c->n; i++) {
        if (c->wanted[i] && x[i] != 0)
            return false;
        any = any || c->wanted[i];
    }
    return any && season_count(c->spec.plugin) > 1;
}

bool shooting_differentiate(shooting *c, const double *u, const double *scale) {
    const double *p = shooting_parameters(c, u);
    const jacobian_form form = c->spec.period == 1 ? JACOBIAN_OF_CHANGE : JACOBIAN_OF_MAP;
    c->jacobian_error = 0;
    vector_copy(c->states, u, c->linearised_at);
    for (size_t at = 0; at < c->states; at += c->n) {
        double *block = c->blocks + at * c->n;
        if (!evaluate_jacobian(c->map, u + at, p, scale, form, block) &&
            !((c->pinned || absent_overflows(c, u + at)) &&
              differentiate_free(c, u + at, scale, block)))
            return false;
        c->jacobian_error += evaluator_jacobian_error(c->map);
    }
    return true;
}

/* A variable that is nearly zero may be the difference of far larger terms, as 1 - exp(-y) is. Only
 * `change` tells their size; without it they are taken to be as large as the scale. */
static void find_hidden_terms(shooting *c, const double *u, const double *scale) {
    const bool told = c->spec.plugin->change != NULL;
    bool any = false;
    if (told && c->spec.period == 1)
        return;
    for (size_t i = 0; i < c->n; i++) {
        const bool small = cycle_extent(c->n, c->spec.period, u, i) < SMALL_VARIABLE * scale[i];
        c->hidden[i] = small ? scale[i] : 0;
        any = any || small;
    }
    if (told && any && evaluate_change(c->map, u, c->parameters, c->image, c->error))
        for (size_t i = 0; i < c->n; i++)
            c->hidden[i] = smaller(c->hidden[i], c->error[i]);
}

/* Half an ulp of each term, and of each unknown as the equation feels it. An unknown at zero is
 * still only known to a small part of its scale; that part is capped, or an infinite derivative
 * would excuse any residual. */
static void estimate_rounding(const shooting *c, const double *u, const double *scale, size_t at,
                              double *rounding) {
    const size_t n = c->n, m = c->spec.active_count;
    for (size_t i = 0; i < n; i++) {
        const double *row = c->blocks + (at + i) * n;
        double sum = c->sizes[at + i] + c->hidden[i], by_scale = 0;
        for (size_t j = 0; j < n; j++) {
            sum += fabs(row[j] * u[at + j]);
            by_scale += fabs(row[j]) * scale[j];
        }
        for (size_t b = 0; b < m; b++) {
            sum += fabs(c->columns[at * m + b * n + i] * u[c->states + b]);
            by_scale += fabs(c->columns[at * m + b * n + i]) * scale[c->states + b];
        }
        rounding[at + i] = DBL_EPSILON / 2 * (sum + smaller(LEAST_PARAMETER * by_scale, scale[i]));
    }
}

bool shooting_factor(shooting *c, const double *u, const double *scale, const double *const *rows,
                     double *rounding) {
    const size_t n = c->n, m = c->spec.active_count;
    if (!shooting_differentiate(c, u, scale))
        return false;
    find_hidden_terms(c, u, scale);
    for (size_t i = 0; i < n; i++)
        c->held[i] = c->wanted[i];
    for (size_t at = 0; at < c->states; at += n) {
        for (size_t b = 0; b < m; b++)
            if (!evaluate_parameter_slope(c->map, u + at, c->parameters, c->spec.active[b],
                                          scale[c->states + b], c->columns + at * m + b * n))
                return false;
        estimate_rounding(c, u, scale, at, rounding);
        if (!vector_finite(n, rounding + at)) /* so near overflow, any residual would pass */
            return false;
        for (size_t i = 0; i < n && !c->pinned; i++)
            c->held[i] = c->held[i] && u[at + i] == 0 && c->residual[at + i] == 0;
    }
    cyclic_matrix matrix = {
        .blocks = c->blocks, .columns = c->columns, .scale = scale, .held = c->held};
    for (size_t b = 0; b < m; b++)
        matrix.rows[b] = rows[b];
    cyclic_factor(c->factors, &matrix);
    return true;
}

cyclic *shooting_factors(const shooting *c) {
    return c->factors;
}

linear_part shooting_linear_part(const shooting *c) {
    return (linear_part){c->blocks, c->linearised_at, c->jacobian_error, c->parameters};
}
