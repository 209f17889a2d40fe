/* The row and the parameter's column are eliminated against the sparse factors. That alone is
 * unstable beside a fold, and iterative refinement mends it (Govaerts and Pryce). The refinement
 * also lets one factorisation serve all the corrections of a step. */
#include "bifurcation/branches/sparse/equations.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"

#include <float.h>

/* Factors are made anew when the Jacobians have moved this far from theirs. */
#define STALE 1e-3
/* A solve ends when its residual has fallen to this part, or falls by less than the second. */
#define SOLVED 1e-11
#define SLOWEST_FALL 0.1
/* Of its range, for the central difference by the parameter. It moves the tangent by 1e-10, and no
 * located point. */
#define DIFFERENCE 1e-6
/* The roundings in each term of an equation. */
#define ROUNDINGS 2
enum { MOST_REFINEMENTS = 8 };

struct large_equations {
    const study *s;
    const large_model *model;
    size_t states;
    monodromy *jacobians;
    double *factored; /* the Jacobians that the factors are of */
    bool has_factors, fresh;
    double *parameters;
    /* In units: the parameter's column, the row, and the column solved for. */
    double *column, *row, *solved;
    double pivot;
    double *right, *answer, *rest, *work;
    double *sizes; /* of each array */
    double *normal, *through, *scale;
    newton *solver;
};

static const double *large_parameters(large_equations *e, const double *u) {
    e->parameters[e->s->request->along.parameter] = u[e->states];
    return e->parameters;
}

static bool map_all(const large_equations *e, const double *u, double *images) {
    for (size_t at = 0; at < e->states; at += e->model->n)
        if (call_map(e->model->plugin, u + at, e->parameters, images + at) != BIFMAP_EVALUATED)
            return false;
    return vector_finite(e->states, images);
}

static bool residual(void *self, const double *u, double *g) {
    large_equations *e = self;
    const size_t n = e->model->n;
    large_parameters(e, u);
    if (!map_all(e, u, g))
        return false;
    vector_step(e->states - n, g, -1, u + n, g);
    vector_step(n, g + e->states - n, -1, u, g + e->states - n);
    return true;
}

/* Beside the edge of the parameter's domain the difference is one-sided. */
static bool find_column(large_equations *e, const double *u) {
    double *value = &e->parameters[e->s->request->along.parameter], apart = 0;
    double *const sides[] = {e->work, e->column};
    for (size_t side = 0; side < 2; side++) {
        *value = u[e->states] + (side ? 1 : -1) * DIFFERENCE * study_width_at(e->s, u[e->states]);
        const double moved = fabs(*value - u[e->states]);
        const bool inside = map_all(e, u, sides[side]);
        apart += inside ? moved : 0;
        *value = u[e->states];
        if (!inside && !map_all(e, u, sides[side]))
            return false;
    }
    for (size_t i = 0; i < e->states; i++)
        e->column[i] = (e->column[i] - e->work[i]) / (apart * e->scale[i]);
    return apart > 0;
}

static void eliminate(large_equations *e) {
    vector_copy(e->states, e->column, e->solved);
    monodromy_solve_all(e->jacobians, e->solved);
    e->pivot = e->row[e->states] - vector_dot(e->states, e->row, e->solved);
}

static bool refresh(large_equations *e) {
    e->has_factors = e->fresh = monodromy_factor(e->jacobians, 1);
    vector_copy(e->jacobians->period * e->model->pattern.count, e->jacobians->blocks, e->factored);
    return e->has_factors;
}

const monodromy *large_linearise(large_equations *e, const double *u) {
    return monodromy_linearise(e->jacobians, u, large_parameters(e, u)) ? e->jacobians : NULL;
}

const monodromy *large_jacobians(const large_equations *e) {
    return e->jacobians;
}

