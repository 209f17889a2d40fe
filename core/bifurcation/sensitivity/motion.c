#include "bifurcation/sensitivity/motion.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/differences.h"
#include "model/evaluation/turns.h"
#include "numerics/solve/lu.h"

#include <float.h>

/* The relative errors of a derivative from formulas, and of one from differences. */
#define EXACT_NOISE (32 * DBL_EPSILON)
#define DIFFERENCED_NOISE 1e-11
/* A residual below this part of its terms is none. It is far above the errors of differences. */
#define RESIDUAL 1e-6
/* A parameter below this may be small for its units, or only by chance, so both are tried. */
#define SMALL_PARAMETER 1e-2
/* An estimated error is taken so many times before a difference counts as real. */
#define MARGIN 10
/* Each pass of inverse iteration or of refinement gains many digits. */
enum { PASSES = 3 };

bool moving_open(moving_cycle *c, arena *memory, const bifmap_plugin *plugin, size_t period,
                 const double *states, const double *parameters, const double *unit,
                 const large_model *sparse) {
    const size_t n = plugin->variable_count, m = plugin->parameter_count, size = n * period;
    const bool exact = (sparse || plugin->jacobian) && plugin->parameter_jacobian;
    *c = (moving_cycle){.plugin = plugin,
                        .n = n,
                        .period = period,
                        .size = size,
                        .unit = unit,
                        .states = arena_copy(memory, states, size * sizeof *states),
                        .parameters = arena_copy(memory, parameters, m * sizeof *parameters),
                        .continued_scale = 1,
                        .noise = exact ? EXACT_NOISE : DIFFERENCED_NOISE,
                        .memory = memory,
                        .map = evaluator_create(memory, plugin),
                        .matrix = cycle_matrix_create(memory, plugin, period, unit, sparse),
                        .sides = ARENA_NEW(memory, int, period * plugin->switch_count),
                        .moved_states = arena_doubles(memory, size),
                        .moved_parameters = arena_doubles(memory, m),
                        .switches = arena_doubles(memory, period * plugin->switch_count),
                        .image = arena_doubles(memory, n),
                        .column = arena_doubles(memory, size),
                        .column_error = arena_doubles(memory, size),
                        .work = ARENA_NEW(memory, double complex, size)};
    return !memory->failed;
}

static void move(const moving_cycle *c, motion way, double length) {
    for (size_t i = 0; i < c->size; i++)
        c->moved_states[i] =
            c->states[i] + (way.y ? length * creal(way.y[i]) * c->unit[i % c->n] : 0);
    vector_copy(c->plugin->parameter_count, c->parameters, c->moved_parameters);
    c->moved_parameters[c->continued] += length * way.along;
    c->moved_parameters[way.parameter] += length * way.own;
}

void moving_switches(const moving_cycle *c) {
    const size_t each = c->plugin->switch_count;
    for (size_t stage = 0; each && stage < c->period; stage++) {
        double *own = c->switches + stage * each;
        if (!c->plugin->switches || call_switches(c->plugin, c->moved_states + stage * c->n,
                                                  c->moved_parameters, own) != BIFMAP_EVALUATED)
            vector_fill(each, NAN, own);
    }
}

bool moving_settle(moving_cycle *c) {
    move(c, (motion){0}, 0);
    moving_switches(c);
    for (size_t i = 0; i < c->period * c->plugin->switch_count; i++)
        c->sides[i] = sign_of(c->switches[i]);
    return cycle_matrix_linearise(c->matrix, c->states, c->parameters);
}

double parameter_scale(const moving_cycle *c, size_t parameter) {
    return c->parameters[parameter] != 0 ? fabs(c->parameters[parameter]) : 1;
}

static double largest(const moving_cycle *c, const double complex *v) {
    double most = 0;
    for (size_t i = 0; v && i < c->size; i++)
        most = larger(most, fabs(creal(v[i])) + fabs(cimag(v[i])));
    return most;
}

static double length_with(const moving_cycle *c, motion way, double own_scale) {
    return larger(largest(c, way.y),
                  larger(fabs(way.along) / c->continued_scale, fabs(way.own) / own_scale));
}

double motion_length(const moving_cycle *c, motion way) {
    return length_with(c, way, parameter_scale(c, way.parameter));
}

/* The cycle is at 1 on it, so that the steps stop short of the rounding of the states. */
typedef struct line {
    const moving_cycle *c;
    motion way;
    reading of;
    double length;
} line;

