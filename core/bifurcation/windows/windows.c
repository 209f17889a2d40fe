/* Rounds of seeds, until they bring nothing new. Only a stable cycle is ever traced from. */
#include "bifurcation/windows/windows.h"

#include "base/vector.h"
#include "bifurcation/branches/dense.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/cycles/cycle_newton.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/windows/check.h"
#include "bifurcation/windows/near_returns.h"

enum { QUIET_ROUNDS = 3, MOST_ROUNDS = 48, MOST_WIDENINGS = 8 };

/* As a part of the range: half the width of the narrowest window that is looked for. */
#define NARROWEST 5e-9

/* A branch that hardly moves in the parameter is measured in hundreds of times its states' size.
 * The tracer's usual first step could then pass both folds of a window. */
#define FIRST_STEP 2e-6

typedef struct window_search {
    const study *s;
    continuation_request *request; /* that of `s` */
    size_t threads, orbits;
    LIST(window_seed) folds; /* those tried */
    arena memory;
    explorer *tracer;
    failure *why;
} window_search;

static cycle_points points_of(const study *s, const window_seed *at, const double *states) {
    const bifmap_plugin *plugin = s->posed.plugin;
    return (cycle_points){plugin->variable_count, at->period, states, at->scale, plugin};
}

/* Remembers the fold if it is new. */
static bool is_new_fold(window_search *h, const window_seed *at) {
    const size_t last = at->period * h->s->posed.plugin->variable_count;
    const double slack = same_within(SAME_SOLUTION, 0) * study_width_at(h->s, at->u[last]);
    for (const window_seed *old = h->folds.items; old && old < h->folds.items + h->folds.count;
         old++)
        if (old->period == at->period && fabs(old->u[last] - at->u[last]) < slack &&
            cycle_distance(points_of(h->s, at, at->u), old->u, NULL) <
                same_within(SAME_ROUGH_FOLD, 0))
            return false;
    const window_seed kept = {.period = at->period,
                              .u = arena_copy(&h->memory, at->u, (last + 1) * sizeof(double))};
    h->memory.failed = h->memory.failed || !LIST_PUSH(h->folds, kept);
    return !h->memory.failed;
}

/* Whether the cycle at this shift of the pin is stable, and one that was asked for. Beside a flip,
 * rounding alone makes cycles of twice the period. */
static bool probe(const study *s, cycle_newton *solver, const window_seed *at, double shift,
                  double *u) {
    const size_t n = s->posed.plugin->variable_count, last = at->period * n;
    vector_copy(last + 1, at->u, u);
    if (at->tangent)
        vector_step(last + 1, u, shift, at->tangent, u);
    const double *scale =
        cycle_newton_fit_scale(solver, u, at->scale, same_within(SAME_ROUGH_FOLD, 0));
    vector_fill(last + 1, 0, cycle_newton_normal(solver));
    const size_t pin = at->tangent ? at->pin : last;
    cycle_newton_normal(solver)[pin] = 1 / scale[pin];
    if (!cycle_newton_solve(solver, NEWTON_PLAIN, 1, u))
        return false;
    cycle_newton_tidy(solver, u);
    double uncertainty = 0;
    const multiplier *all = cycle_newton_multipliers(solver, u, &uncertainty);
    problem_settle(&s->posed, at->period, u);
    return all && stability_of(n, all) == STABILITY_SINK && u[last] > s->request->along.lower &&
           u[last] < s->request->along.upper && inside_bounds(&s->posed, at->period, u, scale) &&
           cycle_check(SAME_SOLUTION, (cycle_points){n, at->period, u, scale, s->posed.plugin},
                       uncertainty, (cycle_listing){0}) == CYCLE_NEW;
}

