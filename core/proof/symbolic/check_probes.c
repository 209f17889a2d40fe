#include "proof/symbolic/check_probes.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

#include <fenv.h>
#include <float.h>
#include <string.h>

enum {
    STREAM = 24,
    NEAR_TRIALS =
        32 /* these keep to the assumptions, and within a factor of 20 of the run's values */
};
/* Errors are estimated to first order, which fails for a state known to less than this part. */
#define VAGUE 1e-3
/* The error of a Jacobian that comes from differences, as a part of its size. */
#define DIFFERENCE_ERROR 1e-7
/* Where a derivative at 0 exists only as a limit, as that of x*x^a, it is taken here. Its square is
 * still a double, and its root serves as its error. */
#define ALMOST_ZERO 1e-140
/* The longest Newton step, in sizes of the unknown. */
#define REACH 4.0

map_prober prober_of(const problem *posed, const symbolic_task *task, arena *memory) {
    const size_t n = posed->plugin->variable_count, m = posed->plugin->parameter_count;
    map_prober s = {.posed = posed,
                    .task = task,
                    .n = n,
                    .m = m,
                    .memory = memory,
                    .map = evaluator_create(memory, posed->plugin),
                    .spectrum = eigen_create(memory, n)};
    for (size_t i = 0; i < COUNT_OF(s.vectors); i++)
        s.vectors[i] = arena_doubles(memory, n + m + 1);
    for (size_t i = 0; i < COUNT_OF(s.matrices); i++)
        s.matrices[i] = arena_doubles(memory, n * n);
    return s;
}

point_probe probe_create(const map_prober *s) {
    return (point_probe){
        .p = arena_doubles(s->memory, s->m + 1),
        .x = arena_doubles(s->memory, s->n),
        .dx = arena_doubles(s->memory, s->n),
        .slopes = ARENA_NEW(s->memory, estimate, s->n * s->n),
        .excess = {ARENA_NEW(s->memory, eigenvalue, s->n), ARENA_NEW(s->memory, eigenvalue, s->n)}};
}

void probe_copy(const map_prober *s, const point_probe *from, point_probe *to) {
    vector_copy(s->m + 1, from->p, to->p);
    vector_copy(s->n, from->x, to->x);
    vector_copy(s->n, from->dx, to->dx);
}

double prober_random(map_prober *s) {
    return 2 * scatter(STREAM, s->drawn++) - 1;
}

size_t prober_parameter(map_prober *s, bool chosen) {
    if (chosen && s->task->parameter != NOT_FOUND)
        return s->task->parameter;
    const size_t first = (size_t)(fabs(prober_random(s)) * (double)s->m);
    for (size_t j = first; j < first + s->m; j++)
        if (!s->task->kept[j % s->m])
            return j % s->m;
    return NOT_FOUND;
}

double prober_vary(map_prober *s, size_t parameter, double value, double spread) {
    const double part = spread * prober_random(s), size = value != 0 ? fabs(value) : 1;
    return s->task->signs[parameter] ? s->task->signs[parameter] * size * exp(part)
                                     : value + size * sinh(part);
}

void probe_draw(map_prober *s, size_t trial, point_probe *at) {
    static const double spreads[] = {0.1, 0.5, 1, 2, 0.25, 1, 1.5, 3};
    const bool far = trial >= NEAR_TRIALS;
    const double spread = spreads[trial % COUNT_OF(spreads)] * (far ? 2 : 1);
    for (size_t j = 0; j < s->m; j++) {
        const double own = s->posed->parameters[j];
        const double drawn = prober_vary(s, j, far && trial % 3 == 0 ? 1 : own, spread);
        const bool flipped = far && trial % 5 == 0 && prober_random(s) < 0;
        at->p[j] = s->task->kept[j] ? own : flipped ? -drawn : drawn;
    }
    at->p[s->m] = 2 * prober_random(s);
}

