#include "bifurcation/branches/start.h"

#include "base/names.h"
#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/cycle_newton.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"

/* A solution with every variable this near the guess, relatively, is the one that was meant. */
#define CLOSE 0.25
/* Distances beyond any relative one, in the order of preference. */
enum { AT_CROSSING = 2, OUT_OF_BOUNDS = 4, NO_DERIVATIVE = 8, SHORTER_CYCLE = 16 };
/* These steps bring an orbit with a multiplier of 0.99 within 1e-8 of its cycle. */
enum { ORBIT_STEPS = 2000 };
enum { ORBIT_TRIES = 8 }; /* solves, from its mean and from successive late states */
/* After an epidemic, say, an orbit lingers near extinction for as long as births take. It is
 * followed this many times longer in each round, while its steps times its variables stay below the
 * limit. */
enum { ORBIT_GROWTH = 16, MOST_ORBIT_WORK = 4000000 };

/* An orbit gets this many laps more, since a long cycle attracts only once a lap. */
enum { ORBIT_LAPS = 20 };
/* Below this part of the guess's scale, a variable counts as small or as passing zero. */
#define SMALL 1e-3
/* Relative gaps stop here, so that zero and a value ten times off are equally wrong. The distance
 * in scales then breaks ties, with a small weight that is half used at TIE_DISTANCE. */
#define WRONG_MAGNITUDE 0.9
#define TIE_WEIGHT 1e-2
enum { TIE_DISTANCE = 10 };
/* A solution is at a crossing if a multiplier is within this many times its noise of +1, or if it
 * is as uncertain as a double root; a model that gives its change has less rounding. Empirical: a
 * wider test moves the start needlessly, and a narrower one starts on a singular point. */
#define CROSSING_MARGIN 1e3
#define DOUBLE_ROOT 1e-8
#define DOUBLE_ROOT_OF_CHANGE 1e-10
/* The reach of a solve, in scales: a guess is often an order of magnitude off. */
enum { GUESS_REACH = 10 };
/* Further guesses are scattered round the user's, by a log that grows from LEAST_SPREAD. Beyond
 * CHEAP_STATES each solve is dear, and fewer are tried. */
enum { CHEAP_STATES = 20, MANY_GUESSES = 48, FEW_GUESSES = 6 };
#define LEAST_SPREAD 0.2
#define SPREAD_GROWTH 4.0

typedef struct starter {
    const study *s;
    size_t n, k;
    cycle_newton *solver;
    evaluator *map;
    double *parameters;
    double *guess, *scale, *u, *best, *mean, *next;
    double *image; /* of the guess, where that is 0 but on no invariant plane; otherwise NaN */
    double best_distance;
    bool close;
} starter;

/* Fills the cycle from its first point by iterating, as far as the domain allows. */
static void iterate_from_first(starter *t) {
    for (size_t j = 1; j < t->k; j++)
        if (!evaluate_step(t->map, t->u + (j - 1) * t->n, t->parameters, t->u + j * t->n))
            vector_copy(t->n, t->guess, t->u + j * t->n);
}

static double gap(const starter *t, size_t i, double value, double wanted) {
    return fabs(turn_difference(t->s->posed.plugin, i, value, wanted));
}

static double relative_gap(const starter *t, size_t i, double value, double wanted) {
    const double length = turn_length(t->s->posed.plugin, i);
    if (length > 0)
        return gap(t, i, value, wanted) / (length / 2);
    return value == wanted ? 0 : gap(t, i, value, wanted) / larger(fabs(value), fabs(wanted));
}

/* A zero on an invariant plane asks for that plane. Any other only says "small", and is as well met
 * by the value that the map gives it. */
static double gap_from_zero(const starter *t, size_t i, double value) {
    if (isnan(t->image[i]))
        return fabs(value) / larger(fabs(value), SMALL * t->scale[i]);
    return smaller(fabs(value) / (fabs(value) + t->scale[i]),
                   relative_gap(t, i, value, t->image[i]));
}

