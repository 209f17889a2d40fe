#include "proof/symbolic/check.h"

#include "base/vector.h"
#include "bifurcation/cycles/light_newton.h"
#include "model/evaluation/turns.h"
#include "proof/symbolic/check_thresholds.h"

#include <complex.h>
#include <string.h>

enum {
    USUAL_PROBES = 24,    /* at which each fixed point is to be found */
    USUAL_APPROACHES = 4, /* that are to confirm each threshold */
    NS_APPROACHES = 16,   /* more, so as to meet neutral saddles too */
    USUAL_TRIALS = 64,    /* more are made only for what has been tried nowhere */
    MAX_TRIALS = 1000,
    MAX_WORK = 20000000, /* operations of formulas for each fixed point: about half a second */
    GUESSES = 4,         /* for an implicit point, in each trial */
    SEARCHES = 96,       /* guesses for a fixed point that is not listed */
    SEARCH_STEPS = 30
};
/* A search has converged at a step of this part of the state, and a smaller variable is 0. */
#define CONVERGED 1e-11
/* Its result counts if no multiplier is nearer to 1 than this part of the slopes, which must exceed
 * CONVERGED. It is then good to SEARCH_ERROR. */
#define REGULAR 1e-4
#define SEARCH_ERROR 1e-7
/* What is made of multipliers is good to this part at best, however little its twin differs. */
#define SPECTRUM_ERROR 1e-10

typedef struct point_check {
    locator point;
    claim feasible, jacobian, characteristic, stable;
    threshold_check thresholds;
    point_probe at, sides[2];
} point_check;

static answer agreement(answer a, answer b) {
    return a == ANSWER_UNSURE || b == ANSWER_UNSURE ? ANSWER_UNSURE
           : a == b                                 ? ANSWER_YES
                                                    : ANSWER_NO;
}

static answer jacobian_agrees(map_prober *s, const claim *jacobian, const point_probe *at) {
    answer all = jacobian->count == s->n * s->n ? ANSWER_YES : ANSWER_UNSURE;
    for (size_t k = 0; k < jacobian->count && k < s->n * s->n; k++) {
        const estimate entry = {at->slopes[k].value + (k % (s->n + 1) == 0),
                                at->slopes[k].error + CHECK_ROUNDING * (1 + at->norm)};
        all = both(all, are_equal(probe_value(s, &jacobian->formulas[k], at), entry, 1 + at->norm));
    }
    return all;
}

static answer characteristic_agrees(map_prober *s, const tape *characteristic,
                                    const point_probe *at) {
    double complex products[] = {1, 1};
    double size = 1;
    for (size_t i = 0; i < s->n; i++) {
        for (size_t twin = 0; twin < 2; twin++)
            products[twin] *= at->p[s->m] - 1 - at->excess[twin][i].re -
                              at->excess[twin][i].im * (double complex)I;
        size *= 1 + hypot(at->excess[0][i].re, at->excess[0][i].im);
    }
    const estimate product = {creal(products[0]),
                              cabs(products[0] - products[1]) + SPECTRUM_ERROR * size};
    return are_equal(probe_value(s, characteristic, at), product, size);
}

static answer stability_agrees(map_prober *s, const claim *stable, const point_probe *at) {
    double margins[] = {INFINITY, INFINITY}; /* the least 1 - |L|^2 */
    for (size_t twin = 0; twin < 2; twin++)
        for (const eigenvalue *e = at->excess[twin]; e < at->excess[twin] + s->n; e++)
            margins[twin] = smaller(margins[twin], -e->re * (2 + e->re) - e->im * e->im);
    const estimate margin = {margins[0], fabs(margins[0] - margins[1]) + SPECTRUM_ERROR * at->norm};
    const answer said = probe_all_positive(s, stable, at), sink = is_positive(margin);
    /* Where a multiplier stays on the circle, as in a map that keeps areas, there is no sink. */
    if (said == ANSWER_NO && sink == ANSWER_UNSURE)
        return are_equal(margin, (estimate){0, 0}, 1);
    return agreement(said, sink);
}

