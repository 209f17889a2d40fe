#include "bifurcation/curves/branch_point_system.h"

#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "numerics/solve/lu.h"

/* The unfolded solutions have a dimension for each parameter, and one for the unfolding. */
enum { PARAMETERS = 2, DIMENSIONS = PARAMETERS + 1 };
/* Second derivatives are differences of first ones over this part of the scales. They steer the
 * solve, and do not limit its accuracy. */
#define DIFFERENCE_STEP 1e-5
/* The relative error of a parameter's derivative that is a finite difference. */
#define DIFFERENCE_ERROR 1e-10
/* Each turn of the borders is a step of inverse iteration. Two reach the null vectors from any. */
enum { FIRST_TURNS = 2 };

typedef struct unfolding {
    cycle_spec spec;
    size_t n, states, size;
    shooting *equations;
    evaluator *map;
    const fence *borders;
    const bool *held;               /* may be NULL */
    cyclic *factors;                /* of [G' psi; chart] */
    double *scale, *factored_scale; /* b comes last, with the scale 1 */
    double *columns;                /* for each point of the cycle: both parameters', then psi */
    double *chart[DIMENSIONS];      /* rows that are coordinates on the unfolded solutions */
    double *basis[DIMENSIONS];      /* the tangents along those coordinates */
    double *left;                   /* the left null vector, with left . psi = 1 */
    double gradient[DIMENSIONS];    /* of -b */
    double *curvature[DIMENSIONS];  /* the derivative of each part of the gradient */
    const double *row;
    lu *saddle; /* the Hessian, bordered by `row` */
    double hessian_size, row_size;
    double *work, *beside;
} unfolding;

static double *column_entry(const unfolding *f, size_t equation, size_t column) {
    return &f->columns[(equation / f->n * DIMENSIONS + column) * f->n + equation % f->n];
}

static bool differentiate(unfolding *f, const double *u) {
    if (!shooting_differentiate(f->equations, u, f->scale))
        return false;
    const double *parameters = shooting_parameters(f->equations, u);
    for (size_t at = 0; at < f->states; at += f->n)
        for (size_t b = 0; b < PARAMETERS; b++)
            if (!evaluate_parameter_slope(f->map, u + at, parameters, f->spec.active[b],
                                          f->scale[f->states + b], column_entry(f, at, b)))
                return false;
    return true;
}

static double gradient_length(const unfolding *f) {
    return hypot(hypot(f->gradient[0], f->gradient[1]), f->gradient[2]);
}

/* Sets the factors, the basis and the gradient. */
static bool linearise(unfolding *f, const double *u) {
    if (!differentiate(f, u))
        return false;
    vector_copy(f->size + 1, f->scale, f->factored_scale);
    cyclic_factor(f->factors, &(cyclic_matrix){.blocks = shooting_linear_part(f->equations).blocks,
                                               .columns = f->columns,
                                               .rows = {f->chart[0], f->chart[1], f->chart[2]},
                                               .scale = f->factored_scale,
                                               .held = f->held});
    for (size_t a = 0; a < DIMENSIONS; a++) {
        vector_fill(f->size + 1, 0, f->basis[a]);
        f->basis[a][f->states + a] = 1;
        cyclic_solve(f->factors, f->basis[a]);
        f->gradient[a] = -f->basis[a][f->size];
    }
    return isfinite(gradient_length(f));
}

/* Each entry is what b answers to a change in that equation. */
static bool find_left_vector(unfolding *f) {
    for (size_t i = 0; i < f->states; i++) {
        vector_fill(f->size + 1, 0, f->work);
        f->work[i] = 1;
        cyclic_solve(f->factors, f->work);
        f->left[i] = f->work[f->size];
    }
    return vector_finite(f->states, f->left) && vector_largest(f->states, f->left) > 0;
}

