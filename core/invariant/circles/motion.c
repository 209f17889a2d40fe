/* Averages along the orbit are weighted by a bump, which makes them converge faster than any power
 * of its length (Das, Saiki, Sander and Yorke). The length doubles until two agree. */
#include "invariant/circles/motion.h"

#include "base/vector.h"

enum { FIRST_LENGTH = 128 };
/* Two estimates of the rotation that agree to this are taken as converged. Beside a narrow tongue
 * they can agree some hundred times better than they are right. */
#define ROTATION_AGREED 2e-11
/* The exponent decides only the stability, so a part of its size is enough. */
#define EXPONENT_AGREED 1e-3
enum { LONGEST_FOR_EXPONENT = 1 << 14 };
/* An estimate that has not converged may be off by this many times its last change. */
#define UNCONVERGED_MARGIN 10
/* An output may have corners, where averages converge more slowly than the rotation. */
enum { SHORTEST_FOR_OUTPUTS = 1 << 12 };

typedef struct walker {
    const invariance *e;
    double at; /* from the first sample, once round */
    double *x, *z, *foot, *tangent, *along, *across, *v, *jacobian;
    double *knots; /* the part of a turn at the start of each span */
    size_t *sample_before;
    output_meter *meter; /* may be NULL */
} walker;

static double turn_at(const walker *w, double at) {
    const size_t spans = w->e->knots->shape.spans, whole = (size_t)at, span = whole % spans;
    const size_t turns = whole / spans;
    return (double)turns + w->knots[span] +
           (at - (double)whole) * (w->knots[span + 1] - w->knots[span]);
}

/* Between the images of the two samples beside it. */
static double guess_image(const walker *w) {
    const invariance *e = w->e;
    const double spans = (double)e->knots->shape.spans;
    size_t j = w->sample_before[(size_t)(w->at - e->from[0])];
    while (j + 1 < e->samples && e->from[j + 1] <= w->at)
        j++;
    const bool last = j + 1 == e->samples;
    const double from = last ? e->from[0] + spans : e->from[j + 1];
    const double onto = last ? e->onto[0] + spans : e->onto[j + 1];
    return spans + e->onto[j] + (onto - e->onto[j]) * (w->at - e->from[j]) / (from - e->from[j]);
}

/* Takes the first `count` coordinates of z through the last Jacobian. */
static void push(const walker *w, size_t count, double *z) {
    const chart *frame = &w->e->knots->frame;
    const size_t n = frame->f->n;
    chart_vector_out(frame, z, count, w->v);
    for (size_t i = 0; i < n; i++)
        w->x[i] = vector_dot(n, w->jacobian + i * n, w->v);
    chart_vector_in(frame, w->x, count, z);
}

/* The growth of the tangent at the last point. */
static double stretch(const walker *w) {
    const size_t m = w->e->knots->shape.dimension;
    const double before = vector_dot(m, w->along, w->along);
    push(w, m, w->along);
    return log(vector_dot(m, w->along, w->along) / before) / 2;
}

/* Carries the vector across the curve on, and returns its growth. */
static double carry(walker *w) {
    const size_t n = w->e->knots->frame.f->n, m = w->e->knots->shape.dimension;
    push(w, n, w->across);
    vector_step(m, w->across, -vector_dot(m, w->across, w->tangent), w->tangent, w->across);
    const double length = sqrt(vector_dot(n, w->across, w->across));
    vector_scale(n, 1 / length, w->across);
    return log(length);
}

