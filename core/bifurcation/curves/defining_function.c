#include "bifurcation/curves/defining_function.h"

#include "base/vector.h"
#include "bifurcation/cycles/irreducible_blocks.h"

/* The critical pair is the one whose product is nearest 1. Its distance from the expected pair only
 * breaks ties, as where two pairs are on the circle. */
#define TIE_WEIGHT 0.01
/* A second multiplier this near the critical one shares its error. */
#define NEAR_CRITICAL 0.5

struct defining_function {
    point_type type;
    size_t n;
    shooting *equations;
    spectrum *block, *rest;
    multiplier *values; /* of the block */
    size_t chosen[2];   /* the positions of the critical pair */
    double expected;
    bool across_plane;
};

static int sign_of_type(const defining_function *c) {
    return c->type == POINT_PD ? -1 : 1;
}

bool defining_function_is_across_plane(const defining_function *c) {
    return c->across_plane;
}

size_t defining_function_others(const defining_function *c) {
    return c->n - (c->type == POINT_NS ? 2 : 1);
}

void defining_function_expect(defining_function *c, double excess) {
    c->expected = excess;
}

/* Beyond a resonance the pair is real: a neutral saddle. */
static bool choose_pair(defining_function *c, size_t count, double *g, double *noise) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count; j++) {
            const multiplier *a = &c->values[i], *b = &c->values[j];
            const double product = a->excess + b->excess + (a->excess * b->excess - a->im * b->im);
            const double cost =
                fabs(product) + TIE_WEIGHT * fabs((a->excess + b->excess) / 2 - c->expected);
            if (a->im != -b->im || (a->im != 0 && a->re != b->re) || !(cost < least))
                continue;
            least = cost;
            *g = product;
            *noise = a->noise + b->noise;
            c->chosen[0] = i;
            c->chosen[1] = j;
        }
    return isfinite(least);
}

bool defining_function_value(void *self, const double *u, const double *scale, double *g,
                             double *noise) {
    defining_function *c = self;
    const size_t count = spectrum_size(c->block);
    if (!shooting_differentiate(c->equations, u, scale) ||
        !spectrum_compute(c->block, shooting_linear_part(c->equations), scale, c->values))
        return false;
    if (c->type == POINT_NS)
        return choose_pair(c, count, g, noise);
    *g = multipliers_parity(count, c->values, sign_of_type(c), noise);
    return true;
}

static void move_last(multiplier *values, size_t *count, size_t index) {
    const multiplier moved = values[index];
    values[index] = values[--*count];
    values[*count] = moved;
}

/* Where a second multiplier nears the critical one, rounding scatters both, but not their sum. */
static void deflate(const defining_function *c, size_t others) {
    const int sign = sign_of_type(c);
    multiplier *own = &c->values[others];
    const multiplier exact = multiplier_from_excess(sign - 1, 0, own->noise);
    multiplier *second = &c->values[multipliers_nearest(others, c->values, sign)];
    if (others && multiplier_gap(second, sign) < NEAR_CRITICAL && second->im == -own->im)
        *second = multiplier_from_excess(second->excess + (own->excess - exact.excess), 0,
                                         second->noise + own->noise);
    *own = exact;
}

bool defining_function_multipliers(defining_function *c, const double *u, const double *scale,
                                   multiplier *all, double *excess) {
    double g = 0, noise = 0;
    if (!defining_function_value(c, u, scale, &g, &noise) ||
        !spectrum_compute(c->rest, shooting_linear_part(c->equations), scale, all))
        return false;
    size_t others = spectrum_size(c->block);
    if (c->type == POINT_NS) {
        *excess = (c->values[c->chosen[0]].excess + c->values[c->chosen[1]].excess) / 2;
        move_last(c->values, &others, c->chosen[1]);
        move_last(c->values, &others, c->chosen[0]);
    } else {
        *excess = sign_of_type(c) - 1;
        move_last(c->values, &others, multipliers_nearest(others, c->values, sign_of_type(c)));
        deflate(c, others);
    }
    for (size_t i = 0; i < spectrum_size(c->block); i++)
        all[spectrum_size(c->rest) + i] = c->values[i];
    return true;
}

/* How far the block that `members` marks is from having the critical multiplier. */
static double misfit(defining_function *c, const cycle_spec *spec, const bool *members,
                     const double *scale, double angle) {
    arena scratch = {0};
    spectrum *own = spectrum_create(&scratch, spec, members);
    const double re = c->type == POINT_NS ? cos(angle) : sign_of_type(c),
                 im = c->type == POINT_NS ? sin(angle) : 0;
    double least = INFINITY;
    if (own && spectrum_compute(own, shooting_linear_part(c->equations), scale, c->values))
        for (size_t i = 0; i < spectrum_size(own); i++)
            least = smaller(least, hypot(c->values[i].excess - (re - 1), c->values[i].im - im));
    arena_free(&scratch);
    return least;
}

defining_function *defining_function_create(arena *memory, const cycle_spec *spec,
                                            shooting *equations, const special_point *point,
                                            const double *u, const double *scale) {
    const size_t n = spec->plugin->variable_count;
    const bool *held = shooting_hold_planes(equations, u, scale);
    const size_t *leader = blocks_find(memory, spec, equations, u, scale, held);
    defining_function *c = ARENA_NEW(memory, defining_function, 1);
    bool *members = ARENA_NEW(memory, bool, n);
    multiplier *values = ARENA_NEW(memory, multiplier, n);
    if (memory->failed || !shooting_differentiate(equations, u, scale))
        return NULL;
    *c = (defining_function){.type = point->type,
                             .n = n,
                             .equations = equations,
                             .values = values,
                             .expected = point->type == POINT_NS ? cos(point->angle) - 1 : 0};
    size_t best = 0;
    double least = INFINITY;
    for (size_t first = 0; first < n; first++) {
        for (size_t i = 0; i < n; i++)
            members[i] = leader[i] == first;
        const double own =
            members[first] ? misfit(c, spec, members, scale, point->angle) : (double)INFINITY;
        best = own < least ? first : best;
        least = smaller(own, least);
    }
    for (size_t i = 0; i < n; i++)
        members[i] = leader[i] == best;
    c->block = spectrum_create(memory, spec, members);
    for (size_t i = 0; i < n; i++)
        members[i] = !members[i];
    c->rest = spectrum_create(memory, spec, members);
    c->across_plane = held[best];
    return memory->failed ? NULL : c;
}
