#include "bifurcation/cycles/multipliers.h"

#include "base/limits.h"
#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "numerics/solve/product.h"

#include <float.h>
#include <stdlib.h>

/* The level (|L|^2 - 1)/2 at |L| = 2, beyond which it grows only as a logarithm. */
#define FAR_LEVEL 1.5
/* Below this level, |L| < 0.45, it loses the order of tiny multipliers. */
#define TINY_LEVEL (-0.4)
/* Numbers up to this can be squared without overflow. */
#define SAFELY_FINITE 1e100
/* Rounding splits a double multiplier by up to about twice the root of the machine epsilon. */
#define SPLIT_BY_ROUNDING 3e-8
/* The Jacobian of a forcing's whole period serves while no multiplier is smaller than it by more
 * than this factor, so that each keeps ten digits. */
#define WIDEST_PERIOD 1e5

struct spectrum {
    size_t n, k, size;
    size_t *members; /* NULL for all the variables */
    double *blocks, *states, *scale;
    eigen *single;
    product *several;
    eigenvalue *values;
    /* With a forcing: the Jacobian of every season of the cycle, and the state before it. */
    size_t seasons;
    bool exact_seasons;
    evaluator *map;
    double *season_blocks, *season_states;
    product *by_seasons; /* NULL if there is no forcing, or they are too many to hold */
};

/* Beyond |L| = 2, from its direction and the log of its modulus. Level and mark stay smooth. */
static multiplier far_multiplier(double cosine, double sine, double log_modulus, double relative) {
    const double beyond = log_modulus - M_LN2, radius = 2 + 2 * beyond;
    return (multiplier){.level = FAR_LEVEL + 4 * beyond,
                        .noise = 4 * (relative + DBL_EPSILON * (1 + beyond)),
                        .mark_re = radius * cosine - 1,
                        .mark_im = radius * sine};
}

multiplier multiplier_from_excess(double excess, double im, double error) {
    const double re = 1 + excess, level = excess + (excess * excess + im * im) / 2;
    multiplier result = {.level = level,
                         .noise = error * (1 + larger(level, 0)) + DBL_EPSILON * fabs(excess),
                         .mark_re = excess,
                         .mark_im = im};
    if (level > FAR_LEVEL) {
        const double modulus = hypot(re, im);
        result = far_multiplier(re / modulus, im / modulus, log(modulus), error / modulus);
    }
    result.re = re;
    result.im = im;
    result.excess = excess;
    return result;
}

static multiplier multiplier_of_product(eigenvalue value, double relative) {
    const double re = ldexp(value.re, value.exponent), im = ldexp(value.im, value.exponent);
    const double size = hypot(value.re, value.im);
    multiplier result;
    if (fabs(re) + fabs(im) < SAFELY_FINITE || size == 0)
        result = multiplier_from_excess(
            re - 1, im, relative * smaller(ldexp(value.spread, value.exponent), SAFELY_FINITE));
    else
        result = far_multiplier(value.re / size, value.im / size,
                                log(size) + value.exponent * M_LN2, relative * value.spread / size);
    result.re = re;
    result.im = im;
    result.excess = re - 1;
    return result;
}

double multiplier_gap(const multiplier *one, int sign) {
    const double re = one->mark_re + (1 - sign);
    return one->mark_im == 0 ? fabs(re) : sqrt(re * re + one->mark_im * one->mark_im);
}

bool multiplier_is_complex(const multiplier *one, size_t count, const multiplier *all) {
    double size = 0;
    for (size_t i = 0; i < count; i++)
        size = larger(size, multiplier_gap(&all[i], 1));
    return fabs(one->im) > SPLIT_BY_ROUNDING * smaller(size, 2);
}

size_t multipliers_nearest(size_t count, const multiplier *all, int sign) {
    size_t nearest = 0;
    for (size_t i = 1; i < count; i++)
        if (multiplier_gap(&all[i], sign) < multiplier_gap(&all[nearest], sign))
            nearest = i;
    return nearest;
}

double multipliers_parity(size_t count, const multiplier *all, int sign, double *noise) {
    double least = INFINITY, next = INFINITY, error = 0;
    bool negative = false;
    for (size_t i = 0; i < count; i++) {
        const double gap = multiplier_gap(&all[i], sign);
        negative ^= all[i].im == 0 && all[i].mark_re + (1 - sign) < 0;
        next = smaller(next, larger(gap, least));
        error = gap < least ? all[i].noise : error;
        least = smaller(least, gap);
    }
    *noise = 2 * error * (count > 1 ? larger(next, smaller(error / DBL_EPSILON, 1)) : 1);
    return count ? (negative ? -least : least) * (count > 1 ? next : 1) : 1;
}

