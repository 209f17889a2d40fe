#include "bifurcation/diagram/cycle_curve.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/shifts.h"
#include "bifurcation/diagram/borders.h"

#include <float.h>
#include <stdio.h>

/* A variable within a few errors of zero is zero, but never one above this part of its scale: where
 * the error is large, a small population is not to be declared extinct. */
#define ZERO_IN_ERRORS 4
#define LARGEST_ZERO 1e-9

static bool residual(void *self, const double *u, double *g) {
    const cycle_curve *c = self;
    return c->system.residual(c->system.self, u, g);
}

static bool factor(void *self, const double *u, const double *scale, const double *row,
                   double *rounding) {
    const cycle_curve *c = self;
    return c->system.factor(c->system.self, u, scale, row, rounding);
}

static void solve(void *self, double *right_side) {
    const cycle_curve *c = self;
    c->system.solve(c->system.self, right_side);
}

static int determinant(void *self, double *log_magnitude) {
    const cycle_curve *c = self;
    return c->system.determinant(c->system.self, log_magnitude);
}

static void jitter(void *self, uint64_t trial) {
    const cycle_curve *c = self;
    shooting_jitter(c->equations, trial);
}

static double distance(void *self, const double *u, const double *v, const double *scale) {
    const cycle_curve *c = self;
    return cycle_curve_distance(&c->spec, u, v, scale);
}

curve_methods cycle_curve_methods(const cycle_curve *c, curve_methods own) {
    own.residual = residual;
    own.factor = factor;
    own.solve = solve;
    own.determinant = c->system.determinant ? determinant : NULL;
    own.jitter = c->equations ? jitter : NULL;
    own.distance = distance;
    return own;
}

static void least_scales(void *equations, const double *u, double *least) {
    shooting_scales(equations, u, least);
}

curve cycle_curve_shape(const cycle_spec *spec, arena *memory) {
    const size_t n = spec->plugin->variable_count, states = cycle_states(spec);
    size_t *group = ARENA_NEW(memory, size_t, states);
    for (size_t i = 0; group && i < states; i++)
        group[i] = i % n;
    return (curve){.size = cycle_size(spec),
                   .parameter_count = spec->active_count,
                   .group = group,
                   .borders = borders_create(memory, spec),
                   .group_count = n,
                   .thorough = states <= FEW_STATES};
}

course cycle_curve_course(const study *s, const cycle_spec *spec, const parameter_range *second,
                          shooting *equations, arena *memory) {
    const continuation_request *request = s->request;
    const size_t n = spec->plugin->variable_count, states = cycle_states(spec);
    double *lower = arena_doubles(memory, states + 2), *upper = arena_doubles(memory, states + 2);
    if (memory->failed)
        return (course){0};
    for (size_t at = 0; at < states; at++) {
        const variable_bounds own = problem_bounds(&s->posed, at % n);
        lower[at] = own.lower;
        upper[at] = own.upper;
    }
    lower[states] = request->along.lower;
    upper[states] = request->along.upper;
    if (second) {
        lower[states + 1] = second->lower;
        upper[states + 1] = second->upper;
    }
    return (course){.lower = lower,
                    .upper = upper,
                    .logarithmic = (request->along.logarithmic ? 1U : 0U) |
                                   (second && second->logarithmic ? 2U : 0U),
                    .least_scales = least_scales,
                    .gauge = equations,
                    .initial_step = request->initial_step,
                    .min_step = request->min_step,
                    .max_step = request->max_step,
                    .max_points = request->max_points};
}

double cycle_curve_distance(const cycle_spec *spec, const double *u, const double *v,
                            const double *scale) {
    const cycle_points points = {spec->plugin->variable_count, spec->period, u, scale,
                                 spec->plugin};
    double distance = cycle_distance(points, v, NULL);
    for (size_t i = cycle_states(spec); i < cycle_size(spec); i++)
        distance = larger(distance, fabs(u[i] - v[i]) / scale[i]);
    return distance;
}

