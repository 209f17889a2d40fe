#include "bifurcation/curves/curve_seeds.h"

#include "base/vector.h"
#include "bifurcation/curves/bifurcation_curve.h"
#include "bifurcation/curves/curve_newton.h"
#include "bifurcation/curves/fold_check.h"
#include "bifurcation/cycles/identity.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "model/evaluation/turns.h"

/* The tracer turns little in a step, so an arc keeps within this part of its chord's length. */
#define ARC_WIDTH 0.25
enum { MAX_CURVES = 1000 };

static cycle_points points_of(const entrance *at, const double *u) {
    return (cycle_points){at->spec.plugin->variable_count, at->spec.period, u, at->scale,
                          at->spec.plugin};
}

/* Sets `foot` to the point of the chord that is nearest to the entrance, and `normal` to the
 * chord's direction. False if the entrance is not beside the chord. */
static bool project(const entrance *at, const double *from, const double *to, double *foot,
                    double *normal) {
    const size_t n = at->spec.plugin->variable_count, states = cycle_states(&at->spec),
                 size = states + 2;
    double length = 0, along = 0, square = 0;
    for (size_t i = 0; i < size; i++) {
        normal[i] = (to[i] - from[i]) / (at->scale[i] * at->scale[i]);
        length = larger(length, fabs(to[i] - from[i]) / at->scale[i]);
        square += normal[i] * (to[i] - from[i]);
    }
    for (size_t i = states; i < size; i++)
        if (!(fabs(at->u[i] - from[i]) <= 2 * length * at->scale[i]))
            return false;
    size_t shift = 0;
    cycle_distance(points_of(at, from), at->u, &shift);
    for (size_t i = 0; i < size; i++)
        along += normal[i] * (i < states ? turn_difference(at->spec.plugin, i % n,
                                                           at->u[(i + shift * n) % states], from[i])
                                         : at->u[i] - from[i]);
    const double part = along / square;
    for (size_t i = 0; i < size; i++)
        foot[i] = from[i] + part * (to[i] - from[i]);
    return part >= -ARC_WIDTH && part <= 1 + ARC_WIDTH &&
           cycle_curve_distance(&at->spec, at->u, foot, at->scale) <= ARC_WIDTH * length;
}

/* Two curves may run side by side, so the known one is solved for where it passes the entrance.
 * Without a solver, passing is enough. */
static bool lies_on(const entrance *at, const path *rows, curve_newton *solver, double *room) {
    double *foot = room, *normal = room + rows->size;
    const double same = same_within(SAME_SPECIAL_POINT, at->point.state_error);
    for (size_t row = 0; row < path_count(rows); row++)
        if (cycle_curve_distance(&at->spec, at->u, path_row(rows, row), at->scale) <
                same_within(SAME_SOLUTION, at->point.state_error) ||
            (row && project(at, path_row(rows, row - 1), path_row(rows, row), foot, normal) &&
             (!solver || (curve_newton_solve(solver, normal, foot) &&
                          cycle_curve_distance(&at->spec, at->u, foot, at->scale) < same))))
            return true;
    return false;
}

static bool is_traced(const plane_study *p, const entrance *at, curve_newton *solver,
                      arena *memory) {
    const diagram *d = p->s->found;
    double *room = arena_doubles(memory, 2 * cycle_size(&at->spec));
    for (size_t i = 0; room && i < d->curves.count; i++) {
        bifurcation_curve *known = &d->curves.items[i];
        if (known->type != at->point.type || known->period != at->point.period ||
            !lies_on(at, &known->rows, solver, room))
            continue;
        if (!known->rotation.laps)
            known->rotation = at->rotation;
        return true;
    }
    if (d->curves.count >= MAX_CURVES)
        notes_warn(p->s->warnings, WARNING_BRANCH_LIMIT,
                   "the limit of %d curves was reached, so some are missing; narrow the ranges",
                   MAX_CURVES);
    return !room || d->curves.count >= MAX_CURVES;
}

/* Where the map is the identity, every defining function is zero. */
static bool is_identity(const entrance *at, arena *memory) {
    const multiplier *all = multipliers_of_cycle(memory, &at->spec, at->u, at->scale);
    return !all || identity_iterate((identity_site){&at->spec, at->u, at->scale,
                                                    at->scale + cycle_states(&at->spec), all},
                                    2, memory);
}

static seed_outcome take(const plane_study *p, entrance *at, curve_newton *solver, arena *memory) {
    if (cycle_least_period(points_of(at, at->u), same_within(SAME_LAP_OF_SEED, 0)) <
        at->spec.period)
        return SEED_FAILED;
    if (at->point.type == POINT_NS)
        at->point.angle = curve_newton_angle(solver, at->u);
    problem_settle(&p->s->posed, at->spec.period, at->u);
    if ((at->point.type == POINT_NS && isnan(at->point.angle)) || !entrance_is_inside(p, at) ||
        is_identity(at, memory))
        return SEED_NONE;
    return is_traced(p, at, solver, memory) || !bifurcation_curve_trace(p, at) ? SEED_TRACED
                                                                               : SEED_FAILED;
}

