#include "bifurcation/start.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/phase.h"
#include "bifurcation/settle.h"
#include "model/evaluator.h"

/* A solution with every variable this near the guess, relatively, is the one that was meant. */
#define CLOSE 0.25
/* Distances beyond any relative one, in the order of preference. */
enum { AT_CROSSING = 2, OUT_OF_BOUNDS = 4, NO_DERIVATIVE = 8, SHORTER_CYCLE = 16 };
enum { ORBIT_STEPS = 2000 };

typedef struct starter {
    const study *s;
    size_t n, k;
    settler *solver;
    evaluator *map;
    double *parameters;
    double *guess, *scale, *u, *best, *mean, *next;
    double best_distance;
    bool close;
} starter;

/* Fills the cycle from its first point by iterating, as far as the domain allows. */
static void iterate_from_first(starter *t) {
    for (size_t j = 1; j < t->k; j++)
        if (!evaluate_map(t->map, t->u + (j - 1) * t->n, t->parameters, t->u + j * t->n))
            vector_copy(t->n, t->guess, t->u + j * t->n);
}

/* The mean relative distance from the guess, in which zero is no farther than a wrong magnitude. */
static double relative_distance(const starter *t, const double *x, double *worst) {
    double sum = 0;
    *worst = 0;
    for (size_t i = 0; i < t->n; i++) {
        const double size = t->guess[i] == 0 ? larger(fabs(x[i]), 1e-3 * t->scale[i])
                                             : larger(fabs(x[i]), fabs(t->guess[i]));
        const double apart = smaller(fabs(x[i] - t->guess[i]) / size, 0.9);
        sum += apart + 1e-3 * smaller(fabs(x[i] - t->guess[i]) / t->scale[i], 10);
        *worst = larger(*worst, apart);
    }
    return sum / (double)t->n;
}

static double drawbacks(starter *t) {
    double uncertainty = 0;
    const multiplier *all = settler_multipliers(t->solver, t->u, &uncertainty);
    if (phase_least_period((cycle_points){t->n, t->k, t->u, t->scale}, 1e-11 + 100 * uncertainty) <
        t->k)
        return SHORTER_CYCLE;
    if (!all)
        return NO_DERIVATIVE;
    const multiplier *nearest = &all[multipliers_nearest(t->n, all, 1)];
    const bool crossing = multiplier_gap(nearest, 1) <= 1e3 * nearest->noise ||
                          uncertainty > (t->s->posed.plugin->change ? 1e-10 : 1e-8);
    return (inside_bounds(&t->s->posed, t->k, t->u, t->scale) ? 0 : OUT_OF_BOUNDS) +
           (crossing ? AT_CROSSING : 0);
}

/* Solves from t->u, and keeps the solution if it is the best so far. */
static void attempt(starter *t, newton_method method) {
    const size_t n = t->n;
    cycle_hold_planes(settler_cycle(t->solver), t->u, settler_set_scale(t->solver, t->scale, 0));
    if (!settle(t->solver, method, 10, t->u))
        return;
    settler_tidy(t->solver, t->u);
    size_t first = 0;
    double distance = INFINITY, worst = 0;
    for (size_t j = 0; j < t->k; j++) {
        const double own = relative_distance(t, t->u + j * n, &worst);
        first = own < distance ? j : first;
        distance = smaller(own, distance);
    }
    if (distance >= t->best_distance)
        return;
    phase_rotate(n, t->k, first, t->u);
    relative_distance(t, t->u, &worst);
    const double penalty = drawbacks(t);
    /* A crossing is still the point that was meant; the caller moves off it. */
    if (distance + penalty - (penalty == AT_CROSSING ? AT_CROSSING : 0) >= t->best_distance)
        return;
    t->best_distance = distance + (penalty == AT_CROSSING ? 0 : penalty);
    t->close = worst <= CLOSE && penalty <= AT_CROSSING;
    vector_copy(n * t->k, t->u, t->best);
}

static void attempt_from(starter *t, const double *x, newton_method method) {
    vector_copy(t->n, x, t->u);
    iterate_from_first(t);
    attempt(t, method);
}

/* An orbit ends on a stable cycle, and circles one that has just lost its stability. */
static void attempt_from_orbit(starter *t) {
    const size_t n = t->n, steps = ORBIT_STEPS + 20 * t->k;
    vector_copy(n, t->guess, t->u);
    vector_copy(n, t->guess, t->mean);
    for (size_t done = 1; done <= steps && evaluate_map(t->map, t->u, t->parameters, t->next);
         done++) {
        vector_copy(n, t->next, t->u);
        for (size_t i = 0; i < n; i++)
            t->mean[i] += (t->u[i] - t->mean[i]) / (double)(done + 1);
    }
    attempt_from(t, t->u, NEWTON_PLAIN);
    attempt_from(t, t->mean, NEWTON_DAMPED);
}

