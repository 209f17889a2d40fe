#include "bifurcation/cycles/search.h"

#include "base/vector.h"
#include "bifurcation/cycles/cycle_newton.h"
#include "bifurcation/cycles/guesses.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/turns.h"

#include <fenv.h>

/* A periodic map has solutions without end beyond any box, so only a few are taken from there. */
enum { MAX_BEYOND = 20 };
/* Limits time and memory, since each solution is compared with all the others. */
enum { MAX_CYCLES = 20000 };
/* More singular solutions than these, with some for each variable's faces, fill a curve. */
enum { MAX_IRREGULAR = 20, IRREGULAR_PER_VARIABLE = 4 };

/* A variable's own scale is at least this part of the box, or the rounding of a zero would count as
 * a difference. */
#define LEAST_SCALE 1e-6
/* A jump or a corner is sought this far to each side: beyond the rounding of a solution, yet so
 * near that a smooth map changes by far less than ABRUPT of its size. */
#define ASIDE 1e-11
#define ABRUPT 1e-3
/* Two cycles that share a point to within some tens of roundings are one. */
#define SHARED_POINT 1e-14
/* Values that agree to this are sorted by the next variable, so rounding decides no order. */
#define SORTING_TIE 1e-12
/* A polish that moves a solution by more than this part of its size is leaving for another. */
#define POLISH_REACH 1e-3
/* Below this part of the box, a few hundred roundings, a value may stand for an exact zero. */
#define NEARLY_ZERO 1e-13
/* Finite differences with a larger error than this have met a point without a derivative. */
#define WORST_JACOBIAN 1e-3
/* One guess in so many lies beyond the box, and one is damped, which is slower but reaches other
 * solutions. Both are prime to the turns of guesses.c, so every kind of guess gets each. */
enum { FAR_EVERY = 5, DAMPED_EVERY = 7 };

typedef struct searcher {
    const problem *posed;
    size_t n, k;
    cycle_newton *solver;
    const double *width;
    double *u, *beside, *local, *jacobian;
    bool *pinned;
    cycle_list *found;
    size_t irregular;
} searcher;

/* Each variable against its own scale, so that wide bounds do not merge small solutions. */
static void measure(const searcher *s) {
    vector_copy(s->n, cycle_newton_fit_scale(s->solver, s->u, s->width, LEAST_SCALE), s->local);
    cycle_newton_set_scale(s->solver, s->width, 0);
}

static cycle_points points_of(const searcher *s) {
    return (cycle_points){s->n, s->k, s->u, s->local, s->posed->plugin};
}

static listed_cycle found_at(const void *self, size_t index) {
    const found_cycle *known = &((const cycle_list *)self)->cycles.items[index];
    return (listed_cycle){known->states, known->uncertainty};
}

static listed_cycle found_as_exact(const void *self, size_t index) {
    return (listed_cycle){found_at(self, index).states, 0};
}

/* To rounding, on the solution's own scale. */
static bool is_stale(const searcher *s) {
    const cycle_listing known = {s->found, s->found->cycles.count, found_as_exact};
    return cycle_check(SAME_SOLUTION, points_of(s), 0, known) != CYCLE_NEW;
}

/* Uncertainties are parts of the box. */
static bool is_stale_within(const searcher *s, double uncertainty) {
    const cycle_points coarse = {s->n, s->k, s->u, s->width, s->posed->plugin};
    const cycle_listing known = {s->found, s->found->cycles.count, found_at};
    return is_stale(s) || cycle_check(SAME_IN_BOX, coarse, uncertainty, known) != CYCLE_NEW;
}

/* Sets s->beside to a point just off the solution, on the side +1 or -1. */
static void step_aside(const searcher *s, int side) {
    const double *scale = points_of(s).scale;
    for (size_t i = 0; i < s->n * s->k; i++)
        s->beside[i] = s->u[i] + side * ASIDE * (0.5 + scatter(8, i)) * scale[i % s->n];
}

