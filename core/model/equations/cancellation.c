#include "model/equations/cancellation.h"

#include "base/number.h"

/* A longer sum or product is left as typed: shared nodes can make it exponentially long. */
enum { MOST_PARTS = 12 };

/* A term of a sum or a factor of a product. An inverse one is subtracted, or is a divisor. */
typedef struct part {
    node value;
    bool inverse;
} part;

typedef struct parts {
    part items[MOST_PARTS];
    size_t count;
    bool negated; /* of a product, whose factors have given up their signs */
} parts;

static bool is_one(const graph *g, node a) {
    return g->code.items[a].op == OP_NUMBER && g->code.items[a].value == 1;
}

static void drop(parts *list, size_t at) {
    for (list->count--; at < list->count; at++)
        list->items[at] = list->items[at + 1];
}

/* Splits every part that is joined by `direct` or its `inverse`. False if there are too many. */
static bool split(const graph *g, operation direct, operation inverse, parts *list) {
    for (size_t at = 0; at < list->count;) {
        const part whole = list->items[at];
        const instruction step = g->code.items[whole.value];
        if (step.op == OP_NEGATE && direct == OP_ADD) {
            list->items[at] = (part){step.a, !whole.inverse};
        } else if (step.op == OP_NEGATE) {
            list->items[at].value = step.a;
            list->negated = !list->negated;
        } else if (step.op == direct || step.op == inverse) {
            if (list->count == MOST_PARTS)
                return false;
            for (size_t moved = list->count++; moved > at; moved--)
                list->items[moved] = list->items[moved - 1];
            list->items[at].value = step.a;
            list->items[at + 1] = (part){step.b, whole.inverse != (step.op == inverse)};
        } else {
            at++;
        }
    }
    return true;
}

static bool terms_of(const graph *g, node sum, parts *terms) {
    *terms = (parts){.items = {{sum, false}}, .count = 1};
    return split(g, OP_ADD, OP_SUBTRACT, terms);
}

static bool factors_of(const graph *g, node product, parts *factors) {
    *factors = (parts){.items = {{product, false}}, .count = 1};
    if (!split(g, OP_MULTIPLY, OP_DIVIDE, factors))
        return false;
    for (size_t at = factors->count; at-- > 0;)
        if (is_one(g, factors->items[at].value))
            drop(factors, at);
    return true;
}

static node sum_of(graph *g, const parts *terms) {
    node sum = NODE_ZERO;
    for (size_t at = 0; at < terms->count; at++)
        sum =
            (terms->items[at].inverse ? graph_subtract : graph_add)(g, sum, terms->items[at].value);
    return sum;
}

static node product_of(graph *g, const parts *factors) {
    node product = NODE_ONE;
    for (size_t at = 0; at < factors->count; at++)
        product = (factors->items[at].inverse ? graph_divide : graph_multiply)(
            g, product, factors->items[at].value);
    return product;
}

/* Whether `sum` is 1 + u. In 1 - x + y the 1 may be there to cancel x, so that is not one. */
static bool excess_over_one(graph *g, node sum, node *u) {
    parts terms;
    if (!terms_of(g, sum, &terms) || terms.count < 2)
        return false;
    size_t one = terms.count;
    for (size_t at = 0; at < terms.count; at++) {
        if (terms.items[at].inverse && terms.count > 2)
            return false;
        if (!terms.items[at].inverse && is_one(g, terms.items[at].value))
            one = at;
    }
    if (one == terms.count)
        return false;
    drop(&terms, one);
    *u = sum_of(g, &terms);
    return true;
}

/* The logarithm of an exponential, of 1 + u or of a power, without forming that. */
static bool logarithm_of(graph *g, node value, int depth, node *logarithm) {
    const instruction step = g->code.items[value];
    node inner = NODE_ZERO;
    if (step.op == OP_EXP) {
        *logarithm = step.a;
        return true;
    }
    if (excess_over_one(g, value, &inner)) {
        *logarithm = graph_unary(g, OP_LOG1P, inner);
        return true;
    }
    if (depth == MOST_PARTS)
        return false;
    if (step.op == OP_DIVIDE && is_one(g, step.a) && logarithm_of(g, step.b, depth + 1, &inner)) {
        *logarithm = graph_subtract(g, NODE_ZERO, inner);
        return true;
    }
    if (step.op != OP_POW && step.op != OP_POWI && step.op != OP_SQRT)
        return false;
    if (!logarithm_of(g, step.a, depth + 1, &inner)) {
        if (step.op != OP_POW)
            return false;
        inner = graph_unary(g, OP_LOG, step.a);
    }
    const double power = step.op == OP_SQRT ? 0.5 : step.value;
    const node times = step.op == OP_POW ? step.b : graph_number(g, number_exact(fabs(power)).text);
    *logarithm = graph_multiply(g, times, inner);
    if (power < 0)
        *logarithm = graph_subtract(g, NODE_ZERO, *logarithm);
    return true;
}

