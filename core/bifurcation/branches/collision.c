#include "bifurcation/branches/collision.h"

#include "base/vector.h"
#include "bifurcation/cycles/cycle_newton.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "bifurcation/diagram/borders.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "bifurcation/diagram/multiplier_tests.h"

/* Two branches may place one point this part of the range apart, beyond their errors. */
#define COLLISION_SLACK 1e-10
/* Of the scale: well clear of a located point's error, and too little to change a Jacobian. */
#define ASIDE 1e-9
/* The doubled cycle is sought from this far along its tangent, and then ever nearer. */
#define FIRST_REACH 1e-3
enum { REACHES = 5, REACH_SHRINK = 10 };
/* A multiplier this near +1 is +1, to the accuracy of finite differences. */
#define AT_ONE 1e-9

static size_t count_outside(size_t n, const multiplier *all) {
    size_t count = 0;
    for (size_t i = 0; i < n; i++)
        count += all[i].level > all[i].noise;
    return count;
}

static bool has_multiplier_one(size_t n, const sample *point) {
    const multiplier *all = multipliers_of(point);
    return multiplier_gap(&all[multipliers_nearest(n, all, 1)], 1) < AT_ONE;
}

static border_outcome outcome_of(size_t n, size_t last, const sample *near, const sample *far) {
    /* On such a side the parameter stands still, and the tangent's sign is rounding. */
    if (has_multiplier_one(n, near) != has_multiplier_one(n, far))
        return OUTCOME_STABILITY_CHANGES;
    if (near->tangent[last] * far->tangent[last] < 0 && !has_multiplier_one(n, near))
        return OUTCOME_TURNS_BACK;
    return count_outside(n, multipliers_of(near)) == count_outside(n, multipliers_of(far))
               ? OUTCOME_PERSISTS
               : OUTCOME_STABILITY_CHANGES;
}

static double *written(size_t n, const sample *point, arena *scratch) {
    multiplier *all = arena_copy(scratch, multipliers_of(point), n * sizeof *all);
    double *pairs = arena_doubles(scratch, 2 * n);
    if (!scratch->failed)
        multipliers_write(n, all, pairs);
    return pairs;
}

/* Whether the shorter cycle that this one has shrunk onto has its collision listed. */
static bool is_listed(const study *s, const special_point *point, size_t period) {
    const size_t n = s->posed.plugin->variable_count, along = s->request->along.parameter;
    for (size_t i = 0; i < s->found->points.count; i++) {
        const special_point *known = &s->found->points.items[i];
        if (known->type == POINT_BC && known->period == period &&
            fabs(known->parameters[along] - point->parameters[along]) <=
                known->error + point->error + COLLISION_SLACK * study_width(s) &&
            cycle_distance((cycle_points){n, period, known->states, known->scale, s->posed.plugin},
                           point->states,
                           NULL) <= same_within(SAME_SPECIAL_POINT, point->state_error))
            return true;
    }
    return false;
}

/* As where max(x, 0) keeps a species from passing through the branch on which it is extinct. */
static bool ends_on_extinction(size_t n, size_t k, const sample *point) {
    bool extinct = false;
    for (size_t i = 0; i < n; i++)
        extinct = extinct || (cycle_extent(n, k, point->u, i) == 0 && point->tangent[i] != 0);
    return extinct && has_multiplier_one(n, point);
}

unsigned collision_record(const classify_context *context, const fence *borders, event *found,
                          const sample *far, const double *scale, end_reason *end) {
    const study *s = context->s;
    const cycle_spec spec = study_cycle(s, context->period);
    const size_t n = spec.plugin->variable_count, k = spec.period;
    arena scratch = {0};
    if (fabs(found->at.u[n * k]) <= found->error)
        found->at.u[n * k] = 0;
    special_point point = classify_point(context, found, scale, &scratch);
    const size_t least = cycle_least_period((cycle_points){n, k, found->at.u, scale, spec.plugin},
                                            same_within(SAME_SOLUTION, point.state_error));
    point.type = POINT_BC;
    point.border = borders_last_met(borders, &point.border_side);
    point.multipliers = written(n, &found->at, &scratch);
    point.outcome = least < k ? OUTCOME_JOINS : OUTCOME_UNKNOWN;
    if (least < k)
        *end = END_JOINED;
    else if (far) {
        point.multipliers_beyond = written(n, far, &scratch);
        point.outcome = outcome_of(n, n * k, &found->at, far);
        point.doubles = found->at.test[n + TEST_MINUS] * far->test[n + TEST_MINUS] < 0;
    } else if (ends_on_extinction(n, k, &found->at)) {
        point.type = POINT_BP;
        point.tangent = found->at.tangent;
        *end = END_JOINED;
    }
    if (!scratch.failed && !(least < k && is_listed(s, &point, least)))
        diagram_add_point(s->found, spec.plugin, &point, COLLISION_SLACK * study_width(s));
    study_release(s, &scratch);
    return point_bit(point.type);
}

/* The doubled cycle has one lap on each side of the border, so its tangent is that of the equations
 * with the laps moved a little apart. `u` is left as work space. */
static bool doubled_tangent(cycle_newton *solver, size_t half, const double *origin,
                            const double *scale, double *u, double *way) {
    const size_t size = 2 * half + 1;
    double *normal = cycle_newton_normal(solver);
    vector_copy(size, origin, u);
    borders_displace(half, origin, ASIDE, scale, u);
    borders_displace(half, origin, -ASIDE, scale, u + half);
    for (size_t i = 0; i < size; i++)
        normal[i] = rounding_pattern(i) / scale[i];
    if (!cycle_newton_linearise(solver, u))
        return false;
    way[size - 1] = 1;
    cyclic_solve(shooting_factors(cycle_newton_equations(solver)), way);
    vector_scale(size, 1 / vector_largest_scaled(size, way, scale), way);
    for (size_t i = 0; i < size; i++)
        normal[i] = way[i] / (scale[i] * scale[i]);
    return vector_finite(size, way);
}

departure collision_seed(const study *s, const special_point *point, arena *memory, seed *found) {
    const size_t n = s->posed.plugin->variable_count, k = 2 * point->period, states = n * k;
    cycle_newton *solver = cycle_newton_create(memory, study_cycle(s, k));
    double *origin = arena_doubles(memory, states + 1), *way = arena_doubles(memory, states + 1);
    double *u = arena_doubles(memory, states + 1);
    *found = (seed){k, u, arena_copy(memory, point->scale, n * sizeof(double)), NULL, NAN};
    departure result = DEPARTURE_FAILED;
    if (!memory->failed) {
        const double *scale = cycle_newton_set_scale(solver, point->scale, study_width(s));
        for (size_t i = 0; i < states; i++)
            origin[i] = point->states[i % (states / 2)];
        origin[states] = point->parameters[s->request->along.parameter];
        const bool aimed = doubled_tangent(solver, states / 2, origin, scale, u, way);
        for (int attempt = 0; aimed && attempt < 2 * REACHES && result != DEPARTURE_FOUND;
             attempt++) {
            const double reach = FIRST_REACH / pow(REACH_SHRINK, floor(attempt / 2.0));
            vector_step(states + 1, origin, attempt % 2 ? -reach : reach, way, u);
            if (!cycle_newton_solve(solver, NEWTON_CORRECT, reach, u) ||
                cycle_least_period((cycle_points){n, k, u, scale, s->posed.plugin},
                                   laps_within(reach, 0)) < k)
                continue;
            result = study_contains(s, k, u, scale) ? DEPARTURE_FOUND : DEPARTURE_OUTSIDE;
        }
    }
    cycle_newton_free(solver);
    return result;
}