static bool read_on_line(void *context, double at, double *values) {
    const line *l = context;
    move(l->c, l->way, (at - 1) / l->length);
    if (!l->of.read(l->c, l->of.self, values))
        return false;
    for (size_t i = 0; i < l->of.count; i++) /* rounding is judged by the sizes of the values */
        values[i] += 2 * l->of.terms;
    return vector_finite(l->of.count, values);
}

static bool on_same_piece(void *context, double at) {
    const line *l = context;
    move(l->c, l->way, (at - 1) / l->length);
    moving_switches(l->c);
    for (size_t i = 0; i < l->c->period * l->c->plugin->switch_count; i++)
        if (l->c->sides[i] * l->c->switches[i] < 0)
            return false;
    return true;
}

static void differentiate(line l, differences *work, double *slopes, double *errors) {
    const line_function f = {read_on_line, &l, l.c->plugin->switch_count ? on_same_piece : NULL};
    const bool found = work && l.length > 0 && differences_slope(work, f, 1, 1, slopes, errors);
    for (size_t i = 0; i < l.of.count; i++) {
        slopes[i] = found ? slopes[i] * l.length : (double)NAN;
        errors[i] = found ? errors[i] * l.length : (double)NAN;
    }
}

void motion_slopes(const moving_cycle *c, motion way, reading of, double *slopes, double *errors) {
    arena scratch = {0};
    differences *work = differences_create(&scratch, of.count);
    const double length = motion_length(c, way), wider = length_with(c, way, 1);
    differentiate((line){c, way, of, length}, work, slopes, errors);
    double *again = wider < SMALL_PARAMETER * length ? arena_doubles(&scratch, 2 * of.count) : NULL;
    if (again)
        differentiate((line){c, way, of, wider}, work, again, again + of.count);
    for (size_t i = 0; again && i < of.count; i++)
        if (again[of.count + i] < errors[i] && fabs(again[i] - slopes[i]) <= 2 * errors[i]) {
            slopes[i] = again[i];
            errors[i] = again[of.count + i];
        }
    c->memory->failed = c->memory->failed || scratch.failed;
    arena_free(&scratch);
}

double complex moving_dot(const moving_cycle *c, const double complex *w, const double complex *v) {
    double complex sum = 0;
    for (size_t i = 0; i < c->size; i++)
        sum += w[i] * v[i];
    return sum;
}

double complex moving_pair(const moving_cycle *c, const double complex *w,
                           const double complex *v) {
    double complex sum = 0;
    for (size_t i = 0; i < c->n; i++)
        sum += w[c->size - c->n + i] * v[i];
    return sum;
}

/* Takes out of v its parts along so many orthonormal vectors; twice, since those may be huge. */
static void take_out(const moving_cycle *c, size_t count, const double complex *basis,
                     double complex *v) {
    for (size_t at = 0; at < 2 * count; at++) {
        const double complex *one = basis + at % count * c->size;
        double complex part = 0;
        for (size_t i = 0; i < c->size; i++)
            part += conj(one[i]) * v[i];
        for (size_t i = 0; i < c->size; i++)
            v[i] -= part * one[i];
    }
}

/* Makes the next vector of a basis from that of the other side. */
static void iterate(const moving_cycle *c, const double complex *from, double complex *basis,
                    bool transposed) {
    double complex *v = basis + c->nullity * c->size;
    for (size_t i = 0; i < c->size; i++)
        v[i] = conj(from[c->nullity * c->size + i]);
    cycle_matrix_solve(c->matrix, v, transposed);
    take_out(c, c->nullity, basis, v);
    double squares = 0;
    for (size_t i = 0; i < c->size; i++)
        squares += creal(conj(v[i]) * v[i]);
    for (size_t i = 0; i < c->size; i++)
        v[i] /= sqrt(squares);
}

/* The iteration is that for singular vectors, which stay accurate at a defective multiplier. */
bool moving_factor(moving_cycle *c, double complex excess, size_t wanted, unsigned trial) {
    if (wanted) {
        c->right = ARENA_NEW(c->memory, double complex, wanted * c->size);
        c->left = ARENA_NEW(c->memory, double complex, wanted * c->size);
    }
    if (c->memory->failed || !cycle_matrix_factor(c->matrix, excess, trial ? -1 : 1))
        return false;
    for (c->nullity = 0; c->nullity < wanted; c->nullity++) {
        double complex *v = c->right + c->nullity * c->size;
        for (size_t i = 0; i < c->size; i++)
            v[i] = 2 * scatter(2 * c->nullity + trial, i) - 1;
        for (size_t pass = 0; pass < PASSES; pass++) {
            iterate(c, c->right, c->left, true);
            iterate(c, c->left, c->right, false);
        }
        const double terms = cycle_matrix_apply(c->matrix, excess, v, c->work) + largest(c, v);
        if (!isfinite(cabs(moving_dot(c, v, v))) ||
            largest(c, c->work) > (RESIDUAL + MARGIN * c->blur) * terms)
            break;
    }
    return c->nullity || !wanted;
}

