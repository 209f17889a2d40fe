#include "bifurcation/branches/sparse/seeds.h"

#include "base/names.h"
#include "base/vector.h"
#include "bifurcation/branches/sparse/equations.h"
#include "bifurcation/branches/sparse/units.h"
#include "bifurcation/cycles/cycle_newton.h"
#include "bifurcation/cycles/sameness.h"

/* Steps of the start's orbit, which bring it near to an attractor that is not very slow. */
enum { SETTLING = 2000 };
/* In units: a group below this is extinct. */
#define NOTHING 1e-9

/* With `settled`, from where the start's orbit has come to. */
static bool solve_from_start(const study *s, const large_model *model, bool settled, arena *memory,
                             seed *found) {
    const size_t n = model->n, period = s->request->period, states = n * period;
    const double value = s->posed.parameters[s->request->along.parameter];
    *found = (seed){period, arena_doubles(memory, states + 1), model->unit, NULL, value};
    arena scratch = {0};
    double *guess = arena_doubles(&scratch, states + n),
           *scale = arena_doubles(&scratch, states + 1);
    large_equations *e = large_equations_create(&scratch, s, model, period);
    bool ok = !memory->failed && !scratch.failed, solved = false;
    for (size_t at = 0; ok && at <= states; at++)
        scale[at] = at < states ? model->unit[at % n] : study_width_at(s, value);
    if (ok)
        vector_copy(n, s->posed.start, guess);
    for (size_t step = 0; ok && settled && step < SETTLING; step++) {
        ok = watcher_proceed(s->watch, "the start's orbit", step, SETTLING) &&
             evaluate_map(model->map, guess, s->posed.parameters, guess + n);
        vector_copy(n, guess + n, guess);
    }
    for (size_t at = n; ok && at < states; at += n)
        ok = evaluate_map(model->map, guess + at - n, s->posed.parameters, guess + at);
    static const newton_method methods[] = {NEWTON_DAMPED, NEWTON_PLAIN};
    const cycle_points cycle = {n, period, found->u, scale, model->plugin};
    for (size_t i = 0; ok && !solved && i < COUNT_OF(methods); i++) {
        vector_copy(states, guess, found->u);
        found->u[states] = value;
        large_normal(e)[states] = 1;
        solved = large_correct(e, methods[i], scale, 1, found->u) &&
                 cycle_least_period(cycle, same_within(SAME_SOLUTION, 0)) == period &&
                 inside_bounds(&s->posed, period, found->u, scale);
        found->u[states] = value;
    }
    memory->failed = memory->failed || scratch.failed;
    large_equations_free(e);
    arena_free(&scratch);
    return solved;
}

/* The first variable of a group that the start has and the seed lacks, or NOT_FOUND. */
static size_t first_extinct(const study *s, const large_model *model, const seed *found,
                            arena *memory) {
    bool *alive = ARENA_NEW(memory, bool, model->group_count);
    for (size_t i = 0; alive && i < model->n; i++)
        if (cycle_extent(model->n, found->period, found->u, i) >= NOTHING * model->unit[i])
            alive[model->group[i]] = true;
    for (size_t i = 0; alive && i < model->n; i++)
        if (!alive[model->group[i]] && s->posed.start[i] != 0)
            return i;
    return NOT_FOUND;
}

bool large_start(const study *s, large_model *model, arena *memory, start_seeds *found,
                 failure *why) {
    const double *parameters = s->posed.parameters;
    if (!units_choose(model, 1, s->posed.start, parameters))
        return FAIL_MEMORY(why);
    if (!solve_from_start(s, model, false, memory, &found->nearest) &&
        !solve_from_start(s, model, true, memory, &found->nearest))
        return memory->failed ? FAIL_MEMORY(why)
                              : FAIL(why, FAILURE_NUMERIC,
                                     "no cycle of period %zu was found inside the bounds, from the "
                                     "start or from its orbit; give a start that is nearer to one",
                                     s->request->period);
    if (!units_choose(model, s->request->period, found->nearest.u, parameters))
        return FAIL_MEMORY(why);
    found->extinct = first_extinct(s, model, &found->nearest, memory);
    if (found->extinct == NOT_FOUND || !solve_from_start(s, model, true, memory, &found->reached) ||
        first_extinct(s, model, &found->reached, memory) == found->extinct)
        found->extinct = NOT_FOUND;
    else if (!units_choose(model, s->request->period, found->reached.u, parameters))
        return FAIL_MEMORY(why);
    return !memory->failed || FAIL_MEMORY(why);
}
