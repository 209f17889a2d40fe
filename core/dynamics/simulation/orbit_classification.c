#include "dynamics/simulation/orbit_classification.h"

#include "base/vector.h"
#include "dynamics/simulation/limit_cycle.h"
#include "dynamics/simulation/lyapunov.h"
#include "dynamics/simulation/roughness.h"
#include "dynamics/simulation/transverse.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/scales.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

/* A variable that dies out is measured against this part of its early size. */
#define EARLY_PART 1e-2
/* To have come within REPEATS of that, a geometric decay falls by 3e-5 in half of the time. A
 * variable whose size changes by less than this factor is not passing through. */
#define PASSING 10
/* Terms are dearer than sizes, and do not cancel, so fewer states serve for them. */
enum { TERM_STATES = 2 };
/* A doubtful orbit is followed over up to two more stretches, each this many times the last. */
enum { LONGER = 4, MORE_STRETCHES = 2, LONGEST_STRETCH = 16384, MOST_NUMBERS = 1 << 20 };
/* Fewer states than this show neither a return nor a trend. */
enum { SHORTEST_STRETCH = 32 };
/* The steps in which a tangent vector turns into place. */
enum { SETTLING_STEPS = 32 };
/* On a circle a tangent vector grows only by the ratio of the speeds at the ends of a stretch. This
 * is the logarithm of the largest ratio that is allowed for. Shear adds that of the time. */
#define DISTORTION 4.0
/* Chaos changes the mean square of its steps by less than this factor from one half of a stretch to
 * the other. An orbit that leaves a repeller with a like exponent changes it by e^8. */
#define FLUCTUATION 100.0

struct classifier {
    const bifmap_plugin *plugin;
    arena *memory;
    size_t n, room;
    evaluator *map;
    lyapunov *exponents, *largest, *two_largest;
    term_gauge *gauge;
    departure *leaving;
    limit_cycle *limit;
    transverse *nudges;
    roughness *jumps;
    double *ahead; /* `room` states */
    double *earliest, *terms;
    double *scale, *weights; /* for derivatives and the lengths of vectors */
    double *nudge_scale;
    double *repeat_scale; /* for telling states apart */
};

/* A stretch of an orbit whose states do not repeat. */
typedef struct evidence {
    scaled_tail states;
    double exponent; /* the largest, over the last `steps` */
    size_t steps;
    bool repels; /* it is on a subspace that does */
} evidence;

const char *orbit_kind_name(orbit_kind kind) {
    static const char *const names[] = {
        [ORBIT_UNSETTLED] = "unsettled", [ORBIT_CYCLE] = "cycle",     [ORBIT_CIRCLE] = "circle",
        [ORBIT_CHAOS] = "chaos",         [ORBIT_ESCAPED] = "escaped", [ORBIT_STRANGE] = "strange"};
    return names[kind];
}

double exponent_error(size_t steps) {
    return (DISTORTION + log((double)steps)) / (double)steps;
}

classifier *classifier_create(arena *memory, const bifmap_plugin *plugin, size_t window,
                              size_t exponent_count) {
    const size_t n = plugin->variable_count;
    size_t room = 0;
    for (size_t more = 0, count = LONGER * window;
         more < MORE_STRETCHES && count <= LONGEST_STRETCH && count * n <= MOST_NUMBERS;
         more++, count *= LONGER)
        room = count;
    classifier *c = ARENA_NEW(memory, classifier, 1);
    if (c)
        *c = (classifier){.plugin = plugin,
                          .memory = memory,
                          .n = n,
                          .room = room,
                          .map = evaluator_create(memory, plugin),
                          .exponents = lyapunov_create(memory, plugin, exponent_count),
                          .largest = lyapunov_create(memory, plugin, 1),
                          .two_largest = lyapunov_create(memory, plugin, n > 1 ? 2 : 1),
                          .gauge = term_gauge_create(memory, plugin),
                          .leaving = departure_create(memory, plugin),
                          .limit = limit_cycle_create(memory, plugin, LONGEST_PERIOD_AHEAD),
                          .nudges = transverse_create(memory, plugin),
                          .jumps = roughness_create(memory, plugin),
                          .ahead = arena_doubles(memory, room * n),
                          .earliest = arena_doubles(memory, n),
                          .nudge_scale = arena_doubles(memory, n),
                          .terms = arena_doubles(memory, n),
                          .scale = arena_doubles(memory, n),
                          .weights = arena_doubles(memory, n),
                          .repeat_scale = arena_doubles(memory, n)};
    return memory->failed ? NULL : c;
}

