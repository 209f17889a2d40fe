#include "bifurcation/settle.h"

#include "base/vector.h"
#include "bifurcation/phase.h"

#include <float.h>

/* Rounding moves a double root by the square root of the machine epsilon, a triple by this. */
#define MOST_UNCERTAIN 1e-5

struct settler {
    cycle_spec spec;
    size_t n, states, size;
    cycle *equations;
    spectrum *eigenvalues;
    newton *solver;
    double *scale, *normal, *through, *work, *rounding, *trial;
    multiplier *found, *moved;
    bool *zeros;
};

static bool residual(void *self, const double *u, double *f) {
    const settler *s = self;
    if (s->size > s->states) {
        f[s->states] = 0;
        for (size_t i = 0; i < s->size; i++)
            f[s->states] += s->normal[i] * (u[i] - s->through[i]);
    }
    return cycle_residual(s->equations, u, f);
}

static bool factor(void *self, const double *u, double *rounding) {
    const settler *s = self;
    const double *rows[] = {s->normal};
    if (s->size > s->states)
        rounding[s->states] = INFINITY; /* linear, so any one correction satisfies it */
    return cycle_factor(s->equations, u, s->scale, rows, rounding);
}

static void solve(void *self, double *right_side) {
    const settler *s = self;
    cyclic_solve(cycle_factors(s->equations), right_side);
}

settler *settler_create(arena *memory, cycle_spec spec) {
    settler *s = ARENA_NEW(memory, settler, 1);
    if (!s)
        return NULL;
    const size_t n = spec.plugin->variable_count, size = cycle_size(&spec);
    *s = (settler){.spec = spec,
                   .n = n,
                   .states = cycle_states(&spec),
                   .size = size,
                   .equations = cycle_create(memory, spec),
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

void settler_free(settler *s) {
    if (s)
        newton_free(s->solver);
}

cycle *settler_cycle(const settler *s) {
    return s->equations;
}

const double *settler_set_scale(settler *s, const double *variables, double parameter) {
    for (size_t i = 0; i < s->size; i++)
        s->scale[i] = i < s->states ? variables[i % s->n] : parameter;
    return s->scale;
}

double *settler_normal(const settler *s) {
    return s->normal;
}

bool settle(settler *s, newton_method method, double reach, double *u) {
    vector_copy(s->size, u, s->through);
    if (newton_solve(s->solver, method, s->scale, reach, u) != NEWTON_CONVERGED)
        return false;
    return method != NEWTON_DAMPED ||
           newton_solve(s->solver, NEWTON_PLAIN, s->scale, reach, u) == NEWTON_CONVERGED;
}

bool settler_linearise(settler *s, const double *u) {
    return cycle_residual(s->equations, u, s->work) && factor(s, u, s->rounding);
}

/* Sets s->work to how far rounding may have moved the solution u, and returns its scaled size. */
static double displacement(settler *s, const double *u) {
    if (!settler_linearise(s, u))
        return NAN;
    for (size_t i = 0; i < s->size; i++)
        s->work[i] =
            i < s->states ? rounding_pattern(i) * (fabs(s->work[i]) + 3 * s->rounding[i]) : 0;
    solve(s, s->work);
    double size = DBL_EPSILON;
    for (size_t i = 0; i < s->size; i++)
        size = larger(size, fabs(s->work[i]) / s->scale[i]);
    if (size > MOST_UNCERTAIN)
        vector_scale(s->size, MOST_UNCERTAIN / size, s->work);
    return smaller(size, MOST_UNCERTAIN);
}

void settler_tidy(settler *s, double *u) {
    const size_t n = s->n, k = s->spec.period;
    const double uncertainty = displacement(s, u);
    const double negligible = isnan(uncertainty) ? 1e-12 : 1e-12 + 10 * uncertainty;
    bool changed = false;
    vector_copy(s->size, u, s->trial);
    for (size_t i = 0; i < n; i++) {
        const double extent = phase_extent(n, k, u, i);
        s->zeros[i] = extent <= negligible * s->scale[i];
        if (extent > 0 && s->zeros[i]) {
            phase_fill(n, k, i, 0, s->trial);
            changed = true;
        }
    }
    /* The zeros stand if the equations hold as well with them. */
    bool holds = changed && cycle_residual(s->equations, s->trial, s->work);
    for (size_t i = 0; holds && i < s->states; i++)
        holds = fabs(s->work[i]) <= 4 * s->rounding[i];
    cycle_pin(s->equations, s->zeros);
    if (holds || (changed && settle(s, NEWTON_CORRECT, 100 * negligible, s->trial)))
        vector_copy(s->size, s->trial, u);
    cycle_hold_planes(s->equations, u, s->scale);
}

static bool multipliers_at(settler *s, const double *u, multiplier *out) {
    return cycle_differentiate(s->equations, u, s->scale) &&
           spectrum_compute(s->eigenvalues, cycle_linear_part(s->equations), s->scale, out);
}

multiplier *settler_multipliers(settler *s, const double *u, double *uncertainty) {
    *uncertainty = displacement(s, u);
    if (isnan(*uncertainty) ||
        !spectrum_compute(s->eigenvalues, cycle_linear_part(s->equations), s->scale, s->found)) {
        *uncertainty = 1e-12;
        return NULL;
    }
    vector_step(s->size, u, 1, s->work, s->trial);
    cycle_jitter(s->equations, 1);
    if (multipliers_at(s, s->trial, s->moved)) {
        multipliers_match(s->n, s->found, s->moved);
        for (size_t i = 0; i < s->n; i++)
            s->found[i].noise =
                4 * (s->found[i].noise + fabs(s->moved[i].level - s->found[i].level));
    }
    cycle_jitter(s->equations, 0);
    return s->found;
}

bool inside_bounds(const problem *posed, size_t period, const double *states, const double *scale) {
    const size_t n = posed->plugin->variable_count;
    for (size_t at = 0; at < n * period; at++) {
        const size_t i = at % n;
        if (fabs(states[at] - clamp(states[at], posed->lower[i], posed->upper[i])) >
            1e-13 * scale[i])
            return false;
    }
    return true;
}