/* A variable is about as large as its start, as 1, or as some parameter or its reciprocal. */
void probe_guess(map_prober *s, point_probe *at) {
    const double kind = prober_random(s);
    for (size_t i = 0; i < s->n; i++) {
        const double other = at->p[(size_t)(fabs(prober_random(s)) * (double)s->m)];
        const double size = kind < -0.4 && s->posed->start ? s->posed->start[i]
                            : kind < 0.3                   ? 1
                            : prober_random(s) < 0         ? other
                                                           : 1 / other;
        at->x[i] = (isnormal(size) ? fabs(size) : 1) * exp(2 * prober_random(s));
        at->x[i] *= prober_random(s) < -0.5 ? -1 : 1;
    }
}

estimate probe_value(map_prober *s, const tape *formula, const point_probe *at) {
    estimate e = formula_estimate(formula, at->x, at->p);
    bool has_variables = false;
    for (size_t i = 0; i < formula->length; i++)
        has_variables = has_variables || formula->code[i].op == OP_VARIABLE;
    s->work += formula->length;
    if (!has_variables || isnan(e.value))
        return e;
    double *gradient = s->vectors[0];
    if (tape_jacobian(formula, OP_VARIABLE, s->n, at->x, at->p, gradient) != BIFMAP_EVALUATED)
        return (estimate){0, INFINITY};
    for (size_t i = 0; i < s->n; i++)
        e.error += at->dx[i] > 0 ? fabs(gradient[i]) * at->dx[i] : 0;
    return e;
}

answer probe_all_positive(map_prober *s, const claim *conditions, const point_probe *at) {
    answer all = conditions->made ? ANSWER_YES : ANSWER_UNSURE;
    for (size_t i = 0; all != ANSWER_NO && i < conditions->count; i++)
        all = both(all, is_positive(probe_value(s, &conditions->formulas[i], at)));
    return all;
}

void probe_judge(const map_prober *s, const point_probe *at, answer agrees, claim *on) {
    on->agreed += agrees == ANSWER_YES;
    if (agrees == ANSWER_NO && at->binding && !on->denied)
        on->denied = arena_copy(s->memory, at->p, s->m * sizeof *at->p);
}

static answer is_fixed(map_prober *s, point_probe *at) {
    double *x = s->vectors[0], *change = s->vectors[1], *error = s->vectors[2];
    double *moved = s->vectors[3], *size = s->vectors[4];
    feclearexcept(FE_OVERFLOW | FE_UNDERFLOW | FE_DIVBYZERO);
    const bool inside = evaluate_change(s->map, at->x, at->p, change, error);
    if (fetestexcept(FE_OVERFLOW | FE_UNDERFLOW))
        return ANSWER_UNSURE;
    if (!inside)
        return ANSWER_NO;
    /* Doubles give exp(-1/0) a value, which the formulas need not. */
    at->binding = at->binding && !fetestexcept(FE_DIVBYZERO);
    vector_scale(s->n, CHECK_ROUNDING, error);
    for (size_t j = 0; j < s->n; j++) {
        vector_copy(s->n, at->x, x);
        x[j] += at->dx[j];
        if (!evaluate_change(s->map, x, at->p, moved, size))
            return ANSWER_UNSURE;
        for (size_t i = 0; i < s->n; i++)
            error[i] += fabs(moved[i] - change[i]);
    }
    answer all = ANSWER_YES;
    for (size_t i = 0; i < s->n; i++)
        all = both(
            all, are_equal((estimate){turn_difference(s->posed->plugin, i, change[i], 0), error[i]},
                           (estimate){0, 0}, size[i] + fabs(at->x[i])));
    return all;
}

/* The error of a slope is how far the errors of the state move it. */
static bool measure_slopes(map_prober *s, point_probe *at, double zero) {
    const size_t n = s->n;
    double *x = s->vectors[0], *scale = s->vectors[1], *slopes = s->matrices[0];
    const double part = s->posed->plugin->jacobian ? CHECK_ROUNDING : DIFFERENCE_ERROR;
    for (size_t i = 0; i < n; i++) {
        x[i] = at->x[i] != 0 ? at->x[i] : zero;
        scale[i] = at->x[i] != 0 ? fabs(at->x[i]) : 1;
    }
    if (!evaluate_jacobian(s->map, x, at->p, scale, JACOBIAN_OF_CHANGE, slopes))
        return false;
    at->norm = vector_largest(n * n, slopes);
    /* A map close to the identity keeps its digits only in its own derivatives. */
    const double terms = s->posed->plugin->change_jacobian ? smaller(1, at->norm) : 1;
    for (size_t k = 0; k < n * n; k++)
        at->slopes[k] =
            (estimate){slopes[k], slopes[k] != 0 ? part * (terms + fabs(slopes[k])) : 0};
    for (size_t j = 0; j < n; j++) {
        const double before = x[j];
        x[j] += at->x[j] != 0 ? at->dx[j] : sqrt(zero);
        if (!evaluate_jacobian(s->map, x, at->p, scale, JACOBIAN_OF_CHANGE, slopes))
            return false;
        x[j] = before;
        for (size_t k = 0; k < n * n; k++)
            at->slopes[k].error += fabs(slopes[k] - at->slopes[k].value);
    }
    return true;
}