/* Beside a fold, the seed moves well into the window, where the tracer enters with ease. */
static bool find_stable(const study *s, cycle_newton *solver, const window_seed *at, double *u) {
    const double width = study_width_at(s, at->u[at->period * s->posed.plugin->variable_count]);
    cycle_newton_set_scale(solver, at->scale, width);
    if (!at->tangent)
        return probe(s, solver, at, 0, u);
    double shift = sqrt(2 * NARROWEST * width / fabs(at->bend));
    if (!probe(s, solver, at, shift, u)) {
        shift = -shift;
        if (!probe(s, solver, at, shift, u))
            return false;
    }
    for (size_t i = 0; i < MOST_WIDENINGS && probe(s, solver, at, 4 * shift, u); i++)
        shift *= 2;
    return probe(s, solver, at, shift, u);
}

static bool follow(window_search *h, const window_seed *at) {
    const study *s = h->s;
    const size_t n = s->posed.plugin->variable_count;
    if (cycle_least_period(points_of(s, at, at->u), same_within(SAME_ROUGH_FOLD, 0)) < at->period ||
        (at->tangent && !is_new_fold(h, at)))
        return true;
    arena scratch = {0};
    cycle_newton *solver = cycle_newton_create(&scratch, study_cycle(s, at->period));
    const seed from = {at->period, arena_doubles(&scratch, at->period * n + 1),
                       arena_doubles(&scratch, n), NULL, NAN};
    const bool ok = scratch.failed
                        ? FAIL_MEMORY(h->why)
                        : !find_stable(s, solver, at, from.u) || explore_from(h->tracer, &from);
    cycle_newton_free(solver);
    arena_free(&scratch);
    return ok;
}

static bool run_batch(window_search *h, size_t round, size_t first, bool *going) {
    seed_part parts[BATCH_PARTS] = {0};
    bool ok = true;
    *going = near_returns_gather(h->s, round, first, h->threads, parts);
    for (seed_part *part = parts; part < parts + BATCH_PARTS; part++) {
        ok = ok && (!(part->memory.failed || h->memory.failed) || FAIL_MEMORY(h->why));
        for (size_t i = 0; ok && *going && i < part->seeds.count; i++) {
            ok = follow(h, &part->seeds.items[i]);
            *going = !explore_stopped(h->tracer);
        }
        h->orbits += part->orbits;
        free(part->seeds.items);
        arena_free(&part->memory);
    }
    return ok;
}

static bool search(void *self, explorer *tracer) {
    window_search *h = self;
    const study *s = h->s;
    h->tracer = tracer;
    if (h->request->initial_step == 0)
        h->request->initial_step = FIRST_STEP;
    bool going = true;
    /* The longer new windows kept coming, the rarer the last ones are, and the longer the wait. */
    size_t fruitful = 0, round = 0;
    for (; going && round < MOST_ROUNDS && round < 2 * fruitful + QUIET_ROUNDS; round++) {
        const size_t before = s->found->branches.count;
        for (size_t first = 0; going && first < RANGE_PARTS; first += BATCH_PARTS)
            if (!run_batch(h, round, first, &going))
                return false;
        fruitful = s->found->branches.count > before ? round : fruitful;
    }
    if (going && !h->orbits)
        notes_warn(s->warnings, WARNING_WINDOWS_INCOMPLETE,
                   "every orbit escaped, so no windows could be looked for; give a start or "
                   "bounds nearer to the attractor");
    else if (going && round < 2 * fruitful + QUIET_ROUNDS)
        notes_warn(s->warnings, WARNING_WINDOWS_INCOMPLETE,
                   "new windows were still turning up late in the search, so some narrow ones are "
                   "likely to be missing; narrow the range, or lower 'windows'");
    return true;
}

bool windows_explore(const study *s, size_t threads, window_list *out, failure *why) {
    continuation_request request = *s->request;
    study own = *s;
    own.request = &request;
    window_search h = {.s = &own, .request = &request, .threads = threads, .why = why};
    const algebra dense = dense_algebra(&own);
    const bool traced = explore_with(&dense, (further_search){&h, search}, why);
    free(h.folds.items);
    arena_free(&h.memory);
    return windows_list(s, out, why) && windows_check(s, out, why) && traced;
}
