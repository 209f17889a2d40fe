#include "bifurcation/diagram/borders.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"

/* A point within this part of the scales from a border is on it: ten times Newton's tolerance. */
#define ON_BORDER 1e-12
/* The least relative change of the map, or of a derivative, that counts as a jump or a corner. A
 * square root changes by 1e-8 within one rounding, and finite differences are about as good. */
#define LEAST_BREAK 1e-7
/* Switching functions are sampled at these parts of a step: at once, for their slopes at home, and
 * then evenly, for the flanks of a dip that does not show there. */
static const double LOOKS[] = {1e-3, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875};

typedef struct watch {
    fence methods;
    cycle_spec spec;
    size_t n, size, each; /* each: switching functions for one point */
    evaluator *map;
    double *parameters, *home, *scale, *probe, *near, *far;
    double *at_home, *at_end, *values, *shifted, *blur;
    double *local[2]; /* on each side: the map, its Jacobian and its slopes by the parameters */
    int *side;        /* of home, for each border; 0 while the curve runs along it */
    size_t met;
} watch;

static const double *parameters_at(const watch *w, const double *u) {
    for (size_t b = 0; b < w->spec.active_count; b++)
        w->parameters[w->spec.active[b]] = u[cycle_states(&w->spec) + b];
    return w->parameters;
}

static void switches_at(const watch *w, const double *u, size_t stage, double *out) {
    if (call_switches(w->spec.plugin, u + stage * w->n, parameters_at(w, u), out) !=
        BIFMAP_EVALUATED)
        vector_fill(w->each, NAN, out);
}

double borders_value(const fence *borders, size_t border, const double *u) {
    const watch *w = borders->self;
    switches_at(w, u, border / w->each, w->values);
    return w->values[border % w->each];
}

void borders_displace(size_t states, const double *u, double length, const double *scale,
                      double *moved) {
    for (size_t i = 0; i < states; i++)
        moved[i] = u[i] + length * scale[i] * rounding_pattern(i);
}

/* Where an input of the map at one point of the cycle stands among the unknowns. */
static size_t unknown_of(const watch *w, size_t stage, size_t input) {
    return input < w->n ? stage * w->n + input : cycle_states(&w->spec) + input - w->n;
}

/* How much each switching function changes within ON_BORDER of home. */
static void measure_blur(watch *w, size_t stage) {
    vector_fill(w->each, 0, w->blur);
    for (size_t input = 0; input < w->n + w->spec.active_count; input++) {
        const size_t i = unknown_of(w, stage, input);
        w->probe[i] += ON_BORDER * w->scale[i] + FEW_ULPS * fabs(w->home[i]);
        switches_at(w, w->probe, stage, w->shifted);
        w->probe[i] = w->home[i];
        for (size_t j = 0; j < w->each; j++)
            w->blur[j] = fmax(w->blur[j], fabs(w->shifted[j] - w->at_home[stage * w->each + j]));
    }
}

static size_t settle(void *self, const double *u, const double *scale, bool afresh) {
    watch *w = self;
    size_t on_border = 0;
    vector_copy(w->size, u, w->home);
    vector_copy(w->size, u, w->probe);
    vector_copy(w->size, scale, w->scale);
    for (size_t stage = 0; stage < w->spec.period; stage++) {
        double *values = w->at_home + stage * w->each;
        int *side = w->side + stage * w->each;
        bool measured = false;
        switches_at(w, u, stage, values);
        for (size_t j = 0; j < w->each; j++) {
            const bool undecided = (afresh || !side[j]) && !isnan(values[j]);
            if (undecided && !measured)
                measure_blur(w, stage);
            measured = measured || undecided;
            const bool on = undecided && fabs(values[j]) <= w->blur[j];
            side[j] = on ? 0 : sign_of(values[j]);
            on_border += on;
        }
    }
    return on_border;
}

static void point_towards(const watch *w, const double *to, double part, double *u) {
    for (size_t i = 0; i < w->size; i++)
        u[i] = w->home[i] + part * (to[i] - w->home[i]);
}

/* The last part of the way that is strictly on home's side, or the first strictly on the other. */
static double bisect(watch *w, size_t border, const double *to, bool far) {
    double low = 0, high = 1;
    for (int halving = 0; halving < DBL_MANT_DIG; halving++) {
        const double middle = (low + high) / 2;
        point_towards(w, to, middle, w->probe);
        const double value = w->side[border] * borders_value(&w->methods, border, w->probe);
        *((far ? !(value < 0) : value > 0) ? &low : &high) = middle;
    }
    return far ? high : low;
}

/* In scaled variables. False if a derivative is missing. */
static bool differentiate(watch *w, const double *u, size_t stage, double *out) {
    const size_t n = w->n, states = cycle_states(&w->spec);
    const double *x = u + stage * n, *p = parameters_at(w, u);
    if (!evaluate_jacobian(w->map, x, p, w->scale, JACOBIAN_OF_CHANGE, out))
        return false;
    for (size_t i = 0; i < n * n; i++)
        out[i] *= w->scale[i % n] / w->scale[i / n];
    for (size_t b = 0; b < w->spec.active_count; b++) {
        double *slope = out + (n + b) * n;
        if (!evaluate_parameter_slope(w->map, x, p, w->spec.active[b], w->scale[states + b], slope))
            return false;
        for (size_t i = 0; i < n; i++)
            slope[i] *= w->scale[states + b] / w->scale[i];
    }
    return true;
}

