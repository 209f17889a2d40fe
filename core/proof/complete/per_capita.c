#include "proof/complete/per_capita.h"

#include "base/limits.h"
#include "model/equations/derive.h"
#include "proof/complete/range_tape.h"

#define NO_FACTOR UINT32_MAX

/* A copy of one change, and what is known of each of its nodes. */
typedef struct factoring {
    graph g;
    node x;
    node *over_x;        /* the node is x times this, or NO_FACTOR */
    double *least_power; /* of a fractional power of a multiple of x; otherwise NAN */
    size_t count;
    arena memory;
} factoring;

/* NAN for a whole power, or another operation. */
static double least_fraction(factoring *f, instruction step) {
    if (step.op != OP_POW)
        return step.op == OP_SQRT ? 0.5 : NAN;
    interval anywhere[MAX_PROVEN_VARIABLES + 1];
    for (size_t i = 0; i < COUNT_OF(anywhere); i++)
        anywhere[i] = WHOLE_LINE;
    range power;
    f->memory.failed = !ranges_over(&f->g, 1, &step.b, anywhere, &power) || f->memory.failed;
    return is_exactly(power.values, floor(power.values.lower)) ? NAN : power.values.lower;
}

static node take_out_x(factoring *f, node self) {
    graph *g = &f->g;
    const instruction step = g->code.items[self];
    if (step.op <= OP_PARAMETER)
        return self == f->x ? NODE_ONE : self == NODE_ZERO ? NODE_ZERO : NO_FACTOR;
    const node a = f->over_x[step.a], b = f->over_x[step.b];
    if (a == NO_FACTOR || step.op == OP_WHEN)
        return b != NO_FACTOR && (step.op == OP_MULTIPLY || step.op == OP_WHEN)
                   ? graph_like(g, step, step.a, b)
                   : NO_FACTOR;
    f->least_power[self] = least_fraction(f, step);
    switch (step.op) {
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT: return b == NO_FACTOR ? b : graph_like(g, step, a, b);
    case OP_MULTIPLY:
    case OP_DIVIDE: return graph_like(g, step, a, step.b);
    case OP_POWI:
        return step.value < 2
                   ? NO_FACTOR
                   : graph_binary(g, OP_MULTIPLY, a, graph_powi(g, step.a, (int)step.value - 1));
    case OP_POW:
        return !(f->least_power[self] > 1)
                   ? NO_FACTOR
                   : graph_binary(
                         g, OP_MULTIPLY, a,
                         graph_binary(g, OP_POW, step.a, graph_subtract(g, step.b, NODE_ONE)));
    default: return NO_FACTOR;
    }
}

/* The same value, but a plain 0 where x and the base are 0 and the power is positive. There it is
 * continuous if the base is, and the condition carries the base's grade. */
static node guarded_root(factoring *f, instruction step, node base, node power) {
    graph *g = &f->g;
    const node root = graph_like(g, step, base, power);
    const node off_plane = graph_add(g, graph_powi(g, f->x, 2), graph_powi(g, base, 2));
    const node guarded = graph_binary(g, OP_WHEN, off_plane, root);
    return step.op == OP_SQRT
               ? guarded
               : graph_if(g, graph_binary(g, OP_LESS, NODE_ZERO, power), guarded, root);
}

/* Powers from 1 on are smooth as they are. The only ones that factoring adds are lowered by 1. */
static node guard_roots(factoring *f, node rate) {
    node *made = ARENA_NEW(&f->memory, node, (size_t)rate + 1);
    for (node i = 0; made && i <= rate; i++) {
        const instruction step = f->g.code.items[i];
        if (step.op <= OP_PARAMETER)
            made[i] = i;
        else if (i < f->count ? f->least_power[i] < 1 : step.op == OP_POW)
            made[i] = guarded_root(f, step, made[step.a], made[step.b]);
        else
            made[i] = graph_like(&f->g, step, made[step.a], made[step.b]);
    }
    return made ? made[rate] : NODE_ZERO;
}