static bool lies_on_jump(const searcher *s) {
    for (int side = -1; side <= 1; side += 2) {
        step_aside(s, side);
        if (shooting_residual(cycle_newton_equations(s->solver), s->beside, s->jacobian))
            for (size_t i = 0; i < s->n * s->k; i++)
                if (fabs(s->jacobian[i]) > ABRUPT * s->local[i % s->n])
                    return true;
    }
    return false;
}

/* Where the map jumps, as mod does, rounding can take one cycle both ways round. */
static bool is_known_across_jump(const searcher *s) {
    if (s->k == 1 || !lies_on_jump(s))
        return false;
    for (size_t i = 0; i < s->found->cycles.count; i++)
        for (size_t pair = 0; pair < s->k * s->k; pair++)
            if (cycle_gap(
                    (cycle_points){s->n, 1, s->u + pair / s->k * s->n, s->local, s->posed->plugin},
                    s->found->cycles.items[i].states + pair % s->k * s->n, 0,
                    INFINITY) < SHARED_POINT)
                return true;
    return false;
}

/* The most unequal mixture of two absent variables that is tried. */
#define LOPSIDED 1e-6

/* A variable that is at its lower bound of 0 has a positive side only, whose slopes the evaluator
 * gives. Several such are mixed in opposite proportions for the two sides, to show a corner
 * between. */
static void keep_absent_positive(const searcher *s, int side) {
    const bifmap_plugin *plugin = s->posed->plugin;
    for (size_t at = 0; plugin->switch_count && plugin->jacobian && at < s->n * s->k; at++) {
        const size_t i = at % s->n;
        const double rank = (double)(side < 0 ? i : s->n - 1 - i) / (double)s->n;
        if (s->u[at] == 0 && problem_bounds(s->posed, i).lower == 0)
            s->beside[at] = fabs(s->beside[at]) * pow(LOPSIDED, rank);
    }
}

/* At a corner of abs, min or max, the Jacobian differs between the two sides. */
static bool has_corner(const searcher *s) {
    shooting *equations = cycle_newton_equations(s->solver);
    const size_t n = s->n, count = n * n * s->k;
    for (int side = -1; side <= 1; side += 2) {
        step_aside(s, side);
        keep_absent_positive(s, side);
        if (!shooting_differentiate(equations, s->beside, s->width))
            return false;
        if (side < 0)
            vector_copy(count, shooting_linear_part(equations).blocks, s->jacobian);
    }
    const double *other = shooting_linear_part(equations).blocks;
    double jump = 0, size = ABRUPT;
    for (size_t at = 0; at < count; at++) {
        const double units = s->width[at % n] / s->width[at / n % n];
        jump = larger(jump, fabs(other[at] - s->jacobian[at]) * units);
        size = larger(size, fabs(other[at]) * units);
    }
    return jump > ABRUPT * size;
}

static bool comes_before(size_t n, const double *a, const double *b) {
    for (size_t i = 0; i < n; i++)
        if (fabs(a[i] - b[i]) > SORTING_TIE * fabs(a[i]))
            return a[i] < b[i];
    return false;
}

static void insert(searcher *s, found_cycle added) {
    const size_t n = s->n;
    problem_settle(s->posed, s->k, s->u);
    for (size_t at = 0; at < n * s->k; at++) {
        const variable_bounds own = problem_bounds(s->posed, at % n);
        s->u[at] = clamp(s->u[at], own.lower, own.upper);
    }
    turns_report(s->posed->plugin, s->k, s->u);
    size_t first = 0;
    for (size_t j = 1; j < s->k; j++)
        first = comes_before(n, s->u + j * n, s->u + first * n) ? j : first;
    cycle_rotate(n, s->k, first, s->u);

    added.states = arena_copy(&s->found->memory, s->u, n * s->k * sizeof *s->u);
    if (!added.states || !LIST_PUSH(s->found->cycles, added)) {
        s->found->memory.failed = true;
        return;
    }
    found_cycle *all = s->found->cycles.items;
    size_t at = s->found->cycles.count - 1;
    for (; at > 0 && comes_before(n, added.states, all[at - 1].states); at--)
        all[at] = all[at - 1];
    all[at] = added;
}

