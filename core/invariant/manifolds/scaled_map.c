#include "invariant/manifolds/scaled_map.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

#include <float.h>

/* Bounds that are no farther from zero than this many widths lose no accuracy to an origin of 0. */
#define NEAR_ZERO 2
/* The operations of a map, each with its rounding. */
#define ROUNDINGS 8

scaled_map *scaled_map_create(arena *memory, const problem *posed) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = plugin->variable_count;
    scaled_map *f = ARENA_NEW(memory, scaled_map, 1);
    if (!f)
        return NULL;
    *f = (scaled_map){.plugin = plugin,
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

void scaled_map_wrap(const scaled_map *f, double *y) {
    for (size_t i = 0; i < f->n; i++) {
        const double middle = f->lower[i] + 0.5;
        if (f->turn[i] > 0 && fabs(y[i] - middle) > f->turn[i] / 2)
            y[i] = middle + remainder(y[i] - middle, f->turn[i]);
    }
}

void scaled_map_enter(const scaled_map *f, const double *from, double *to) {
    for (size_t i = 0; i < f->n; i++)
        to[i] = (from[i] - f->origin[i]) / f->size[i];
    scaled_map_wrap(f, to);
}

void scaled_map_leave(const scaled_map *f, const double *from, double *to) {
    for (size_t i = 0; i < f->n; i++)
        to[i] = f->origin[i] + f->size[i] * from[i];
}

bool scaled_map_map(const scaled_map *f, const double *y, double *image) {
    scaled_map_leave(f, y, f->x);
    if (!evaluate_map(f->map, f->x, f->parameters, f->image))
        return false;
    scaled_map_enter(f, f->image, image);
    return true;
}

bool scaled_map_jacobian(const scaled_map *f, const double *y, double *jacobian) {
    scaled_map_leave(f, y, f->x);
    if (!evaluate_jacobian(f->map, f->x, f->parameters, f->size, JACOBIAN_OF_MAP, jacobian))
        return false;
    for (size_t i = 0; i < f->n; i++)
        for (size_t j = 0; j < f->n; j++)
            jacobian[i * f->n + j] *= f->size[j] / f->size[i];
    return true;
}

double scaled_map_rounding(const scaled_map *f, const double *y, const double *jacobian, size_t i) {
    double terms = 1 + fabs(f->origin[i]) / f->size[i];
    for (size_t j = 0; j < f->n; j++)
        terms += fabs(jacobian[i * f->n + j] * (y[j] + f->origin[j] / f->size[j]));
    return ROUNDINGS * DBL_EPSILON * terms;
}

double scaled_map_distance(const scaled_map *f, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < f->n; i++)
        sum += scaled_map_gap(f, i, a[i], b[i]) * scaled_map_gap(f, i, a[i], b[i]);
    return sqrt(sum);
}

double scaled_map_off_chord(const scaled_map *f, const double *y, const double *a, const double *b,
                            double *part) {
    double along = 0, square = 0, off = 0;
    for (size_t i = 0; i < f->n; i++) {
        const double chord = scaled_map_gap(f, i, b[i], a[i]);
        along += chord * scaled_map_gap(f, i, y[i], a[i]);
        square += chord * chord;
    }
    *part = square > 0 ? clamp(along / square, 0, 1) : 0;
    for (size_t i = 0; i < f->n; i++) {
        const double rest =
            scaled_map_gap(f, i, y[i], a[i]) - *part * scaled_map_gap(f, i, b[i], a[i]);
        off += rest * rest;
    }
    return sqrt(off);
}

void scaled_map_between(const scaled_map *f, const double *a, const double *b, double part,
                        double *y) {
    for (size_t i = 0; i < f->n; i++)
        y[i] = a[i] + part * scaled_map_gap(f, i, b[i], a[i]);
    scaled_map_wrap(f, y);
}

bool scaled_map_beyond(const scaled_map *f, size_t count, const double *states, double margin) {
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