static void find_rounding(const large_equations *e, const double *u, double *rounding) {
    const large_model *m = e->model;
    const double *entry = e->jacobians->blocks;
    vector_fill(m->group_count, 0, e->sizes);
    for (size_t i = 0; i < e->states; i++) {
        e->work[i] = fabs(u[i]) / e->scale[i];
        e->sizes[m->group[i % m->n]] = larger(e->sizes[m->group[i % m->n]], e->work[i]);
    }
    for (size_t first = 0; first < e->states; first += m->n)
        for (size_t i = 0; i < m->n; i++) {
            /* The terms of an element near zero may be as large as its array's. */
            double terms = e->sizes[m->group[i]] + e->work[(first + m->n) % e->states + i];
            for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++)
                terms += fabs(*entry++) * e->work[first + m->pattern.columns[at]];
            rounding[first + i] = ROUNDINGS * DBL_EPSILON * terms * m->unit[i];
        }
}

static bool factor(void *self, const double *u, const double *scale, const double *row,
                   double *rounding) {
    (void)scale; /* the units serve */
    large_equations *e = self;
    if (!large_linearise(e, u) || !find_column(e, u))
        return false;
    const double drift =
        e->has_factors ? monodromy_drift(e->jacobians, e->factored) : (double)INFINITY;
    e->fresh = drift == 0;
    if (drift > STALE && !refresh(e))
        return false;
    for (size_t i = 0; i <= e->states; i++)
        e->row[i] = row[i] * (i < e->states ? e->scale[i] : 1);
    eliminate(e);
    find_rounding(e, u, rounding);
    return true;
}

/* Sets e->rest to what e->answer leaves of the right side, and returns its size. */
static double find_rest(const large_equations *e) {
    const size_t n = e->model->n, last = e->states;
    for (size_t at = 0; at < last; at += n) {
        monodromy_step(e->jacobians, at / n, e->answer + at, e->rest + at);
        const double *next = e->answer + (at + n) % last;
        for (size_t i = at; i < at + n; i++)
            e->rest[i] = e->right[i] - (e->rest[i] - next[i - at] + e->column[i] * e->answer[last]);
    }
    e->rest[last] = e->right[last] - vector_dot(last + 1, e->row, e->answer);
    return vector_largest(last, e->rest);
}

static bool refine(const large_equations *e) {
    const size_t last = e->states;
    double before = INFINITY;
    vector_fill(last + 1, 0, e->answer);
    vector_copy(last + 1, e->right, e->rest);
    for (size_t round = 0; round < MOST_REFINEMENTS; round++) {
        if (vector_largest(last, e->rest) > 0)
            monodromy_solve_all(e->jacobians, e->rest);
        const double change = (e->rest[last] - vector_dot(last, e->row, e->rest)) / e->pivot;
        for (size_t i = 0; i < last; i++)
            e->answer[i] += e->rest[i] - change * e->solved[i];
        e->answer[last] += change;
        const double left = find_rest(e);
        const double size = vector_largest(last, e->right) +
                            fabs(e->answer[last]) * vector_largest(last, e->column);
        if (left <= SOLVED * size + FEW_ULPS * vector_largest(last, e->answer))
            return true;
        if (!(left < SLOWEST_FALL * before))
            return false;
        before = left;
    }
    return false;
}

static bool renew(large_equations *e) {
    if (!refresh(e))
        return false;
    eliminate(e);
    return true;
}

static void solve(void *self, double *right_side) {
    large_equations *e = self;
    for (size_t i = 0; i <= e->states; i++)
        e->right[i] = right_side[i] / (i < e->states ? e->scale[i] : 1);
    if (e->has_factors && !refine(e) && !e->fresh && renew(e))
        refine(e);
    for (size_t i = 0; i <= e->states; i++)
        right_side[i] =
            e->has_factors ? e->answer[i] * (i < e->states ? e->scale[i] : 1) : (double)NAN;
}

defining_system large_system(large_equations *e) {
    return (defining_system){e, residual, factor, solve, NULL, NULL};
}

