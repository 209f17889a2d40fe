#include "invariant/circles/extent.h"

#include "base/vector.h"

enum { POINTS_IN_SPAN = 2 };
/* Each round fits a parabola over a stretch that is this much shorter. The vertex is off by the
 * square of the stretch, and the value by the square of that. */
enum { ROUNDS = 4 };
#define NARROWING 0.125

void extent_point(const mesh *knots, double at, size_t steps, double *x, double *work) {
    const return_map *f = knots->frame.f;
    spline_evaluate(&knots->shape, at, work, work + f->dimension);
    chart_point_out(&knots->frame, work, x);
    if (!return_map_advance(f, steps, x))
        vector_fill(f->n, NAN, x);
    return_map_state(f, x);
}

/* One variable on one circle, with a sign that makes its extreme a maximum. With a meter, it is one
 * of the statistics over the steps from a point to its return. */
typedef struct profile {
    const mesh *knots;
    size_t steps, variable;
    double sign;
    double *x, *work;
    output_meter *meter;
    double *statistics;
} profile;

static void measure_return(const profile *p, double at, double *statistics) {
    const return_map *f = p->knots->frame.f;
    extent_point(p->knots, at, 0, p->x, p->work);
    outputs_add_orbit(p->meter, p->x, f->parameters, f->period, 1);
    outputs_take(p->meter, statistics);
}

static double height(const profile *p, double at) {
    if (p->meter)
        measure_return(p, at, p->statistics);
    else
        extent_point(p->knots, at, p->steps, p->x, p->work);
    return p->sign * (p->meter ? p->statistics : p->x)[p->variable];
}

static double summit_near(const profile *p, double at) {
    double step = 1.0 / POINTS_IN_SPAN, best = height(p, at);
    for (int round = 0; round < ROUNDS; round++, step *= NARROWING) {
        const double left = height(p, at - step), right = height(p, at + step);
        const double bend = 2 * best - left - right;
        if (!(bend > 0))
            break;
        const double vertex = at + step * clamp((right - left) / (2 * bend), -1, 1);
        const double there = height(p, vertex);
        at = there > best ? vertex : at;
        best = larger(there, best);
    }
    return best;
}

/* A summit rises above its nearest sample by less than that rises above the two beside it. */
static double summit(const profile *p, size_t count, const double *points) {
    const size_t n = p->meter ? statistics_count(meter_outputs(p->meter)) : p->knots->frame.f->n;
    const double *values = points + p->variable;
    double best = -INFINITY;
    for (size_t j = 0; j < count; j++)
        best = larger(p->sign * values[j * n], best);
    for (size_t j = 0; j < count; j++) {
        const double here = p->sign * values[j * n];
        const double left = p->sign * values[(j + count - 1) % count * n];
        const double right = p->sign * values[(j + 1) % count * n];
        if (here > left && here >= right && 3 * here - left - right > best)
            best = larger(summit_near(p, (double)j / POINTS_IN_SPAN), best);
    }
    return best;
}

static void step_on(const return_map *f, double *state) {
    return_map_point(f, state);
    if (!return_map_advance(f, 1, state))
        vector_fill(f->n, NAN, state);
    return_map_state(f, state);
}

void extent_measure(const mesh *knots, double *extremes, arena *scratch) {
    const return_map *f = knots->frame.f;
    const size_t n = f->n, count = knots->shape.spans * POINTS_IN_SPAN;
    double *points = arena_doubles(scratch, count * n);
    profile p = {
        .knots = knots, .x = arena_doubles(scratch, n), .work = arena_doubles(scratch, 2 * n)};
    for (; !scratch->failed && p.steps < f->period; p.steps++) {
        for (size_t j = 0; j < count; j++)
            if (p.steps == 0)
                extent_point(knots, (double)j / POINTS_IN_SPAN, 0, points + j * n, p.work);
            else
                step_on(f, points + j * n);
        for (size_t k = 0; k < 2 * n; k++) {
            p.variable = k / 2;
            p.sign = k % 2 ? 1 : -1;
            extremes[p.steps * 2 * n + k] = p.sign * summit(&p, count, points);
        }
    }
}

void extent_of_outputs(const mesh *knots, output_meter *meter, double *statistics, arena *scratch) {
    const size_t n = knots->frame.f->n, count = knots->shape.spans * POINTS_IN_SPAN,
                 width = statistics_count(meter_outputs(meter));
    double *points = arena_doubles(scratch, count * width);
    profile p = {.knots = knots,
                 .x = arena_doubles(scratch, n),
                 .work = arena_doubles(scratch, 2 * n),
                 .meter = meter,
                 .statistics = arena_doubles(scratch, width)};
    for (size_t j = 0; !scratch->failed && j < count; j++)
        measure_return(&p, (double)j / POINTS_IN_SPAN, points + j * width);
    for (size_t k = 0; !scratch->failed && k < width; k += STATISTICS)
        for (statistic end = STAT_MIN; end <= STAT_MAX && !isnan(statistics[k]); end++) {
            p.variable = k + end;
            p.sign = end == STAT_MAX ? 1 : -1;
            statistics[k + end] =
                p.sign * fmax(p.sign * statistics[k + end], summit(&p, count, points));
        }
}