/* Sets the slopes of x times the rate. */
static void differentiate(factoring *f, size_t n, node rate, node *made) {
    graph *g = &f->g;
    const size_t count = (size_t)rate + 1;
    node *slopes = ARENA_NEW(&f->memory, node, count);
    for (size_t j = 0; slopes && j < n; j++) {
        const node by = graph_leaf(g, OP_VARIABLE, j);
        derive_slopes(g, count, by, slopes);
        made[j] = graph_multiply(g, f->x, slopes[rate]);
        if (by == f->x)
            made[j] = graph_add(g, rate, graph_binary(g, OP_WHEN, f->x, made[j]));
    }
}

/* Whether x reaches a node other than through `barrier`. */
static bool has_x(factoring *f, node wanted, node barrier) {
    bool *reached = ARENA_NEW(&f->memory, bool, (size_t)wanted + 1);
    for (node i = 0; reached && i <= wanted; i++) {
        const instruction step = f->g.code.items[i];
        reached[i] = step.op <= OP_PARAMETER ? i == f->x
                                             : i != barrier && (reached[step.a] || reached[step.b]);
    }
    return !reached || reached[wanted];
}

static bool is_only_power(factoring *f, node rate, node power) {
    const instruction step = f->g.code.items[power];
    return f->least_power[power] > 1 && power <= rate && !has_x(f, rate, power) &&
           !has_x(f, f->over_x[step.a], NO_FACTOR) && !has_x(f, step.b, NO_FACTOR);
}

/* Sets what goes with one_power, and returns the slope of x times the rate by x. */
static node use_power(factoring *f, node power, per_capita *found) {
    graph *g = &f->g;
    const size_t count = (size_t)found->rate + 1;
    node *made = ARENA_NEW(&f->memory, node, count);
    if (!made)
        return NODE_ZERO;
    derive_slopes(g, count, power, made);
    const node by_power = made[found->rate];
    for (node i = 0; i < count; i++) {
        const instruction step = g->code.items[i];
        made[i] = i == power                ? NODE_ZERO
                  : step.op <= OP_PARAMETER ? i
                                            : graph_like(g, step, made[step.a], made[step.b]);
    }
    const instruction step = g->code.items[power];
    found->rate_at_zero = made[found->rate];
    found->steepness = graph_multiply(g, f->over_x[step.a], by_power);
    return graph_add(g, found->rate, graph_multiply(g, graph_multiply(g, step.b, power), by_power));
}

per_capita per_capita_of(graph *g, size_t n, size_t own, node change, node *slopes) {
    factoring f = {0};
    graph_init(&f.g);
    graph_copy(g, 1, &change, NULL, NULL, &f.g, &change);
    f.x = graph_leaf(&f.g, OP_VARIABLE, own);
    f.count = f.g.code.count;
    f.over_x = ARENA_NEW(&f.memory, node, f.count);
    f.least_power = arena_doubles(&f.memory, f.count);
    node lowest = NO_FACTOR;
    for (node i = 0; !f.memory.failed && i < f.count; i++) {
        f.least_power[i] = NAN;
        f.over_x[i] = take_out_x(&f, i);
        if (f.least_power[i] < (lowest == NO_FACTOR ? INFINITY : f.least_power[lowest]))
            lowest = i;
    }
    per_capita found = {0};
    if (lowest != NO_FACTOR && !f.memory.failed && f.over_x[change] != NO_FACTOR) {
        found.one_power = is_only_power(&f, f.over_x[change], lowest);
        /* Powers from 2 on have all the slopes that the usual rules need. */
        found.applies = found.one_power || f.least_power[lowest] < 2;
    }
    if (found.applies) {
        node made[MAX_PROVEN_VARIABLES] = {NODE_ZERO};
        found.rate = found.one_power ? f.over_x[change] : guard_roots(&f, f.over_x[change]);
        differentiate(&f, n, found.rate, made);
        if (found.one_power)
            made[own] = use_power(&f, lowest, &found);
        graph_copy(&f.g, n, made, NULL, NULL, g, slopes);
        node *const parts[] = {&found.rate, &found.steepness, &found.rate_at_zero};
        for (size_t k = 0; k < COUNT_OF(parts); k++)
            graph_copy(&f.g, 1, parts[k], NULL, NULL, g, parts[k]);
    }
    g->failed = g->failed || f.g.failed || f.memory.failed;
    arena_free(&f.memory);
    graph_free(&f.g);
    return found;
}
