/* Each rule below is an identity, wherever the node has a value, between its value at a state and
 * that a turn later; and the node has a value at both or at neither. By induction over the graph,
 * so is what is concluded of the map. Whatever no rule covers is in doubt. */
#include "model/equations/turn_effects.h"

/* A node that more angles than this move is in doubt, which keeps the work linear. */
enum { MOST_MOVERS = 64 };
enum { MOST_POWER = 64 };
/* A decimal for a multiple of pi has five digits at least, and may be as fine as a degree. */
#define NEARLY_WHOLE 5e-5
enum { MOST_MULTIPLE = 360 };

/* factor * pi^pi_power * atom^atom_power, where the atom is a node that no turn changes. An amount
 * that has no such form has no factor. */
typedef struct amount {
    fraction factor;
    int16_t pi_power, atom_power;
    node atom;
} amount;

static const amount UNKNOWN = {0}, ONE = {{1, 1}, 0, 0, 0}, PI = {{1, 1}, 1, 0, 0};

static amount amount_with(fraction factor, int pi_power, int atom_power, node atom) {
    if (!factor.below || abs(pi_power) > MOST_POWER || abs(atom_power) > MOST_POWER)
        return UNKNOWN;
    return factor.above
               ? (amount){factor, (int16_t)pi_power, (int16_t)atom_power, atom_power ? atom : 0}
               : (amount){.factor = factor};
}

static amount negated(amount a) {
    a.factor.above = -a.factor.above;
    return a;
}

static amount inverse(amount a) {
    return a.factor.above ? amount_with(fraction_of(a.factor.below, a.factor.above), -a.pi_power,
                                        -a.atom_power, a.atom)
                          : UNKNOWN;
}

static amount product(amount a, amount b) {
    if (a.atom_power && b.atom_power && a.atom != b.atom)
        return UNKNOWN;
    return amount_with(fraction_times(a.factor, b.factor), a.pi_power + b.pi_power,
                       a.atom_power + b.atom_power, a.atom_power ? a.atom : b.atom);
}

static bool is_zero(amount a) {
    return fraction_is(a.factor, 0, 1);
}

/* a + b, or else the greatest amount of which both are whole multiples: if a/b is p/q in lowest
 * terms, that is b/q. */
static amount joined(amount a, amount b, bool sum) {
    if (is_zero(a) || is_zero(b))
        return is_zero(a) ? b : a;
    if (!a.factor.below || !b.factor.below || a.pi_power != b.pi_power ||
        a.atom_power != b.atom_power || a.atom != b.atom)
        return UNKNOWN;
    return amount_with(
        sum ? fraction_plus(a.factor, b.factor)
            : fraction_times(b.factor, (fraction){1, product(a, inverse(b)).factor.below}),
        a.pi_power, a.atom_power, a.atom);
}

static bool are_equal(amount a, amount b) {
    return is_zero(joined(a, negated(b), true));
}

static bool is_multiple(amount a, amount unit) {
    const amount ratio = product(a, inverse(unit));
    return ratio.factor.below == 1 && !ratio.pi_power && !ratio.atom_power;
}

static amount raised(amount base, long power) {
    amount result = ONE;
    for (long k = 0; k < labs(power); k++)
        result = product(result, power < 0 ? inverse(base) : base);
    return result;
}

/* The value of a node that no turn changes, from those of its operands. */
static amount amount_of(const graph *g, node at, amount a, amount b) {
    const instruction *step = &g->code.items[at];
    amount value = UNKNOWN;
    switch (step->op) {
    case OP_NUMBER: value = (amount){.factor = fraction_typed(g->digits.items[step->a])}; break;
    case OP_PI: value = PI; break;
    case OP_NEGATE: value = negated(a); break;
    case OP_POWI: value = raised(a, (long)step->value); break;
    case OP_ADD: value = joined(a, b, true); break;
    case OP_SUBTRACT: value = joined(a, negated(b), true); break;
    case OP_MULTIPLY: value = product(a, b); break;
    case OP_DIVIDE: value = product(a, inverse(b)); break;
    default: break;
    }
    return value.factor.below ? value : (amount){{1, 1}, 0, 1, at};
}

/* The simple multiple of pi or of 1/pi that `value` is near, or else `own`. */
static amount with_pi(amount own, double value) {
    static const int parts[] = {1, 12, 0}; /* the factor is n, n/12 or 1/n */
    const bool is_short = !own.atom_power && own.factor.below < 1000;
    for (int power = 1; !is_short && power >= -1; power -= 2)
        for (size_t k = 0; k < COUNT_OF(parts); k++) {
            const double factor = value / pow(M_PI, power),
                         count = parts[k] ? parts[k] * factor : 1 / factor, whole = round(count);
            if (fabs(whole) <= MOST_MULTIPLE && fabs(count - whole) < NEARLY_WHOLE * fabs(whole))
                return amount_with(parts[k] ? fraction_of((int64_t)whole, parts[k])
                                            : fraction_of(1, (int64_t)whole),
                                   power, 0, 0);
        }
    return own;
}

