#include "bifurcation/branches/survey.h"

#include "base/vector.h"
#include "bifurcation/branches/already_traced.h"
#include "bifurcation/branches/dense.h"
#include "bifurcation/cycles/fold_search.h"
#include "bifurcation/cycles/guesses.h"
#include "bifurcation/cycles/sameness.h"

enum { SEARCHED_VALUES = 33 };
/* A solve with the parameter free is drawn to places where the equations are nearly singular, and
 * where one branch cannot be told from another. Once a branch has ended in one, a seed is taken
 * only if rounding moves it by less than this part of the box. */
#define WELL_POSED 1e-11

/* The searched values keep irrational parts of a spacing from the ends of the range, and so miss
 * the round values at which models are singular. */
#define FIRST_INSET (1e-2 * M_SQRT2)
#define BOTH_INSETS (1e-2 * M_PI)
/* An irrational step, whose multiples fill the range evenly; guesses.c uses smaller primes. */
#define FREE_STEP (sqrt(17) - 4)

typedef struct range_survey {
    const study *s;
    survey_client client;
    problem posed;
    double *parameters; /* those of `posed` */
    double *value;      /* the continued one among them */
    failure *why;
} range_survey;

static bool hand_over(const range_survey *v, cycle_list *found, bool ok) {
    for (size_t i = 0; ok && i < found->cycles.count && !v->client.stopped(v->client.self); i++)
        ok = v->client.take(v->client.self, &found->cycles.items[i], *v->value);
    cycle_list_free(found);
    return ok;
}

/* The run's own value, then even steps that miss round numbers and come close to both ends. */
static bool search_at_values(const range_survey *v) {
    const study *s = v->s;
    bool ok = true;
    for (size_t j = 0; ok && j <= SEARCHED_VALUES && !v->client.stopped(v->client.self); j++) {
        if (j > 0)
            *v->value = range_at(s->request->along, ((double)(j - 1) + FIRST_INSET) /
                                                        (SEARCHED_VALUES - 1 + BOTH_INSETS));
        cycle_list found = {0};
        ok = search_cycles(&v->posed, (search_request){s->request->period, j > 0}, s->watch,
                           s->warnings, &found, v->why);
        ok = hand_over(v, &found, ok);
    }
    return ok;
}

/* Most solutions are shorter cycles, or lie on a branch that is known. */
static bool worth_confirming(const range_survey *v, cycle_points solution, double *u) {
    const algebra dense = dense_algebra(v->s);
    return study_contains(v->s, solution.k, u, solution.scale) &&
           cycle_least_period(solution, same_within(SAME_LAP_AT_START, 0)) == solution.k &&
           !seed_is_traced(&dense, &(seed){.period = solution.k, .u = u});
}

static bool has_singular_end(const diagram *d) {
    for (size_t i = 0; i < d->branches.count; i++) {
        const end_reason *ends = d->branches.items[i].rows.ends;
        if (ends[0] == END_DEGENERATE || ends[1] == END_DEGENERATE)
            return true;
    }
    return false;
}

static bool run_free_guesses(const range_survey *v, guesses *source, fold_search *solver, double *u,
                             bool *pinned, double *width) {
    const study *s = v->s;
    const size_t n = s->posed.plugin->variable_count, k = s->request->period;
    const cycle_points solution = {n, k, u, guesses_scale(source), s->posed.plugin};
    guess_budget budget = guess_budget_for(s->posed.plugin, k, GUESSES_FREE);
    bool ok = true;
    for (; ok && guess_budget_left(&budget) && !v->client.stopped(v->client.self); budget.done++) {
        const double turns = (double)budget.done * FREE_STEP;
        u[n * k] = *v->value = range_at(s->request->along, turns - floor(turns));
        *width = study_width_at(s, *v->value);
        guesses_next(source, false, u, pinned);
        if (!fold_search_solve(solver, budget.done % 2 ? AIM_FOLD : AIM_NEAREST, pinned, u) ||
            !worth_confirming(v, solution, u))
            continue;
        const size_t before = s->found->branches.count;
        cycle_list found = {0};
        *v->value = u[n * k];
        ok = search_confirm(&v->posed, solution, &found, v->why);
        if (found.cycles.count && found.cycles.items[0].uncertainty > WELL_POSED &&
            has_singular_end(s->found))
            found.cycles.count = 0;
        ok = hand_over(v, &found, ok);
        if (s->found->branches.count > before)
            guess_budget_extend(&budget);
    }
    if (ok && budget.done == budget.most && budget.done < budget.wanted)
        notes_warn(s->warnings, WARNING_SEARCH_LIMIT,
                   "the search for narrow branches was still finding more when it reached its "
                   "limit, so some are probably missing; narrow the range or the bounds");
    return ok;
}

static bool search_between_values(const range_survey *v, arena *memory) {
    const study *s = v->s;
    const cycle_spec spec = study_cycle(s, s->request->period);
    const size_t n = spec.plugin->variable_count, states = cycle_states(&spec);
    guesses *source = guesses_create(memory, &v->posed, spec.period, s->warnings);
    double *u = arena_doubles(memory, states + 1), *scale = arena_doubles(memory, states + 1);
    bool *pinned = ARENA_NEW(memory, bool, n);
    fold_search *solver = fold_search_create(memory, spec, scale);
    bool ok = !memory->failed || FAIL_MEMORY(v->why);
    for (size_t i = 0; ok && i <= states; i++)
        scale[i] = i < states ? guesses_scale(source)[i % n] : study_width(s);
    ok = ok && run_free_guesses(v, source, solver, u, pinned, scale + states);
    fold_search_free(solver);
    return ok;
}

bool survey_range(const study *s, survey_client client, failure *why) {
    arena memory = {0};
    double *parameters =
        arena_copy(&memory, s->posed.parameters, s->posed.plugin->parameter_count * sizeof(double));
    if (!parameters)
        return FAIL_MEMORY(why);
    range_survey v = {s,  client, s->posed, parameters, parameters + s->request->along.parameter,
                      why};
    v.posed.parameters = parameters;
    const bool ok = search_at_values(&v) && search_between_values(&v, &memory);
    arena_free(&memory);
    return ok;
}
