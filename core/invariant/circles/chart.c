#include "invariant/circles/chart.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

#include <float.h>

/* A variable that hardly varies round the circle is measured as if it varied by this part of what
 * the liveliest one does. Less would magnify its rounding; more, hide its share of the shape. */
#define LEAST_SHARE 0.03

static double coordinate(const chart *c, const double *x, size_t k) {
    return (x[c->variable[k]] - c->centre[k]) / c->unit[k];
}

static void set_units(chart *c, size_t count, const double *points) {
    const return_map *f = c->f;
    for (size_t k = 0; k < f->n; k++) {
        const interval range = vector_range(count, f->n, points + c->variable[k]);
        c->centre[k] = (range.upper + range.lower) / 2;
        c->unit[k] = (range.upper - range.lower) / 2;
        c->radius = larger(c->radius, c->unit[k] / f->scale[c->variable[k]]);
    }
    for (size_t k = 0; k < f->n; k++)
        c->unit[k] = larger(c->unit[k], LEAST_SHARE * c->radius * f->scale[c->variable[k]]);
}

/* Makes `axis` a unit vector, and returns half the circle's extent along it. */
static double reach_along(const chart *c, size_t count, const double *points, double *axis) {
    const size_t m = c->f->dimension;
    vector_scale(m, 1 / sqrt(vector_dot(m, axis, axis)), axis);
    double least = INFINITY, most = -INFINITY;
    for (size_t j = 0; j < count; j++) {
        double along = 0;
        for (size_t k = 0; k < m; k++)
            along += axis[k] * coordinate(c, points + j * c->f->n, k);
        least = smaller(least, along);
        most = larger(most, along);
    }
    return (most - least) / 2;
}

/* The axes are those of the first harmonic, which is an ellipse. */
static void set_axes(chart *c, size_t count, const double *points, const double *turn,
                     double *wide) {
    const size_t m = c->f->dimension;
    for (size_t j = 0; j < count; j++) {
        const double share = (j + 1 < count ? turn[j + 1] : turn[0] + 1) - turn[j];
        const double cosine = cos(2 * M_PI * turn[j]), sine = sin(2 * M_PI * turn[j]);
        for (size_t k = 0; k < m; k++) {
            const double z = share * coordinate(c, points + j * c->f->n, k);
            wide[k] += z * cosine;
            c->thin[k] += z * sine;
        }
    }
    const double phase = atan2(2 * vector_dot(m, wide, c->thin),
                               vector_dot(m, wide, wide) - vector_dot(m, c->thin, c->thin)) /
                         2;
    for (size_t k = 0; k < m; k++) {
        const double a = wide[k], b = c->thin[k];
        wide[k] = a * cos(phase) + b * sin(phase);
        c->thin[k] = b * cos(phase) - a * sin(phase);
    }
    const double length = reach_along(c, count, points, wide);
    c->stretch = length / reach_along(c, count, points, c->thin);
    vector_scale(c->f->n, length, c->unit);
}

void chart_fit(chart *c, arena *memory, const return_map *f, size_t count, const double *points,
               const double *turn) {
    *c = (chart){.f = f,
                 .variable = ARENA_NEW(memory, size_t, f->n),
                 .centre = arena_doubles(memory, f->n),
                 .unit = arena_doubles(memory, f->n),
                 .thin = arena_doubles(memory, f->n)};
    double *wide = arena_doubles(memory, f->n);
    if (memory->failed)
        return;
    for (size_t i = 0, moving = 0, held = f->dimension; i < f->n; i++)
        c->variable[f->held[i] ? held++ : moving++] = i;
    set_units(c, count, points);
    set_axes(c, count, points, turn, wide);
    for (size_t k = 0; k < f->dimension; k++) {
        const double size = larger(fabs(c->centre[k]) + c->unit[k], f->scale[c->variable[k]]);
        c->rounding = larger(c->rounding, (1 + fabs((c->stretch - 1) * c->thin[k])) * DBL_EPSILON *
                                              (double)f->period * size / c->unit[k]);
    }
}

static void stretch_by(const chart *c, double factor, double *z) {
    const size_t m = c->f->dimension;
    vector_step(m, z, (factor - 1) * vector_dot(m, c->thin, z), c->thin, z);
}

void chart_vector_in(const chart *c, const double *v, size_t count, double *z) {
    for (size_t k = 0; k < count; k++)
        z[k] = v[c->variable[k]] / c->unit[k];
    stretch_by(c, c->stretch, z);
}

void chart_vector_out(const chart *c, const double *z, size_t count, double *v) {
    const double shrink = (1 / c->stretch - 1) * vector_dot(c->f->dimension, c->thin, z);
    for (size_t k = 0; k < c->f->n; k++)
        v[c->variable[k]] = k < count ? (z[k] + shrink * c->thin[k]) * c->unit[k] : 0;
}

void chart_point_in(const chart *c, const double *x, double *z) {
    for (size_t k = 0; k < c->f->dimension; k++)
        z[k] = turn_difference(c->f->plugin, c->variable[k], x[c->variable[k]], c->centre[k]) /
               c->unit[k];
    stretch_by(c, c->stretch, z);
}

void chart_point_out(const chart *c, const double *z, double *x) {
    chart_vector_out(c, z, c->f->dimension, x);
    for (size_t k = 0; k < c->f->dimension; k++)
        x[c->variable[k]] += c->centre[k];
}

void chart_matrix_in(const chart *c, const double *jacobian, double *matrix, double *work) {
    const size_t m = c->f->dimension;
    vector_fill(m, 0, work);
    for (size_t i = 0; i < m; i++) {
        const double *from = jacobian + c->variable[i] * c->f->n;
        double *row = matrix + i * m;
        for (size_t j = 0; j < m; j++)
            row[j] = from[c->variable[j]] * c->unit[j] / c->unit[i];
        stretch_by(c, 1 / c->stretch, row);
        vector_step(m, work, c->thin[i], row, work);
    }
    for (size_t i = 0; i < m; i++)
        vector_step(m, matrix + i * m, (c->stretch - 1) * c->thin[i], work, matrix + i * m);
}