static bool read_equations(const moving_cycle *c, const void *self, double *g) {
    (void)self;
    for (size_t at = 0; at < c->size; at += c->n) {
        const double *next = c->moved_states + (at + c->n) % c->size;
        if (!evaluate_map(c->map, c->moved_states + at, c->moved_parameters, c->image))
            return false;
        for (size_t i = 0; i < c->n; i++)
            g[at + i] = turn_difference(c->plugin, i, c->image[i], next[i]) / c->unit[i];
    }
    return true;
}

static void differentiate_equations(const moving_cycle *c, motion way) {
    motion_slopes(c, way, (reading){.read = read_equations, .count = c->size, .terms = 1},
                  c->column, c->column_error);
}

static bool find_column(const moving_cycle *c, size_t parameter) {
    if (!c->plugin->parameter_jacobian) {
        differentiate_equations(c, (motion){.own = 1, .parameter = parameter});
        return vector_finite(c->size, c->column);
    }
    for (size_t at = 0; at < c->size; at += c->n) {
        if (!evaluate_parameter_slope(c->map, c->states + at, c->parameters, parameter,
                                      parameter_scale(c, parameter), c->column + at))
            return false;
        for (size_t i = 0; i < c->n; i++)
            c->column[at + i] /= c->unit[i];
    }
    return true;
}

static void pair_to_zero(const moving_cycle *c, double complex *y) {
    arena scratch = {0};
    double parts[MOST_NULL_VECTORS];
    lu *pairings = lu_create(&scratch, c->nullity, 0);
    if (pairings) {
        const lu_entries to = lu_clear(pairings);
        for (size_t a = 0; a < c->nullity; a++) {
            parts[a] = creal(moving_pair(c, c->left + a * c->size, y));
            for (size_t b = 0; b < c->nullity; b++)
                to.origin[a + b * to.stride] =
                    creal(moving_pair(c, c->left + a * c->size, c->right + b * c->size));
        }
        lu_factor(pairings);
        lu_solve(pairings, parts);
        for (size_t a = 0; a < c->nullity; a++)
            for (size_t i = 0; i < c->size; i++)
                y[i] -= parts[a] * c->right[a * c->size + i];
    }
    c->memory->failed = c->memory->failed || scratch.failed;
    arena_free(&scratch);
}

bool moving_respond(const moving_cycle *c, size_t parameter, bool paired, double complex *y) {
    if (!find_column(c, parameter))
        return false;
    for (size_t i = 0; i < c->size; i++)
        y[i] = 0;
    for (size_t pass = 0; pass < PASSES; pass++) {
        cycle_matrix_apply(c->matrix, 0, y, c->work);
        for (size_t i = 0; i < c->size; i++)
            c->work[i] += c->column[i];
        take_out(c, c->nullity, c->left, c->work);
        cycle_matrix_solve(c->matrix, c->work, false);
        take_out(c, c->nullity, c->right, c->work);
        for (size_t i = 0; i < c->size; i++)
            y[i] -= c->work[i];
    }
    if (paired && c->nullity)
        pair_to_zero(c, y);
    /* Rounding must not carry an extinct species across zero, where the map may have an edge. */
    const double rounding = c->noise * largest(c, y);
    for (size_t i = 0; i < c->size; i++)
        y[i] = c->states[i] == 0 && fabs(creal(y[i])) <= rounding ? 0 : y[i];
    return isfinite(creal(moving_dot(c, y, y)));
}

bool motion_keeps_cycle(const moving_cycle *c, motion way) {
    const double terms = cycle_matrix_apply(c->matrix, 0, way.y, c->work) + largest(c, way.y);
    const double allowed = RESIDUAL * terms + MARGIN * (c->blur + c->noise) * motion_length(c, way);
    differentiate_equations(c, way);
    for (size_t i = 0; i < c->size; i++)
        if (!(fabs(c->column[i]) <= allowed + MARGIN * c->column_error[i]))
            return false;
    return true;
}