/* Adds factor * left . G'(u) to `sum`, without the constant part of G'. */
static bool add_slopes(unfolding *f, const double *u, double factor, double *sum) {
    if (!differentiate(f, u))
        return false;
    const double *blocks = shooting_linear_part(f->equations).blocks;
    for (size_t i = 0; i < f->states; i++) {
        double *own = sum + i / f->n * f->n;
        vector_step(f->n, own, factor * f->left[i], blocks + i * f->n, own);
        for (size_t b = 0; b < PARAMETERS; b++)
            sum[f->states + b] += factor * f->left[i] * *column_entry(f, i, b);
    }
    return true;
}

/* The step to one side of u, or 0 where that leaves the domain or the smooth piece. */
static double usable_step(unfolding *f, const double *u, double step, const double *direction) {
    vector_step(f->size, u, step, direction, f->beside);
    const bool beyond =
        f->borders && f->borders->meet(f->borders->self, f->beside, NULL, NULL) != BORDER_NONE;
    return !beyond && shooting_residual(f->equations, f->beside, f->work) ? step : 0;
}

/* Sets `change` to left . G''(direction, .). */
static bool second_derivative(unfolding *f, const double *u, const double *direction,
                              double *change) {
    const double steps[] = {usable_step(f, u, DIFFERENCE_STEP, direction),
                            usable_step(f, u, -DIFFERENCE_STEP, direction)};
    vector_fill(f->size, 0, change);
    for (size_t side = 0; side < COUNT_OF(steps); side++) {
        vector_step(f->size, u, steps[side], direction, f->beside);
        if (!add_slopes(f, f->beside, (side ? -1 : 1) / (steps[0] - steps[1]), change))
            return false;
    }
    return vector_finite(f->size, change);
}

static bool residual(void *self, const double *u, double *g) {
    unfolding *f = self;
    if (!shooting_residual(f->equations, u, g) || !linearise(f, u))
        return false;
    g[f->states] = gradient_length(f);
    return true;
}

/* From the errors of the derivatives last found, and of u itself. */
static double gradient_noise(const unfolding *f, const double *u) {
    const linear_part linear = shooting_linear_part(f->equations);
    const double slope_error = f->spec.plugin->parameter_jacobian ? FEW_ULPS : DIFFERENCE_ERROR;
    double noise = linear.error;
    for (size_t a = 0; a < DIMENSIONS; a++) {
        const double *v = f->basis[a];
        for (size_t i = 0; i < f->states; i++) {
            const double *own = v + i / f->n * f->n;
            for (size_t j = 0; j < f->n; j++)
                noise += FEW_ULPS * fabs(f->left[i] * linear.blocks[i * f->n + j] * own[j]);
            for (size_t b = 0; b < PARAMETERS; b++)
                noise += slope_error * fabs(f->left[i] * *column_entry(f, i, b) * v[f->states + b]);
        }
        for (size_t i = 0; i < f->size; i++)
            noise += DBL_EPSILON * fabs(f->curvature[a][i]) * larger(fabs(u[i]), f->scale[i]);
    }
    return noise;
}

static bool factor_saddle(unfolding *f) {
    double hessian[DIMENSIONS][DIMENSIONS], border[DIMENSIONS];
    f->hessian_size = 0;
    for (size_t a = 0; a < DIMENSIONS; a++) {
        for (size_t b = 0; b < DIMENSIONS; b++)
            hessian[a][b] = vector_dot(f->size, f->curvature[a], f->basis[b]);
        f->hessian_size = larger(f->hessian_size, vector_largest(DIMENSIONS, hessian[a]));
        border[a] = vector_dot(f->size, f->row, f->basis[a]);
    }
    f->row_size = vector_largest(DIMENSIONS, border);
    if (!(f->hessian_size > 0 && f->row_size > 0))
        return false;
    const lu_entries to = lu_clear(f->saddle);
    for (size_t a = 0; a < DIMENSIONS; a++) {
        for (size_t b = 0; b < DIMENSIONS; b++)
            to.origin[a + b * to.stride] = hessian[a][b] / f->hessian_size;
        to.origin[a + DIMENSIONS * to.stride] = to.origin[DIMENSIONS + a * to.stride] =
            border[a] / f->row_size;
    }
    lu_factor(f->saddle);
    return true;
}

