#include "proof/complete/cycle_graph.h"

#include "model/equations/checked.h"
#include "model/equations/derive.h"
#include "model/equations/parse.h"

/* With its second derivatives, a graph of more nodes would take a good part of a second for each
 * box.
 */
enum { MOST_NODES = 200000 };

static node minor_of(cycle_graph *map, variable_set rows, variable_set columns, node shift) {
    if (!rows)
        return NODE_ONE;
    const size_t row = (size_t)__builtin_ctz(rows);
    node sum = NODE_ZERO;
    bool odd = false;
    for (size_t column = 0; column < map->n; column++) {
        if (!(columns >> column & 1U))
            continue;
        const node entry =
            graph_add(&map->g, map->slopes[row][column], row == column ? shift : NODE_ZERO);
        if (entry != NODE_ZERO) {
            const node rest = minor_of(map, rows & (rows - 1), columns & ~(1U << column), shift);
            sum = (odd ? graph_subtract : graph_add)(&map->g, sum,
                                                     graph_multiply(&map->g, entry, rest));
        }
        odd = !odd;
    }
    return sum;
}

node cycle_graph_determinant(cycle_graph *map, variable_set block, node shift) {
    return minor_of(map, block, block, shift);
}

size_t cycle_graph_polynomial(cycle_graph *map, variable_set block, node *coefficients) {
    const size_t degree = (size_t)__builtin_popcount(block);
    for (size_t k = 0; k < degree; k++)
        coefficients[k] = NODE_ZERO;
    for (variable_set part = block; part; part = (part - 1) & block) {
        const size_t size = (size_t)__builtin_popcount(part);
        coefficients[size - 1] = (size % 2 ? graph_subtract : graph_add)(
            &map->g, coefficients[size - 1], minor_of(map, part, part, NODE_ZERO));
    }
    return degree;
}

interval cycle_graph_near(const cycle_graph *map, size_t variable, interval values, double near) {
    const interval turn = map->turn[variable];
    if (is_exactly(turn, 0) || !is_bounded(values))
        return values;
    return minus(values, times(exactly(rint((middle_of(values) - near) / turn.lower)), turn));
}

bool cycle_graph_is_smooth(const cycle_graph *map, const interval *box, range *work) {
    range_tape_run(&map->orbit_tape, box, work);
    for (size_t i = 0; i < map->period * map->n; i++)
        if (work[map->orbit_tape.outputs[i]].grade != SMOOTH)
            return false;
    return true;
}

bool cycle_graph_allows(const cycle_graph *map, size_t variable, interval values) {
    const interval bounds = map->bounds[variable];
    const double turn = map->turn[variable].lower;
    if (turn > 0 && !(width_of(values) + width_of(bounds) < turn))
        return true;
    return overlap(cycle_graph_near(map, variable, values, middle_of(bounds)), bounds);
}

static bool set_parameters(cycle_graph *map, const parsed_equations *parsed,
                           const char *const *texts, size_t continued, node *parameters,
                           failure *why) {
    graph_copy(&parsed->g, parsed->parameter_count, parsed->default_nodes, NULL, NULL, &map->g,
               parameters);
    for (size_t j = 0; j < parsed->parameter_count; j++)
        if (j == continued)
            parameters[j] = graph_leaf(&map->g, OP_VARIABLE, map->n);
        else if (texts[j] &&
                 !parse_expression(&map->g, &(scope){0}, texts[j], (place){0}, &parameters[j], why))
            return false;
    return true;
}

/* A quantity that serves as a condition, as x does in if(x, a, b), is compared with 0 outright.
 * On a face it may be exactly 0, and only the comparison shows that this is a corner. */
static void compare_conditions(cycle_graph *map, parsed_equations *parsed, size_t continued) {
    graph *g = &parsed->g;
    const size_t count = g->code.count;
    node *made = ARENA_NEW(&map->memory, node, count);
    flatness *flat = ARENA_NEW(&map->memory, flatness, count);
    if (map->memory.failed)
        return;
    graph_flatness(g, continued, flat);
    for (node i = 0; i < count; i++) {
        const instruction step = g->code.items[i];
        if (step.op <= OP_PARAMETER)
            made[i] = i;
        else if (step.op == OP_WHEN && flat[step.a] == SLOPED)
            made[i] = graph_like(g, step, graph_not(g, graph_not(g, made[step.a])), made[step.b]);
        else
            made[i] = graph_like(g, step, made[step.a], made[step.b]);
    }
    for (size_t i = 0; i < map->n; i++)
        parsed->next[i] = made[parsed->next[i]];
}

static bool iterate(cycle_graph *map, const parsed_equations *parsed, const node *parameters,
                    failure *why) {
    const size_t n = map->n;
    for (size_t stage = 0; stage < map->period; stage++) {
        graph_copy(&parsed->g, n, parsed->next, stage ? map->orbit + (stage - 1) * n : NULL,
                   parameters, &map->g, map->orbit + stage * n);
        if (map->g.code.count * (n + 1) > MOST_NODES)
            return FAIL(why, FAILURE_NUMERIC, "the model has too many operations at this period");
    }
    for (size_t i = 0; i < n; i++)
        map->change[i] = derive_change(&map->g, map->orbit[(map->period - 1) * n + i],
                                       graph_leaf(&map->g, OP_VARIABLE, i));
    return true;
}