/* Judges all but the thresholds at a probe. Returns whether the point is fixed there. */
static bool examine(point_check *c, point_probe *at) {
    map_prober *s = c->point.s;
    const answer real = locate(&c->point, at);
    if (real == ANSWER_UNSURE)
        return false;
    answer positive = real;
    for (size_t i = 0; real == ANSWER_YES && i < s->n; i++)
        positive = at->x[i] < 0 ? ANSWER_NO : positive;
    const answer feasible = c->feasible.made ? probe_all_positive(s, &c->feasible, at) : positive;
    if (real == ANSWER_NO) {
        probe_judge(s, at, agreement(feasible, ANSWER_NO), &c->feasible);
        return false;
    }
    probe_measure(s, at);
    /* Where a root's sign matters, a state may be a fixed point only while it is feasible. */
    if (at->fixed == ANSWER_YES || feasible == ANSWER_YES)
        probe_judge(s, at, at->fixed, &c->point.state);
    if (at->fixed != ANSWER_YES)
        return false;
    probe_judge(s, at, agreement(feasible, positive), &c->feasible);
    if (at->linear) {
        probe_judge(s, at, jacobian_agrees(s, &c->jacobian, at), &c->jacobian);
        probe_judge(s, at, stability_agrees(s, &c->stable, at), &c->stable);
        if (c->characteristic.made)
            probe_judge(s, at, characteristic_agrees(s, c->characteristic.formulas, at),
                        &c->characteristic);
    }
    return true;
}

static bool examine_drawn(point_check *c, size_t trial) {
    locator *l = &c->point;
    probe_draw(l->s, trial, &c->at);
    for (size_t guess = 0; guess < (l->unknown_count ? GUESSES : 1); guess++) {
        probe_guess(l->s, &c->at);
        if (l->equations.count < l->unknown_count) { /* a continuum: hold other variables */
            const size_t a = (size_t)(fabs(prober_random(l->s)) * (double)l->equations.count);
            const size_t b = (trial + guess) % l->unknown_count, held = l->unknowns[b];
            l->unknowns[b] = l->unknowns[a];
            l->unknowns[a] = held;
        }
        if (examine(c, &c->at))
            return true;
    }
    return false;
}

static bool wants(const claim *of, size_t probes) {
    return of->made && !of->denied && of->agreed < probes;
}

static bool solutions_tried(const threshold_claims *t) {
    for (size_t k = 0; k < t->solved.count; k++)
        if (!t->solutions[k].agreed)
            return false;
    return true;
}

static bool threshold_wants(const threshold_claims *t, size_t probes) {
    return t->equation.made && !t->equation.denied && !t->provided.denied &&
           (wants(&t->equation, probes) || wants(&t->provided, probes) ||
            (!t->solved.denied && !solutions_tried(t)));
}

static void run_trials(point_check *c) {
    map_prober *s = c->point.s;
    s->work = 0;
    bool wanted = c->point.state.made;
    for (size_t trial = 0, found = 0; wanted && !c->point.state.denied && trial < MAX_TRIALS;
         trial++) {
        const bool usual = trial < USUAL_TRIALS;
        if (trial >= USUAL_PROBES &&
            (s->work > MAX_WORK ||
             (!usual && !watcher_proceed(s->task->watch, "checking formulas", trial, 0))))
            return;
        const bool fixed = examine_drawn(c, trial);
        found += fixed;
        if (fixed && usual && c->at.linear)
            threshold_search(&c->thresholds, &c->at);
        wanted = (usual && found < USUAL_PROBES) || wants(&c->point.state, 1) ||
                 wants(&c->feasible, 1) || wants(&c->jacobian, 1) || wants(&c->characteristic, 1) ||
                 wants(&c->stable, 1);
        for (size_t k = 0; k < c->thresholds.count; k++) {
            threshold_claims *t = &c->thresholds.each[k];
            if (!threshold_wants(t, !usual                ? 1
                                    : t->type == POINT_NS ? NS_APPROACHES
                                                          : USUAL_APPROACHES))
                continue;
            wanted = true;
            if ((fixed || !c->point.unknown_count) &&
                threshold_approach(&c->thresholds, t, &c->at, c->sides))
                for (size_t side = 0; side < 2; side++)
                    examine(c, &c->sides[side]);
        }
    }
}