/* Within these limits a square is finite and not 0. A variable that has no size gets 1. */
static double usable(double size) {
    return size > 1e-100 ? smaller(size, 1e100) : 1;
}

/* The early size counts, so that a species that dies out settles at zero. It does not hide the
 * motion of a variable that lives on, far below where it began. */
static void measure_scales(const classifier *c, const orbit_record *seen) {
    const size_t n = c->n;
    const orbit_tail tail = seen->tail;
    for (size_t i = 0; i < n; i++)
        c->earliest[i] = larger(seen->early[i], fabs(tail.start[i]));
    terms_measure_with_sizes(c->gauge, TERM_STATES, tail.states + (tail.count - TERM_STATES) * n,
                             tail.parameters, c->earliest, c->terms);
    double least = INFINITY;
    for (size_t i = 0; i < n; i++) {
        double extent = 0;
        for (size_t at = tail.count - 1 - tail.count / 4; at < tail.count; at++)
            extent = larger(extent, fabs(tail.states[at * n + i]));
        const double early = c->earliest[i], midway = seen->midway[i];
        const double own = scale_beside_terms(extent, c->terms[i]);
        const bool lives_on = !is_rounding_noise(extent, early) && extent < PASSING * midway &&
                              midway < PASSING * extent;
        c->scale[i] = usable(larger(own, EARLY_PART * early));
        c->repeat_scale[i] = lives_on ? usable(own) : c->scale[i];
        if (turn_length(c->plugin, i) > 0)
            c->scale[i] = c->repeat_scale[i] = turn_radian(c->plugin, i);
        c->weights[i] = 1 / (c->scale[i] * c->scale[i]);
        least = smaller(least, c->scale[i]);
    }
    /* A species that was never there has no size, and the least of all is the least of a kick. */
    for (size_t i = 0; i < n; i++)
        c->nudge_scale[i] = c->earliest[i] == 0 && c->terms[i] == 0 ? least : c->scale[i];
}

/* A spiral round a cycle, or an alternation about it, returns after a multiple of its period. */
static void seek_cycle(const classifier *c, const scaled_tail *states, orbit_verdict *verdict) {
    const size_t quarter = states->tail.count / 4;
    const size_t lag =
        recurrence_nearest(states, quarter < LONGEST_PERIOD_AHEAD ? quarter : LONGEST_PERIOD_AHEAD);
    for (size_t period = 1; !verdict->cycle && (period == 1 || period <= lag); period++) {
        if (lag % period == 0)
            verdict->cycle = limit_cycle_find(c->limit, states->tail, c->scale, period);
        if (verdict->cycle)
            verdict->end = (fate){.period = period, .kind = ORBIT_CYCLE};
    }
}

static bool can_follow(const classifier *c, const evidence *seen) {
    const size_t count = seen->states.tail.count;
    return count >= SHORTEST_STRETCH && LONGER * count <= c->room;
}

/* A rough set is strange, unless a long stretch shows weak chaos. A single vector grows
 * with the slope of the set, which has no bound, so an area is measured: the forcing adds 0 to its
 * exponent. False if it was stopped. */
static bool name_rough_set(const classifier *c, const evidence *seen, watcher watch,
                           orbit_kind *kind) {
    const orbit_tail tail = seen->states.tail;
    const orbit_piece piece = {tail.states + (tail.count - 1) * c->n, tail.parameters, c->scale,
                               SETTLING_STEPS, LONGEST_STRETCH};
    double two[2] = {0, 0};
    if (seen->steps < LONGEST_STRETCH && !seen->repels &&
        !lyapunov_of_orbit(c->two_largest, piece, watch, two))
        return false;
    *kind = two[0] + two[1] > exponent_error(LONGEST_STRETCH) ? ORBIT_CHAOS : ORBIT_STRANGE;
    return true;
}

