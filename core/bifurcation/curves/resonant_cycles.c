#include "bifurcation/curves/resonant_cycles.h"

#include "base/vector.h"
#include "bifurcation/curves/bifurcation_curve.h"
#include "bifurcation/curves/defining_function.h"
#include "bifurcation/curves/tongue_tip.h"
#include "bifurcation/normal_forms/codim1.h"
#include "numerics/solve/newton.h"

/* Amplitudes, as parts of the scale. At the first, terms of fourth order are still far above
 * rounding. The others are for a map whose features are smaller or larger than its variables. */
static const double amplitudes[] = {1e-2, 2e-3, 5e-2, 4e-4};
#define GROWTH 1.15
#define LARGEST_AMPLITUDE 10.0
/* A tongue is entered where its multiplier strays this far from 1 as the phase turns: well above
 * the thinness at which the tracing of an edge gives way to its tip. */
#define OPEN 1e-5
/* Below this, rounding makes zeros of its own, and the phases of the edges are not known. */
#define DISCERNIBLE 1e-12
/* Samples over one period of the phase. Harmonics up to the eighth are resolved. */
enum { PHASES = 16, BISECTIONS = 20 };

typedef struct family {
    entrance at;
    size_t states;
    double complex *mode, position; /* u is about the base plus Re(position * mode) */
    double *rows[2];
    shooting *equations;
    defining_function *condition;
    newton *solver;
} family;

static bool residual(void *self, const double *u, double *g) {
    const family *f = self;
    g[f->states] = g[f->states + 1] = 0;
    return shooting_residual(f->equations, u, g);
}

static bool factor(void *self, const double *u, double *rounding) {
    const family *f = self;
    const double *rows[] = {f->rows[0], f->rows[1]};
    rounding[f->states] = rounding[f->states + 1] = DBL_EPSILON;
    return shooting_factor(f->equations, u, f->at.scale, rows, rounding);
}

static void solve(void *self, double *right_side) {
    const family *f = self;
    cyclic_solve(shooting_factors(f->equations), right_side);
}

/* The eigenvector, carried round the base by its Jacobians, and turned from lap to lap. */
static bool find_mode(family *f, const entrance *base, double angle, arena *memory) {
    const size_t n = base->spec.plugin->variable_count, lap = cycle_states(&base->spec);
    shooting *equations = shooting_create(memory, base->spec);
    forms *algebra = forms_create(memory, base->spec.plugin, base->spec.period, NULL);
    if (memory->failed || !shooting_differentiate(equations, base->u, base->scale) ||
        !forms_begin(algebra,
                     (cycle_site){base->u, shooting_parameters(equations, base->u), base->scale}))
        return false;
    const vec q = forms_eigenpair(algebra, excess_at_angle(angle)).q;
    if (memory->failed)
        return false;
    const double *blocks = shooting_linear_part(equations).blocks;
    double complex largest = 0;
    for (size_t i = 0; i < lap; i++) {
        f->mode[i] = i < n ? q[i] : 0;
        for (size_t j = 0; i >= n && j < n; j++)
            f->mode[i] += blocks[(i - n) * n + j] * f->mode[i - i % n - n + j];
        if (cabs(f->mode[i]) / base->scale[i] > cabs(largest))
            largest = f->mode[i] / base->scale[i];
    }
    for (size_t i = 0; i < f->states; i++) {
        f->mode[i] =
            i < lap ? f->mode[i] / largest : f->mode[i - lap] * (1 + excess_at_angle(angle));
        f->rows[0][i] = creal(f->mode[i]) / (f->at.scale[i] * f->at.scale[i]);
        f->rows[1][i] = cimag(f->mode[i]) / (f->at.scale[i] * f->at.scale[i]);
    }
    return vector_finite(f->states, f->rows[0]);
}

/* Starts on the base, run through several times. The solver is the caller's to free. */
static bool family_begin(family *f, const plane_study *p, const entrance *base,
                         rotation_number rotation, point_type type, arena *memory) {
    const size_t lap = cycle_states(&base->spec), states = lap * rotation.laps;
    double *row = arena_doubles(memory, states + 2);
    *f = (family){.states = states,
                  .mode = ARENA_NEW(memory, double complex, states),
                  .rows = {arena_doubles(memory, states + 2), arena_doubles(memory, states + 2)}};
    if (memory->failed)
        return false;
    for (size_t i = 0; i < states + 2; i++)
        row[i] = base->u[i < states ? i % lap : lap + i - states];
    const special_point kind = {.type = type,
                                .period = base->spec.period * rotation.laps,
                                .angle = base->point.angle,
                                .scale = base->point.scale};
    f->at = entrance_at_row(p, kind, row, memory);
    f->equations = shooting_create(memory, f->at.spec);
    f->solver = newton_create((newton_system){f, states + 2, residual, factor, solve});
    memory->failed = memory->failed || !f->solver;
    return !memory->failed &&
           find_mode(f, base, 2 * M_PI * (double)rotation.turns / (double)rotation.laps, memory);
}

static void family_end(family *f, const plane_study *p, arena *memory) {
    if (f->solver)
        newton_free(f->solver);
    study_release(p->s, memory);
}