/* The mean relative distance from the guess, in which zero is no farther than a wrong magnitude. */
static double relative_distance(const starter *t, const double *x, double *worst) {
    double sum = 0;
    *worst = 0;
    for (size_t i = 0; i < t->n; i++) {
        const double apart = smaller(t->guess[i] == 0 && turn_length(t->s->posed.plugin, i) == 0
                                         ? gap_from_zero(t, i, x[i])
                                         : relative_gap(t, i, x[i], t->guess[i]),
                                     WRONG_MAGNITUDE);
        const double far = gap(t, i, x[i], t->guess[i]) / t->scale[i];
        sum += apart + TIE_WEIGHT * far / (TIE_DISTANCE + far);
        *worst = larger(*worst, apart);
    }
    return sum / (double)t->n;
}

/* The solution may be far larger than the guess, or be rounding noise. */
static const double *fit_scale(const starter *t) {
    return cycle_newton_fit_scale(t->solver, t->u, t->scale, 1);
}

static double drawbacks(starter *t) {
    double uncertainty = 0;
    const double *scale = fit_scale(t);
    const multiplier *all = cycle_newton_multipliers(t->solver, t->u, &uncertainty);
    if (cycle_check(SAME_LAP_AT_START, (cycle_points){t->n, t->k, t->u, scale, t->s->posed.plugin},
                    uncertainty, (cycle_listing){0}) == CYCLE_SHORTER)
        return SHORTER_CYCLE;
    if (!all)
        return NO_DERIVATIVE;
    const multiplier *nearest = &all[multipliers_nearest(t->n, all, 1)];
    const bool crossing =
        multiplier_gap(nearest, 1) <= CROSSING_MARGIN * nearest->noise ||
        uncertainty > (t->s->posed.plugin->change ? DOUBLE_ROOT_OF_CHANGE : DOUBLE_ROOT);
    return (inside_bounds(&t->s->posed, t->k, t->u, scale) ? 0 : OUT_OF_BOUNDS) +
           (crossing ? AT_CROSSING : 0);
}

static bool solve(starter *t, newton_method method) {
    shooting_hold_planes(cycle_newton_equations(t->solver), t->u, fit_scale(t));
    if (!cycle_newton_solve(t->solver, method, GUESS_REACH, t->u))
        return false;
    problem_settle(&t->s->posed, t->k, t->u);
    fit_scale(t);
    cycle_newton_tidy(t->solver, t->u);
    return true;
}

