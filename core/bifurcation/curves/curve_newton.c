#include "bifurcation/curves/curve_newton.h"

#include "base/vector.h"
#include "bifurcation/curves/augmented.h"
#include "bifurcation/curves/branch_point_system.h"
#include "bifurcation/curves/defining_function.h"
#include "numerics/solve/newton.h"

/* The longest correction, as a part of the scales. More would leap between sheets of cycles. */
#define REACH 0.25
/* What a solution may be off by, as a part of the scales. */
#define POINT_ERROR (BEYOND_NOISE * NEWTON_STEP_TOLERANCE)

struct curve_newton {
    size_t size;
    const double *scale;
    defining_function *condition;
    defining_system system;
    newton *solver;
    const double *normal;
    double *row, *tangent, *spare;
    multiplier *multipliers;
};

static bool residual(void *self, const double *u, double *f) {
    const curve_newton *c = self;
    f[c->size - 1] = 0;
    return c->system.residual(c->system.self, u, f);
}

/* Turns the row to the tangent, so that a step normal to it is the shortest. */
static bool aim(curve_newton *c, const double *u) {
    if (!c->system.factor(c->system.self, u, c->scale, c->row, c->spare))
        return false;
    vector_fill(c->size, 0, c->tangent);
    c->tangent[c->size - 1] = 1;
    c->system.solve(c->system.self, c->tangent);
    const double length = vector_largest_scaled(c->size, c->tangent, c->scale);
    if (!vector_finite(c->size, c->tangent) || !(length > 0))
        return false;
    vector_scale(c->size, 1 / length, c->tangent);
    for (size_t i = 0; i < c->size; i++)
        c->row[i] = c->tangent[i] / (c->scale[i] * c->scale[i]);
    return true;
}

static bool factor(void *self, const double *u, double *rounding) {
    curve_newton *c = self;
    rounding[c->size - 1] = DBL_EPSILON;
    return (c->normal || aim(c, u)) &&
           c->system.factor(c->system.self, u, c->scale, c->normal ? c->normal : c->row, rounding);
}

static void solve(void *self, double *right_side) {
    const curve_newton *c = self;
    c->system.solve(c->system.self, right_side);
}

curve_newton *curve_newton_create(arena *memory, const entrance *at) {
    const size_t size = cycle_size(&at->spec);
    shooting *equations = shooting_create(memory, at->spec);
    curve_newton *c = ARENA_NEW(memory, curve_newton, 1);
    if (memory->failed)
        return NULL;
    *c = (curve_newton){
        .size = size,
        .scale = at->scale,
        .condition =
            defining_function_create(memory, &at->spec, equations, &at->point, at->u, at->scale),
        .row = arena_doubles(memory, size),
        .tangent = arena_doubles(memory, size),
        .spare = arena_doubles(memory, size),
        .multipliers = ARENA_NEW(memory, multiplier, at->spec.plugin->variable_count)};
    if (!c->condition || memory->failed)
        return NULL;
    c->system =
        at->point.type == POINT_BP && !curve_newton_is_across_plane(c)
            ? branch_point_system(memory, &at->spec, equations, NULL, at->u, at->scale)
            : augmented_system(augmented_create(
                  memory, &at->spec, equations,
                  (extra_equation){c->condition, defining_function_value, NULL}, at->scale));
    if (memory->failed)
        return NULL;
    for (size_t i = 0; i < size; i++)
        c->row[i] = rounding_pattern(size + i) / at->scale[i];
    c->solver = newton_create((newton_system){c, size, residual, factor, solve});
    memory->failed = memory->failed || !c->solver;
    return c->solver ? c : NULL;
}

void curve_newton_free(curve_newton *c) {
    if (c)
        newton_free(c->solver);
}

bool curve_newton_is_across_plane(const curve_newton *c) {
    return defining_function_is_across_plane(c->condition);
}

bool curve_newton_solve(curve_newton *c, const double *normal, double *u) {
    c->normal = normal;
    return newton_solve(c->solver, NEWTON_PLAIN, c->scale, REACH, u) == NEWTON_CONVERGED;
}

bool curve_newton_tangent(curve_newton *c, const double *u, double *tangent) {
    if (!residual(c, u, c->spare) || !aim(c, u))
        return false;
    vector_copy(c->size, c->tangent, tangent);
    return true;
}

/* An error in u makes a pair of a double real multiplier. So the pair's mean must be farther from 1
 * and from -1 than it moves within that error. */
double curve_newton_angle(curve_newton *c, const double *u) {
    const size_t n = defining_function_others(c->condition) + 2;
    double excess = 0, beside = 0;
    if (!defining_function_multipliers(c->condition, u, c->scale, c->multipliers, &excess) ||
        !multiplier_is_complex(&c->multipliers[n - 1], n, c->multipliers))
        return NAN;
    for (size_t i = 0; i < c->size; i++)
        c->spare[i] = u[i] + POINT_ERROR * c->scale[i] * rounding_pattern(i);
    if (!defining_function_multipliers(c->condition, c->spare, c->scale, c->multipliers, &beside))
        beside = excess;
    return smaller(-excess, 2 + excess) > fabs(beside - excess) ? 2 * asin(sqrt(-excess / 2))
                                                                : (double)NAN;
}