static void attempt_all(starter *t) {
    t->best_distance = INFINITY;
    t->close = false;
    attempt_from(t, t->guess, NEWTON_PLAIN);
    if (t->close)
        return;
    attempt_from(t, t->guess, NEWTON_DAMPED);
    attempt_from_orbit(t);
    const uint64_t around = t->n * t->k <= 20 ? 48 : 6;
    for (uint64_t trial = 0; trial < around && !t->close; trial++) {
        const double spread = 0.2 + 4.0 * (double)trial / (double)around;
        for (size_t i = 0; i < t->n; i++) {
            const double shift = spread * (2 * scatter(trial, i) - 1);
            /* Zeros are kept in every other trial, as an extinct species would be. */
            t->next[i] = t->guess[i] != 0 ? t->guess[i] * exp(shift) : (double)(trial % 2) * shift;
        }
        attempt_from(t, t->next, trial % 4 < 2 ? NEWTON_PLAIN : NEWTON_DAMPED);
    }
}

static bool regular(starter *t) {
    vector_copy(t->n * t->k, t->best, t->u);
    cycle_hold_planes(settler_cycle(t->solver), t->u, settler_set_scale(t->solver, t->scale, 0));
    return t->best_distance < AT_CROSSING && drawbacks(t) == 0;
}

/* At a fold, a branch point or a map that is the identity, Newton's method is singular. The branch
 * is then entered a little way off, and traced back through the point. */
static bool attempt_nearby(starter *t) {
    const parameter_range along = t->s->request->along;
    const double value = t->parameters[along.parameter];
    for (int trial = 0; trial < 6; trial++) {
        static const double offsets[] = {1e-3 * M_SQRT2, 1e-2 * M_SQRT2, 1e-6 * M_SQRT2};
        const double moved = value + (trial % 2 ? -1 : 1) * offsets[trial / 2] * study_width(t->s);
        if (moved < along.lower || moved > along.upper)
            continue;
        t->parameters[along.parameter] = moved;
        cycle_jitter(settler_cycle(t->solver), 0);
        attempt_all(t);
        if (regular(t))
            return true;
    }
    t->parameters[along.parameter] = value;
    return false;
}

static bool explain(const starter *t, double distance, failure *why) {
    const number_text value = number_exact(t->parameters[t->s->request->along.parameter]);
    const char *name = study_parameter_name(t->s), *what = t->k == 1 ? "fixed point" : "cycle";
    const char *found = "was found";
    if (distance >= SHORTER_CYCLE && isfinite(distance))
        found = "was found, only shorter ones,";
    else if (distance >= NO_DERIVATIVE && isfinite(distance))
        found = "at which the map has a derivative was found";
    else if (distance >= OUT_OF_BOUNDS && isfinite(distance))
        found = "inside the bounds was found";
    else if (isfinite(distance))
        found = "that is isolated (without a multiplier that stays at 1) was found";
    return FAIL(why, FAILURE_NUMERIC,
                "no %s %s from the start at %s = %s; try another start or value of %s, or give "
                "bounds and 'from: all'",
                what, found, name, value.text, name);
}

static bool find(starter *t, seed *found, failure *why) {
    const size_t parameter = t->s->request->along.parameter;
    attempt_all(t);
    const double distance = t->best_distance;
    found->landing = t->parameters[parameter];
    if (!regular(t) && !attempt_nearby(t))
        return explain(t, distance, why);
    found->u[t->n * t->k] = t->parameters[parameter];
    for (size_t i = 0; i < t->n;
         i++) /* a guess tells the size of a variable that is passing zero */
        found->scale[i] = 1e-3 * fabs(t->s->posed.start[i]);
    return true;
}

bool start_find(const study *s, arena *memory, seed *found, failure *why) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const size_t n = plugin->variable_count, k = s->request->period;
    *found = (seed){
        .period = k, .u = arena_doubles(memory, n * k + 1), .scale = arena_doubles(memory, n)};
    arena scratch = {0};
    starter t = {.s = s,
                 .n = n,
                 .k = k,
                 .map = evaluator_create(&scratch, plugin),
                 .parameters = arena_copy(&scratch, s->posed.parameters,
                                          plugin->parameter_count * sizeof(double)),
                 .guess = arena_copy(&scratch, s->posed.start, n * sizeof(double)),
                 .scale = arena_doubles(&scratch, n),
                 .u = arena_doubles(&scratch, n * k),
                 .best = found->u,
                 .mean = arena_doubles(&scratch, n),
                 .next = arena_doubles(&scratch, n)};
    if (!scratch.failed && !memory->failed)
        t.solver = settler_create(&scratch, (cycle_spec){plugin, t.parameters, k, 0, {0}});
    for (size_t i = 0; t.solver && i < n; i++)
        t.scale[i] = t.guess[i] != 0 ? fabs(t.guess[i]) : 1;
    const bool ok = t.solver ? find(&t, found, why) : FAIL_MEMORY(why);
    settler_free(t.solver);
    arena_free(&scratch);
    return ok;
}