/* (1 + u)^k - 1 for a whole k, as u times a geometric sum, so that a rational map stays one. */
static bool whole_power_less_one(graph *g, part factor, node *excess) {
    const instruction step = g->code.items[factor.value];
    const node base = step.op == OP_POWI ? step.a : factor.value;
    const int power = (step.op == OP_POWI ? (int)step.value : 1) * (factor.inverse ? -1 : 1);
    node u = NODE_ZERO, sum = NODE_ONE;
    if (power == 0 || !excess_over_one(g, base, &u))
        return false;
    for (int degree = 1; degree < abs(power); degree++)
        sum = graph_add(g, NODE_ONE, graph_multiply(g, base, sum));
    *excess = graph_multiply(g, u, sum);
    if (power < 0)
        *excess =
            graph_subtract(g, NODE_ZERO, graph_divide(g, *excess, graph_powi(g, base, -power)));
    return true;
}

static bool is_power(const graph *g, node value) {
    const operation op = g->code.items[value].op;
    return op == OP_EXP || op == OP_POW || op == OP_SQRT ||
           (op == OP_POWI && g->code.items[g->code.items[value].a].op == OP_EXP);
}

/* The product of the factors, less 1. A logarithm has a narrower domain than a power, so the plain
 * difference stays in charge unless all are exponentials. */
static bool product_less_one(graph *g, const parts *factors, node *excess) {
    bool exponentials = true, powers = false;
    for (size_t at = 0; at < factors->count; at++) {
        exponentials = exponentials && g->code.items[factors->items[at].value].op == OP_EXP;
        powers = powers || is_power(g, factors->items[at].value);
    }
    if (powers) {
        parts logarithms = *factors;
        for (size_t at = 0; at < factors->count; at++)
            if (!logarithm_of(g, factors->items[at].value, 0, &logarithms.items[at].value))
                return false;
        *excess = graph_unary(g, OP_EXPM1, sum_of(g, &logarithms));
    } else if (factors->count != 1 ||
               (!factors->items[0].inverse &&
                g->code.items[factors->items[0].value].op != OP_POWI) ||
               !whole_power_less_one(g, factors->items[0], excess)) {
        return false;
    }
    if (!exponentials)
        *excess = graph_binary(g, OP_REFINE, graph_subtract(g, product_of(g, factors), NODE_ONE),
                               *excess);
    return true;
}

/* Adds `base` to `multiple`, if that is minus `base` times factors that may be near 1. */
static bool join(graph *g, part *multiple, part base) {
    parts rest, common;
    if (!factors_of(g, multiple->value, &rest) || !factors_of(g, base.value, &common) ||
        (multiple->inverse != rest.negated) == (base.inverse != common.negated))
        return false;
    for (size_t i = 0; i < common.count; i++) {
        size_t at = 0;
        while (at < rest.count && (rest.items[at].value != common.items[i].value ||
                                   rest.items[at].inverse != common.items[i].inverse))
            at++;
        if (at == rest.count)
            return false;
        drop(&rest, at);
    }
    node excess = NODE_ZERO;
    if (!product_less_one(g, &rest, &excess))
        return false;
    *multiple = (part){graph_multiply(g, base.value, excess), !base.inverse};
    return true;
}

/* Joins the first two terms that cancel. Those within one operand have been joined already. */
static node copy_sum(graph *g, operation op, node a, node b) {
    parts terms = {.items = {{a, false}, {b, op == OP_SUBTRACT}}, .count = 2};
    const bool listed = split(g, OP_ADD, OP_SUBTRACT, &terms);
    for (size_t i = 0; listed && i < terms.count; i++)
        for (size_t j = 0; j < terms.count; j++)
            if (join(g, &terms.items[i], terms.items[j])) {
                drop(&terms, j);
                return sum_of(g, &terms);
            }
    return graph_binary(g, op, a, b);
}

static node copy_of(const graph *from, instruction step, const node *copies, graph *to) {
    if (step.op == OP_NUMBER)
        return graph_number(to, from->digits.items[step.a]);
    if (step.op <= OP_PARAMETER)
        return graph_leaf(to, step.op, step.a);
    const node a = copies[step.a], b = copies[step.b];
    node u = NODE_ZERO;
    if ((step.op == OP_ADD || step.op == OP_SUBTRACT) && !keeps_ties(&step))
        return copy_sum(to, step.op, a, b);
    if (step.op == OP_LOG && excess_over_one(to, a, &u))
        return graph_unary(to, OP_LOG1P, u);
    return graph_like(to, step, a, b);
}

void copy_without_cancellation(const graph *from, graph *to, node *copies) {
    for (size_t i = 0; i < from->code.count && !to->failed; i++)
        copies[i] = copy_of(from, from->code.items[i], copies, to);
}