typedef enum effect_kind {
    EFFECT_DOUBT,
    EFFECT_NONE,
    EFFECT_ADDS,          /* the amount */
    EFFECT_ADDS_MULTIPLE, /* some whole multiple of it, which may depend on the state */
    EFFECT_NEGATES,
    EFFECT_MAY_NEGATE
} effect_kind;

/* Of a turn of one angle on one node. */
typedef struct effect {
    effect_kind kind;
    uint32_t angle;
    amount by; /* 0 for EFFECT_NONE */
} effect;

static effect plain(effect_kind kind) {
    return (effect){.kind = kind, .by = {.factor = {0, 1}}};
}

static effect adding(effect_kind kind, amount by) {
    return !by.factor.below  ? plain(EFFECT_DOUBT)
           : by.factor.above ? (effect){kind, 0, by}
                             : plain(EFFECT_NONE);
}

static bool adds(effect e) {
    return e.kind >= EFFECT_NONE && e.kind <= EFFECT_ADDS_MULTIPLE;
}

static bool keeps_size(effect e) {
    return e.kind == EFFECT_NONE || e.kind >= EFFECT_NEGATES;
}

static effect on_sum(effect a, effect b) {
    if (!adds(a) || !adds(b))
        return plain(a.kind == EFFECT_NEGATES && b.kind == a.kind ? a.kind : EFFECT_DOUBT);
    const bool exact = a.kind != EFFECT_ADDS_MULTIPLE && b.kind != EFFECT_ADDS_MULTIPLE;
    return adding(exact ? EFFECT_ADDS : EFFECT_ADDS_MULTIPLE, joined(a.by, b.by, exact));
}

static effect on_negative(effect a) {
    a.by = negated(a.by);
    return a;
}

/* `first` and `second` are the factors' values, if no turn changes them. */
static effect on_product(effect a, effect b, amount first, amount second) {
    if (!keeps_size(a))
        return adding(a.kind, product(a.by, second));
    if (!keeps_size(b))
        return adding(b.kind, product(b.by, first));
    if (a.kind == EFFECT_MAY_NEGATE || b.kind == EFFECT_MAY_NEGATE)
        return plain(EFFECT_MAY_NEGATE);
    return plain(a.kind == b.kind ? EFFECT_NONE : EFFECT_NEGATES);
}

/* Adding pi negates a sine and a cosine, and leaves a tangent as it is. */
static effect on_wave(operation op, effect a) {
    if (keeps_size(a))
        return op == OP_COS ? plain(EFFECT_NONE) : a;
    if (!is_multiple(a.by, PI))
        return plain(EFFECT_DOUBT);
    if (op == OP_TAN || a.by.factor.above % 2 == 0)
        return plain(EFFECT_NONE);
    return plain(a.kind == EFFECT_ADDS ? EFFECT_NEGATES : EFFECT_MAY_NEGATE);
}

static effect on_parity(bool odd, effect a) {
    return !keeps_size(a) ? plain(EFFECT_DOUBT) : odd ? a : plain(EFFECT_NONE);
}

static effect only_if(bool holds, effect e) {
    return holds ? e : plain(EFFECT_DOUBT);
}

/* At least one of the operands is changed. */
static effect effect_on(const instruction *step, effect a, effect b, amount first, amount second) {
    const effect none = plain(EFFECT_NONE);
    const bool alike = a.kind == EFFECT_ADDS && b.kind == a.kind && are_equal(a.by, b.by);
    switch (step->op) {
    case OP_NEGATE: return on_negative(a);
    case OP_ADD: return on_sum(a, b);
    case OP_SUBTRACT: return on_sum(a, on_negative(b));
    case OP_MULTIPLY: return on_product(a, b, first, second);
    case OP_DIVIDE: return only_if(keeps_size(b), on_product(a, b, first, inverse(second)));
    case OP_SIN:
    case OP_COS:
    case OP_TAN: return on_wave(step->op, a);
    case OP_POWI: return on_parity((long)step->value % 2 != 0, a);
    case OP_ABS:
    case OP_COSH: return on_parity(false, a);
    case OP_ASIN:
    case OP_ATAN:
    case OP_SINH:
    case OP_TANH:
    case OP_ERF:
    case OP_SIGN: return on_parity(true, a);
    case OP_ATAN2: /* the opposite point is half a turn on, either way */
        return only_if(a.kind == EFFECT_NEGATES && b.kind == a.kind,
                       adding(EFFECT_ADDS_MULTIPLE, PI));
    case OP_FLOOR: return only_if(adds(a) && is_multiple(a.by, ONE), a);
    case OP_MOD: return only_if(adds(a) && is_multiple(a.by, second), none);
    case OP_MIN:
    case OP_MAX: return only_if(alike, a);
    case OP_LESS:
    case OP_LESS_EQUAL:
    case OP_EQUAL: return only_if(alike, none);
    case OP_WHEN:
        return only_if(a.kind == EFFECT_NONE, adds(b) ? adding(EFFECT_ADDS_MULTIPLE, b.by) : b);
    default: return plain(EFFECT_DOUBT);
    }
}