/* The cycle's own matrix is singular, and is factored only for the rounding of its equations. */
static bool find_rounding(unfolding *f, const double *u, double *rounding) {
    return shooting_factor(f->equations, u, f->scale, (const double *[]){f->chart[0], f->chart[1]},
                           rounding);
}

static bool factor(void *self, const double *u, const double *scale, const double *row,
                   double *rounding) {
    unfolding *f = self;
    vector_copy(f->size, scale, f->scale);
    f->row = row;
    if (!find_rounding(f, u, rounding) || !find_left_vector(f))
        return false;
    for (size_t a = 0; a < DIMENSIONS; a++)
        if (!second_derivative(f, u, f->basis[a], f->curvature[a]))
            return false;
    rounding[f->states] = gradient_noise(f, u);
    return factor_saddle(f);
}

/* One solve returns to the unfolded solutions, and a step within them goes to the saddle. */
static void solve(void *self, double *right_side) {
    const unfolding *f = self;
    const double length = gradient_length(f), wanted = right_side[f->states];
    double step[DIMENSIONS + 1];
    vector_copy(f->states, right_side, f->work);
    vector_fill(DIMENSIONS, 0, f->work + f->states);
    cyclic_solve(f->factors, f->work);
    for (size_t a = 0; a < DIMENSIONS; a++) {
        const double part = length > 0 ? f->gradient[a] / length : rounding_pattern(a);
        step[a] = (part * wanted - vector_dot(f->size, f->curvature[a], f->work)) / f->hessian_size;
    }
    step[DIMENSIONS] =
        (right_side[f->size - 1] - vector_dot(f->size, f->row, f->work)) / f->row_size;
    lu_solve(f->saddle, step);
    vector_copy(f->size, f->work, right_side);
    for (size_t a = 0; a < DIMENSIONS; a++)
        vector_step(f->size, right_side, step[a], f->basis[a], right_side);
}

/* It changes sign where the curve crosses that of another mode. */
static int determinant(void *self, double *log_magnitude) {
    const unfolding *f = self;
    if (log_magnitude)
        *log_magnitude = cyclic_log_determinant(f->factors);
    return cyclic_sign(f->factors);
}

static double scaled_length(const unfolding *f, const double *v) {
    double length = 0;
    for (size_t i = 0; i < f->size; i++)
        length = hypot(length, v[i] / f->scale[i]);
    return length;
}

/* Turns psi to the left null vector, and so many rows of the chart to the basis, all orthonormal in
 * the scales. */
static void turn_borders(unfolding *f, const double *u, size_t rows) {
    if (!linearise(f, u) || !find_left_vector(f))
        return;
    double length = 0;
    for (size_t i = 0; i < f->states; i++)
        length = hypot(length, f->left[i] * f->scale[i]);
    for (size_t i = 0; i < f->states; i++)
        *column_entry(f, i, PARAMETERS) = f->left[i] * f->scale[i] / length * f->scale[i];
    for (size_t a = 0; a < rows; a++) {
        double *v = f->basis[a];
        for (size_t b = 0; b < a; b++)
            vector_step(f->size, v, -vector_dot(f->size, f->chart[b], v), f->basis[b], v);
        vector_scale(f->size, 1 / scaled_length(f, v), v);
        for (size_t i = 0; i < f->size; i++)
            f->chart[a][i] = v[i] / f->scale[i] / f->scale[i];
    }
}

static void anchor(void *self, const double *u) {
    turn_borders(self, u, DIMENSIONS);
}