static bool move_to(family *f, double complex position) {
    for (size_t i = 0; i < f->states; i++)
        f->at.u[i] += creal((position - f->position) * f->mode[i]);
    f->position = position;
    return newton_solve(f->solver, NEWTON_PLAIN, f->at.scale, 1, f->at.u) == NEWTON_CONVERGED;
}

seed_outcome doubled_curve_trace(const plane_study *p, const entrance *base, point_type type) {
    seed_outcome outcome = SEED_FAILED;
    /* A real mode has no phase, so one parameter is held on the way to the surface. */
    for (size_t attempt = 0; attempt < 2 * COUNT_OF(amplitudes) && outcome == SEED_FAILED;
         attempt++) {
        arena memory = {0};
        family f;
        if (family_begin(&f, p, base, (rotation_number){1, 2}, type, &memory)) {
            const size_t held = f.states + attempt % 2;
            vector_fill(f.states, 0, f.rows[1]);
            f.rows[1][held] = 1 / f.at.scale[held];
            if (move_to(&f, amplitudes[attempt / 2]))
                outcome = seed_from_guess(p, &f.at, f.rows[0]);
        }
        family_end(&f, p, &memory);
    }
    return outcome;
}

/* The defining function there, or NaN. */
static double value_at(family *f, double amplitude, double phase) {
    double g = 0, noise = 0;
    return move_to(f, amplitude * (1 + excess_at_angle(phase))) &&
                   defining_function_value(f->condition, f->at.u, f->at.scale, &g, &noise)
               ? g
               : (double)NAN;
}

/* The amplitude at which the tongue is open, or the last inside the ranges; or NaN. Two phases a
 * quarter of a period apart give the size of a sinusoid. */
static double open_up(const plane_study *p, family *f, double amplitude, double period) {
    for (double before = 0; amplitude < LARGEST_AMPLITUDE;) {
        const double ahead = value_at(f, amplitude, period / 4);
        const double size = hypot(ahead, value_at(f, amplitude, 0));
        if (!entrance_is_inside(p, &f->at)) {
            f->at.thin = before < TIP_SLOPE;
            return before > DISCERNIBLE ? amplitude / GROWTH : (double)NAN;
        }
        if (!(size < OPEN))
            return isfinite(size) ? amplitude : (double)NAN;
        before = size;
        amplitude *= GROWTH;
    }
    return NAN;
}

static seed_outcome seed_from_zero(const plane_study *p, family *f, double amplitude, double from,
                                   double to, bool rising) {
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (from + to) / 2, g = value_at(f, amplitude, middle);
        if (isnan(g))
            return SEED_FAILED;
        *((g > 0) == rising ? &to : &from) = middle;
    }
    arena memory = {0};
    entrance at = entrance_at_row(p, f->at.point, f->at.u, &memory);
    at.rotation = f->at.rotation;
    at.thin = f->at.thin;
    seed_outcome outcome = SEED_FAILED;
    if (!memory.failed && !at.thin)
        outcome = seed_from_guess(p, &at, NULL);
    else if (!memory.failed && entrance_is_inside(p, &at) && !bifurcation_curve_trace(p, &at))
        outcome = SEED_TRACED;
    study_release(p->s, &memory);
    /* A tongue that opens only outside the ranges has its tip inside them all the same. */
    return outcome == SEED_NONE && at.rotation.laps ? SEED_FAILED : outcome;
}

/* One period of the phase brings back the same cycle, from another of its points. */
static seed_outcome go_round(const plane_study *p, family *f, double amplitude, double period) {
    seed_outcome outcome = SEED_NONE;
    const double step = period / PHASES, first = step * M_SQRT1_2; /* off any axis of symmetry */
    double before = value_at(f, amplitude, first);
    for (size_t i = 1; i <= PHASES && plane_study_proceed(p, "entering a resonance", i, PHASES);
         i++) {
        const double phase = first + step * (double)i, g = value_at(f, amplitude, phase);
        if (isnan(g + before))
            return SEED_FAILED;
        if ((g > 0) != (before > 0)) {
            const seed_outcome own = seed_from_zero(p, f, amplitude, phase - step, phase, g > 0);
            if (own == SEED_FAILED || outcome == SEED_NONE)
                outcome = own;
        }
        before = g;
    }
    return outcome;
}

seed_outcome resonant_curves_trace(const plane_study *p, const entrance *base,
                                   rotation_number rotation, point_type type) {
    const double period = 2 * M_PI / (double)rotation.laps;
    const bool weak = rotation.laps >= LEAST_TONGUE;
    seed_outcome outcome = SEED_FAILED;
    for (size_t attempt = 0; attempt < COUNT_OF(amplitudes) && outcome == SEED_FAILED; attempt++) {
        arena memory = {0};
        family f;
        if (family_begin(&f, p, base, rotation, type, &memory) &&
            move_to(&f, amplitudes[attempt])) {
            f.at.point.angle = 0;
            f.at.rotation = weak ? rotation : (rotation_number){0};
            f.condition = defining_function_create(&memory, &f.at.spec, f.equations, &f.at.point,
                                                   f.at.u, f.at.scale);
            const double amplitude = !f.condition ? (double)NAN
                                     : weak       ? open_up(p, &f, amplitudes[attempt], period)
                                                  : amplitudes[attempt];
            outcome = isnan(amplitude) ? SEED_FAILED : go_round(p, &f, amplitude, period);
        }
        family_end(&f, p, &memory);
    }
    return outcome;
}