/* What the map does between w->near and w->far, which are a rounding apart. */
static border_hit break_between(watch *w, size_t stage) {
    const size_t n = w->n, count = n * (n + w->spec.active_count);
    double *a = w->local[0], *b = w->local[1];
    if (!evaluate_map(w->map, w->near + stage * n, parameters_at(w, w->near), a) ||
        !evaluate_map(w->map, w->far + stage * n, parameters_at(w, w->far), b))
        return BORDER_NONE; /* the edge of the domain */
    for (size_t i = 0; i < n; i++)
        if (fabs(turn_difference(w->spec.plugin, i, a[i], b[i])) >
            LEAST_BREAK * larger(w->scale[i], fabs(a[i])))
            return BORDER_JUMP;
    if (!differentiate(w, w->near, stage, a) || !differentiate(w, w->far, stage, b))
        return BORDER_CORNER;
    const double size = smaller(1, larger(vector_largest(count, a), vector_largest(count, b)));
    for (size_t i = 0; i < count; i++)
        if (fabs(a[i] - b[i]) > LEAST_BREAK * larger(size, fabs(a[i])))
            return BORDER_CORNER;
    return BORDER_NONE;
}

static border_hit meet(void *self, const double *to, double *near, double *far) {
    watch *w = self;
    border_hit first = BORDER_NONE;
    double earliest = INFINITY;
    for (size_t stage = 0; stage < w->spec.period; stage++) {
        switches_at(w, to, stage, w->at_end);
        for (size_t j = 0; j < w->each; j++) {
            const size_t border = stage * w->each + j;
            if (!(w->side[border] * w->at_end[j] < 0))
                continue;
            const double part = bisect(w, border, to, false);
            if (part >= earliest)
                continue;
            point_towards(w, to, part, w->near);
            point_towards(w, to, bisect(w, border, to, true), w->far);
            const border_hit hit = break_between(w, stage);
            if (hit == BORDER_NONE)
                continue;
            if (!near)
                return hit;
            first = hit;
            earliest = part;
            w->met = border;
            vector_copy(w->size, w->near, near);
            vector_copy(w->size, w->far, far);
        }
    }
    return first;
}

/* A secant meets zero before a function that bends away from zero does. One that has changed its
 * sign at `to` is left to `meet`. */
static double clearance(void *self, const double *to) {
    watch *w = self;
    double clear = 1;
    for (size_t stage = 0; stage < w->spec.period; stage++) {
        const int *side = w->side + stage * w->each;
        double behind = 0;
        switches_at(w, to, stage, w->at_end);
        vector_copy(w->each, w->at_home + stage * w->each, w->shifted);
        for (size_t look = 0; look < COUNT_OF(LOOKS) && behind < clear; look++) {
            const double part = LOOKS[look];
            for (size_t input = 0; input < w->n + w->spec.active_count; input++) {
                const size_t i = unknown_of(w, stage, input);
                w->probe[i] = w->home[i] + part * (to[i] - w->home[i]);
            }
            switches_at(w, w->probe, stage, w->values);
            for (size_t j = 0; j < w->each; j++) {
                const double before = side[j] * w->shifted[j], now = side[j] * w->values[j];
                if (side[j] * w->at_end[j] > 0 && before > 0 && now < before)
                    clear = fmin(clear, behind + (part - behind) * before / (before - now));
            }
            vector_copy(w->each, w->values, w->shifted);
            behind = part;
        }
    }
    return clear;
}

size_t borders_last_met(const fence *borders, int *side) {
    const watch *w = borders->self;
    *side = w->side[w->met];
    return w->met;
}

const fence *borders_create(arena *memory, const cycle_spec *spec) {
    const bifmap_plugin *plugin = spec->plugin;
    const size_t n = plugin->variable_count, size = cycle_size(spec), each = plugin->switch_count;
    watch *w = each && plugin->switches ? ARENA_NEW(memory, watch, 1) : NULL;
    if (!w)
        return NULL;
    *w = (watch){.methods = {w, settle, meet, clearance},
                 .spec = *spec,
                 .n = n,
                 .size = size,
                 .each = each,
                 .map = evaluator_create(memory, plugin),
                 .parameters =
                     arena_copy(memory, spec->parameters, plugin->parameter_count * sizeof(double)),
                 .home = arena_doubles(memory, size),
                 .scale = arena_doubles(memory, size),
                 .probe = arena_doubles(memory, size),
                 .near = arena_doubles(memory, size),
                 .far = arena_doubles(memory, size),
                 .at_home = arena_doubles(memory, each * spec->period),
                 .at_end = arena_doubles(memory, each),
                 .values = arena_doubles(memory, each),
                 .shifted = arena_doubles(memory, each),
                 .blur = arena_doubles(memory, each),
                 .local = {arena_doubles(memory, n * (n + MAX_BORDERS)),
                           arena_doubles(memory, n * (n + MAX_BORDERS))},
                 .side = ARENA_NEW(memory, int, each * spec->period)};
    return memory->failed ? NULL : &w->methods;
}
