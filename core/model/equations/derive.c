#include "model/equations/derive.h"

static node negated(graph *g, node a) {
    return graph_subtract(g, NODE_ZERO, a);
}

/* Whether min or max takes its first operand. */
static node takes_first(graph *g, instruction step) {
    const node a = step.op == OP_MAX ? step.a : step.b, b = step.op == OP_MAX ? step.b : step.a;
    return graph_unary(g, OP_STEP, graph_subtract(g, a, b));
}

static node arcsine_slope(graph *g, node a) {
    const node rest = graph_subtract(g, NODE_ONE, graph_powi(g, a, 2));
    return graph_divide(g, NODE_ONE, graph_unary(g, OP_SQRT, rest));
}

static node powi_slope(graph *g, node self, instruction step) {
    const int power = (int)step.value;
    const node lowered =
        power > 0 ? graph_powi(g, step.a, power - 1) : graph_divide(g, self, step.a);
    return graph_multiply(g, graph_whole(g, power), lowered);
}

static node erf_slope(graph *g, node a) {
    const node bell = graph_unary(g, OP_EXP, negated(g, graph_powi(g, a, 2)));
    return graph_divide(g, graph_multiply(g, graph_whole(g, 2), bell),
                        graph_unary(g, OP_SQRT, graph_leaf(g, OP_PI, 0)));
}

static node over_squares(graph *g, node numerator, instruction step) {
    return graph_divide(g, numerator,
                        graph_add(g, graph_powi(g, step.a, 2), graph_powi(g, step.b, 2)));
}

/* The derivative of node `self` by its first operand. */
static node by_first(graph *g, node self, instruction step) {
    const node a = step.a, b = step.b;
    switch (step.op) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_REFINE:
    case OP_MOD: return NODE_ONE;
    case OP_NEGATE: return graph_whole(g, -1);
    case OP_MULTIPLY: return b;
    case OP_DIVIDE: return graph_divide(g, NODE_ONE, b);
    case OP_POWI: return powi_slope(g, self, step);
    case OP_POW:
        return graph_multiply(g, b, graph_binary(g, OP_POW, a, graph_subtract(g, b, NODE_ONE)));
    case OP_SQRT: return graph_divide(g, graph_number(g, "0.5"), self);
    case OP_EXP:
    case OP_EXPM1: return graph_unary(g, OP_EXP, a);
    case OP_LOG: return graph_divide(g, NODE_ONE, a);
    case OP_LOG1P: return graph_divide(g, NODE_ONE, graph_add(g, NODE_ONE, a));
    case OP_LOG10:
        return graph_divide(g, NODE_ONE,
                            graph_multiply(g, a, graph_unary(g, OP_LOG, graph_whole(g, 10))));
    case OP_SIN: return graph_unary(g, OP_COS, a);
    case OP_COS: return negated(g, graph_unary(g, OP_SIN, a));
    case OP_TAN: return graph_add(g, NODE_ONE, graph_powi(g, self, 2));
    case OP_ASIN: return arcsine_slope(g, a);
    case OP_ACOS: return negated(g, arcsine_slope(g, a));
    case OP_ATAN: return graph_divide(g, NODE_ONE, graph_add(g, NODE_ONE, graph_powi(g, a, 2)));
    case OP_SINH: return graph_unary(g, OP_COSH, a);
    case OP_COSH: return graph_unary(g, OP_SINH, a);
    case OP_TANH: return graph_powi(g, graph_unary(g, OP_COSH, a), -2);
    case OP_ERF: return erf_slope(g, a);
    case OP_GAMMA: return graph_multiply(g, self, graph_binary(g, OP_LGAMMA, a, NODE_ONE));
    case OP_LGAMMA: return graph_binary(g, OP_LGAMMA, a, graph_add(g, b, NODE_ONE));
    case OP_LAMBERTW:
        return graph_divide(g, graph_unary(g, OP_EXP, negated(g, self)),
                            graph_add(g, NODE_ONE, self));
    case OP_ATAN2: return over_squares(g, b, step);
    case OP_ABS:
        return graph_subtract(g, graph_multiply(g, graph_whole(g, 2), graph_unary(g, OP_STEP, a)),
                              NODE_ONE);
    case OP_MIN:
    case OP_MAX: return takes_first(g, step);
    default: return NODE_ZERO;
    }
}

static node by_second(graph *g, node self, instruction step) {
    switch (step.op) {
    case OP_ADD: return NODE_ONE;
    case OP_SUBTRACT: return graph_whole(g, -1);
    case OP_MULTIPLY: return step.a;
    case OP_DIVIDE: return negated(g, graph_divide(g, self, step.b));
    case OP_POW: return graph_binary(g, OP_XLOGY, self, step.a);
    case OP_MIN:
    case OP_MAX: return graph_subtract(g, NODE_ONE, takes_first(g, step));
    case OP_ATAN2: return negated(g, over_squares(g, step.a, step));
    case OP_MOD: return negated(g, graph_unary(g, OP_FLOOR, graph_divide(g, step.a, step.b)));
    default: return NODE_ZERO;
    }
}

