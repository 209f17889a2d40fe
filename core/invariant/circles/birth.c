#include "invariant/circles/birth.h"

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

bool birth_plane(return_map *f, const special_point *point, arena *memory, double *centre,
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