static bool plane_residual(void *self, const double *u, double *f) {
    large_equations *e = self;
    f[e->states] = 0;
    for (size_t i = 0; i <= e->states; i++)
        f[e->states] += e->normal[i] * (u[i] - e->through[i]);
    return residual(e, u, f);
}

static bool plane_factor(void *self, const double *u, double *rounding) {
    large_equations *e = self;
    rounding[e->states] = 1; /* linear, so any one correction satisfies it */
    return watcher_proceed(e->s->watch, "Newton's method", newton_iterations(e->solver), 0) &&
           factor(e, u, NULL, e->normal, rounding);
}

large_equations *large_equations_create(arena *memory, const study *s, const large_model *model,
                                        size_t period) {
    large_equations *e = ARENA_NEW(memory, large_equations, 1);
    if (!e)
        return NULL;
    *e = (large_equations){.s = s,
                           .model = model,
                           .states = period * model->n,
                           .jacobians = monodromy_create(memory, model, period),
                           .sizes = arena_doubles(memory, model->group_count),
                           .factored = arena_doubles(memory, period * model->pattern.count),
                           .parameters =
                               arena_copy(memory, s->posed.parameters,
                                          model->plugin->parameter_count * sizeof(double))};
    double **const vectors[] = {&e->column, &e->row,  &e->solved,  &e->right, &e->answer,
                                &e->rest,   &e->work, &e->through, &e->scale, &e->normal};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = arena_doubles(memory, e->states + 1);
    if (memory->failed)
        return NULL;
    for (size_t at = 0; at < e->states; at += model->n)
        vector_copy(model->n, model->unit, e->scale + at);
    e->solver =
        newton_create((newton_system){e, e->states + 1, plane_residual, plane_factor, solve});
    memory->failed = !e->solver;
    return e->solver ? e : NULL;
}

void large_equations_free(large_equations *e) {
    if (!e)
        return;
    newton_free(e->solver);
    monodromy_free(e->jacobians);
}

double *large_normal(const large_equations *e) {
    return e->normal;
}

bool large_correct(large_equations *e, newton_method method, const double *scale, double reach,
                   double *u) {
    vector_copy(e->states + 1, u, e->through);
    reach *= sqrt((double)e->states);
    return newton_solve(e->solver, method, scale, reach, u) == NEWTON_CONVERGED &&
           (method != NEWTON_DAMPED ||
            newton_solve(e->solver, NEWTON_PLAIN, scale, reach, u) == NEWTON_CONVERGED);
}

double large_uncertainty(large_equations *e, const double *u, const double *scale) {
    double *moved = e->through;
    if (!factor(e, u, NULL, e->normal, moved))
        return NAN;
    for (size_t i = 0; i <= e->states; i++)
        moved[i] = i < e->states ? moved[i] * rounding_pattern(i) : 0;
    solve(e, moved);
    return larger(DBL_EPSILON, vector_largest_scaled(e->states + 1, moved, scale));
}

/* Old factors and a plain difference by the parameter would each cost it five digits. */
bool large_tangent(large_equations *e, const double *u, double *way, double *drift) {
    if (isnan(large_uncertainty(e, u, e->scale)))
        return false;
    vector_copy(e->states + 1, e->through, drift);
    for (size_t at = 0; at < e->states; at += e->model->n)
        if (!evaluate_parameter_slope(e->model->map, u + at, e->parameters,
                                      e->s->request->along.parameter,
                                      study_width_at(e->s, u[e->states]), e->column + at))
            return false;
    for (size_t i = 0; i < e->states; i++)
        e->column[i] /= e->scale[i];
    if (!e->fresh && !refresh(e))
        return false;
    eliminate(e);
    vector_fill(e->states, 0, way);
    way[e->states] = 1;
    solve(e, way);
    return vector_finite(e->states + 1, way) && vector_finite(e->states + 1, drift);
}
