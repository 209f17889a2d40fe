#include "invariant/manifolds/scaled_map.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

#include <float.h>

/* Bounds that are no farther from zero than this many widths lose no accuracy to an origin of 0. */
#define NEAR_ZERO 2
/* The operations of a map, each with its rounding. */
#define ROUNDINGS 8

viewport *viewport_create(arena *memory, const problem *posed) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = plugin->variable_count;
    viewport *f = ARENA_NEW(memory, viewport, 1);
    if (!f)
        return NULL;
    *f = (viewport){.plugin = plugin,
                    .n = n,
                    .parameters = arena_copy(memory, posed->parameters,
                                             plugin->parameter_count * sizeof(double)),
                    .origin = arena_doubles(memory, n),
                    .size = arena_doubles(memory, n),
                    .lower = arena_doubles(memory, n),
                    .turn = arena_doubles(memory, n),
                    .map = evaluator_create(memory, plugin),
                    .x = arena_doubles(memory, n),
                    .image = arena_doubles(memory, n)};
    if (memory->failed)
        return NULL;
    for (size_t i = 0; i < n; i++) {
        variable_bounds own = problem_bounds(posed, i);
        if (!isfinite(own.upper - own.lower))
            own = (variable_bounds){0, turn_length(plugin, i)};
        f->size[i] = own.upper - own.lower;
        f->origin[i] = fabs(own.lower) <= NEAR_ZERO * f->size[i] ? 0 : own.lower;
        f->lower[i] = (own.lower - f->origin[i]) / f->size[i];
        f->turn[i] = turn_length(plugin, i) / f->size[i];
    }
    return f;
}

void viewport_wrap(const viewport *f, double *y) {
    for (size_t i = 0; i < f->n; i++) {
        const double middle = f->lower[i] + 0.5;
        if (f->turn[i] > 0 && fabs(y[i] - middle) > f->turn[i] / 2)
            y[i] = middle + remainder(y[i] - middle, f->turn[i]);
    }
}

void viewport_enter(const viewport *f, const double *from, double *to) {
    for (size_t i = 0; i < f->n; i++)
        to[i] = (from[i] - f->origin[i]) / f->size[i];
    viewport_wrap(f, to);
}

void viewport_leave(const viewport *f, const double *from, double *to) {
    for (size_t i = 0; i < f->n; i++)
        to[i] = f->origin[i] + f->size[i] * from[i];
}

bool viewport_map(const viewport *f, const double *y, double *image) {
    viewport_leave(f, y, f->x);
    if (!evaluate_map(f->map, f->x, f->parameters, f->image))
        return false;
    viewport_enter(f, f->image, image);
    return true;
}

bool viewport_jacobian(const viewport *f, const double *y, double *jacobian) {
    viewport_leave(f, y, f->x);
    if (!evaluate_jacobian(f->map, f->x, f->parameters, f->size, JACOBIAN_OF_MAP, jacobian))
        return false;
    for (size_t i = 0; i < f->n; i++)
        for (size_t j = 0; j < f->n; j++)
            jacobian[i * f->n + j] *= f->size[j] / f->size[i];
    return true;
}

double viewport_rounding(const viewport *f, const double *y, const double *jacobian, size_t i) {
    double terms = 1 + fabs(f->origin[i]) / f->size[i];
    for (size_t j = 0; j < f->n; j++)
        terms += fabs(jacobian[i * f->n + j] * (y[j] + f->origin[j] / f->size[j]));
    return ROUNDINGS * DBL_EPSILON * terms;
}

double viewport_distance(const viewport *f, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < f->n; i++)
        sum += viewport_gap(f, i, a[i], b[i]) * viewport_gap(f, i, a[i], b[i]);
    return sqrt(sum);
}

double viewport_off_chord(const viewport *f, const double *y, const double *a, const double *b,
                          double *part) {
    double along = 0, square = 0, off = 0;
    for (size_t i = 0; i < f->n; i++) {
        const double chord = viewport_gap(f, i, b[i], a[i]);
        along += chord * viewport_gap(f, i, y[i], a[i]);
        square += chord * chord;
    }
    *part = square > 0 ? clamp(along / square, 0, 1) : 0;
    for (size_t i = 0; i < f->n; i++) {
        const double rest = viewport_gap(f, i, y[i], a[i]) - *part * viewport_gap(f, i, b[i], a[i]);
        off += rest * rest;
    }
    return sqrt(off);
}

void viewport_between(const viewport *f, const double *a, const double *b, double part, double *y) {
    for (size_t i = 0; i < f->n; i++)
        y[i] = a[i] + part * viewport_gap(f, i, b[i], a[i]);
    viewport_wrap(f, y);
}

bool viewport_beyond(const viewport *f, size_t count, const double *states, double margin) {
    for (size_t i = 0; i < f->n; i++) {
        if (f->turn[i] > 0 && f->turn[i] <= 1 + 2 * margin)
            continue;
        size_t below = 0, above = 0;
        for (size_t j = 0; j < count; j++) {
            below += states[j * f->n + i] < f->lower[i] - margin;
            above += states[j * f->n + i] > f->lower[i] + 1 + margin;
        }
        if (below == count || above == count)
            return true;
    }
    return false;
}
