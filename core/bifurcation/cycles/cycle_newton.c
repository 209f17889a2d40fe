#include "bifurcation/cycles/cycle_newton.h"

#include "base/vector.h"
#include "bifurcation/cycles/shifts.h"

#include <float.h>

/* Rounding moves a double root by the square root of the machine epsilon, a triple by this. */
#define MOST_UNCERTAIN 1e-5

/* Near a pole or an overflow, a residual within its rounding error may still be huge. A solution's
 * is below this part of the variable's size, or none of its digits means anything. */
#define LARGEST_RESIDUAL 1e-4
/* A multiplier nearer to the circle than this may be exactly on it, as in an area-preserving map.
 * Its noise is then measured again and again, and given a wide margin. */
#define SUSPICIOUS_LEVEL 1e-7
enum { SUSPICIOUS_TRIALS = 6, SUSPICIOUS_MARGIN = 30, USUAL_MARGIN = 4 };

/* The least uncertainty that is assumed where none can be measured, and the least value that is
 * told from zero: a few thousand roundings, as parts of the scale. */
#define ASSUMED_UNCERTAINTY 1e-12
/* A value within ZERO_MARGIN uncertainties of zero is tried as zero. The equations must then hold
 * within RESIDUAL_MARGIN roundings, or again after a move of ZERO_REACH times that distance. */
enum { ZERO_MARGIN = 10, RESIDUAL_MARGIN = 4, ZERO_REACH = 100 };
/* At a root of multiplicity m, a Newton correction covers 1/m of the error. A pitchfork has 3. */
enum { WORST_MULTIPLICITY = 3 };
/* A solution on a bound may be computed a few hundred roundings outside it. */
#define BOUND_SLACK 1e-13

struct cycle_newton {
    cycle_spec spec;
    size_t n, states, size;
    shooting *equations;
    spectrum *eigenvalues;
    newton *solver;
    double *scale, *normal, *through, *work, *rounding, *trial;
    multiplier *found, *moved;
    bool *zeros;
};

static bool residual(void *self, const double *u, double *f) {
    const cycle_newton *s = self;
    if (s->size > s->states) {
        f[s->states] = 0;
        for (size_t i = 0; i < s->size; i++)
            f[s->states] += s->normal[i] * (u[i] - s->through[i]);
    }
    return shooting_residual(s->equations, u, f);
}

static bool factor(void *self, const double *u, double *rounding) {
    const cycle_newton *s = self;
    const double *rows[] = {s->normal};
    if (s->size > s->states)
        rounding[s->states] = INFINITY; /* linear, so any one correction satisfies it */
    return shooting_factor(s->equations, u, s->scale, rows, rounding);
}

static void solve(void *self, double *right_side) {
    const cycle_newton *s = self;
    cyclic_solve(shooting_factors(s->equations), right_side);
}

cycle_newton *cycle_newton_create(arena *memory, cycle_spec spec) {
    cycle_newton *s = ARENA_NEW(memory, cycle_newton, 1);
    if (!s)
        return NULL;
    const size_t n = spec.plugin->variable_count, size = cycle_size(&spec);
    *s = (cycle_newton){.spec = spec,
                        .n = n,
                        .states = cycle_states(&spec),
                        .size = size,
                        .equations = shooting_create(memory, spec),
                        .eigenvalues = spectrum_create(memory, &spec, NULL),
                        .scale = arena_doubles(memory, size),
                        .normal = arena_doubles(memory, size),
                        .through = arena_doubles(memory, size),
                        .work = arena_doubles(memory, size),
                        .rounding = arena_doubles(memory, size),
                        .trial = arena_doubles(memory, size),
                        .zeros = ARENA_NEW(memory, bool, n),
                        .found = ARENA_NEW(memory, multiplier, n),
                        .moved = ARENA_NEW(memory, multiplier, n)};
    if (!memory->failed)
        s->solver = newton_create((newton_system){s, size, residual, factor, solve});
    memory->failed = memory->failed || !s->solver;
    return s->solver ? s : NULL;
}

void cycle_newton_free(cycle_newton *s) {
    if (s)
        newton_free(s->solver);
}

shooting *cycle_newton_equations(const cycle_newton *s) {
    return s->equations;
}

const double *cycle_newton_set_scale(cycle_newton *s, const double *variables, double parameter) {
    for (size_t stage = 0; stage < s->spec.period; stage++)
        vector_copy(s->n, variables, s->scale + stage * s->n);
    vector_fill(s->spec.active_count, parameter, s->scale + s->states);
    return s->scale;
}

double *cycle_newton_normal(const cycle_newton *s) {
    return s->normal;
}

const double *cycle_newton_fit_scale(cycle_newton *s, const double *u, const double *fallback,
                                     double least) {
    shooting_scales(s->equations, u, s->work);
    for (size_t i = 0; i < s->n; i++)
        s->work[i] =
            s->work[i] > 0 || least > 0 ? larger(s->work[i], least * fallback[i]) : fallback[i];
    return cycle_newton_set_scale(s, s->work, s->scale[s->size - 1]);
}

static bool residual_is_small(cycle_newton *s, const double *u) {
    if (!shooting_residual(s->equations, u, s->work))
        return false;
    for (size_t i = 0; i < s->states; i++)
        if (fabs(s->work[i]) > LARGEST_RESIDUAL * (fabs(u[(i + s->n) % s->states]) + s->scale[i]))
            return false;
    return true;
}