/* Warns that the map contradicts something, or if `denied` is NULL that it could not be tried. */
static void warn(const map_prober *s, notes *warnings, const char *what, const double *denied) {
    const char *values = "";
    for (size_t j = 0; denied && values && j < s->m; j++)
        if (!s->task->kept[j])
            values = arena_format(s->memory, "%s%s %s = %.9g", values, *values ? "," : " at",
                                  s->posed->plugin->parameter_names[j], denied[j]);
    if (what && values)
        notes_warn(warnings, WARNING_CHECK_FAILED, "withheld: %s, %s%s", what,
                   denied ? "which the map contradicts"
                          : "which could not be checked against the map at any parameter values "
                            "that were tried",
                   values);
}

/* `number` is that of the fixed point in the list that is left. */
static bool passes(const map_prober *s, notes *warnings, const claim *of, const char *what,
                   size_t number) {
    if (of->made && of->agreed && !of->denied)
        return true;
    warn(s, warnings, arena_format(s->memory, "%s of fixed point %zu", what, number), of->denied);
    return false;
}

static void withhold_thresholds(point_check *c, notes *warnings, size_t number,
                                point_formulas *printed) {
    const map_prober *s = c->point.s;
    printed->threshold_count = 0;
    for (size_t k = 0; k < c->thresholds.count; k++) {
        threshold_claims *t = &c->thresholds.each[k];
        threshold_formulas own = printed->thresholds[k];
        const char *what =
            arena_format(s->memory, "the solutions for one %s threshold", point_code(t->type));
        if (!what)
            return;
        const char *whole = what + strlen("the solutions for ");
        /* One that its own conditions rule out at every zero that was found says nothing. */
        const bool idle = t->idle_zero && !t->equation.agreed && !t->equation.denied;
        if (idle || !passes(s, warnings, &t->equation, whole, number) ||
            (own.provided.known && !passes(s, warnings, &t->provided, whole, number))) {
            printed->thresholds_known = false;
            continue;
        }
        t->solved.agreed = solutions_tried(t);
        if (own.solutions.known && !passes(s, warnings, &t->solved, what, number))
            own.solutions = (formula_list){0};
        printed->thresholds[printed->threshold_count++] = own;
    }
    c->thresholds.complete.agreed = true;
    printed->thresholds_known =
        printed->thresholds_known && passes(s, warnings, &c->thresholds.complete,
                                            "the claim that these are all the thresholds", number);
}

static void withhold_parts(point_check *c, notes *warnings, size_t number,
                           point_formulas *printed) {
    const map_prober *s = c->point.s;
    if (printed->feasible.known &&
        !passes(s, warnings, &c->feasible, "the conditions for feasibility", number))
        printed->feasible = (formula_list){0};
    if (printed->jacobian.known && !passes(s, warnings, &c->jacobian, "the Jacobian", number))
        printed->jacobian = (formula_list){0};
    if (printed->characteristic &&
        !passes(s, warnings, &c->characteristic, "the characteristic polynomial", number))
        printed->characteristic = NULL;
    if (printed->stable.known &&
        !passes(s, warnings, &c->stable, "the conditions for stability", number))
        printed->stable = (formula_list){0};
    withhold_thresholds(c, warnings, number, printed);
}

static bool open_point(map_prober *s, const char *multiplier, const point_formulas *printed,
                       point_check *c) {
    if (!locator_open(&c->point, s, printed))
        return false;
    vocabulary words = {s->posed->plugin, NULL, c->point.implicit, s->memory};
    c->feasible = claim_read(&words, printed->feasible);
    c->jacobian = claim_read(&words, printed->jacobian);
    c->stable = claim_read(&words, printed->stable);
    c->thresholds = threshold_check_of(&c->point, &words, printed);
    words.multiplier = multiplier;
    c->characteristic = claim_read_one(&words, printed->characteristic);
    c->at = probe_create(s);
    c->sides[0] = probe_create(s);
    c->sides[1] = probe_create(s);
    return !s->memory->failed;
}

