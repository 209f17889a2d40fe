#include "bifurcation/branches/dense.h"

#include "base/vector.h"
#include "bifurcation/cycles/cycle_newton.h"
#include "bifurcation/cycles/shifts.h"
#include "bifurcation/diagram/multiplier_tests.h"
#include "bifurcation/normal_forms/codim1.h"

enum { MOST_BRANCHES = 1000 };
/* Of the range: where two branches cross, each locates the point on an interpolant. */
#define BRANCH_SLACK 1e-10

typedef struct dense {
    const study *s;
    cycle_spec spec;
    arena *memory;
    shooting *equations;
    spectrum *eigenvalues; /* for tracing */
    cycle_newton *solver;  /* for solving */
    const double *scale;   /* the solver's */
} dense;

static bool start(const algebra *a, arena *memory, start_seeds *found, failure *why) {
    return start_find(a->s, memory, found, why);
}

static bool add_coefficient(const algebra *a, special_point *point) {
    return normal_form_add(a->s, NULL, point);
}

static void *open_equations(const algebra *a, size_t period, purpose use, arena *memory) {
    dense *d = ARENA_NEW(memory, dense, 1);
    if (!d)
        return NULL;
    *d = (dense){.s = a->s, .spec = study_cycle(a->s, period), .memory = memory};
    if (use == FOR_TRACING) {
        d->equations = shooting_create(memory, d->spec);
        d->eigenvalues = spectrum_create(memory, &d->spec, NULL);
    } else {
        d->solver = cycle_newton_create(memory, d->spec);
        d->equations = d->solver ? cycle_newton_equations(d->solver) : NULL;
    }
    return d;
}

static void close_equations(void *self) {
    if (self)
        cycle_newton_free(((dense *)self)->solver);
}

static bool residual(void *equations, const double *u, double *g) {
    return shooting_residual(equations, u, g);
}

static bool factor(void *equations, const double *u, const double *scale, const double *row,
                   double *rounding) {
    return shooting_factor(equations, u, scale, &row, rounding);
}

static void solve(void *equations, double *right_side) {
    cyclic_solve(shooting_factors(equations), right_side);
}

static int determinant(void *equations, double *log_magnitude) {
    if (log_magnitude)
        *log_magnitude = cyclic_log_determinant(shooting_factors(equations));
    return cyclic_sign(shooting_factors(equations));
}

static void lay_out(void *self, const seed *from, cycle_curve *base, curve *shape, course *route) {
    const dense *d = self;
    const size_t n = d->spec.plugin->variable_count, states = cycle_states(&d->spec);
    double *scale = arena_doubles(d->memory, states + 1);
    base->equations = d->equations;
    base->system = (defining_system){d->equations, residual, factor, solve, determinant, NULL};
    *shape = cycle_curve_shape(&d->spec, d->memory);
    *route = cycle_curve_course(d->s, &d->spec, NULL, d->equations, d->memory);
    route->scale = from->scale;
    if (d->memory->failed)
        return;
    shooting_scales(d->equations, from->u, scale);
    for (size_t i = 0; i < n; i++) {
        const double size = larger(from->scale[i], scale[i]);
        cycle_fill(n, from->period, i, size > 0 ? size : 1, scale);
    }
    scale[states] = study_width_at(d->s, from->u[states]);
    shooting_hold_planes(d->equations, from->u, scale);
}

static shooting *equations_of(const void *self) {
    return ((const dense *)self)->equations;
}

static bool differentiate(void *self, const double *u, const double *scale) {
    return shooting_differentiate(equations_of(self), u, scale);
}

static bool multipliers(void *self, const double *scale, const multiplier *expected,
                        const sample *point) {
    (void)expected;
    const dense *d = self;
    return spectrum_compute(d->eigenvalues, shooting_linear_part(d->equations), scale,
                            multipliers_of(point));
}

static void sizes(void *self, const double *u, double *out) {
    shooting_scales(equations_of(self), u, out);
}

static const double *set_scale(void *self, const double *variables, double parameter) {
    dense *d = self;
    d->scale = cycle_newton_set_scale(d->solver, variables, parameter);
    return d->scale;
}

static double *normal(void *self) {
    return cycle_newton_normal(((const dense *)self)->solver);
}

static void tidy(void *self, double *u) {
    cycle_newton_tidy(((const dense *)self)->solver, u);
}

static bool correct(void *self, bool hold, double reach, double *u) {
    const dense *d = self;
    shooting_hold_planes(d->equations, hold ? u : NULL, d->scale);
    return cycle_newton_solve(d->solver, NEWTON_PLAIN, reach, u);
}

static bool tangent(void *self, const double *u, double *way, double *drift) {
    return cycle_newton_tangent(((const dense *)self)->solver, u, way, drift);
}

static bool examine(void *self, const double *u, double *uncertainty, const multiplier **all) {
    *all = cycle_newton_multipliers(((const dense *)self)->solver, u, uncertainty);
    return *all != NULL;
}

/* One step of inverse iteration. */
static bool null_vector(void *self, const special_point *point, const double *origin, double *way) {
    (void)point;
    const dense *d = self;
    shooting_hold_planes(d->equations, NULL, d->scale);
    if (!cycle_newton_linearise(d->solver, origin))
        return false;
    solve(d->equations, way);
    return true;
}

algebra dense_algebra(const study *s) {
    static const algebra_methods methods = {.start = start,
                                            .add_coefficient = add_coefficient,
                                            .open = open_equations,
                                            .close = close_equations,
                                            .lay_out = lay_out,
                                            .differentiate = differentiate,
                                            .multipliers = multipliers,
                                            .sizes = sizes,
                                            .set_scale = set_scale,
                                            .normal = normal,
                                            .tidy = tidy,
                                            .correct = correct,
                                            .tangent = tangent,
                                            .examine = examine,
                                            .null_vector = null_vector};
    return (algebra){
        .methods = &methods, .s = s, .most_branches = MOST_BRANCHES, .slack = BRANCH_SLACK};
}