bool cycle_newton_solve(cycle_newton *s, newton_method method, double reach, double *u) {
    vector_copy(s->size, u, s->through);
    return newton_solve(s->solver, method, s->scale, reach, u) == NEWTON_CONVERGED &&
           (method != NEWTON_DAMPED ||
            newton_solve(s->solver, NEWTON_PLAIN, s->scale, reach, u) == NEWTON_CONVERGED) &&
           residual_is_small(s, u);
}

bool cycle_newton_linearise(cycle_newton *s, const double *u) {
    return shooting_residual(s->equations, u, s->work) && factor(s, u, s->rounding);
}

/* Sets s->work to how far rounding may have moved the solution u, and returns its scaled size. */
static double displacement(cycle_newton *s, const double *u) {
    if (!cycle_newton_linearise(s, u))
        return NAN;
    for (size_t i = 0; i < s->size; i++) {
        s->trial[i] = i < s->states ? s->work[i] : 0;
        s->work[i] = i < s->states ? WORST_MULTIPLICITY * rounding_pattern(i) * s->rounding[i] : 0;
    }
    solve(s, s->work);
    /* The correction that is still due counts too. */
    solve(s, s->trial);
    for (size_t i = 0; i < s->size; i++)
        s->work[i] += copysign(WORST_MULTIPLICITY * s->trial[i], s->work[i]);
    const double size = larger(DBL_EPSILON, vector_largest_scaled(s->size, s->work, s->scale));
    if (size > MOST_UNCERTAIN)
        vector_scale(s->size, MOST_UNCERTAIN / size, s->work);
    return smaller(size, MOST_UNCERTAIN);
}

bool cycle_newton_tangent(cycle_newton *s, const double *u, double *way, double *drift) {
    if (isnan(displacement(s, u)))
        return false;
    vector_copy(s->size, s->work, drift);
    vector_fill(s->states, 0, way);
    way[s->states] = 1;
    solve(s, way);
    return vector_finite(s->size, way) && vector_finite(s->size, drift);
}

void cycle_newton_tidy(cycle_newton *s, double *u) {
    const size_t n = s->n, k = s->spec.period;
    const double uncertainty = displacement(s, u);
    const double negligible =
        ASSUMED_UNCERTAINTY + (isnan(uncertainty) ? 0 : ZERO_MARGIN * uncertainty);
    bool changed = false;
    vector_copy(s->size, u, s->trial);
    for (size_t i = 0; i < n; i++) {
        const double extent = cycle_extent(n, k, u, i);
        s->zeros[i] = extent <= negligible * s->scale[i];
        if (extent > 0 && s->zeros[i]) {
            cycle_fill(n, k, i, 0, s->trial);
            changed = true;
        }
    }
    /* The zeros stand if the equations hold as well with them. */
    bool holds = changed && shooting_residual(s->equations, s->trial, s->work);
    for (size_t i = 0; holds && i < s->states; i++)
        holds = fabs(s->work[i]) <= RESIDUAL_MARGIN * s->rounding[i];
    shooting_pin(s->equations, s->zeros);
    if (holds ||
        (changed && cycle_newton_solve(s, NEWTON_CORRECT, ZERO_REACH * negligible, s->trial)))
        vector_copy(s->size, s->trial, u);
    shooting_hold_planes(s->equations, u, s->scale);
}

static bool multipliers_at(cycle_newton *s, const double *u, multiplier *out) {
    return shooting_differentiate(s->equations, u, s->scale) &&
           spectrum_compute(s->eigenvalues, shooting_linear_part(s->equations), s->scale, out);
}

static bool near_circle(const cycle_newton *s) {
    for (size_t i = 0; i < s->n; i++)
        if (fabs(s->found[i].level) <
            SUSPICIOUS_LEVEL * smaller(multiplier_gap(&s->found[i], 1), 1))
            return true;
    return false;
}

multiplier *cycle_newton_multipliers(cycle_newton *s, const double *u, double *uncertainty) {
    *uncertainty = displacement(s, u);
    if (isnan(*uncertainty) ||
        !spectrum_compute(s->eigenvalues, shooting_linear_part(s->equations), s->scale, s->found)) {
        *uncertainty = ASSUMED_UNCERTAINTY;
        return NULL;
    }
    const bool suspicious = near_circle(s);
    vector_fill(s->n, 0, s->rounding);
    for (uint64_t trial = 1; trial <= (suspicious ? SUSPICIOUS_TRIALS : 1); trial++) {
        for (size_t i = 0; i < s->size; i++)
            s->trial[i] =
                u[i] + (trial == 1 ? 1 : (double)trial * scatter_sign(trial, i)) * s->work[i];
        shooting_jitter(s->equations, trial);
        if (!multipliers_at(s, s->trial, s->moved))
            continue;
        multipliers_match(s->n, s->found, s->moved);
        for (size_t i = 0; i < s->n; i++)
            s->rounding[i] = larger(s->rounding[i], fabs(s->moved[i].level - s->found[i].level));
    }
    for (size_t i = 0; i < s->n; i++)
        s->found[i].noise =
            (suspicious ? SUSPICIOUS_MARGIN : USUAL_MARGIN) * (s->found[i].noise + s->rounding[i]);
    shooting_jitter(s->equations, 0);
    return s->found;
}

bool inside_bounds(const problem *posed, size_t period, const double *states, const double *scale) {
    const size_t n = posed->plugin->variable_count;
    for (size_t at = 0; at < n * period; at++) {
        const size_t i = at % n;
        const variable_bounds own = problem_bounds(posed, i);
        const double value = problem_nearest(posed, i, states[at]);
        if (fabs(value - clamp(value, own.lower, own.upper)) > BOUND_SLACK * scale[i])
            return false;
    }
    return true;
}