special_point cycle_curve_point(const cycle_spec *spec, const double *parameters, event *found,
                                const double *scale, arena *scratch) {
    const size_t n = spec->plugin->variable_count;
    const double state_error = found->offset_error + found->at.uncertainty;
    for (size_t i = 0; i < n; i++)
        if (cycle_extent(n, spec->period, found->at.u, i) <=
            smaller(ZERO_IN_ERRORS * state_error, LARGEST_ZERO) * scale[i])
            cycle_fill(n, spec->period, i, 0, found->at.u);
    return (special_point){
        .period = spec->period,
        .multiplicity = 1,
        .parameters =
            arena_copy(scratch, parameters, spec->plugin->parameter_count * sizeof *parameters),
        .states = found->at.u,
        .multipliers = arena_doubles(scratch, 2 * n),
        .scale = arena_copy(scratch, scale, n * sizeof *scale),
        .error = found->error +
                 DBL_EPSILON * vector_largest(spec->active_count, found->at.u + cycle_states(spec)),
        .state_error = state_error,
        .angle = NAN,
        .feigenbaum = NAN,
        .coefficient = NAN,
        .coefficient_error = NAN};
}

position_text cycle_curve_position(const cycle_spec *spec, const double *u) {
    position_text at = {""};
    size_t used = 0;
    for (size_t b = 0; b < spec->active_count; b++)
        used += (size_t)snprintf(at.text + used, sizeof at.text - used, "%s%s = %s", b ? ", " : "",
                                 spec->plugin->parameter_names[spec->active[b]],
                                 number_rounded(u[cycle_states(spec) + b], 7).text);
    return at;
}

void cycle_curve_warn_of_doubt(notes *warnings, const char *curve_name, doubt kind,
                               position_text at) {
    static const warning_code codes[] = {[DOUBT_TOUCH] = WARNING_TOUCH,
                                         [DOUBT_FLAT] = WARNING_NEUTRAL_STRETCH,
                                         [DOUBT_JUMP] = WARNING_JUMP,
                                         [DOUBT_LEAP] = WARNING_CORNER};
    static const char *const causes[] = {
        [DOUBT_TOUCH] = "a multiplier touches the unit circle; within rounding it is undecided "
                        "whether it crosses and returns, so no point is listed",
        [DOUBT_FLAT] =
            "a multiplier stays on the unit circle along a stretch, where special points "
            "are not isolated and may be missed",
        [DOUBT_JUMP] = "a multiplier jumps across the unit circle, as at a corner that the map "
                       "does not declare, or in a turn too sharp to resolve; no point is listed",
        [DOUBT_LEAP] = "the map has a corner, or changes too fast to resolve; it was stepped over"};
    notes_warn(warnings, codes[kind], "%s, near %s: %s", curve_name, at.text, causes[kind]);
}

static const char *early_end(end_reason reason) {
    switch (reason) {
    case END_DOMAIN: return "it reaches the edge of the map's domain";
    case END_DIVERGED: return "it runs off to infinity";
    case END_DEGENERATE: return "the equations become singular, so that it is not unique beyond";
    case END_MAX_POINTS: return "it has max_points points; raise that to go on";
    case END_JUMP: return "the map is discontinuous there";
    case END_BORDER: return "it meets a corner of the map, and is not followed beyond";
    case END_STALLED:
        return "no step could be taken; the map may not be smooth there, or the 'min' step too "
               "long";
    default: return NULL;
    }
}

void cycle_curve_warn_of_ends(notes *warnings, const char *curve_name, const cycle_spec *spec,
                              const path *rows) {
    for (size_t end = 0; end < 2 && path_count(rows); end++)
        if (early_end(rows->ends[end]))
            notes_warn(
                warnings, WARNING_ENDS_EARLY, "%s ends early at %s (%s): %s", curve_name,
                cycle_curve_position(spec, path_row(rows, end ? path_count(rows) - 1 : 0)).text,
                end_name(rows->ends[end]), early_end(rows->ends[end]));
}