spectrum *spectrum_create(arena *memory, const cycle_spec *spec, const bool *members) {
    const size_t n = spec->plugin->variable_count, k = spec->period;
    spectrum *s = ARENA_NEW(memory, spectrum, 1);
    size_t *chosen = members ? ARENA_NEW(memory, size_t, n) : NULL;
    if (memory->failed)
        return NULL;
    *s = (spectrum){.n = n, .k = k, .size = members ? 0 : n, .members = chosen};
    for (size_t i = 0; members && i < n; i++)
        if (members[i])
            chosen[s->size++] = i;
    const size_t seasons = season_count(spec->plugin);
    s->seasons = k * seasons * n * n <= MAX_SEASON_ENTRIES ? seasons : 1;
    if (s->seasons > 1) {
        s->exact_seasons = spec->plugin->step_tangent != NULL;
        s->map = evaluator_create(memory, spec->plugin);
        s->season_blocks = arena_doubles(memory, k * seasons * n * n);
        s->season_states = arena_doubles(memory, (k * seasons + 1) * n);
        s->by_seasons = product_create(memory, s->size, k * seasons);
    }
    if (members) {
        s->blocks = arena_doubles(memory, k * s->seasons * s->size * s->size);
        s->states = arena_doubles(memory, k * s->seasons * s->size);
        s->scale = arena_doubles(memory, s->size);
    }
    s->single = k == 1 || s->by_seasons ? eigen_create(memory, s->size) : NULL;
    s->several = k > 1 ? product_create(memory, s->size, k) : NULL;
    s->values = ARENA_NEW(memory, eigenvalue, s->size);
    return memory->failed ? NULL : s;
}

size_t spectrum_size(const spectrum *s) {
    return s->size;
}

static factors extract_members(spectrum *s, factors whole, size_t count) {
    if (!s->members)
        return whole;
    double *to = s->blocks;
    for (size_t stage = 0; stage < count; stage++)
        for (size_t i = 0; i < s->size; i++)
            for (size_t j = 0; j < s->size; j++)
                *to++ = whole.blocks[(stage * s->n + s->members[i]) * s->n + s->members[j]];
    for (size_t i = 0; i < s->size; i++)
        s->scale[i] = whole.scale[s->members[i]];
    for (size_t at = 0; at < count * s->size; at++)
        s->states[at] = whole.states[at / s->size * s->n + s->members[at % s->size]];
    return (factors){s->blocks, s->states, s->scale};
}

/* Whether s->values, the eigenvalues of one period's Jacobian less `lowered` times I, have lost
 * digits beside its size. Differences gain only on a Jacobian that is huge. */
static bool too_wide(const spectrum *s, double lowered) {
    for (const eigenvalue *value = s->values; value < s->values + s->size; value++) {
        const double modulus = hypot(value->re + lowered, value->im);
        if (value->spread >= WIDEST_PERIOD * (s->exact_seasons ? modulus : larger(modulus, 1)))
            return true;
    }
    return false;
}

static bool compute_by_seasons(spectrum *s, linear_part linear, const double *scale,
                               multiplier *out) {
    const size_t n = s->n, count = s->k * s->seasons;
    double error = 2 * DBL_EPSILON * sqrt((double)(s->size * count));
    for (size_t stage = 0; stage < s->k; stage++) {
        double *states = s->season_states + stage * s->seasons * n;
        vector_copy(n, linear.states + stage * n, states);
        if (!evaluate_seasons(s->map, linear.parameters, scale, states,
                              s->season_blocks + stage * s->seasons * n * n))
            return false;
        error += evaluator_jacobian_error(s->map);
    }
    const factors whole = {s->season_blocks, s->season_states, scale};
    if (!product_eigenvalues(s->by_seasons, extract_members(s, whole, count), s->values))
        return false;
    for (size_t i = 0; i < s->size; i++)
        out[i] = multiplier_of_product(s->values[i], error);
    return true;
}

bool spectrum_compute(spectrum *s, linear_part linear, const double *scale, multiplier *out) {
    if (!s->size)
        return true;
    const factors whole = {linear.blocks, linear.states, scale};
    const factors own = extract_members(s, whole, s->k);
    for (size_t stage = 0; s->single && stage < s->k; stage++) {
        const bool found =
            eigen_values(s->single, s->size, own.blocks + stage * s->size * s->size, s->values);
        if (s->by_seasons && (!found || too_wide(s, s->k == 1)))
            return compute_by_seasons(s, linear, scale, out);
        if (!found)
            return false;
    }
    if (s->several && !product_eigenvalues(s->several, own, s->values))
        return false;
    /* Independent errors, one for each row and stage. */
    const double rounding = 2 * DBL_EPSILON * sqrt((double)(s->size * s->k));
    for (size_t i = 0; i < s->size; i++) {
        const eigenvalue value = s->values[i];
        out[i] = s->k == 1 ? multiplier_from_excess(value.re, value.im,
                                                    rounding * value.spread + linear.error)
                           : multiplier_of_product(value, rounding + linear.error);
    }
    return true;
}

