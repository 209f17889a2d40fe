#include "numerics/continuation/corrector.h"

#include "base/vector.h"

#include <float.h>

/* Twice the worst of three trials is rarely exceeded. With many unknowns a trial is dear, but each
 * test function already sums many errors, and one serves with a wider margin. A narrower margin
 * lets noise pass for crossings; a wider one merges close zeros and overstates errors. */
enum { NOISE_TRIALS = 3, NOISE_MARGIN = 2, ONE_TRIAL_MARGIN = 8 };
/* A parameter near zero is added to terms of about the size of its range, and is rounded like them.
 * It is perturbed as if it were at least this part of its scale, the mean size over a range that is
 * centred on zero. */
#define PARAMETER_FLOOR 0.25

struct corrector {
    const curve *shape;
    const metric *lengths;
    newton *solver;
    double *row, *predicted, *rounding, *work, *expected;
    double *pattern;
    sample trial;
};

void sample_init(sample *point, arena *memory, const curve *shape) {
    *point = (sample){.u = arena_doubles(memory, shape->size),
                      .tangent = arena_doubles(memory, shape->size),
                      .test = arena_doubles(memory, shape->test_count),
                      .noise = arena_doubles(memory, shape->test_count),
                      .extra = arena_doubles(memory, shape->extra_count)};
}

void sample_copy(const curve *shape, const sample *from, sample *to) {
    vector_copy(shape->size, from->u, to->u);
    vector_copy(shape->size, from->tangent, to->tangent);
    vector_copy(shape->test_count, from->test, to->test);
    vector_copy(shape->test_count, from->noise, to->noise);
    vector_copy(shape->extra_count, from->extra, to->extra);
    to->uncertainty = from->uncertainty;
    to->orientation = from->orientation;
    to->measured = from->measured;
}

double corrector_offset(const corrector *c, const double *from, const double *to) {
    double sum = 0;
    for (size_t i = 0; i < c->shape->size; i++)
        sum += c->row[i] * (to[i] - from[i]);
    return sum;
}

static bool bordered_residual(void *self, const double *u, double *f) {
    const corrector *c = self;
    f[c->shape->size - 1] = corrector_offset(c, c->predicted, u);
    return c->shape->methods->residual(c->shape->self, u, f);
}

static bool bordered_factor(void *self, const double *u, double *rounding) {
    const corrector *c = self;
    rounding[c->shape->size - 1] = 1; /* linear, so any one correction satisfies it */
    return c->shape->methods->factor(c->shape->self, u, c->lengths->scale, c->row, rounding);
}

static void bordered_solve(void *self, double *right_side) {
    const corrector *c = self;
    c->shape->methods->solve(c->shape->self, right_side);
}

corrector *corrector_create(arena *memory, metric *lengths) {
    const curve *shape = lengths->shape;
    corrector *c = ARENA_NEW(memory, corrector, 1);
    if (!c)
        return NULL;
    *c = (corrector){.shape = shape,
                     .lengths = lengths,
                     .row = arena_doubles(memory, shape->size),
                     .predicted = arena_doubles(memory, shape->size),
                     .rounding = arena_doubles(memory, shape->size),
                     .work = arena_doubles(memory, shape->size),
                     .expected = arena_doubles(memory, shape->extra_count),
                     .pattern = arena_doubles(memory, shape->size)};
    sample_init(&c->trial, memory, shape);
    if (memory->failed)
        return NULL;
    for (size_t i = 0; i + 1 < shape->size; i++)
        c->pattern[i] = rounding_pattern(i);
    c->solver = newton_create(
        (newton_system){c, shape->size, bordered_residual, bordered_factor, bordered_solve});
    return c->solver ? c : NULL;
}

void corrector_free(corrector *c) {
    if (c)
        newton_free(c->solver);
}

const metric *corrector_metric(const corrector *c) {
    return c->lengths;
}

size_t corrector_iterations(const corrector *c) {
    return newton_iterations(c->solver);
}

void corrector_aim(corrector *c, const double *tangent) {
    for (size_t i = 0; i < c->shape->size; i++)
        c->row[i] = c->lengths->weight[i] * tangent[i];
}

void corrector_aim_at(corrector *c, size_t unknown, double rate) {
    vector_fill(c->shape->size, 0, c->row);
    c->row[unknown] = 1 / rate;
}

void corrector_predict(const corrector *c, const sample *from, const sample *to, double offset,
                       double *u) {
    const size_t size = c->shape->size;
    const double first_rate = 1 / vector_dot(size, c->row, from->tangent);
    if (!to) {
        vector_step(size, from->u, offset * first_rate, from->tangent, u);
        return;
    }
    const double span = corrector_offset(c, from->u, to->u), t = offset / span;
    const double chord = t * t * (3 - 2 * t);
    const double first = offset * (1 - t) * (1 - t) * first_rate;
    const double second = offset * t * (t - 1) / vector_dot(size, c->row, to->tangent);
    for (size_t i = 0; i < size; i++)
        u[i] = from->u[i] + (chord * (to->u[i] - from->u[i]) + first * from->tangent[i] +
                             second * to->tangent[i]);
}

newton_outcome corrector_correct_anywhere(corrector *c, double reach, double *u) {
    const size_t size = c->shape->size;
    vector_copy(size, u, c->predicted);
    /* `reach` is a mean over the members of a group, where Newton bounds each. A correction may
     * span the diameter of the ball in which the solution is to lie. */
    const newton_outcome outcome = newton_solve(c->solver, NEWTON_CORRECT, c->lengths->scale,
                                                2 * reach * sqrt((double)size), u);
    vector_step(size, u, -1, c->predicted, c->work);
    if (outcome == NEWTON_CONVERGED && metric_length(c->lengths, c->work) > reach)
        return NEWTON_FAILED;
    return outcome;
}