/* sqrt(max(x, 0)) is flat where x < 0, though the root's own slope is infinite there. */
static bool is_root_of_clamp(const graph *g, instruction step) {
    const operation inner = g->code.items[step.a].op;
    return (step.op == OP_SQRT || step.op == OP_POW) && (inner == OP_MAX || inner == OP_MIN);
}

void derive_slopes(graph *g, size_t count, node by, node *slopes) {
    for (node i = 0; i < count; i++) {
        const instruction step = g->code.items[i];
        slopes[i] = i == by ? NODE_ONE : NODE_ZERO;
        if (step.op <= OP_PARAMETER)
            continue;
        if (step.op == OP_WHEN &&
            slopes[step.b] != NODE_ZERO) /* no product, which would keep a NaN */
            slopes[i] = graph_binary(g, OP_WHEN, step.a, slopes[step.b]);
        if (slopes[step.a] != NODE_ZERO && step.op != OP_WHEN)
            slopes[i] = graph_multiply(g, by_first(g, i, step), slopes[step.a]);
        if (slopes[i] != NODE_ZERO && is_root_of_clamp(g, step))
            slopes[i] = graph_binary(g, OP_WHEN, slopes[step.a], slopes[i]);
        if (step.op >= OP_ADD && slopes[step.b] != NODE_ZERO) {
            const node term = graph_multiply(g, by_second(g, i, step), slopes[step.b]);
            slopes[i] = graph_add(g, slopes[i], term);
        }
    }
}

/* Sets `rest` to value - part if `part` (a variable, or 1) cancels. `budget` bounds the search,
 * since shared nodes make the number of paths exponential. */
static bool cancel(graph *g, node value, node part, int *budget, node *rest) {
    const instruction step = g->code.items[value];
    *rest = NODE_ZERO;
    if (value == part || --*budget < 0)
        return value == part;
    if (step.op == OP_EXP && part == NODE_ONE) {
        *rest = graph_unary(g, OP_EXPM1, step.a);
        return true;
    }
    if (step.op == OP_MULTIPLY && (step.a == part || step.b == part) &&
        cancel(g, step.a == part ? step.b : step.a, NODE_ONE, budget, rest)) {
        *rest = graph_multiply(g, part, *rest);
        return true;
    }
    if (step.op != OP_ADD && step.op != OP_SUBTRACT)
        return false;
    if (cancel(g, step.a, part, budget, rest)) {
        *rest = step.op == OP_ADD ? graph_add(g, *rest, step.b) : graph_subtract(g, *rest, step.b);
        return true;
    }
    if (step.op == OP_ADD && cancel(g, step.b, part, budget, rest)) {
        *rest = graph_add(g, step.a, *rest);
        return true;
    }
    return false;
}

node derive_change(graph *g, node next, node variable) {
    int budget = 200;
    node rest = NODE_ZERO;
    return cancel(g, next, variable, &budget, &rest) ? rest : graph_subtract(g, next, variable);
}

/* The larger of `size` and an operand's error times the slope. Where the slope is infinite, as a
 * root's is at 0, first order says nothing, and `size` stands. */
static node with_carried(graph *g, node size, node slope, node operand_size) {
    if (slope == NODE_ZERO)
        return size;
    const node carried = graph_multiply(g, graph_unary(g, OP_ABS, slope), operand_size);
    return graph_binary(g, OP_MAX, size, graph_binary(g, OP_FINITE_OR, carried, NODE_ZERO));
}

/* A function rounds its own value, and passes on the rounding of its operands. */
static node function_size(graph *g, node self, instruction step, const node *sizes) {
    node size =
        step.op == OP_DIVIDE
            ? graph_divide(g, sizes[step.a], graph_unary(g, OP_ABS, step.b))
            : with_carried(g, graph_unary(g, OP_ABS, self), by_first(g, self, step), sizes[step.a]);
    if (step.op >= OP_ADD && g->code.items[step.b].op != OP_NUMBER)
        size = with_carried(g, size, by_second(g, self, step), sizes[step.b]);
    return size;
}

void derive_sizes(graph *g, size_t count, node *sizes) {
    for (node i = 0; i < count; i++) {
        const instruction step = g->code.items[i];
        if (step.op == OP_NUMBER)
            sizes[i] = i;
        else if (step.op <= OP_PARAMETER)
            sizes[i] = graph_unary(g, OP_ABS, i);
        else if (step.op == OP_NEGATE || step.op == OP_ABS)
            sizes[i] = sizes[step.a];
        else if (step.op == OP_ADD || step.op == OP_SUBTRACT)
            sizes[i] = graph_add(g, sizes[step.a], sizes[step.b]);
        else if (step.op == OP_MULTIPLY) /* to first order, each factor's error times the other */
            sizes[i] = graph_binary(
                g, OP_MAX, graph_multiply(g, sizes[step.a], graph_unary(g, OP_ABS, step.b)),
                graph_multiply(g, sizes[step.b], graph_unary(g, OP_ABS, step.a)));
        else if (step.op == OP_WHEN)
            sizes[i] = graph_binary(g, OP_WHEN, step.a, sizes[step.b]);
        else if (step.op == OP_REFINE)
            sizes[i] = graph_binary(g, OP_FINITE_OR, sizes[step.b], sizes[step.a]);
        else
            sizes[i] = function_size(g, i, step, sizes);
    }
}
