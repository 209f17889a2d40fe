#include "invariant/circles/return_map.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"
#include "numerics/solve/shifted.h"

/* The shift is the multiplier to rounding, so the second pass leaves no other eigenvector. */
enum { INVERSE_ITERATIONS = 2 };
/* As a part of the scales: how far the other variables are moved to see whether a species stays
 * extinct. */
#define PROBE 1e-3
/* An entry of the eigenvector below this, beside a largest of 1, is zero but for rounding. */
#define NO_SHARE 1e-10

void return_map_init(return_map *f, arena *memory, const bifmap_plugin *plugin, size_t period,
                     size_t parameter, const double *parameters, const double *scale) {
    const size_t n = plugin->variable_count;
    *f = (return_map){
        .plugin = plugin,
        .n = n,
        .period = period,
        .parameter = parameter,
        .parameters = arena_copy(memory, parameters, plugin->parameter_count * sizeof *parameters),
        .parameter_scale = 1,
        .scale = arena_copy(memory, scale, n * sizeof *scale),
        .held = ARENA_NEW(memory, bool, n),
        .logarithmic = ARENA_NEW(memory, bool, n),
        .sizes = arena_copy(memory, scale, n * sizeof *scale),
        .dimension = n,
        .map = evaluator_create(memory, plugin),
        .present = arena_doubles(memory, n),
        .block = arena_doubles(memory, n * n),
        .product = arena_doubles(memory, n * n),
        .slope = arena_doubles(memory, n)};
}

void return_map_point(const return_map *f, double *x) {
    for (size_t i = 0; i < f->n; i++)
        x[i] = f->logarithmic[i] ? log(x[i]) : x[i];
}

void return_map_state(const return_map *f, double *x) {
    for (size_t i = 0; i < f->n; i++)
        x[i] = f->logarithmic[i] ? exp(x[i]) : x[i];
}

static bool step_state(const return_map *f, double *x) {
    vector_copy(f->n, x, f->present);
    return evaluate_map(f->map, f->present, f->parameters, x);
}

bool return_map_advance(const return_map *f, size_t steps, double *x) {
    if (!steps)
        return true;
    return_map_state(f, x);
    for (size_t step = 0; step < steps; step++)
        if (!step_state(f, x))
            return false;
    return_map_point(f, x);
    return vector_finite(f->n, x);
}

/* Of one step's derivatives, from f->present to `next`. */
static void take_logarithms(const return_map *f, const double *next, double *block) {
    const size_t n = f->n;
    for (size_t i = 0; i < n; i++) {
        if (!f->logarithmic[i])
            continue;
        f->slope[i] /= next[i];
        vector_scale(n, 1 / next[i], block + i * n);
        for (size_t row = 0; row < n; row++)
            block[row * n + i] *= f->present[i];
    }
}

bool return_map_linearise(const return_map *f, double *x, double *jacobian, double *by_parameter) {
    const size_t n = f->n;
    return_map_state(f, x);
    for (size_t step = 0; step < f->period; step++) {
        for (size_t i = 0; i < n; i++)
            f->sizes[i] = f->logarithmic[i] ? x[i] : f->scale[i];
        if (!evaluate_jacobian(f->map, x, f->parameters, f->sizes, JACOBIAN_OF_MAP,
                               step ? f->block : jacobian) ||
            (by_parameter && !evaluate_parameter_slope(f->map, x, f->parameters, f->parameter,
                                                       f->parameter_scale, f->slope)) ||
            !step_state(f, x))
            return false;
        take_logarithms(f, x, step ? f->block : jacobian);
        for (size_t i = 0; by_parameter && step && i < n; i++)
            f->slope[i] += vector_dot(n, f->block + i * n, by_parameter);
        if (by_parameter)
            vector_copy(n, f->slope, by_parameter);
        if (step) {
            matrix_multiply(n, f->block, jacobian, f->product);
            vector_copy(n * n, f->product, jacobian);
        }
    }
    return_map_point(f, x);
    return vector_finite(n, x);
}

static void hold_extinct(return_map *f, const double *centre, const double *first,
                         const double *second, double *x) {
    for (size_t i = 0; i < f->n; i++) {
        f->held[i] = centre[i] == 0 && !f->logarithmic[i] &&
                     hypot(first[i], second[i]) < NO_SHARE * f->scale[i];
        f->dimension -= f->held[i];
    }
    for (bool released = true; released;) {
        released = false;
        for (size_t i = 0; i < f->n; i++)
            x[i] = f->held[i] ? 0 : centre[i] + PROBE * f->scale[i] * fabs(rounding_pattern(i));
        const bool inside = return_map_advance(f, f->period, x);
        for (size_t i = 0; inside && i < f->n; i++)
            if (f->held[i] && x[i] != 0) {
                f->held[i] = false;
                f->dimension++;
                released = true;
            }
    }
}

/* Positive variables that the map keeps at 0, and delayed copies of those. */
static void find_populations(return_map *f, const special_point *point, double *x, double *image) {
    const size_t n = f->n;
    for (size_t pass = 0; pass < n; pass++)
        for (size_t i = 0; i < n; i++) {
            bool positive = turn_length(f->plugin, i) == 0 && !f->logarithmic[i];
            for (size_t stage = 0; stage < point->period; stage++)
                positive = positive && point->states[stage * n + i] > PROBE * f->scale[i];
            for (size_t j = 0; j < n; j++)
                x[j] =
                    j == i ? 0 : point->states[j] + PROBE * f->scale[j] * fabs(rounding_pattern(j));
            if (!positive || !evaluate_map(f->map, x, f->parameters, image))
                continue;
            f->logarithmic[i] = image[i] == 0;
            for (size_t j = 0; j < n; j++)
                f->logarithmic[i] = f->logarithmic[i] || (f->logarithmic[j] && image[i] == x[j]);
        }
    for (size_t i = 0; i < n; i++)
        f->scale[i] = f->logarithmic[i] ? 1 : f->scale[i];
}

bool return_map_at_birth(return_map *f, const special_point *point, arena *memory, double *centre,
                         double *first, double *second) {
    const size_t n = f->n;
    double *x = arena_doubles(memory, n);
    double *jacobian = arena_doubles(memory, n * n);
    double complex *q = ARENA_NEW(memory, double complex, n);
    shifted *system = shifted_create(memory, n);
    if (memory->failed)
        return false;
    find_populations(f, point, x, centre);
    vector_copy(n, point->states, centre);
    return_map_point(f, centre);
    vector_copy(n, centre, x);
    if (!return_map_linearise(f, x, jacobian, NULL))
        return false;
    for (size_t i = 0; i < n * n; i++)
        jacobian[i] *= f->scale[i % n] / f->scale[i / n];
    shifted_factor(system, jacobian, cos(point->angle) + sin(point->angle) * (double complex)I,
                   NULL, NULL);
    for (size_t i = 0; i < n; i++)
        q[i] = rounding_pattern(i);
    for (int pass = 0; pass < INVERSE_ITERATIONS; pass++) {
        shifted_solve(system, q);
        double largest = 0;
        for (size_t i = 0; i < n; i++)
            largest = larger(largest, cabs(q[i]));
        for (size_t i = 0; i < n; i++)
            q[i] /= largest;
    }
    for (size_t i = 0; i < n; i++) {
        first[i] = creal(q[i]) * f->scale[i];
        second[i] = cimag(q[i]) * f->scale[i];
    }
    hold_extinct(f, centre, first, second, x);
    for (size_t i = 0; i < n; i++)
        if (f->held[i])
            first[i] = second[i] = 0;
    return vector_finite(n, first) && vector_finite(n, second);
}