newton_outcome corrector_correct(corrector *c, double reach, double *u) {
    const fence *borders = c->shape->borders;
    const newton_outcome outcome = corrector_correct_anywhere(c, reach, u);
    if (outcome == NEWTON_CONVERGED && borders &&
        borders->meet(borders->self, u, NULL, NULL) != BORDER_NONE)
        return NEWTON_FAILED;
    return outcome;
}

static bool linearise(corrector *c, const double *u) {
    return c->shape->methods->residual(c->shape->self, u, c->work) &&
           bordered_factor(c, u, c->rounding);
}

static bool observe(corrector *c, const sample *from, const sample *to, double fraction,
                    sample *point) {
    const curve *shape = c->shape;
    for (size_t i = 0; from && i < shape->extra_count; i++)
        c->expected[i] = from->extra[i] + fraction * (to->extra[i] - from->extra[i]);
    point->measured = false;
    return shape->methods->observe(shape->self, c->lengths->scale, from ? c->expected : NULL,
                                   point);
}

bool corrector_observe(corrector *c, const sample *from, const sample *to, double fraction,
                       sample *point) {
    return linearise(c, point->u) && observe(c, from, to, fraction, point);
}

bool corrector_examine(corrector *c, const sample *from, const sample *to, double fraction,
                       sample *point) {
    const curve *shape = c->shape;
    const size_t size = shape->size;
    if (!linearise(c, point->u))
        return false;
    vector_fill(size, 0, point->tangent);
    point->tangent[size - 1] = 1;
    bordered_solve(c, point->tangent);
    metric_normalise(c->lengths, point->tangent);

    for (size_t i = 0; i < size; i++)
        c->work[i] = c->pattern[i] * c->rounding[i];
    bordered_solve(c, c->work);
    point->uncertainty =
        metric_length(c->lengths, c->work) + DBL_EPSILON * metric_length(c->lengths, point->u);
    point->orientation =
        shape->methods->determinant ? shape->methods->determinant(shape->self, NULL) : 1;
    return vector_finite(size, point->tangent) && isfinite(point->uncertainty) &&
           observe(c, from, to, fraction, point);
}

void corrector_review_uncertainty(corrector *c, sample *point) {
    const size_t size = c->shape->size;
    for (uint64_t trial = 1; trial <= NOISE_TRIALS; trial++) {
        for (size_t i = 0; i < size; i++)
            c->work[i] = scatter_sign(trial + NOISE_TRIALS, i) * c->pattern[i] * c->rounding[i];
        bordered_solve(c, c->work);
        point->uncertainty = larger(point->uncertainty, metric_length(c->lengths, c->work));
    }
}

/* Another point that the computation might equally have given: a rounding error away, under
 * constants a rounding error away, and then corrected by one chord step with its own error. */
static bool perturb(corrector *c, const sample *point, uint64_t trial) {
    const curve *shape = c->shape;
    const size_t size = shape->size;
    double *u = c->trial.u;
    for (size_t i = 0; i < size; i++) {
        const double floor = i >= curve_states(shape) ? PARAMETER_FLOOR * c->lengths->scale[i] : 0;
        u[i] =
            point->u[i] + scatter_sign(trial, i) * DBL_EPSILON * larger(fabs(point->u[i]), floor);
    }
    if (shape->methods->jitter)
        shape->methods->jitter(shape->self, trial);
    if (!linearise(c, u))
        return false;
    for (size_t i = 0; i + 1 < size; i++)
        c->work[i] += scatter_sign(trial + NOISE_TRIALS, i) * c->pattern[i] * c->rounding[i];
    c->work[size - 1] = 0;
    bordered_solve(c, c->work);
    vector_step(size, u, -1, c->work, u);
    return corrector_examine(c, point, point, 0, &c->trial);
}

double corrector_measure(corrector *c, sample *point) {
    const curve *shape = c->shape;
    const uint64_t trials = shape->dear || shape->group_count > MANY_VARIABLES ? 1 : NOISE_TRIALS;
    const double margin = trials > 1 ? NOISE_MARGIN : ONE_TRIAL_MARGIN;
    double spread = 0;
    for (uint64_t trial = 1; trial <= trials; trial++) {
        if (!perturb(c, point, trial))
            continue;
        for (size_t k = 0; k < shape->test_count; k++) {
            const double seen = margin * fabs(c->trial.test[k] - point->test[k]);
            if (seen > point->noise[k])
                point->noise[k] = seen;
        }
        for (size_t i = curve_states(shape); i < shape->size; i++)
            spread = larger(spread, margin * fabs(c->trial.u[i] - point->u[i]));
    }
    if (shape->methods->jitter)
        shape->methods->jitter(shape->self, 0);
    point->measured = true;
    return spread;
}

bool corrector_near_edge(corrector *c, const double *u, double distance) {
    const curve *shape = c->shape;
    const size_t groups = shape->group_count, states = curve_states(shape);
    for (size_t probe = 0; probe < 2 * (groups + shape->parameter_count); probe++) {
        const size_t which = probe / 2;
        const double shift = probe % 2 ? distance : -distance;
        for (size_t i = 0; i < shape->size; i++) {
            const bool moved = (i < states ? shape->group[i] : groups + i - states) == which;
            c->trial.u[i] = u[i] + (moved ? shift * c->lengths->scale[i] : 0);
        }
        if (!shape->methods->residual(shape->self, c->trial.u, c->work))
            return true;
    }
    return false;
}
