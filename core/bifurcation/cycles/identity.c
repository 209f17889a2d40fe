#include "bifurcation/cycles/identity.h"

#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"

#include <complex.h>
#include <float.h>

/* Only a sieve before the map is probed: far wider than any distance that is asked for. */
#define NEAR_ONE 1e-3
/* The motion is compared with that at this part of each width away. From the identity it grows in
 * proportion to the distance. Elsewhere it hardly changes, even under a high iterate. */
#define ASIDE 1e-6
enum { PROBES = 4, WIDENINGS = 3 };

/* Probes lie within this part of each scale: far enough to feel nonlinear terms, and near enough
 * that a positive variable stays so. */
#define PROBE_REACH 0.3
/* A variable that is zero may have any natural size, so each round probes it this much farther. */
#define WIDENING 1e9

typedef struct prober {
    identity_site at;
    size_t n, iterate;
    const evaluator *map;
    double *parameters, *reach;
    double *point, *change, *sizes, *motion, *own_motion, *rounding;
} prober;

static bool all_return(identity_site at, size_t laps) {
    for (size_t i = 0; i < at.spec->plugin->variable_count; i++) {
        const double complex one = at.multipliers[i].re + at.multipliers[i].im * (double complex)I;
        if (!(cabs(cpow(one, (double)laps) - 1) <= NEAR_ONE))
            return false;
    }
    return true;
}

/* How far the iterate moves p->point, as a sum of changes so that a small one keeps its digits. */
static bool find_motion(const prober *p, double *motion) {
    vector_fill(p->n, 0, motion);
    for (size_t stage = 0; stage < p->iterate; stage++) {
        if (!evaluate_change(p->map, p->point, p->parameters, p->change, p->sizes))
            return false;
        vector_step(p->n, motion, 1, p->change, motion);
        vector_step(p->n, p->point, 1, p->change, p->point);
        vector_step(p->n, p->rounding, DBL_EPSILON, p->sizes, p->rounding);
    }
    return true;
}

/* The motion of one point near the cycle's first, less that point's own and beyond rounding. A
 * shift of both is left out, since beside a small scale it would dwarf any nonlinearity. NaN if
 * either leaves the domain. */
static double motion_of_probe(const prober *p, uint64_t trial) {
    vector_fill(p->n, 0, p->rounding);
    vector_copy(p->n, p->at.u, p->point);
    if (!find_motion(p, p->own_motion))
        return NAN;
    for (size_t i = 0; i < p->n; i++)
        p->point[i] =
            p->at.u[i] + (trial % 2 ? PROBE_REACH : -PROBE_REACH) * p->reach[i] * scatter(trial, i);
    if (!find_motion(p, p->motion))
        return NAN;
    double most = 0;
    for (size_t i = 0; i < p->n; i++)
        most = larger(
            most, (fabs(turn_difference(p->at.spec->plugin, i, p->motion[i], p->own_motion[i])) -
                   p->rounding[i]) /
                      p->reach[i]);
    return most;
}

/* The same, summed over a move of each parameter. */
static double motion_aside(const prober *p, uint64_t trial) {
    double sum = 0;
    for (size_t b = 0; b < p->at.spec->active_count; b++) {
        double *moved = &p->parameters[p->at.spec->active[b]];
        const double value = *moved;
        *moved += ASIDE * p->at.widths[b];
        sum += motion_of_probe(p, trial);
        *moved = value;
    }
    return sum;
}

static bool stands_still(const prober *p) {
    vector_copy(p->n, p->at.scale, p->reach);
    for (int round = 0; round < WIDENINGS; round++) {
        bool moves_aside = false;
        for (uint64_t trial = 0; trial < PROBES; trial++) {
            const double aside = motion_aside(p, trial);
            if (motion_of_probe(p, trial) > IDENTITY_WITHIN / ASIDE * aside)
                return false;
            moves_aside = moves_aside || aside > 0;
        }
        if (round == 0 && !moves_aside)
            return false;
        for (size_t i = 0; i < p->n; i++)
            p->reach[i] *= p->at.u[i] == 0 ? WIDENING : 1;
    }
    return true;
}

size_t identity_iterate(identity_site at, size_t most_laps, arena *scratch) {
    const cycle_spec *spec = at.spec;
    const size_t n = spec->plugin->variable_count;
    size_t laps = 1;
    while (laps <= most_laps && !all_return(at, laps))
        laps++;
    if (laps > most_laps)
        return 0;
    const prober p = {.at = at,
                      .n = n,
                      .iterate = laps * spec->period,
                      .map = evaluator_create(scratch, spec->plugin),
                      .parameters = arena_copy(scratch, spec->parameters,
                                               spec->plugin->parameter_count * sizeof(double)),
                      .reach = arena_doubles(scratch, n),
                      .point = arena_doubles(scratch, n),
                      .change = arena_doubles(scratch, n),
                      .sizes = arena_doubles(scratch, n),
                      .motion = arena_doubles(scratch, n),
                      .own_motion = arena_doubles(scratch, n),
                      .rounding = arena_doubles(scratch, n)};
    if (scratch->failed)
        return 0;
    for (size_t b = 0; b < spec->active_count; b++)
        p.parameters[spec->active[b]] = at.u[cycle_states(spec) + b];
    return stands_still(&p) ? p.iterate : 0;
}
