/* The equations are one fewer than the unknowns, so a Newton step is fixed only up to a multiple of
 * the tangent. That multiple either makes the step shortest, or makes the determinant of the
 * cycle's own equations zero to first order, which is Newton's method on the fold's defining
 * system. */
#include "bifurcation/cycles/fold_search.h"

#include "base/vector.h"
#include "numerics/solve/newton.h"

/* Of the differences that give the determinant's slopes. They only steer the solve. */
#define DIFFERENCE_STEP 1e-7
/* A guess is moved by no more than this part of the box at a time, since a longer step leaves the
 * region that it was meant to try. */
#define LONGEST_STEP 0.25
/* The tracer enters a branch most surely this far from a fold. A smaller loop gets less. */
#define STEP_OFF 1e-3
enum { SHORTENINGS = 4, SHORTENING = 30 };
/* A solve that has not ended by then is wandering, and another guess is the better use of time. */
enum { MOST_ITERATIONS = 40 };

/* A correction beyond this part of the step off may have reached another branch. */
#define STEP_OFF_REACH 0.25

struct fold_search {
    size_t states, size;
    const double *scale;
    shooting *bordered, *square; /* with the parameter among the unknowns, and without */
    double *parameters;          /* of `square` */
    size_t parameter;
    newton *solver;
    fold_aim aim;
    int iterations;
    double *at, *tangent, *row, *beside, *work;
};

static double scaled_dot(const fold_search *f, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < f->size; i++)
        sum += a[i] / f->scale[i] * (b[i] / f->scale[i]);
    return sum;
}

typedef struct determinant {
    int sign; /* 0 where it has no value */
    double log_magnitude;
} determinant;

static determinant determinant_at(const fold_search *f, const double *u) {
    f->parameters[f->parameter] = u[f->states];
    shooting_jitter(f->square, 0);
    if (!shooting_residual(f->square, u, f->work) ||
        !shooting_factor(f->square, u, f->scale, NULL, f->work))
        return (determinant){0, 0};
    const cyclic *factors = shooting_factors(f->square);
    return (determinant){cyclic_sign(factors), cyclic_log_determinant(factors)};
}

/* The determinant's derivative along a direction, divided by its value. */
static double relative_slope(const fold_search *f, determinant here, const double *direction) {
    const double size = vector_largest_scaled(f->size, direction, f->scale);
    if (size == 0)
        return 0;
    vector_step(f->size, f->at, DIFFERENCE_STEP / size, direction, f->beside);
    const determinant there = determinant_at(f, f->beside);
    const double ratio = here.sign * there.sign * exp(there.log_magnitude - here.log_magnitude);
    return ratio == 0 ? (double)NAN : (ratio - 1) * size / DIFFERENCE_STEP;
}

static bool residual(void *self, const double *u, double *g) {
    const fold_search *f = self;
    g[f->states] = 0;
    return shooting_residual(f->bordered, u, g);
}

/* Each tangent borders the next iterate's matrix. */
static bool factor(void *self, const double *u, double *rounding) {
    fold_search *f = self;
    const double *rows[] = {f->row};
    for (size_t i = 0; i < f->size; i++)
        f->row[i] = f->tangent[i] / f->scale[i] / f->scale[i];
    rounding[f->states] = 1;
    if (f->iterations++ > MOST_ITERATIONS ||
        !shooting_factor(f->bordered, u, f->scale, rows, rounding))
        return false;
    vector_copy(f->size, u, f->at);
    vector_fill(f->states, 0, f->tangent);
    f->tangent[f->states] = 1;
    cyclic_solve(shooting_factors(f->bordered), f->tangent);
    vector_scale(f->size, 1 / sqrt(scaled_dot(f, f->tangent, f->tangent)), f->tangent);
    return vector_finite(f->size, f->tangent);
}

static void solve(void *self, double *step) {
    const fold_search *f = self;
    cyclic_solve(shooting_factors(f->bordered), step);
    vector_step(f->size, step, -scaled_dot(f, step, f->tangent), f->tangent, step);
    if (f->aim == AIM_FOLD) {
        const determinant here = determinant_at(f, f->at);
        const double along =
            -(1 + relative_slope(f, here, step)) / relative_slope(f, here, f->tangent);
        if (isfinite(along))
            vector_step(f->size, step, along, f->tangent, step);
    }
    vector_scale(f->size, smaller(LONGEST_STEP / vector_largest_scaled(f->size, step, f->scale), 1),
                 step);
}

fold_search *fold_search_create(arena *memory, cycle_spec spec, const double *scale) {
    const size_t size = cycle_size(&spec);
    fold_search *f = ARENA_NEW(memory, fold_search, 1);
    double *parameters =
        arena_copy(memory, spec.parameters, spec.plugin->parameter_count * sizeof *parameters);
    if (memory->failed)
        return NULL;
    *f = (fold_search){.states = size - 1,
                       .size = size,
                       .scale = scale,
                       .bordered = shooting_create(memory, spec),
                       .square = shooting_create(
                           memory, (cycle_spec){spec.plugin, parameters, spec.period, 0, {0}}),
                       .parameters = parameters,
                       .parameter = spec.active[0],
                       .at = arena_doubles(memory, size),
                       .tangent = arena_doubles(memory, size),
                       .row = arena_doubles(memory, size),
                       .beside = arena_doubles(memory, size),
                       .work = arena_doubles(memory, size)};
    if (!memory->failed)
        f->solver = newton_create((newton_system){f, size, residual, factor, solve});
    memory->failed = memory->failed || !f->solver;
    return f->solver ? f : NULL;
}

void fold_search_free(fold_search *f) {
    if (f)
        newton_free(f->solver);
}

static bool run(fold_search *f, fold_aim aim, newton_method method, double reach, double *u) {
    f->aim = aim;
    f->iterations = 0;
    return newton_solve(f->solver, method, f->scale, reach, u) == NEWTON_CONVERGED;
}

static void step_off(fold_search *f, double *u) {
    double length = STEP_OFF;
    for (int attempt = 0; attempt < SHORTENINGS && vector_finite(f->size, f->tangent); attempt++) {
        vector_step(f->size, u, length, f->tangent, f->beside);
        if (run(f, AIM_NEAREST, NEWTON_CORRECT, STEP_OFF_REACH * length, f->beside)) {
            vector_copy(f->size, f->beside, u);
            return;
        }
        length /= SHORTENING;
    }
}

bool fold_search_solve(fold_search *f, fold_aim aim, const bool *pinned, double *u) {
    shooting_pin(f->bordered, pinned);
    shooting_pin(f->square, pinned);
    for (size_t i = 0; i < f->size; i++)
        f->tangent[i] = f->scale[i] * rounding_pattern(i);
    if (!run(f, aim, NEWTON_PLAIN, 1, u))
        return false;
    if (aim == AIM_FOLD)
        step_off(f, u);
    return true;
}