/* The box may be far wider than the solution is large. */
static void polish(const searcher *s) {
    vector_copy(s->n * s->k, s->u, s->beside);
    cycle_newton_set_scale(s->solver, points_of(s).scale, 0);
    if (cycle_newton_solve(s->solver, NEWTON_CORRECT, POLISH_REACH, s->beside))
        vector_copy(s->n * s->k, s->beside, s->u);
    cycle_newton_set_scale(s->solver, s->width, 0);
}

/* Newton's method may close in on a point where the map is 0/0, such as the origin of a
 * ratio-dependent model. That point then stands for it. */
static bool undefined_beside(const searcher *s) {
    for (size_t at = 0; at < s->n * s->k; at++)
        s->beside[at] = fabs(s->u[at]) < NEARLY_ZERO * s->width[at % s->n] ? 0 : s->u[at];
    if (shooting_differentiate(cycle_newton_equations(s->solver), s->beside, s->width))
        return false;
    vector_copy(s->n * s->k, s->beside, s->u);
    return true;
}

/* Where the whole change fades away, as in x + exp(-x^2) far out, every point passes for a fixed
 * one: its residual has underflowed, or is too small for Newton's method to weigh. */
static bool change_is_lost(const searcher *s) {
    double *residual = s->jacobian;
    feclearexcept(FE_OVERFLOW | FE_UNDERFLOW);
    bool lost = !shooting_residual(cycle_newton_equations(s->solver), s->u, residual) ||
                fetestexcept(FE_OVERFLOW | FE_UNDERFLOW);
    for (size_t i = 0; i < s->n * s->k; i++)
        lost = lost || (residual[i] != 0 && fabs(residual[i]) < NEWTON_UNWEIGHED);
    return lost;
}

/* Whether the solution in s->u is a new one. Far out, one that is not regular is mere rounding. */
static bool admit(searcher *s, bool far) {
    const size_t n = s->n;
    problem_settle(s->posed, s->k, s->u);
    /* Most are met again and again, and are known without the cost of measuring them. */
    for (size_t i = 0; i < n; i++)
        s->local[i] = cycle_extent(n, s->k, s->u, i) + LEAST_SCALE * s->width[i] +
                      turn_radian(s->posed->plugin, i);
    if (is_stale(s))
        return false;
    cycle_newton_tidy(s->solver, s->u);
    measure(s);
    if (is_stale(s))
        return false;
    polish(s);
    const bool undefined = undefined_beside(s);
    found_cycle added = {.kind = STABILITY_SINGULAR};
    multiplier *all = cycle_newton_multipliers(s->solver, s->u, &added.uncertainty);
    const bool differentiable =
        all && !undefined &&
        shooting_linear_part(cycle_newton_equations(s->solver)).error < WORST_JACOBIAN;
    if (!inside_bounds(s->posed, s->k, s->u, s->width) || is_stale_within(s, added.uncertainty) ||
        is_known_across_jump(s))
        return false;
    if (differentiable && !has_corner(s)) {
        const multiplier *nearest = &all[multipliers_nearest(n, all, 1)];
        added.regular = multiplier_gap(nearest, 1) > larger(nearest->noise, NEWTON_UNWEIGHED);
        added.kind = stability_of(n, all);
        added.multipliers = arena_doubles(&s->found->memory, 2 * n);
        if (added.multipliers)
            multipliers_write(n, all, added.multipliers);
    }
    if (!added.regular &&
        (far || change_is_lost(s) || s->irregular++ >= MAX_IRREGULAR + IRREGULAR_PER_VARIABLE * n))
        return false;
    insert(s, added);
    return true;
}