/* Sets the kind of an unsettled verdict, if the evidence shows one. False if it was stopped. */
static bool weigh(const classifier *c, const evidence *seen, watcher watch,
                  orbit_verdict *verdict) {
    const scaled_tail *states = &seen->states;
    const double error = exponent_error(seen->steps);
    orbit_kind *kind = &verdict->end.kind;
    if (seen->exponent > error && fabs(recurrence_drift(states, 1)) < log(FLUCTUATION))
        *kind = ORBIT_CHAOS;
    if (*kind == ORBIT_CHAOS || states->tail.count < SHORTEST_STRETCH)
        return true;
    const bool has_room = c->n > 1 || turn_length(c->plugin, 0) > 0;
    if (has_room && fabs(seen->exponent) < error) {
        const size_t lag = recurrence_nearest(states, states->tail.count / 4);
        const bool last = !can_follow(c, seen);
        bool rough = false;
        if (!roughness_test(c->jumps, states, lag, last, watch, &rough))
            return false;
        if (rough && last)
            return name_rough_set(c, seen, watch, kind);
        if (!rough && recurrence_goes_round(states, lag))
            *kind = ORBIT_CIRCLE;
    }
    if (*kind == ORBIT_UNSETTLED && !(seen->exponent * (double)seen->steps > DISTORTION))
        seek_cycle(c, states, verdict);
    return true;
}

/* Replaces the evidence by that of the longer tail that follows. False if it was stopped. */
static bool follow(const classifier *c, evidence *seen, watcher watch, bool *escapes) {
    const orbit_tail tail = seen->states.tail;
    const size_t n = c->n, count = LONGER * tail.count;
    vector_copy(n, tail.states + (tail.count - 1) * n, c->ahead);
    seen->states.tail =
        (orbit_tail){tail.start, tail.parameters, c->ahead, count, tail.age + count - 1};
    seen->steps = count - 1 - SETTLING_STEPS;
    const orbit_piece piece = {c->ahead, tail.parameters, c->scale, SETTLING_STEPS, seen->steps};
    size_t at = 0;
    if (!lyapunov_of_trail(c->largest, piece, watch, &seen->exponent, c->ahead + n, &at))
        return false;
    for (*escapes = false; at + 1 < count && !*escapes; at++)
        *escapes =
            !evaluate_step(c->map, c->ahead + at * n, tail.parameters, c->ahead + (at + 1) * n);
    return true;
}

static scaled_tail for_nudges(const classifier *c, const evidence *seen) {
    return (scaled_tail){c->plugin, seen->states.tail, c->nudge_scale, c->weights};
}

/* Where the map has no derivative, two orbits give the exponent. On a subspace that repels, the
 * kind is that of the motion within it. */
static bool mend_exponent(const classifier *c, evidence *seen, watcher watch) {
    if (!seen->repels && !isnan(seen->exponent))
        return true;
    seen->steps = seen->states.tail.count - 1;
    const scaled_tail states = for_nudges(c, seen);
    return transverse_exponent(c->nudges, &states, seen->repels ? NUDGE_ALONG : NUDGE_ANYWHERE,
                               watch, &seen->exponent);
}

static bool find_kind(const classifier *c, evidence seen, watcher watch, orbit_verdict *verdict) {
    const scaled_tail states = for_nudges(c, &seen);
    if (!mend_exponent(c, &seen, watch))
        return false;
    verdict->exponent = seen.exponent;
    if (!(seen.exponent < -exponent_error(seen.steps)) &&
        !transverse_repels(c->nudges, &states, watch, &seen.repels))
        return false;
    for (bool escapes = false; !escapes;) {
        if (!mend_exponent(c, &seen, watch) || !weigh(c, &seen, watch, verdict))
            return false;
        verdict->end.attracting = !seen.repels || verdict->cycle;
        if (verdict->end.kind != ORBIT_UNSETTLED || !can_follow(c, &seen))
            return true;
        if (!follow(c, &seen, watch, &escapes))
            return false;
    }
    verdict->end = (fate){.kind = ORBIT_ESCAPED};
    return true;
}