/* Sets the rotation of `mean`, and its exponent if asked. */
static bool average(walker *w, size_t length, bool with_exponent, motion *mean) {
    const chart *frame = &w->e->knots->frame;
    const spline *shape = &w->e->knots->shape;
    const double spans = (double)shape->spans;
    double total = 0, turned = 0, grown = 0, stretched = 0;
    for (size_t step = 0; step < length; step++) {
        const double part = ((double)step + 0.5) / (double)length;
        const double weight = exp(-1 / (part * (1 - part)));
        spline_evaluate(shape, w->at, w->z, w->along);
        chart_point_out(frame, w->z, w->x);
        if (w->meter) {
            vector_copy(frame->f->n, w->x, w->v);
            return_map_state(frame->f, w->v);
            outputs_add_orbit(w->meter, w->v, frame->f->parameters, frame->f->period, weight);
        }
        if (!(with_exponent ? return_map_linearise(frame->f, w->x, w->jacobian, NULL)
                            : return_map_advance(frame->f, frame->f->period, w->x)))
            return false;
        chart_point_in(frame, w->x, w->z);
        double image = guess_image(w);
        if (!spline_project(shape, w->z, &image, w->foot, w->tangent) || image < 0)
            return false;
        total += weight;
        turned += weight * (turn_at(w, image) - turn_at(w, w->at));
        grown += with_exponent ? weight * carry(w) : 0;
        stretched += with_exponent ? weight * stretch(w) : 0;
        w->at = w->e->from[0] + fmod(image + spans - w->e->from[0], spans);
    }
    mean->length = length;
    mean->rotation = fabs(remainder(turned / total, 1));
    mean->exponent = with_exponent ? grown / total : mean->exponent;
    mean->stretching = with_exponent ? stretched / total : mean->stretching;
    return true;
}

static walker walker_create(const invariance *e, arena *scratch) {
    const spline *shape = &e->knots->shape;
    const size_t n = e->knots->frame.f->n;
    const walker w = {.e = e,
                      .at = e->from[0],
                      .x = arena_doubles(scratch, n),
                      .z = arena_doubles(scratch, n),
                      .foot = arena_doubles(scratch, n),
                      .tangent = arena_doubles(scratch, n),
                      .along = arena_doubles(scratch, n),
                      .across = arena_doubles(scratch, n),
                      .v = arena_doubles(scratch, n),
                      .jacobian = arena_doubles(scratch, n * n),
                      .knots = arena_doubles(scratch, shape->spans + 1),
                      .sample_before = ARENA_NEW(scratch, size_t, shape->spans + 1)};
    if (scratch->failed)
        return w;
    for (size_t i = 0; i < n; i++)
        w.across[i] = rounding_pattern(i);
    for (size_t span = 0; span < shape->spans; span++)
        w.knots[span + 1] = w.knots[span] + shape->widths[span];
    vector_scale(shape->spans + 1, 1 / w.knots[shape->spans], w.knots);
    for (size_t span = 0, j = 0; span <= shape->spans; span++) {
        while (j + 1 < e->samples && e->from[j + 1] <= e->from[0] + (double)span)
            j++;
        w.sample_before[span] = j;
    }
    return w;
}

motion motion_measure(const invariance *e, size_t longest, arena *scratch) {
    const motion unknown = {NAN, NAN, NAN, NAN, NAN, 0};
    walker w = walker_create(e, scratch);
    motion now = {0, INFINITY, 0, INFINITY, 0, 0};
    if (scratch->failed || !average(&w, FIRST_LENGTH, true, &now))
        return unknown;
    for (size_t length = 2 * (size_t)FIRST_LENGTH; length <= longest; length *= 2) {
        const motion before = now;
        const bool with_exponent = length <= LONGEST_FOR_EXPONENT &&
                                   now.exponent_error > EXPONENT_AGREED * fabs(now.exponent);
        if (!with_exponent && now.rotation_error <= ROTATION_AGREED)
            break;
        if (!average(&w, length, with_exponent, &now))
            return unknown;
        now.exponent_error =
            with_exponent ? fabs(now.exponent - before.exponent) : now.exponent_error;
        now.rotation_error = fabs(now.rotation - before.rotation);
        /* An orbit on a circle is never a whole turn ahead of its rotation. */
        if (now.rotation_error > ROTATION_AGREED)
            now.rotation_error =
                smaller(UNCONVERGED_MARGIN * now.rotation_error, 1 / (double)length);
    }
    return now;
}

void motion_outputs(const invariance *e, motion found, output_meter *meter, double *statistics,
                    arena *scratch) {
    walker w = walker_create(e, scratch);
    double *partial = arena_doubles(scratch, statistics_count(meter_outputs(meter)));
    const size_t length = found.length > SHORTEST_FOR_OUTPUTS ? found.length : SHORTEST_FOR_OUTPUTS;
    w.meter = meter;
    if (!scratch->failed && found.length)
        outputs_take(meter, average(&w, length, false, &found) ? statistics : partial);
}