static void differentiate(cycle_graph *map) {
    const size_t count = map->g.code.count;
    node *slopes = ARENA_NEW(&map->memory, node, count);
    for (size_t j = 0; slopes && j < map->n; j++) {
        derive_slopes(&map->g, count, graph_leaf(&map->g, OP_VARIABLE, j), slopes);
        for (size_t i = 0; i < map->n; i++)
            map->slopes[i][j] = slopes[map->change[i]];
    }
    for (size_t i = 0; i < map->n; i++) {
        map->growth[i] = per_capita_of(&map->g, map->n, i, map->change[i], map->slopes[i]);
        const node x = graph_leaf(&map->g, OP_VARIABLE, i);
        if (map->growth[i].applies) /* the same state, which is smooth where the rate is */
            map->orbit[(map->period - 1) * map->n + i] =
                graph_add(&map->g, x, graph_multiply(&map->g, x, map->growth[i].rate));
    }
}

/* A bound is the double nearest to what was typed. */
static void set_bounds(cycle_graph *map, const parsed_equations *parsed) {
    node lengths[MAX_PROVEN_VARIABLES];
    range turns[MAX_PROVEN_VARIABLES];
    graph_copy(&parsed->g, map->n, parsed->lengths, NULL, NULL, &map->g, lengths);
    map->memory.failed = !ranges_over(&map->g, map->n, lengths, NULL, turns) || map->memory.failed;
    for (size_t i = 0; i < map->n; i++) {
        const variable_bounds own = problem_bounds(map->posed, i);
        map->turn[i] = turns[i].values;
        map->bounds[i] = hull(around(own.lower), around(own.upper));
    }
}

/* The next values must come out as exactly 0, whatever the other variables are. */
static bool keeps_zero(const cycle_graph *map, variable_set set, range *work) {
    interval box[BOX_SIZE];
    for (size_t i = 0; i < BOX_SIZE; i++) {
        box[i] = set >> i & 1U ? exactly(0) : WHOLE_LINE;
        if (set >> i & 1U && !(holds(map->bounds[i], 0) && is_exactly(map->turn[i], 0)))
            return false;
    }
    range_tape_run(&map->orbit_tape, box, work);
    for (size_t i = 0; i < map->n; i++)
        if (set >> i & 1U && !is_exactly(work[map->orbit_tape.outputs[i]].values, 0))
            return false;
    return true;
}

/* Every set comes after its subsets. A union of sets that are kept at 0 is kept too. */
static void find_faces(cycle_graph *map, range *work) {
    const variable_set end = 1U << map->n;
    variable_set kept[1U << MAX_PROVEN_VARIABLES] = {0}; /* the largest such subset of each set */
    for (variable_set set = 1; set < end; set++) {
        for (size_t i = 0; i < map->n; i++)
            kept[set] |= kept[set & ~(1U << i)];
        if (kept[set] != set && keeps_zero(map, set, work))
            kept[set] = set;
    }
    map->faces[0].exists = true;
    for (variable_set face = 0; face < end; face++) {
        variable_set taken = face;
        for (variable_set group = 1; map->faces[face].exists && group < end; group++) {
            if (group & taken || kept[face | group] != (face | group))
                continue;
            taken |= group;
            for (size_t i = 0; i < map->n; i++)
                map->faces[face].group[i] |= group >> i & 1U ? group : 0;
            map->faces[face | group].exists = true;
            map->faces[face | group].last = group;
            map->planes |= group;
        }
    }
}

variable_set cycle_graph_face(const cycle_graph *map, variable_set zeros) {
    variable_set face = zeros;
    while (!map->faces[face].exists)
        face = (face - 1) & zeros;
    return face;
}

bool box_may_lack(variable_set variables, const interval *box) {
    for (; variables; variables &= variables - 1)
        if (!holds(box[__builtin_ctz(variables)], 0))
            return false;
    return true;
}

static bool build_from(cycle_graph *map, parsed_equations *parsed, const char *const *texts,
                       size_t continued, failure *why) {
    node *parameters = map->parameters = ARENA_NEW(&map->memory, node, parsed->parameter_count);
    map->orbit = ARENA_NEW(&map->memory, node, map->period * map->n);
    map->faces = ARENA_NEW(&map->memory, face_plan, (size_t)1 << map->n);
    compare_conditions(map, parsed, continued);
    if (map->memory.failed)
        return FAIL_MEMORY(why);
    if (!set_parameters(map, parsed, texts, continued, parameters, why) ||
        !iterate(map, parsed, parameters, why))
        return false;
    differentiate(map);
    node coefficients[MAX_PROVEN_VARIABLES];
    cycle_graph_polynomial(map, (1U << map->n) - 1, coefficients);
    map->polynomial = range_tape_create(&map->memory, &map->g, map->n, coefficients);
    map->orbit_tape = range_tape_create(&map->memory, &map->g, map->period * map->n, map->orbit);
    range *work = ARENA_NEW(&map->memory, range, map->orbit_tape.length);
    set_bounds(map, parsed);
    if (!work || map->memory.failed)
        return FAIL_MEMORY(why);
    find_faces(map, work);
    return true;
}

bool cycle_graph_build(cycle_graph *map, const problem *posed, const char *const *texts,
                       size_t continued, size_t period, failure *why) {
    *map = (cycle_graph){.posed = posed, .n = posed->plugin->variable_count, .period = period};
    graph_init(&map->g);
    parsed_equations parsed;
    const char *reason = equations_parse_at(posed->plugin, texts, continued, &parsed);
    for (size_t i = 0; !reason && i < parsed.g.code.count; i++)
        if (op_is_special(parsed.g.code.items[i].op))
            reason = "there are no bounds over a box for gamma, lgamma and lambertw";
    const bool ok = reason ? FAIL(why, FAILURE_NUMERIC, "completeness is not proven: %s", reason)
                           : build_from(map, &parsed, texts, continued, why);
    parsed_equations_free(&parsed);
    return ok;
}

void cycle_graph_free(cycle_graph *map) {
    graph_free(&map->g);
    arena_free(&map->memory);
}