/* An orbit that is on its way to a cycle takes that cycle's period and exponents. */
static bool judge_other(const classifier *c, const orbit_record *seen, watcher watch,
                        orbit_verdict *verdict, double *exponents) {
    const orbit_tail tail = seen->tail;
    const orbit_piece whole = {seen->origin, tail.parameters, c->scale, seen->settling,
                               seen->steps};
    if (!lyapunov_of_orbit(c->exponents, whole, watch, exponents) ||
        !find_kind(
            c,
            (evidence){{c->plugin, tail, c->scale, c->weights}, exponents[0], seen->steps, false},
            watch, verdict))
        return false;
    if (verdict->cycle) {
        const orbit_piece lap = {verdict->cycle, tail.parameters, c->scale, 0, verdict->end.period};
        if (!lyapunov_of_cycle(c->exponents, lap, exponents))
            c->memory->failed = true;
        verdict->exponent = exponents[0];
        return true;
    }
    if (verdict->end.attracting &&
        transverse_is_invaded(c->nudges, tail, c->earliest, seen->midway))
        verdict->end.kind = ORBIT_UNSETTLED;
    const orbit_kind kind = verdict->end.kind;
    if (kind == ORBIT_ESCAPED || (kind == ORBIT_CIRCLE && tail.age >= LASTING_AGE))
        return true;
    const double *reach =
        seen->visited ? visited_range_reach(seen->visited, seen->lane, tail) : NULL;
    bool grows = false;
    if (!departure_grows(c->leaving, tail, reach, watch, &grows))
        return false;
    if (grows)
        verdict->end = (fate){.kind = ORBIT_ESCAPED};
    return true;
}

/* A neutral cycle counts as attracting, unless it is a drift too slow for the test of a period. */
static bool judge_cycle(const classifier *c, orbit_tail tail, size_t period, double exponent,
                        watcher watch, fate *end) {
    *end = (fate){.period = period, .attracting = true, .kind = ORBIT_CYCLE};
    bool grows = false;
    if (!(fabs(exponent) <= NEUTRAL))
        end->attracting =
            isnan(exponent) ? !departure_repels(c->leaving, tail, period, c->scale) : exponent < 0;
    else if (!departure_grows(c->leaving, tail, NULL, watch, &grows))
        return false;
    if (grows)
        *end = (fate){.kind = ORBIT_ESCAPED};
    return true;
}

/* Chaos in bands narrower than the test of a period looks like an unstable cycle. But its states do
 * not recur to the last bits, and it holds its neighbours. */
static bool is_narrow_chaos(const classifier *c, const scaled_tail *states, size_t period,
                            double exponent) {
    return departure_is_expected(exponent, period) &&
           !recurrence_repeats(states, period, LAST_BITS) &&
           !departure_repels(c->leaving, states->tail, period, c->scale);
}

bool classify(classifier *c, orbit_record seen, watcher watch, orbit_verdict *verdict,
              double *exponents) {
    const orbit_tail tail = seen.tail;
    measure_scales(c, &seen);
    *verdict = (orbit_verdict){.end.kind = ORBIT_UNSETTLED};
    const scaled_tail states = {c->plugin, tail, c->repeat_scale, c->weights};
    const size_t period = recurrence_period(&states);
    if (!period)
        return judge_other(c, &seen, watch, verdict, exponents);
    const orbit_piece lap = {tail.states + (tail.count - 1 - period) * c->n, tail.parameters,
                             c->scale, 0, period};
    const bool large = plugin_is_large(c->plugin);
    if (large && !lyapunov_of_laps(c->exponents, lap, watch, exponents))
        return false;
    if (!large && !lyapunov_of_cycle(c->exponents, lap, exponents))
        c->memory->failed = true;
    verdict->exponent = exponents[0];
    return is_narrow_chaos(c, &states, period, exponents[0]) ||
                   recurrence_closes_up(&states, period, exponents[0])
               ? judge_other(c, &seen, watch, verdict, exponents)
               : judge_cycle(c, tail, period, exponents[0], watch, &verdict->end);
}
