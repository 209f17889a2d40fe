#include "bifurcation/curves/augmented.h"

#include "base/vector.h"

#include <float.h>

/* Truncation and rounding in a central difference are then both near 1e-10. Where g is steep, as on
 * a long cycle, the step is such that g changes by MOST_CHANGE. */
#define DIFFERENCE_STEP 1e-5
#define MOST_CHANGE 1e-4

/* A step that leaves the domain is shortened, down to where rounding would swamp the difference. */
enum { SHORTENINGS = 4, SHORTENING = 30 };
/* The slope is taken again, with a step to suit it, while it grows by SLOPE_GROWTH or more. */
enum { SLOPE_PASSES = 5, SLOPE_GROWTH = 3 };
/* The states' weight in the first chart: enough to keep it regular at a fold, and small enough that
 * elsewhere the first parameter leads across. */
#define STATE_WEIGHT 0.1

struct augmented {
    size_t states, size;
    shooting *equations;
    extra_equation condition;
    double *scale, *at, *beside;
    double *chart;  /* the row that, with the tracer's, makes coordinates on the surface */
    double *across; /* of unit size */
    double slope;   /* of g along it */
    double noise;
    bool fourth_order;
};

augmented *augmented_create(arena *memory, const cycle_spec *spec, shooting *equations,
                            extra_equation condition, const double *scale) {
    const size_t size = cycle_size(spec), states = cycle_states(spec);
    augmented *a = ARENA_NEW(memory, augmented, 1);
    if (a)
        *a = (augmented){.states = states,
                         .size = size,
                         .equations = equations,
                         .condition = condition,
                         .scale = arena_copy(memory, scale, size * sizeof *scale),
                         .at = arena_doubles(memory, size),
                         .beside = arena_doubles(memory, size),
                         .chart = arena_doubles(memory, size),
                         .across = arena_doubles(memory, size)};
    if (!a || memory->failed)
        return NULL;
    for (size_t i = 0; i <= states; i++)
        a->chart[i] =
            (i == states ? 1 : STATE_WEIGHT * rounding_pattern(i) / sqrt((double)states)) /
            scale[i];
    return a;
}

static bool residual(void *self, const double *u, double *g) {
    augmented *a = self;
    return shooting_residual(a->equations, u, g) &&
           a->condition.value(a->condition.self, u, a->scale, g + a->states, &a->noise);
}

static bool beyond_border(augmented *a, double step, const double *direction) {
    const fence *borders = a->condition.borders;
    vector_step(a->size, a->at, step, direction, a->beside);
    return borders && borders->meet(borders->self, a->beside, NULL, NULL) != BORDER_NONE;
}

static bool value_beside(augmented *a, double step, const double *direction, double *g) {
    double noise = 0;
    vector_step(a->size, a->at, step, direction, a->beside);
    return a->condition.value(a->condition.self, a->beside, a->scale, g, &noise);
}

/* Richardson's rule, from the central difference `slope` and the one with half its step. */
static double extrapolated(augmented *a, double step, const double *direction, double slope) {
    double ahead = 0, behind = 0;
    return value_beside(a, step / 2, direction, &ahead) &&
                   value_beside(a, -step / 2, direction, &behind)
               ? (4 * (ahead - behind) / step - slope) / 3
               : slope;
}

/* The difference is one-sided beside a border. The step shrinks near the edge of the domain. NaN on
 * it. */
static double derivative_along(augmented *a, const double *direction) {
    const double size = vector_largest_scaled(a->size, direction, a->scale);
    double step = smaller(DIFFERENCE_STEP, MOST_CHANGE / fabs(a->slope)) / size;
    for (int attempt = 0; size > 0 && attempt < SHORTENINGS; attempt++) {
        const double forward = beyond_border(a, step, direction) ? 0 : step;
        const double backward = beyond_border(a, -step, direction) ? 0 : step;
        double ahead = 0, behind = 0;
        if (forward + backward > 0 && value_beside(a, forward, direction, &ahead) &&
            value_beside(a, -backward, direction, &behind)) {
            const double slope = (ahead - behind) / (forward + backward);
            return a->fourth_order && forward == backward ? extrapolated(a, step, direction, slope)
                                                          : slope;
        }
        step /= SHORTENING;
    }
    return size > 0 ? (double)NAN : 0;
}

static bool factor(void *self, const double *u, const double *scale, const double *row,
                   double *rounding) {
    augmented *a = self;
    const double *rows[] = {a->chart, row};
    vector_copy(a->size, scale, a->scale);
    vector_copy(a->size, u, a->at);
    if (!shooting_factor(a->equations, u, scale, rows, rounding))
        return false;
    vector_fill(a->size, 0, a->across);
    a->across[a->states] = 1;
    cyclic_solve(shooting_factors(a->equations), a->across);
    vector_scale(a->size, 1 / vector_largest_scaled(a->size, a->across, a->scale), a->across);
    for (int pass = 0; pass < SLOPE_PASSES; pass++) {
        const double before = larger(fabs(a->slope), MOST_CHANGE / DIFFERENCE_STEP);
        const double slope = derivative_along(a, a->across);
        if (!isfinite(slope) || slope == 0)
            return false;
        a->slope = slope;
        if (fabs(slope) < SLOPE_GROWTH * before)
            break;
    }
    rounding[a->states] =
        a->noise + DBL_EPSILON * fabs(a->slope) * vector_largest_scaled(a->size, u, a->scale);
    return true;
}

static void solve(void *self, double *right_side) {
    augmented *a = self;
    const double wanted = right_side[a->states];
    right_side[a->states] = 0;
    cyclic_solve(shooting_factors(a->equations), right_side);
    vector_step(a->size, right_side, (wanted - derivative_along(a, right_side)) / a->slope,
                a->across, right_side);
}

void augmented_sharpen(augmented *a) {
    a->fourth_order = true;
}

double augmented_slope(const augmented *a) {
    return a->slope;
}

/* The direction across the bifurcation curve is that of the last factoring. */
static void anchor(void *self, const double *u) {
    (void)u;
    augmented *a = self;
    for (size_t i = 0; i < a->size && vector_finite(1, &a->across[i]); i++)
        a->chart[i] = a->across[i] / (a->scale[i] * a->scale[i]);
}

defining_system augmented_system(augmented *a) {
    return (defining_system){a, residual, factor, solve, NULL, anchor};
}