/* Solves from t->u, and keeps the solution if it is the best so far. */
static void attempt(starter *t, newton_method method) {
    const size_t n = t->n;
    if (!solve(t, method))
        return;
    size_t first = 0;
    double distance = INFINITY, worst = 0;
    for (size_t j = 0; j < t->k; j++) {
        const double own = relative_distance(t, t->u + j * n, &worst);
        first = own < distance ? j : first;
        distance = smaller(own, distance);
    }
    if (distance >= t->best_distance)
        return;
    cycle_rotate(n, t->k, first, t->u);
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

/* Leaves the orbit's last state in t->u, and the mean of its later half in t->mean. False if it
 * escapes; they are then as far as it came. */
static bool follow_orbit(starter *t, size_t steps) {
    const size_t n = t->n;
    vector_copy(n, t->guess, t->u);
    vector_copy(n, t->guess, t->mean);
    for (size_t done = 1; done <= steps; done++) {
        if (!evaluate_step(t->map, t->u, t->parameters, t->next))
            return false;
        vector_copy(n, t->next, t->u);
        const size_t counted = done > steps / 2 ? done - steps / 2 : done + 1;
        for (size_t i = 0; i < n; i++)
            t->mean[i] += (t->u[i] - t->mean[i]) / (double)counted;
    }
    return true;
}

/* A guess of 0 cannot say how small a value was meant. The best solution so far is the one meant if
 * it is close in the values that were given, and the guess's own orbit, now at t->u, ends there. */
static bool is_confirmed_by_orbit(const starter *t) {
    bool any_given = false;
    for (size_t i = 0; i < t->n; i++) {
        const bool given = t->guess[i] != 0;
        if (relative_gap(t, i, t->best[i], t->u[i]) > CLOSE ||
            (given && relative_gap(t, i, t->best[i], t->guess[i]) > CLOSE))
            return false;
        any_given = any_given || given;
    }
    return any_given;
}

/* An orbit ends on a stable cycle, and circles one that has just lost its stability. */
static void attempt_from_orbit(starter *t) {
    if (follow_orbit(t, ORBIT_STEPS + ORBIT_LAPS * t->k) && t->best_distance < AT_CROSSING &&
        is_confirmed_by_orbit(t)) {
        t->close = true;
        return;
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
    const uint64_t around = t->n * t->k <= CHEAP_STATES ? MANY_GUESSES : FEW_GUESSES;
    for (uint64_t trial = 0; trial < around && !t->close; trial++) {
        const double spread = LEAST_SPREAD + SPREAD_GROWTH * (double)trial / (double)around;
        for (size_t i = 0; i < t->n; i++) {
            const double shift = spread * (2 * scatter(trial, i) - 1);
            if (turn_length(t->s->posed.plugin, i) > 0) {
                t->next[i] = t->guess[i] + shift * t->scale[i];
                continue;
            }
            /* Zeros are kept in every other trial, as an extinct species would be. */
            t->next[i] = t->guess[i] != 0 ? t->guess[i] * exp(shift) : (double)(trial % 2) * shift;
        }
        attempt_from(t, t->next, trial % 4 < 2 ? NEWTON_PLAIN : NEWTON_DAMPED);
    }
}

static bool regular(starter *t) {
    vector_copy(t->n * t->k, t->best, t->u);
    shooting_hold_planes(cycle_newton_equations(t->solver), t->u, fit_scale(t));
    return t->best_distance < AT_CROSSING && drawbacks(t) == 0;
}

/* At a fold, a branch point or a map that is the identity, Newton's method is singular. The branch
 * is then entered a little way off, and traced back through the point. */
static bool attempt_nearby(starter *t) {
    const parameter_range along = t->s->request->along;
    const double value = t->parameters[along.parameter];
    /* Parts of the range, irrational so as to miss round values. The second clears a flat crossing,
     * and the third stays on a short branch. */
    static const double offsets[] = {1e-3 * M_SQRT2, 1e-2 * M_SQRT2, 1e-6 * M_SQRT2};
    for (size_t trial = 0; trial < 2 * COUNT_OF(offsets); trial++) {
        const double moved =
            value + (trial % 2 ? -1 : 1) * offsets[trial / 2] * study_width_at(t->s, value);
        if (moved < along.lower || moved > along.upper)
            continue;
        t->parameters[along.parameter] = moved;
        shooting_jitter(cycle_newton_equations(t->solver), 0);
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

/* How many species of the guess are extinct at the solution u, and the first of them. */
static size_t count_extinct(const starter *t, const double *u, size_t *first) {
    const bool *held = shooting_hold_planes(cycle_newton_equations(t->solver), u, t->scale);
    size_t count = 0;
    for (size_t i = t->n; i-- > 0;)
        if (held[i] && t->guess[i] != 0) {
            *first = i;
            count++;
        }
    return count;
}

typedef enum arrival { ARRIVAL_NONE, ARRIVAL_IN_PASSING, ARRIVAL_FINAL } arrival;

/* Of the solutions found from the orbit's mean and from its last states, the one with the most
 * species. It is final if it has them all, or attracts. */
static arrival solve_from_orbit(starter *t, double *reached) {
    size_t fewest = SIZE_MAX, unused = 0;
    double *late = t->image; /* no distance from the guess is needed any more */
    vector_copy(t->n, t->u, late);
    for (int trial = 0; trial < ORBIT_TRIES && fewest > 0; trial++) {
        vector_copy(t->n, trial == 0 && t->k == 1 ? t->mean : late, t->u);
        iterate_from_first(t);
        if (solve(t, trial % 2 ? NEWTON_PLAIN : NEWTON_DAMPED) && drawbacks(t) == 0 &&
            count_extinct(t, t->u, &unused) < fewest) {
            fewest = count_extinct(t, t->u, &unused);
            vector_copy(t->n * t->k, t->u, reached);
        }
        if (evaluate_step(t->map, late, t->parameters, t->next))
            vector_copy(t->n, t->next, late);
    }
    if (fewest == SIZE_MAX)
        return ARRIVAL_NONE;
    double uncertainty = 0;
    const multiplier *all = cycle_newton_multipliers(t->solver, reached, &uncertainty);
    return fewest == 0 || (all && stability_of(t->n, all) == STABILITY_SINK) ? ARRIVAL_FINAL
                                                                             : ARRIVAL_IN_PASSING;
}

static bool find_reached(starter *t, double *reached) {
    arrival best = ARRIVAL_NONE;
    size_t steps = ORBIT_STEPS + ORBIT_LAPS * t->k;
    do {
        const arrival now = follow_orbit(t, steps) ? solve_from_orbit(t, reached) : ARRIVAL_NONE;
        best = now > best ? now : best;
        steps *= ORBIT_GROWTH;
    } while (best != ARRIVAL_FINAL && steps * t->n <= MOST_ORBIT_WORK);
    return best != ARRIVAL_NONE;
}

/* A guess of 0 has no size of its own; its equation's terms give it one. */
static void measure_guess(starter *t) {
    for (size_t j = 0; j < t->k; j++)
        vector_copy(t->n, t->guess, t->u + j * t->n);
    shooting_scales(cycle_newton_equations(t->solver), t->u, t->scale);
    for (size_t i = 0; i < t->n; i++)
        t->scale[i] = turn_length(t->s->posed.plugin, i) > 0 ? turn_radian(t->s->posed.plugin, i)
                      : t->guess[i] != 0                     ? fabs(t->guess[i])
                      : t->scale[i] > 0                      ? t->scale[i]
                                                             : 1;
    const bool *held = shooting_hold_planes(cycle_newton_equations(t->solver), t->u, t->scale);
    const bool moves = evaluate_map(t->map, t->guess, t->parameters, t->image);
    for (size_t i = 0; i < t->n; i++)
        t->image[i] = held[i] ? (double)NAN : moves ? t->image[i] : 0;
}

static bool find(starter *t, start_seeds *found, failure *why) {
    const size_t parameter = t->s->request->along.parameter, states = t->n * t->k;
    problem_settle(&t->s->posed, 1, t->guess);
    measure_guess(t);
    attempt_all(t);
    const double distance = t->best_distance;
    found->nearest.landing = found->reached.landing = t->parameters[parameter];
    if (!regular(t) && !attempt_nearby(t))
        return explain(t, distance, why);
    found->nearest.u[states] = found->reached.u[states] = t->parameters[parameter];
    /* A guess tells the size of a variable that is passing zero. */
    for (size_t i = 0; i < t->n; i++)
        found->nearest.scale[i] = SMALL * fabs(t->guess[i]);
    if (!count_extinct(t, t->best, &found->extinct) || !find_reached(t, found->reached.u))
        found->extinct = NOT_FOUND;
    return true;
}

bool start_find(const study *s, arena *memory, start_seeds *found, failure *why) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const size_t n = plugin->variable_count, k = s->request->period;
    double *scale = arena_doubles(memory, n);
    *found = (start_seeds){{.period = k, .u = arena_doubles(memory, n * k + 1), .scale = scale},
                           {.period = k, .u = arena_doubles(memory, n * k + 1), .scale = scale},
                           NOT_FOUND};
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
                 .best = found->nearest.u,
                 .image = arena_doubles(&scratch, n),
                 .mean = arena_doubles(&scratch, n),
                 .next = arena_doubles(&scratch, n)};
    if (!scratch.failed && !memory->failed)
        t.solver = cycle_newton_create(&scratch, (cycle_spec){plugin, t.parameters, k, 0, {0}});
    const bool ok = t.solver ? find(&t, found, why) : FAIL_MEMORY(why);
    cycle_newton_free(t.solver);
    arena_free(&scratch);
    return ok;
}
