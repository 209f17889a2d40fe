#include "bifurcation/curves/collapse.h"

#include "base/vector.h"
#include "bifurcation/cycles/multipliers.h"
#include "model/evaluation/turns.h"

#include <complex.h>

/* A cycle has collapsed when its laps are this fraction of their first distance apart. The
 * parameters are then within its square of the end. */
#define COLLAPSED 1e-3
/* A curve that is stopped earlier has arrived if no more than this part of each range is left,
 * which is about a pixel of a figure. */
#define ARRIVED 1e-3
/* Over the whole period, a multiplier of the shorter cycle comes to +1 at the collapse. It is off
 * by a number of order one where the cycles merely lie close together. */
#define RESONANT 0.1

/* The end is only a threshold, so it is located to no more than this part of itself. */
#define COLLAPSE_NOISE 1e-4

/* A shorter period that divides the cycle's. */
typedef struct divisor {
    size_t period;
    double first_spread;
} divisor;

struct collapse {
    const cycle_spec *spec;
    const double *scale;
    size_t count;
    divisor *divisors;
};

static double apart(const collapse *c, const double *u, size_t at, size_t other) {
    return turn_difference(c->spec->plugin, at % c->spec->plugin->variable_count, u[at], u[other]);
}

/* The inner product of the differences between successive laps of u, and of v. */
static double overlap(const collapse *c, size_t period, const double *u, const double *v) {
    const size_t states = cycle_states(c->spec), lap = period * c->spec->plugin->variable_count;
    double sum = 0;
    for (size_t i = 0; i < states; i++) {
        const size_t next = (i + lap) % states;
        const double gap = apart(c, u, i, next);
        /* The laps of v are taken on the turns of u's, so that half a turn is no change of sign. */
        const double turns = u[i] - u[next] - gap;
        sum += gap / c->scale[i] * ((v[i] - v[next] - turns) / c->scale[i]);
    }
    return sum;
}

static double spread(const collapse *c, size_t period, const double *u) {
    return sqrt(overlap(c, period, u, u));
}

collapse *collapse_create(arena *memory, const cycle_spec *spec, const double *u,
                          const double *scale) {
    collapse *c = ARENA_NEW(memory, collapse, 1);
    divisor *divisors = ARENA_NEW(memory, divisor, spec->period / 2);
    if (memory->failed)
        return NULL;
    *c = (collapse){spec, scale, 0, divisors};
    for (size_t period = 1; 2 * period <= spec->period; period++)
        if (spec->period % period == 0)
            divisors[c->count++] = (divisor){period, spread(c, period, u)};
    return c;
}

void collapse_observe(const collapse *c, const double *u, double *test, double *noise) {
    double least = INFINITY;
    for (size_t i = 0; i < c->count; i++)
        least = smaller(least, spread(c, c->divisors[i].period, u) / c->divisors[i].first_spread);
    *test = least - COLLAPSED;
    *noise = COLLAPSE_NOISE * COLLAPSED;
}

bool collapse_is_complete(const collapse *c, const double *u) {
    double test = 0, noise = 0;
    collapse_observe(c, u, &test, &noise);
    return test < COLLAPSED;
}

bool collapse_passed(const collapse *c, const double *from, const double *to) {
    for (size_t i = 0; i < c->count; i++)
        if (overlap(c, c->divisors[i].period, from, to) < 0)
            return true;
    return false;
}

static const double *row_from_end(const path *rows, size_t end, size_t back) {
    return path_row(rows, end ? path_count(rows) - 1 - back : back);
}

/* The parameters near their limit as the square of the spread, so the stretch over which that last
 * halved tells how far they have yet to go. */
static bool has_arrived(const collapse *c, size_t period, const path *rows, size_t end) {
    const double *last = row_from_end(rows, end, 0), left = overlap(c, period, last, last);
    for (size_t back = 1; back < path_count(rows); back++) {
        const double *row = row_from_end(rows, end, back), before = overlap(c, period, row, row);
        if (before < 2 * left)
            continue;
        double moved = 0;
        for (size_t i = cycle_states(c->spec); i < cycle_size(c->spec); i++)
            moved = larger(moved, fabs(row[i] - last[i]) / c->scale[i]);
        return moved * left <= ARRIVED * (before - left);
    }
    return false;
}

/* The mean of the laps stands for the shorter cycle. */
static bool is_resonant(const collapse *c, size_t period, const double *u, arena *scratch) {
    cycle_spec shorter = *c->spec;
    shorter.period = period;
    const size_t n = shorter.plugin->variable_count, lap = cycle_states(&shorter),
                 laps = c->spec->period / period;
    double *mean = arena_doubles(scratch, cycle_size(&shorter));
    if (scratch->failed)
        return false;
    vector_copy(lap, u, mean);
    for (size_t at = lap; at < laps * lap; at++)
        mean[at % lap] += apart(c, u, at, at % lap) / (double)laps;
    vector_copy(shorter.active_count, u + laps * lap, mean + lap);
    const multiplier *all = multipliers_of_cycle(scratch, &shorter, mean, c->scale);
    for (size_t i = 0; all && i < n; i++)
        if (cabs(cpow(all[i].re + all[i].im * (double complex)I, (double)laps) - 1) < RESONANT)
            return true;
    return false;
}

bool collapse_reached(const collapse *c, const path *rows, size_t end, arena *scratch) {
    for (size_t i = 0; i < c->count && path_count(rows); i++) {
        const size_t period = c->divisors[i].period;
        if (has_arrived(c, period, rows, end) &&
            is_resonant(c, period, row_from_end(rows, end, 0), scratch))
            return true;
    }
    return false;
}
