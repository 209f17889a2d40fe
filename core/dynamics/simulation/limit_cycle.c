#include "dynamics/simulation/limit_cycle.h"

#include "base/vector.h"
#include "bifurcation/cycles/light_newton.h"
#include "dynamics/simulation/averages.h"
#include "dynamics/simulation/lyapunov.h"

/* Beyond this, products of Jacobians cost far more than the orbit did. */
enum { MOST_VARIABLES = 256 };
/* Beside a double root, Newton's corrections only halve until they are within its neighbour's
 * distance. They may grow in the first steps alone. */
enum { MOST_CORRECTIONS = 40, FREE_CORRECTIONS = 2 };
/* After a correction of this part of the scale, the error is of the order of its square. */
#define POLISHED 1e-10
/* Each probe starts at this part of the last one's distance from the cycle. */
#define INWARDS 0.7
enum { MOST_PROBES = 40, AGREEING_PROBES = 3, LEAST_LAPS = 8 };
/* A rate agrees with the cycle's exponent if it is within this part of it. */
#define AGREES 0.5

struct limit_cycle {
    const bifmap_plugin *plugin;
    arena *memory;
    size_t n;
    evaluator *map;
    lyapunov *exponent;
    light_newton *solver;
    double *point, *x, *next, *weights, *states;
    /* of the search in hand */
    const double *parameters, *scale;
    size_t period;
};

limit_cycle *limit_cycle_create(arena *memory, const bifmap_plugin *plugin, size_t longest_period) {
    const size_t n = plugin->variable_count;
    limit_cycle *work = ARENA_NEW(memory, limit_cycle, 1);
    if (work && n <= MOST_VARIABLES)
        *work = (limit_cycle){.plugin = plugin,
                              .memory = memory,
                              .n = n,
                              .map = evaluator_create(memory, plugin),
                              .exponent = lyapunov_create(memory, plugin, 1),
                              .solver = light_newton_single(memory, plugin),
                              .point = arena_doubles(memory, n),
                              .x = arena_doubles(memory, n),
                              .next = arena_doubles(memory, n),
                              .weights = arena_doubles(memory, n),
                              .states = arena_doubles(memory, longest_period * n)};
    return memory->failed ? NULL : work;
}

static bool step(limit_cycle *work) {
    return orbit_step(work->map, work->parameters, &work->x, &work->next);
}

/* The mean of every period-th state: the centre of a spiral, or of an alternation. */
static void guess_centre(const limit_cycle *work, orbit_tail tail) {
    const size_t n = work->n, laps = tail.count / work->period;
    const double *last = tail.states + (tail.count - 1) * n;
    for (size_t i = 0; i < n; i++) {
        double sum = 0, total = 0;
        for (size_t lap = 0; lap < laps; lap++) {
            const double weight = fading_weight(lap, laps), *x = last - lap * work->period * n;
            sum += weight * turn_difference(work->plugin, i, x[i], last[i]);
            total += weight;
        }
        work->point[i] = last[i] + 1 / total * sum;
    }
}

/* A lap that stretches volumes rules out a stable cycle sooner than its multipliers do. Most tries
 * end at the repeller inside a circle. */
static bool polish(const limit_cycle *work) {
    const rough_cycle at = {.period = work->period,
                            .u = work->point,
                            .scale = work->scale,
                            .parameters = work->parameters};
    double before = INFINITY;
    for (int done = 0; done < MOST_CORRECTIONS && light_newton_linearise(work->solver, &at);
         done++) {
        const double size = light_newton_correct(work->solver, &at);
        if (!isfinite(size) || (done >= FREE_CORRECTIONS && size >= before))
            return false;
        if (size < POLISHED)
            return !light_newton_expands(work->solver, &at);
        before = size;
    }
    return false;
}

static double squared_offset(const limit_cycle *work) {
    return squared_distance(work->plugin, work->weights, work->x, work->point);
}

/* False if the cycle closes early. */
static bool list_states(limit_cycle *work) {
    vector_copy(work->n, work->point, work->x);
    for (size_t stage = 0; stage < work->period; stage++) {
        if (!step(work) || (stage + 1 < work->period && squared_offset(work) < REPEATS * REPEATS))
            return false;
        vector_copy(work->n, work->x, work->states + stage * work->n);
    }
    turns_report(work->plugin, work->period, work->states);
    return true;
}

/* The rate a step at which the orbit of x moves away from the cycle, over twice `laps`. It is minus
 * infinity if the orbit arrives, and NaN if it escapes. */
static double rate_of_probe(limit_cycle *work, size_t laps) {
    double sums[2] = {0, 0};
    for (size_t half = 0; half < 2; half++)
        for (size_t lap = 0; lap < laps; lap++) {
            for (size_t stage = 0; stage < work->period; stage++)
                if (!step(work))
                    return NAN;
            const double square = squared_offset(work);
            if (square < POLISHED * POLISHED)
                return -INFINITY;
            sums[half] += fading_weight(lap, laps) * square;
        }
    return log(sums[1] / sums[0]) / (double)(2 * laps * work->period);
}

/* The orbit itself must be closing in, and so must orbits from all the way between it and the
 * cycle, until they do so at the cycle's own rate. Another attractor on the way stops one of them.
 */
static bool draws_in(limit_cycle *work, orbit_tail tail, double exponent) {
    const double *last = tail.states + (tail.count - 1) * work->n;
    const size_t laps = tail.count / (2 * work->period);
    double part = 1;
    for (int probe = 0, agreeing = 0; probe < MOST_PROBES; probe++) {
        for (size_t i = 0; i < work->n; i++)
            work->x[i] =
                last[i] - (1 - part) * turn_difference(work->plugin, i, last[i], work->point[i]);
        const double rate = rate_of_probe(work, laps > LEAST_LAPS ? laps : LEAST_LAPS);
        if (!(rate < 0))
            return false;
        agreeing = isinf(rate) || fabs(rate - exponent) < -AGREES * exponent ? agreeing + 1 : 0;
        if (agreeing == AGREEING_PROBES || (probe == 0 && isinf(rate)))
            return true;
        part *= INWARDS;
    }
    return false;
}

const double *limit_cycle_find(limit_cycle *work, orbit_tail tail, const double *scale,
                               size_t period) {
    if (!work->plugin)
        return NULL;
    work->parameters = tail.parameters;
    work->scale = scale;
    work->period = period;
    for (size_t i = 0; i < work->n; i++)
        work->weights[i] = 1 / (scale[i] * scale[i]);
    guess_centre(work, tail);
    if (!polish(work) || !list_states(work))
        return NULL;
    double exponent = NAN;
    if (!lyapunov_of_cycle(work->exponent,
                           (orbit_piece){work->point, tail.parameters, scale, 0, period},
                           &exponent))
        work->memory->failed = true;
    return exponent < -NEUTRAL && draws_in(work, tail, exponent) ? work->states : NULL;
}