static seed_outcome take_branch_point(const plane_study *p, entrance *at, arena *memory) {
    at->rotation = (rotation_number){0};
    curve_newton *solver = curve_newton_create(memory, at);
    const seed_outcome outcome = !solver                             ? SEED_FAILED
                                 : branch_point_persists(at, memory) ? take(p, at, solver, memory)
                                                                     : SEED_NONE;
    curve_newton_free(solver);
    return outcome;
}

static seed_outcome solve_and_take(const plane_study *p, entrance *at, const double *normal,
                                   arena *memory) {
    curve_newton *solver = curve_newton_create(memory, at);
    seed_outcome outcome = SEED_FAILED;
    if (solver && at->point.type == POINT_LP && curve_newton_is_across_plane(solver))
        at->point.type = POINT_BP;
    if (solver && curve_newton_solve(solver, normal, at->u)) {
        const fold_verdict verdict = at->point.type == POINT_LP && !at->rotation.laps
                                         ? fold_check(p, at, memory)
                                         : VERDICT_FOLD;
        if (verdict != VERDICT_SINGULAR)
            outcome = verdict == VERDICT_FOLD ? take(p, at, solver, memory)
                                              : take_branch_point(p, at, memory);
    }
    curve_newton_free(solver);
    return outcome;
}

seed_outcome seed_from_guess(const plane_study *p, entrance *at, const double *normal) {
    arena memory = {0};
    const seed_outcome outcome = at->point.type != POINT_BP ? solve_and_take(p, at, normal, &memory)
                                 : branch_point_settle(at, normal, &memory)
                                     ? take_branch_point(p, at, &memory)
                                     : SEED_FAILED;
    study_release(p->s, &memory);
    return outcome;
}

/* Makes a branch point exact. One on the starting line stays on it. */
static bool enter_branch_point(const plane_study *p, entrance *at, arena *memory) {
    const size_t last = cycle_size(&at->spec) - 1;
    const double start = p->s->posed.parameters[p->second.parameter];
    double *normal = arena_doubles(memory, last + 1);
    if (!normal)
        return false;
    normal[last] = 1 / at->scale[last];
    if (at->u[last] == start && branch_point_settle(at, normal, memory))
        at->u[last] = start;
    else if (!branch_point_settle(at, NULL, memory))
        return false;
    return branch_point_persists(at, memory);
}

static const char *follow(const plane_study *p, entrance *at, bool listed, arena *memory) {
    if (at->point.outcome == OUTCOME_JOINS)
        return "it is a point of a shorter cycle; continue that one";
    if (at->point.multiplicity > 1) {
        /* Each line of the search meets the same curve again. */
        const bool said = !listed && (*p->multiple & point_bit(at->point.type));
        *p->multiple |= point_bit(at->point.type);
        return said ? NULL : "several multipliers cross together there";
    }
    if (at->point.type == POINT_LP && fold_check(p, at, memory) == VERDICT_SINGULAR)
        return "its defining equations are singular there";
    if (at->point.type == POINT_BP && !enter_branch_point(p, at, memory))
        return listed ? arena_format(memory,
                                     "it does not persist, since no branches were found to cross "
                                     "at nearby values of %s",
                                     at->spec.plugin->parameter_names[p->second.parameter])
                      : NULL;
    /* Every curve has a row on the starting line, so a point of that needs no more. */
    const size_t last = cycle_size(&at->spec) - 1;
    const diagram *d = p->s->found;
    if (at->u[last] != p->s->posed.parameters[p->second.parameter]) {
        curve_newton *solver = at->point.type == POINT_BC ? NULL : curve_newton_create(memory, at);
        const bool traced = is_traced(p, at, solver, memory);
        curve_newton_free(solver);
        return traced ? NULL : bifurcation_curve_trace(p, at);
    }
    for (size_t i = 0; i < d->curves.count; i++) {
        const bifurcation_curve *known = &d->curves.items[i];
        for (size_t row = 0; known->type == at->point.type && known->period == at->point.period &&
                             row < path_count(&known->rows);
             row++)
            if (path_row(&known->rows, row)[last] == at->u[last] &&
                cycle_curve_distance(&at->spec, at->u, path_row(&known->rows, row), at->scale) <
                    same_within(SAME_SOLUTION, at->point.state_error))
                return NULL;
    }
    return bifurcation_curve_trace(p, at);
}

void seed_from_point(const plane_study *p, special_point point, bool listed) {
    arena memory = {0};
    entrance at = entrance_at(p, point, &memory);
    const char *obstacle = memory.failed ? NULL : follow(p, &at, listed, &memory);
    if (obstacle)
        notes_warn(p->s->warnings, WARNING_POINT_NOT_FOLLOWED,
                   "the %s point at %s is not followed in two parameters: %s",
                   point_code(point.type), cycle_curve_position(&at.spec, at.u).text, obstacle);
    study_release(p->s, &memory);
}