void probe_measure(map_prober *s, point_probe *at) {
    at->fixed = is_fixed(s, at);
    at->linear =
        at->fixed == ANSWER_YES && (measure_slopes(s, at, 0) || measure_slopes(s, at, ALMOST_ZERO));
    for (size_t twin = 0; at->linear && twin < 2; twin++) {
        for (size_t k = 0; k < s->n * s->n; k++)
            s->matrices[0][k] =
                at->slopes[k].value + (twin ? at->slopes[k].error * rounding_pattern(k) : 0);
        at->linear = vector_finite(s->n * s->n, s->matrices[0]) &&
                     eigen_values(s->spectrum, s->n, s->matrices[0], at->excess[twin]);
    }
}

static size_t system_size(const locator *l) {
    return l->equations.count + (l->extra != NULL);
}

static const tape *equation_at(const locator *l, size_t row) {
    return row < l->equations.count ? &l->equations.formulas[row] : l->extra;
}

static double *unknown_at(const locator *l, size_t k) {
    return k < l->equations.count ? &l->at->x[l->unknowns[k]] : &l->at->p[l->moved];
}

static void set_unknowns(const locator *l, const double *u) {
    for (size_t k = 0; k < system_size(l); k++)
        *unknown_at(l, k) = u[k];
}

static bool residual(void *self, const double *u, double *f) {
    const locator *l = self;
    set_unknowns(l, u);
    for (size_t row = 0; row < system_size(l); row++) {
        if (tape_run(equation_at(l, row), 0, l->at->x, l->at->p, &f[row]) != BIFMAP_EVALUATED)
            return false;
        f[row] -= row < l->equations.count ? 0 : l->level;
    }
    return vector_finite(system_size(l), f);
}

static bool factor(void *self, const double *u, double *rounding) {
    const locator *l = self;
    const size_t size = system_size(l), count = l->equations.count;
    double *by_x = l->s->vectors[0], *by_p = l->s->vectors[1], *slopes = l->s->vectors[2];
    const lu_entries entries = lu_clear(l->factors[size - count]);
    set_unknowns(l, u);
    for (size_t row = 0; row < size; row++) {
        const tape *equation = equation_at(l, row);
        l->s->work += 3 * equation->length;
        if ((count && tape_jacobian(equation, OP_VARIABLE, l->s->n, l->at->x, l->at->p, by_x) !=
                          BIFMAP_EVALUATED) ||
            (l->extra && tape_jacobian(equation, OP_PARAMETER, l->s->m + 1, l->at->x, l->at->p,
                                       by_p) != BIFMAP_EVALUATED))
            return false;
        for (size_t k = 0; k < size; k++)
            slopes[k] = k < count ? by_x[l->unknowns[k]] : by_p[l->moved];
        l->row_sizes[row] = vector_largest(size, slopes);
        rounding[row] =
            formula_estimate(equation, l->at->x, l->at->p).error * (DBL_EPSILON / CHECK_ROUNDING);
        if (!vector_finite(size, slopes) || l->row_sizes[row] == 0 || !isfinite(rounding[row]))
            return false;
        for (size_t k = 0; k < size; k++)
            entries.origin[row + k * entries.stride] = slopes[k] / l->row_sizes[row];
    }
    lu_factor(l->factors[size - count]);
    return true;
}

static void solve(void *self, double *right_side) {
    const locator *l = self;
    for (size_t row = 0; row < system_size(l); row++)
        right_side[row] /= l->row_sizes[row];
    lu_solve(l->factors[l->extra != NULL], right_side);
}

