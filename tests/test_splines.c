/* Periodic B-splines on uneven knots, against the recurrence of Cox and de Boor. */
#include "support/support.h"

#include "invariant/circles/spline.h"

#include <float.h>

enum { MOST_SPANS = 40, PLANE = 2 };
/* Of values of size 1. The polynomials of a span have coefficients in the tens, which cancel. */
#define ROUNDING (1000 * DBL_EPSILON)

typedef struct loop {
    spline s;
    double widths[MOST_SPANS], controls[MOST_SPANS * PLANE];
} loop;

/* An oval whose spans differ in width by up to a factor of 20. */
static const loop *random_loop(uint64_t seed) {
    loop *l = ARENA_NEW(test_memory(), loop, 1);
    const size_t spans = (size_t)random_in(seed, 0, SPLINE_ORDER + 1, MOST_SPANS + 1);
    for (size_t i = 0; i < spans; i++) {
        const double angle = 2 * M_PI * (double)i / (double)spans;
        l->widths[i] = pow(20, scatter(seed, 1 + i));
        l->controls[PLANE * i] = cos(angle) + 0.1 * cos(2 * angle);
        l->controls[PLANE * i + 1] = 0.7 * sin(angle);
    }
    spline_init(&l->s, test_memory(), spans, l->widths, PLANE);
    spline_set(&l->s, l->controls);
    return l;
}

static double b_spline(const double *knots, size_t order, double t) {
    if (order == 1)
        return knots[0] <= t && t < knots[1];
    return (t - knots[0]) / (knots[order - 1] - knots[0]) * b_spline(knots, order - 1, t) +
           (knots[order] - t) / (knots[order] - knots[1]) * b_spline(knots + 1, order - 1, t);
}

static double random_argument(const loop *l, uint64_t seed) {
    return random_in(seed, 100, 0, (double)l->s.spans);
}

TEST(weights_and_points_are_those_of_the_recurrence) {
    for (uint64_t seed = 0; seed < trial_count(100); seed++) {
        const loop *l = random_loop(seed);
        const double at = random_argument(l, seed);
        const size_t spans = l->s.spans, span = (size_t)at;
        double knots[2 * SPLINE_ORDER] = {0}, weights[SPLINE_ORDER], wanted[PLANE] = {0};
        for (size_t i = 1; i < COUNT_OF(knots); i++)
            knots[i] = knots[i - 1] + l->widths[(span + spans + i - SPLINE_ORDER) % spans];
        const double t = knots[SPLINE_ORDER - 1] + (at - (double)span) * l->widths[span];
        const size_t first = spline_weights(&l->s, at, weights);
        for (size_t i = 0; i < SPLINE_ORDER; i++) {
            const double weight = b_spline(knots + i, SPLINE_ORDER, t);
            assert_near(weights[i], weight, ROUNDING);
            vector_step(PLANE, wanted, weight, l->controls + PLANE * ((first + i) % spans), wanted);
        }
        for (int turn = -1; turn <= 1; turn++) {
            double point[PLANE], velocity[PLANE];
            spline_evaluate(&l->s, at + turn * (double)spans, point, velocity);
            assert_near(point[0], wanted[0], ROUNDING);
            assert_near(point[1], wanted[1], ROUNDING);
        }
    }
}

static double polygon_length(const spline *s, double from, double to, int sides) {
    double length = 0, last[PLANE], next[PLANE], velocity[PLANE];
    spline_evaluate(s, from, last, velocity);
    for (int i = 1; i <= sides; i++) {
        spline_evaluate(s, from + (to - from) * i / sides, next, velocity);
        length += hypot(next[0] - last[0], next[1] - last[1]);
        vector_copy(PLANE, next, last);
    }
    return length;
}

/* Lengths only place knots and weigh points, for which a part in a thousand is enough. */
TEST(a_length_is_that_of_a_fine_polygon) {
    for (uint64_t seed = 0; seed < trial_count(100); seed++) {
        const loop *l = random_loop(seed);
        const double to = random_argument(l, seed), from = floor(to);
        const double wanted = polygon_length(&l->s, from, to, 500);
        double work[2 * PLANE];
        assert_near(spline_length(&l->s, from, to, work), wanted, 1e-3 * wanted);
    }
}

/* The target is put on the normal, so that its foot is known. The search starts in that span. */
TEST(a_point_beside_the_curve_is_projected_on_its_foot) {
    /* The projection stops within 1e-7 of a span, and no span is longer than 1. */
    const double beside = 1e-3, located = 1e-7;
    for (uint64_t seed = 0; seed < trial_count(100); seed++) {
        const loop *l = random_loop(seed);
        double at = random_argument(l, seed), foot[PLANE], v[PLANE], point[PLANE], tangent[PLANE];
        spline_evaluate(&l->s, at, foot, v);
        vector_scale(PLANE, 1 / hypot(v[0], v[1]), v);
        const double target[] = {foot[0] + beside * v[1], foot[1] - beside * v[0]};
        at = floor(at) + 0.5;
        assert_true(spline_project(&l->s, target, &at, point, tangent));
        assert_near(hypot(point[0] - foot[0], point[1] - foot[1]), 0, located);
        assert_near(vector_dot(PLANE, tangent, v), 1, located);
    }
}

TEST(neighbouring_control_points_have_near_and_distinct_places) {
    for (size_t spans = SPLINE_ORDER + 1; spans <= MOST_SPANS; spans++) {
        const spline s = {.spans = spans};
        bool taken[MOST_SPANS] = {false};
        for (size_t i = 0; i < spans; i++) {
            const size_t place = spline_place(&s, i), next = spline_place(&s, i + 1);
            assert_true(place < spans && !taken[place]);
            assert_true(place <= next + 2 && next <= place + 2);
            taken[place] = true;
        }
    }
}

RUN_TESTS(CASE(weights_and_points_are_those_of_the_recurrence),
          CASE(a_length_is_that_of_a_fine_polygon),
          CASE(a_point_beside_the_curve_is_projected_on_its_foot),
          CASE(neighbouring_control_points_have_near_and_distinct_places))
