/* No box, however narrow, shows that a point is exactly on an edge. Substitution can.
 *
 * Let the variables of a set S have short decimals c in or beside the box, and let their equations
 * be exactly 0 at x_S = c, whatever the others are in the box. They are also 0 at the solution, so
 * by the mean value theorem M (x_S - c) = 0 for a matrix M among the slopes of S by S. If all such
 * matrices are regular, the solution has x_S = c. */
#include "proof/complete/edges.h"

#include "proof/complete/digits.h"

/* A narrow box has a decimal of so many digits only if that is likely to be its solution. */
enum { SHORT_DIGITS = 12 };

typedef struct guess {
    variable_set chosen; /* S */
    number_text decimals[MAX_PROVEN_VARIABLES];
    interval box[BOX_SIZE]; /* holds the solution and the decimals */
} guess;

static bool is_inside(const cycle_graph *map, size_t i, interval values) {
    const variable_bounds own = problem_bounds(map->posed, i);
    if (!isfinite(own.lower))
        return true;
    values = cycle_graph_near(map, i, values, middle_of(map->bounds[i]));
    return values.lower >= digits_value(number_exact(own.lower)).upper &&
           values.upper <= digits_value(number_exact(own.upper)).lower;
}

/* Equal doubles are printed as one decimal. */
static bool is_edge(const cycle_graph *map, size_t i, number_text decimal) {
    const variable_bounds own = problem_bounds(map->posed, i);
    return number_parse(decimal.text) == own.lower || number_parse(decimal.text) == own.upper;
}

static guess guess_decimals(const cycle_graph *map, const interval *box) {
    guess made = {0};
    for (size_t i = 0; i < map->n; i++) {
        made.box[i] = box[i];
        if (map->turn[i].lower > 0 && is_bounded(map->bounds[i]))
            made.box[i] = cycle_graph_near(map, i, box[i], middle_of(map->bounds[i]));
        const double middle = holds(made.box[i], 0) ? 0 : middle_of(made.box[i]);
        made.decimals[i] = number_exact(number_parse(number_rounded(middle, SHORT_DIGITS).text));
        const interval exact = digits_value(made.decimals[i]);
        if (overlap(exact, made.box[i]) && !is_exactly(box[i], 0)) {
            made.chosen |= 1U << i;
            made.box[i] = hull(made.box[i], exact);
        }
    }
    return made;
}

/* Intervals cannot show that 0.3/0.3 - 1 is 0. The graph must not grow afterwards. */
static void settle_constants(graph *g) {
    exact_value *values = graph_constants(g);
    g->failed = g->failed || !values;
    for (size_t i = 0; values && i < g->code.count; i++)
        for (node whole = NODE_ZERO; whole <= NODE_ONE; whole++)
            if (form_is(values[i].form, whole) && !(values[i].doubts & DOUBT_UNDECIDED))
                g->code.items[i] = g->code.items[whole];
    free(values);
}

/* Sets the ranges of some nodes over the box, with the decimals for the variables of a set. */
static void evaluate(const cycle_graph *map, const guess *at, variable_set replaced, size_t count,
                     const node *wanted, arena *memory, range *found) {
    graph g;
    graph_init(&g);
    node variables[MAX_PROVEN_VARIABLES], copies[MAX_PROVEN_VARIABLES];
    for (size_t i = 0; i < map->n; i++) {
        const char *decimal = at->decimals[i].text;
        if (!(replaced >> i & 1U) && !is_exactly(at->box[i], 0))
            variables[i] = graph_leaf(&g, OP_VARIABLE, i);
        else if (decimal[0] == '-')
            variables[i] = graph_subtract(&g, NODE_ZERO, graph_number(&g, decimal + 1));
        else
            variables[i] = graph_number(&g, decimal);
    }
    graph_copy(&map->g, count, wanted, variables, NULL, &g, copies);
    settle_constants(&g);
    memory->failed = !ranges_over(&g, count, copies, at->box, found) || memory->failed;
    graph_free(&g);
}

/* Drops variables from S until the equations of the rest are exactly 0. */
static void keep_exact(const cycle_graph *map, guess *at, arena *memory) {
    for (variable_set before = 0; before != at->chosen;) {
        range changes[MAX_PROVEN_VARIABLES];
        before = at->chosen;
        evaluate(map, at, before, map->n, map->change, memory, changes);
        for (size_t i = 0; i < map->n; i++)
            if (changes[i].grade != SMOOTH || !is_exactly(changes[i].values, 0))
                at->chosen &= ~(1U << i);
    }
}

/* Holds the determinant of every matrix with entries in the ranges. */
static interval determinant(range (*entries)[MAX_PROVEN_VARIABLES], variable_set rows,
                            variable_set columns) {
    if (!rows)
        return exactly(1);
    interval sum = exactly(0);
    bool odd = false;
    for (variable_set left = columns; left; left &= left - 1, odd = !odd) {
        const int column = __builtin_ctz(left);
        const range entry = entries[__builtin_ctz(rows)][column];
        if (entry.grade != SMOOTH)
            return WHOLE_LINE;
        const interval rest = determinant(entries, rows & (rows - 1), columns & ~(1U << column));
        sum = (odd ? minus : plus)(sum, times(entry.values, rest));
    }
    return sum;
}

static bool is_regular(const cycle_graph *map, const guess *at, arena *memory) {
    range slopes[MAX_PROVEN_VARIABLES][MAX_PROVEN_VARIABLES], changes[MAX_PROVEN_VARIABLES];
    evaluate(map, at, 0, map->n, map->change, memory, changes);
    for (size_t i = 0; i < map->n; i++) {
        if (at->chosen >> i & 1U && changes[i].grade != SMOOTH)
            return false;
        evaluate(map, at, 0, map->n, map->slopes[i], memory, slopes[i]);
    }
    const interval found = determinant(slopes, at->chosen, at->chosen);
    return found.lower > 0 || found.upper < 0;
}

bool edges_hold(const cycle_graph *map, const interval *box, arena *memory) {
    variable_set doubtful = 0;
    for (size_t i = 0; i < map->n; i++)
        doubtful |= is_inside(map, i, box[i]) ? 0 : 1U << i;
    if (!doubtful)
        return true;
    guess at = guess_decimals(map, box);
    keep_exact(map, &at, memory);
    for (size_t i = 0; i < map->n; i++)
        if (doubtful >> i & 1U && !(at.chosen >> i & 1U && is_edge(map, i, at.decimals[i])))
            return false;
    return is_regular(map, &at, memory);
}