/* Newton's method on the map itself. True if it ends at a regular fixed point. */
static bool search_from_guess(map_prober *s, light_newton *solver, point_probe *at) {
    const rough_cycle guess = {.period = 1, .u = at->x, .scale = at->dx, .parameters = at->p};
    probe_guess(s, at);
    for (size_t i = 0; i < s->n; i++)
        at->dx[i] = fabs(at->x[i]);
    double step = 1;
    for (size_t k = 0; step > CONVERGED && k < SEARCH_STEPS; k++)
        step = light_newton_linearise(solver, &guess) ? light_newton_correct(solver, &guess)
                                                      : (double)NAN;
    if (!(step <= CONVERGED))
        return false;
    for (size_t i = 0; i < s->n; i++) {
        at->x[i] = fabs(at->x[i]) > CONVERGED * at->dx[i] ? at->x[i] : 0;
        at->dx[i] = CHECK_ROUNDING * fabs(at->x[i]);
    }
    probe_measure(s, at);
    bool regular = at->linear && at->norm > CONVERGED;
    for (size_t i = 0; regular && i < s->n; i++) {
        regular = hypot(at->excess[0][i].re, at->excess[0][i].im) > REGULAR * at->norm;
        at->dx[i] = SEARCH_ERROR * fabs(at->x[i]);
    }
    return regular;
}

static bool may_be(const locator *l, const point_probe *at) {
    for (size_t k = 0; k < l->equations.count; k++)
        if (are_equal(probe_value(l->s, &l->equations.formulas[k], at), (estimate){0, 0}, 0) ==
            ANSWER_NO)
            return false;
    for (size_t i = 0; i < l->s->n; i++) {
        estimate gap = probe_value(l->s, &l->state.formulas[i], at);
        gap.value = turn_difference(l->s->posed->plugin, i, gap.value, at->x[i]);
        if (are_equal(gap, (estimate){0, at->dx[i]}, 0) == ANSWER_NO)
            return false;
    }
    return true;
}

static bool seems_whole(map_prober *s, const point_check *points, size_t count, notes *warnings) {
    light_newton *solver = light_newton_single(s->memory, s->posed->plugin);
    point_probe at = probe_create(s);
    for (size_t trial = 0; !s->memory->failed && trial < SEARCHES; trial++) {
        probe_draw(s, trial % USUAL_PROBES, &at);
        bool listed = probe_all_positive(s, &s->assumed, &at) != ANSWER_YES ||
                      !search_from_guess(s, solver, &at);
        for (size_t k = 0; !listed && k < count; k++)
            listed = may_be(&points[k].point, &at);
        if (!listed) {
            warn(s, warnings, "the claim that the list of fixed points is whole", at.p);
            return false;
        }
    }
    return true;
}

bool check_formulas(const problem *posed, const symbolic_task *task, symbolic_result *found,
                    notes *warnings, failure *why) {
    if (!found->point_count && !found->whole)
        return true;
    arena memory = {0};
    map_prober s = prober_of(posed, task, &memory);
    s.assumed = claim_read(&(vocabulary){posed->plugin, NULL, NULL, &memory}, found->positive);
    s.assumed.made = true;
    const size_t count = found->point_count;
    point_check *points = ARENA_NEW(&memory, point_check, count);
    bool ok = !memory.failed;
    found->point_count = 0;
    for (size_t k = 0; ok && k < count; k++) {
        point_formulas printed = found->points[k];
        const claim *state = &points[k].point.state;
        ok = open_point(&s, found->multiplier, &printed, &points[k]);
        if (ok)
            run_trials(&points[k]);
        locator_close(&points[k].point);
        if (state->agreed && !state->denied) {
            withhold_parts(&points[k], warnings, found->point_count + 1, &printed);
            found->points[found->point_count++] = printed;
        } else if (ok)
            warn(&s, warnings, "the formula of a fixed point", state->denied);
    }
    found->whole = ok && found->whole && found->point_count == count &&
                   seems_whole(&s, points, count, warnings);
    ok = ok && !memory.failed;
    arena_free(&memory);
    return ok || FAIL_MEMORY(why);
}