multiplier *multipliers_of_cycle(arena *memory, const cycle_spec *spec, const double *u,
                                 const double *scale) {
    shooting *equations = shooting_create(memory, *spec);
    spectrum *eigenvalues = spectrum_create(memory, spec, NULL);
    multiplier *all = ARENA_NEW(memory, multiplier, spec->plugin->variable_count);
    const bool found = !memory->failed && shooting_differentiate(equations, u, scale) &&
                       spectrum_compute(eigenvalues, shooting_linear_part(equations), scale, all);
    return found ? all : NULL;
}

static double separation(const multiplier *a, const multiplier *b) {
    const double re = a->mark_re - b->mark_re, im = a->mark_im - b->mark_im;
    return re * re + im * im;
}

/* Of the open places of `among`, the nearest to `one`; `preferred` wins a tie. */
static size_t nearest_open(size_t count, const multiplier *among, const bool *taken,
                           const multiplier *one, size_t preferred) {
    size_t nearest = preferred;
    double least = separation(one, &among[preferred]);
    for (size_t i = 0; i < count && least > 0; i++)
        if (!taken[i] && separation(one, &among[i]) < least) {
            least = separation(one, &among[i]);
            nearest = i;
        }
    return nearest;
}

static void exchange(multiplier *a, multiplier *b) {
    const multiplier displaced = *a;
    *a = *b;
    *b = displaced;
}

/* Greedy matching, closest pairs first. A chain of nearest neighbours ends at a pair that are each
 * other's nearest, which greedy matching would join. */
static void match_greedily(size_t count, const multiplier *expected, multiplier *all) {
    bool taken[MAX_VARIABLES];
    for (size_t i = 0; i < count; i++)
        taken[i] = false;
    for (size_t first = 0; first < count;) {
        if (taken[first]) {
            first++;
            continue;
        }
        size_t slot = first, value = first;
        for (;;) {
            value = nearest_open(count, all, taken, &expected[slot], value);
            const size_t better = nearest_open(count, expected, taken, &all[value], slot);
            if (better == slot)
                break;
            slot = better;
        }
        exchange(&all[slot], &all[value]);
        taken[slot] = true;
    }
}

/* Exchanges any two that lie the other way round than was expected, which lessens the sum of the
 * squared separations. False if there were none. */
static bool uncross(size_t count, const multiplier *expected, multiplier *all) {
    bool changed = false;
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count; j++)
            if ((expected[i].mark_re - expected[j].mark_re) * (all[i].mark_re - all[j].mark_re) +
                    (expected[i].mark_im - expected[j].mark_im) *
                        (all[i].mark_im - all[j].mark_im) <
                0) {
                exchange(&all[i], &all[j]);
                changed = true;
            }
    return changed;
}

/* The multipliers of a lattice move as a crowd, and the error in what is expected of them, which
 * they share, may exceed their spacing. Nearest neighbours are then the wrong ones, but the order
 * within the crowd holds. */
void multipliers_match(size_t count, const multiplier *expected, multiplier *all) {
    match_greedily(count, expected, all);
    for (size_t pass = 0; pass < count && uncross(count, expected, all);)
        pass++;
}

static int largest_first(const void *first, const void *second) {
    const multiplier *a = first, *b = second;
    const double difference = a->level < TINY_LEVEL && b->level < TINY_LEVEL
                                  ? b->re * b->re + b->im * b->im - (a->re * a->re + a->im * a->im)
                                  : b->level - a->level;
    return difference != 0 ? sign_of(difference) : sign_of(b->mark_im - a->mark_im);
}

void multipliers_write(size_t count, multiplier *all, double *pairs) {
    qsort(all, count, sizeof *all, largest_first);
    for (size_t i = 0; i < count; i++) {
        pairs[2 * i] = all[i].re;
        pairs[2 * i + 1] = all[i].im;
    }
}

stability stability_of(size_t count, const multiplier *all) {
    size_t outside = 0;
    for (size_t i = 0; i < count; i++) {
        if (fabs(all[i].level) <= all[i].noise)
            return STABILITY_NON_HYPERBOLIC;
        outside += all[i].level > 0;
    }
    return stability_by_count(outside, count);
}

const char *stability_name(stability kind) {
    static const char *const names[] = {"sink", "saddle", "source", "non-hyperbolic", "singular"};
    return names[kind];
}