/* What is known of a node. */
typedef struct node_effects {
    amount value;          /* UNKNOWN if a turn may change it */
    const effect *effects; /* of the angles that change it, in their order */
    uint32_t count;
    uint32_t doubted; /* 1 + an angle whose effect is in doubt, or 0 */
} node_effects;

static node_effects combine(turned_map map, node at, const node_effects *a, const node_effects *b,
                            arena *memory) {
    const graph *g = map.g;
    if (a->doubted || b->doubted)
        return (node_effects){.doubted = a->doubted ? a->doubted : b->doubted};
    effect own[MOST_MOVERS];
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < a->count || j < b->count;) {
        const uint32_t left = i < a->count ? a->effects[i].angle : UINT32_MAX,
                       right = j < b->count ? b->effects[j].angle : UINT32_MAX,
                       angle = left < right ? left : right;
        const effect first = left == angle ? a->effects[i++] : plain(EFFECT_NONE),
                     second = right == angle ? b->effects[j++] : plain(EFFECT_NONE);
        const effect result = effect_on(&g->code.items[at], first, second, a->value, b->value);
        if (count == MOST_MOVERS && map.lenient)
            return (node_effects){0};
        if (result.kind == EFFECT_DOUBT || count == MOST_MOVERS)
            return (node_effects){.doubted = angle + 1};
        if (result.kind != EFFECT_NONE)
            own[count++] = (effect){result.kind, angle, result.by};
    }
    if (!count)
        return (node_effects){.value = amount_of(g, at, a->value, b->value)};
    const effect *kept = arena_copy(memory, own, count * sizeof *own);
    return (node_effects){.effects = kept, .count = kept ? count : 0};
}

static node_effects of_leaf(turned_map map, node at, const node_effects *all, arena *memory) {
    const instruction *step = &map.g->code.items[at];
    if (step->op == OP_PARAMETER && map.values && map.values[step->a] < at)
        return all[map.values[step->a]];
    if (step->op != OP_VARIABLE || !map.turned || !map.turned[step->a])
        return (node_effects){.value = amount_of(map.g, at, UNKNOWN, UNKNOWN)};
    const effect turn = {EFFECT_ADDS, step->a, all[map.lengths[step->a]].value};
    const effect *kept = arena_copy(memory, &turn, sizeof turn);
    return (node_effects){.effects = kept, .count = kept != NULL};
}

static const node_effects *survey(turned_map map, arena *memory) {
    const graph *g = map.g;
    node_effects *all = ARENA_NEW(memory, node_effects, g->code.count);
    exact_value *constants = map.lenient ? graph_constants(g) : NULL;
    if (map.lenient && !constants)
        return NULL;
    for (node at = 0; all && at < g->code.count; at++) {
        const instruction *step = &g->code.items[at];
        all[at] = step->op > OP_PARAMETER ? combine(map, at, &all[step->a], &all[step->b], memory)
                                          : of_leaf(map, at, all, memory);
        if (constants && (step->op == OP_NUMBER || all[at].value.atom == at))
            all[at].value = with_pi(all[at].value, constants[at].value);
    }
    free(constants);
    return memory->failed || g->failed ? NULL : all;
}

bool turn_effects_doubted(turned_map map, bool *doubted) {
    arena memory = {0};
    const node_effects *all = survey(map, &memory);
    for (size_t i = 0; all && i < map.variables; i++) {
        const node_effects *next = &all[map.next[i]];
        if (next->doubted)
            doubted[next->doubted - 1] = true;
        for (uint32_t k = 0; k < next->count; k++)
            if (!adds(next->effects[k]) ||
                !is_multiple(next->effects[k].by, all[map.lengths[i]].value))
                doubted[next->effects[k].angle] = true;
    }
    arena_free(&memory);
    return all != NULL;
}

bool constants_proven_equal(const graph *g, node a, node b) {
    if (a == b)
        return true;
    arena memory = {0};
    const node_effects *all = survey((turned_map){.g = g}, &memory);
    const bool equal = all && are_equal(all[a].value, all[b].value);
    arena_free(&memory);
    return equal;
}
