#include "dynamics/simulation/recurrence.h"

#include "base/vector.h"
#include "dynamics/simulation/averages.h"

enum { LONGEST_PERIOD = 8192 };
/* A mean square is steady if, at its present rate, it changes by less than this part in the orbit's
 * whole age. The slowest approach to a cycle, at a bifurcation, changes it by 1 or more, unless the
 * orbit has landed close by. */
#define STEADY 0.25
/* A young orbit has had no time to change, and is judged as if it had this age. */
#define LEAST_AGE 8192.0
/* A gap g with g' = -g^k shrinks at 1/k of the rate of its exponent, and k is 3 at a flip. The gaps
 * of a true cycle do not shrink at all. */
#define LEAST_CLOSING (1.0 / 16)
#define MOST_CLOSING 4.0
/* The cosine of an angle that the bend of a centre manifold explains. */
#define IN_LINE 0.99

static const double *state_before(const scaled_tail *seen, size_t back) {
    return seen->tail.states + (seen->tail.count - 1 - back) * seen->plugin->variable_count;
}

static inline double squared_gap(const scaled_tail *seen, size_t at, size_t lag) {
    const size_t n = seen->plugin->variable_count;
    const double *x = seen->tail.states + at * n;
    return squared_distance(seen->plugin, seen->weights, x, x - lag * n);
}

static size_t repeating_span(const scaled_tail *seen, size_t period) {
    return seen->tail.count / 4 > 2 * period ? seen->tail.count / 4 : 2 * period;
}

/* Over the last quarter of the tail, and at least two periods, each state is compared with its
 * match in the last period. A slow drift then adds up, and is not taken for a cycle. */
static inline bool repeats(const scaled_tail *seen, size_t period, double tolerance) {
    const size_t n = seen->plugin->variable_count, span = repeating_span(seen, period);
    for (size_t back = period, stage = 0; back < span;
         back++, stage = stage + 1 < period ? stage + 1 : 0) {
        const double *x = state_before(seen, back), *match = state_before(seen, stage);
        for (size_t i = 0; i < n; i++)
            if (fabs(turn_difference(seen->plugin, i, x[i], match[i])) > tolerance * seen->scale[i])
                return false;
    }
    return true;
}

bool recurrence_repeats(const scaled_tail *seen, size_t period, double tolerance) {
    return repeats(seen, period, tolerance);
}

size_t recurrence_period(const scaled_tail *seen) {
    for (size_t period = 1; 2 * period <= seen->tail.count && period <= LONGEST_PERIOD; period++) {
        if (!repeats(seen, period, REPEATS))
            continue;
        /* An oscillation that is dying out repeats over two swings before it does over one. */
        size_t least = 1;
        while (period % least != 0 || !repeats(seen, least, 30 * REPEATS))
            least++;
        return least;
    }
    return 0;
}

bool recurrence_closes_up(const scaled_tail *seen, size_t period, double exponent) {
    const size_t last = seen->tail.count - 1;
    const size_t back = (repeating_span(seen, period) / period - 1) * period;
    for (size_t lag = 1; exponent < 0 && 2 * lag <= period; lag++) {
        if (period % lag)
            continue;
        const double gap = sqrt(squared_gap(seen, last, lag));
        const double closed = sqrt(squared_gap(seen, last - back, lag)) - gap;
        const double expected = -exponent * (double)back * gap;
        if (closed > LAST_BITS && closed > LEAST_CLOSING * expected &&
            closed < MOST_CLOSING * expected)
            return true;
    }
    return false;
}

size_t recurrence_nearest(const scaled_tail *seen, size_t longest) {
    size_t best = 0;
    double nearest = INFINITY, farthest = 0;
    for (size_t lag = 1; lag <= longest; lag++) {
        const double square = squared_gap(seen, seen->tail.count - 1, lag);
        if (square < nearest && 4 * square < farthest) {
            nearest = square;
            best = lag;
        }
        farthest = larger(farthest, square);
    }
    return best;
}

double recurrence_drift(const scaled_tail *seen, size_t lag) {
    const size_t count = seen->tail.count, half = (count - lag) / 2;
    double earlier = 0, later = 0;
    for (size_t at = 0; at < half; at++) {
        const double weight = fading_weight(at, half);
        earlier += weight * squared_gap(seen, count - 2 * half + at, lag);
        later += weight * squared_gap(seen, count - half + at, lag);
    }
    return log(later / earlier);
}

static double age_of(orbit_tail tail) {
    return larger((double)tail.age, LEAST_AGE);
}

static bool is_steady(const scaled_tail *seen, size_t lag) {
    const double halves = 2 * age_of(seen->tail) / (double)(seen->tail.count - lag);
    return fabs(recurrence_drift(seen, lag)) * halves < STEADY;
}

/* Whether, at its present rate, each variable's mean would move in the orbit's whole age by less
 * than that part of its swing. */
static bool stays_in_place(const scaled_tail *seen) {
    const size_t n = seen->plugin->variable_count, half = seen->tail.count / 2;
    for (size_t i = 0; i < n; i++) {
        if (turn_length(seen->plugin, i) > 0)
            continue;
        const double *x = state_before(seen, 2 * half - 1) + i;
        double shift = 0, total = 0, swing = REPEATS * seen->scale[i];
        for (size_t at = 0; at < half; at++) {
            const double weight = fading_weight(at, half);
            shift += weight * (x[(half + at) * n] - x[at * n]);
            total += weight;
            swing = larger(swing, fabs(x[at * n] - x[0]));
        }
        if (!(fabs(shift / total) * age_of(seen->tail) / (double)half < STEADY * swing))
            return false;
    }
    return true;
}

/* Of the angle at a state, between the ways to two others. All are so many steps before the last.
 */
static double cosine_at(const scaled_tail *seen, size_t corner, size_t first, size_t second) {
    const double *x = state_before(seen, corner), *a = state_before(seen, first),
                 *b = state_before(seen, second);
    double product = 0;
    for (size_t i = 0; i < seen->plugin->variable_count; i++)
        product += seen->weights[i] * turn_difference(seen->plugin, i, a[i], x[i]) *
                   turn_difference(seen->plugin, i, b[i], x[i]);
    return product / sqrt(squared_distance(seen->plugin, seen->weights, a, x) *
                          squared_distance(seen->plugin, seen->weights, b, x));
}

/* At a flip, states half a return apart creep straight towards each other, or apart. On a circle
 * they creep round it. */
static bool alternates(const scaled_tail *seen, size_t lag) {
    const size_t half = lag / 2;
    if (lag % 2)
        return false;
    const double own = cosine_at(seen, 0, half, lag), other = cosine_at(seen, half, 0, half + lag);
    return own * other > IN_LINE * IN_LINE;
}

/* Single steps measure the whole extent. The nearest return measures that of each piece, which
 * shrinks on the way to a cycle while the whole stays as it is. */
bool recurrence_goes_round(const scaled_tail *seen, size_t lag) {
    return lag && is_steady(seen, 1) && is_steady(seen, lag) && stays_in_place(seen) &&
           !alternates(seen, lag);
}