static void run_guesses(searcher *s, guesses *source, search_request request, watcher watch,
                        notes *warnings) {
    guess_budget budget =
        guess_budget_for(s->posed->plugin, s->k, request.brief ? GUESSES_BRIEF : GUESSES_FULL);
    size_t beyond = 0;
    for (; guess_budget_left(&budget) && s->found->cycles.count < MAX_CYCLES; budget.done++) {
        if (s->found->memory.failed ||
            !watcher_proceed(watch, "searching", budget.done, request.brief ? 0 : budget.wanted))
            return;
        const bool far =
            !request.brief && budget.done % FAR_EVERY == FAR_EVERY - 1 && beyond < MAX_BEYOND;
        const double reach = guesses_next(source, far, s->u, s->pinned);
        shooting_pin(cycle_newton_equations(s->solver), s->pinned);
        const newton_method method =
            budget.done % DAMPED_EVERY == DAMPED_EVERY - 1 ? NEWTON_DAMPED : NEWTON_PLAIN;
        if (!cycle_newton_solve(s->solver, method, reach, s->u) || !admit(s, reach > 1))
            continue;
        beyond += reach > 1;
        guess_budget_extend(&budget);
    }
    if (budget.done < budget.wanted)
        notes_warn(warnings, WARNING_SEARCH_LIMIT,
                   "the search for period %zu was still finding more when it reached its "
                   "limit, so some are probably missing; narrow the bounds",
                   s->k);
    else if (budget.thin && !request.brief)
        notes_warn(
            warnings, WARNING_SEARCH_THIN,
            "the search for period %zu made only %zu guesses, since each is costly for this "
            "model, so some solutions may be missing; give a start near one, or narrow the bounds",
            s->k, budget.done);
    if (s->irregular > MAX_IRREGULAR + IRREGULAR_PER_VARIABLE * s->n)
        notes_warn(warnings, WARNING_NOT_ISOLATED,
                   "the solutions of period %zu are not isolated: they seem to fill a curve "
                   "or a region, and only some are listed",
                   s->k);
}

static searcher searcher_of(const problem *posed, size_t k, cycle_list *found, arena *scratch) {
    const size_t n = posed->plugin->variable_count;
    return (searcher){.posed = posed,
                      .n = n,
                      .k = k,
                      .solver = cycle_newton_create(
                          scratch, (cycle_spec){posed->plugin, posed->parameters, k, 0, {0}}),
                      .u = arena_doubles(scratch, n * k),
                      .beside = arena_doubles(scratch, n * k),
                      .local = arena_doubles(scratch, n),
                      .jacobian = arena_doubles(scratch, n * n * k),
                      .pinned = ARENA_NEW(scratch, bool, n),
                      .found = found};
}

static bool finish(const searcher *s, arena *scratch, failure *why) {
    const bool ok = !scratch->failed && !s->found->memory.failed;
    cycle_newton_free(s->solver);
    arena_free(scratch);
    return ok || FAIL_MEMORY(why);
}

bool search_cycles(const problem *posed, search_request request, watcher watch, notes *warnings,
                   cycle_list *found, failure *why) {
    arena scratch = {0};
    guesses *source = guesses_create(&scratch, posed, request.period, warnings);
    searcher s = searcher_of(posed, request.period, found, &scratch);
    if (!scratch.failed) {
        s.width = guesses_scale(source);
        cycle_newton_set_scale(s.solver, s.width, 0);
        run_guesses(&s, source, request, watch, warnings);
    }
    return finish(&s, &scratch, why);
}

bool search_confirm(const problem *posed, cycle_points solution, cycle_list *found, failure *why) {
    arena scratch = {0};
    searcher s = searcher_of(posed, solution.k, found, &scratch);
    if (!scratch.failed) {
        s.width = solution.scale;
        vector_copy(s.n * s.k, solution.states, s.u);
        cycle_newton_set_scale(s.solver, s.width, 0);
        admit(&s, true);
    }
    return finish(&s, &scratch, why);
}

void cycle_list_free(cycle_list *found) {
    free(found->cycles.items);
    arena_free(&found->memory);
    *found = (cycle_list){0};
}