/* The first chart is a mixture of the states, and both parameters. NULL if `memory` fails. */
static unfolding *unfold(arena *memory, const cycle_spec *spec, shooting *equations,
                         const double *scale) {
    const size_t n = spec->plugin->variable_count, states = cycle_states(spec),
                 size = cycle_size(spec);
    unfolding *f = ARENA_NEW(memory, unfolding, 1);
    if (memory->failed)
        return NULL;
    *f = (unfolding){.spec = *spec,
                     .n = n,
                     .states = states,
                     .size = size,
                     .equations = equations,
                     .map = evaluator_create(memory, spec->plugin),
                     .factors = cyclic_create(memory, n, spec->period, DIMENSIONS),
                     .columns = arena_doubles(memory, states * DIMENSIONS),
                     .saddle = lu_create(memory, DIMENSIONS + 1, 0)};
    double **const vectors[] = {&f->scale, &f->factored_scale, &f->left, &f->work, &f->beside};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = arena_doubles(memory, size + 1);
    for (size_t a = 0; a < DIMENSIONS; a++) {
        f->chart[a] = arena_doubles(memory, size + 1);
        f->basis[a] = arena_doubles(memory, size + 1);
        f->curvature[a] = arena_doubles(memory, size);
    }
    if (memory->failed)
        return NULL;
    vector_copy(size, scale, f->scale);
    f->scale[size] = 1;
    for (size_t i = 0; i < states; i++) {
        f->chart[0][i] = rounding_pattern(i) / scale[i];
        *column_entry(f, i, PARAMETERS) = rounding_pattern(states + i) * scale[i];
    }
    for (size_t b = 0; b < PARAMETERS; b++)
        f->chart[1 + b][states + b] = 1 / scale[states + b];
    return f;
}

defining_system branch_point_system(arena *memory, const cycle_spec *spec, shooting *equations,
                                    const fence *borders, const double *u, const double *scale) {
    unfolding *f = unfold(memory, spec, equations, scale);
    if (f) {
        f->held = shooting_hold_planes(equations, u, scale);
        f->borders = borders;
    }
    for (int turn = 0; f && turn < FIRST_TURNS; turn++)
        anchor(f, u);
    return (defining_system){f, residual, factor, solve, determinant, anchor};
}

/* While both parameters are coordinates, `left` is the left eigenvector wherever a multiplier is 1.
 */
static unfolding *with_eigenvector(arena *memory, const cycle_spec *spec, const double *u,
                                   const double *scale) {
    unfolding *f = unfold(memory, spec, shooting_create(memory, *spec), scale);
    if (f)
        turn_borders(f, u, 1);
    return f && linearise(f, u) && find_left_vector(f) ? f : NULL;
}

double parameter_push(arena *memory, const cycle_spec *spec, const double *u, const double *scale) {
    unfolding *f = with_eigenvector(memory, spec, u, scale);
    if (!f)
        return NAN;
    double push = 0, change = 0;
    for (size_t a = 1; a < DIMENSIONS; a++) {
        const double length = scaled_length(f, f->basis[a]);
        push = larger(push, fabs(f->gradient[a]));
        vector_scale(f->size, 1 / length, f->basis[a]);
        if (!second_derivative(f, u, f->basis[a], f->curvature[a]))
            return NAN;
        for (size_t i = 0; i < f->states; i++)
            change += length * fabs(f->curvature[a][i]) * scale[i];
    }
    return push > 0 ? push / change : 0;
}

bool holds_along_eigenvector(arena *memory, const cycle_spec *spec, const double *u,
                             const double *v, const double *scale) {
    unfolding *f = with_eigenvector(memory, spec, u, scale);
    if (!f || !shooting_residual(f->equations, v, f->work) || !find_rounding(f, v, f->beside))
        return false;
    double rounding = 0;
    for (size_t i = 0; i < f->states; i++)
        rounding += fabs(f->left[i]) * f->beside[i];
    return fabs(vector_dot(f->states, f->left, f->work)) <= BEYOND_NOISE * rounding;
}