bool locator_open(locator *l, map_prober *s, const point_formulas *printed) {
    *l = (locator){.s = s,
                   .implicit = ARENA_NEW(s->memory, bool, s->n),
                   .unknowns = ARENA_NEW(s->memory, size_t, s->n),
                   .u = arena_doubles(s->memory, s->n + 1),
                   .scale = arena_doubles(s->memory, s->n + 1),
                   .row_sizes = arena_doubles(s->memory, s->n + 1)};
    if (s->memory->failed)
        return false;
    for (size_t i = 0; i < printed->state.count; i++) {
        l->implicit[i] = strcmp(printed->state.items[i], s->posed->plugin->variable_names[i]) == 0;
        if (l->implicit[i])
            l->unknowns[l->unknown_count++] = i;
    }
    const vocabulary words = {s->posed->plugin, NULL, l->implicit, s->memory};
    l->state = claim_read(&words, printed->state);
    l->equations = claim_read(&words, printed->equations);
    l->state.made =
        l->state.count == s->n && l->equations.made && l->equations.count <= l->unknown_count;
    for (size_t more = !l->equations.count; l->state.made && more < 2; more++) {
        const size_t size = l->equations.count + more;
        l->factors[more] = lu_create(s->memory, size, 0);
        l->solvers[more] = newton_create((newton_system){l, size, residual, factor, solve});
        if (!l->solvers[more])
            return false;
    }
    return !s->memory->failed;
}

void locator_close(locator *l) {
    for (size_t more = 0; more < 2; more++)
        if (l->solvers[more])
            newton_free(l->solvers[more]);
}

static bool solve_unknowns(locator *l) {
    for (size_t k = 0; k < system_size(l); k++) {
        l->u[k] = *unknown_at(l, k);
        l->scale[k] = isnormal(l->u[k]) ? fabs(l->u[k]) : 1;
    }
    if (system_size(l) && newton_solve(l->solvers[l->extra != NULL], NEWTON_PLAIN, l->scale, REACH,
                                       l->u) != NEWTON_CONVERGED)
        return false;
    set_unknowns(l, l->u);
    return true;
}

/* What the errors and residuals of the equations leave open, with the parameters held. */
static bool bound_unknowns(locator *l) {
    const size_t count = l->equations.count;
    double *response = l->s->vectors[3];
    l->extra = NULL;
    vector_fill(l->s->n, 0, l->at->dx);
    if (count && !factor(l, l->u, response))
        return false;
    for (size_t row = 0; row < count; row++) {
        const estimate left = formula_estimate(equation_at(l, row), l->at->x, l->at->p);
        vector_fill(count, 0, response);
        response[row] = left.error + 2 * fabs(left.value);
        solve(l, response);
        for (size_t k = 0; k < count; k++)
            l->at->dx[l->unknowns[k]] += fabs(response[k]);
    }
    return true;
}

answer locate_on_level(locator *l, const tape *extra, double level, size_t moved, point_probe *at) {
    map_prober *s = l->s;
    l->at = at;
    l->extra = extra;
    l->level = level;
    l->moved = moved;
    if (!solve_unknowns(l) || !bound_unknowns(l))
        return ANSWER_UNSURE;
    at->binding = probe_all_positive(s, &s->assumed, at) == ANSWER_YES;
    for (size_t j = 0; j < s->m; j++)
        at->binding = at->binding && s->task->signs[j] * at->p[j] >= 0;
    answer found = ANSWER_YES;
    for (size_t i = 0; i < s->n; i++) {
        const estimate e = probe_value(s, &l->state.formulas[i], at);
        if (isnan(e.value))
            return l->unknown_count ? ANSWER_UNSURE : ANSWER_NO;
        at->x[i] = e.value;
        at->dx[i] = e.error;
        if (!(e.error <= VAGUE * fabs(e.value)))
            found = ANSWER_UNSURE;
        /* The equations of a point inside may also hold on a boundary, which is another point's. */
        if (l->implicit[i] && fabs(e.value) < DBL_EPSILON * CHECK_ROUNDING)
            at->binding = false;
    }
    return found;
}

answer locate(locator *l, point_probe *at) {
    return locate_on_level(l, NULL, 0, 0, at);
}
