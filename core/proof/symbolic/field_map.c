#include "proof/symbolic/field_map.h"

#include "model/equations/checked.h"
#include "model/equations/parse.h"
#include "proof/symbolic/decimal.h"

#define REFUSE(why, ...) FAIL(why, FAILURE_NUMERIC, __VA_ARGS__)
#define TOO_LARGE "its equations are past the limit on their size when they are multiplied out"

static const quotient *typed_number(field *f, const char *digits) {
    fmpq_t exact;
    fmpq_init(exact);
    const quotient *value =
        rational_of_digits(exact, digits) ? quotient_fraction(f, exact) : field_refuse(f);
    fmpq_clear(exact);
    return value;
}

static bool is_piecewise(operation op) {
    return (op >= OP_ABS && op <= OP_FLOOR) || op > OP_POW;
}

/* Notes where the operation has a value. */
static void restrict_domain(field_map *map, const instruction *step, const quotient *a,
                            const quotient *b) {
    const quotient *one = map->in->one;
    const operation op = step->op;
    fmpq_t power;
    fmpq_init(power);
    const bool whole = quotient_is_fraction(b, power) && fmpz_is_one(fmpq_denref(power));
    fmpq_clear(power);
    const bool logarithm = op >= OP_LOG && op <= OP_LOG10;
    a = op == OP_LOG1P ? quotient_add(one, a) : a;
    if (op == OP_DIVIDE || logarithm || (op == OP_POWI && step->value < 0) ||
        (op == OP_POW && quotient_sign(b) < 0))
        map->nonzero = quotient_list_with(map->nonzero, op == OP_DIVIDE ? b : a);
    if (op == OP_SQRT || logarithm || (op == OP_POW && !whole))
        map->not_negative = quotient_list_with(map->not_negative, a);
    if (op == OP_ASIN || op == OP_ACOS)
        map->not_negative =
            quotient_list_with(map->not_negative, quotient_subtract(one, quotient_raise(a, 2)));
}

static const quotient *translate(field_map *map, const graph *g, const instruction *step,
                                 const quotient *const *done) {
    field *f = map->in;
    switch (step->op) {
    case OP_NUMBER: return typed_number(f, g->digits.items[step->a]);
    case OP_PI: return quotient_pi(f);
    case OP_VARIABLE: return f->symbols[step->a].alone;
    case OP_PARAMETER: return f->symbols[f->variable_count + step->a].alone;
    default: break;
    }
    const quotient *a = done[step->a], *b = done[step->b];
    restrict_domain(map, step, a, b);
    switch (step->op) {
    case OP_POWI: return quotient_raise(a, (slong)step->value);
    case OP_ADD: return quotient_add(a, b);
    case OP_SUBTRACT: return quotient_subtract(a, b);
    case OP_MULTIPLY: return quotient_multiply(a, b);
    case OP_DIVIDE: return quotient_divide(a, b);
    case OP_POW: return quotient_power(a, b);
    case OP_WHEN: return b;
    default: return quotient_function(step->op, a);
    }
}

static bool is_exact_fraction(const exact_value *c) {
    return form_is_fraction(c->form) && !(c->doubts & DOUBT_UNDECIDED);
}

/* A constant that is known to be a fraction, as cos(pi) is, needs no look at its operands. Nor does
 * a branch that is never taken. */
static bool translate_graph(field_map *map, const graph *g, const node *next, failure *why) {
    field *f = map->in;
    const size_t length = g->code.count;
    exact_value *constants = graph_constants(g);
    bool *decided = ARENA_NEW(&f->memory, bool, length);
    const quotient **done = ARENA_NEW(&f->memory, const quotient *, length);
    for (size_t i = 0; constants && decided && i < length; i++) {
        const instruction *step = &g->code.items[i];
        if (step->op == OP_WHEN && decided[step->a] && form_is(constants[step->a].form, 0))
            constants[i] = constant_whole(0);
        decided[i] = is_exact_fraction(&constants[i]);
    }
    const tape whole = {g->code.items, length, next, f->variable_count};
    unsigned char *needed = constants && decided && done ? tape_needs(&whole, decided) : NULL;
    bool ok = needed || FAIL_MEMORY(why);
    for (size_t i = 0; needed && ok && i < length; i++) {
        const instruction *step = &g->code.items[i];
        if (!needed[i])
            continue;
        const fraction c = constants[i].form.factor;
        if (decided[i])
            done[i] = quotient_divide(quotient_whole(f, c.above), quotient_whole(f, c.below));
        else if (op_is_special(step->op))
            ok = REFUSE(why, "it uses gamma, lgamma or lambertw, for which there is no algebra");
        else if (step->op == OP_ATAN2)
            ok = REFUSE(why, "it uses atan2, which has a jump");
        else if (is_piecewise(step->op) && !(step->op == OP_WHEN && decided[step->a]))
            ok = REFUSE(why, "it is piecewise: it uses abs, min, max, if, a comparison, floor or "
                             "mod; give each piece as a model of its own");
        else
            done[i] = translate(map, g, step, done);
        if (ok && (!done[i] || f->refusals))
            ok = REFUSE(why, f->refusals ? TOO_LARGE
                                         : "a part of it has no real value while each parameter "
                                           "keeps its sign");
    }
    for (size_t i = 0; needed && ok && i < f->variable_count; i++)
        map->next[i] = done[next[i]];
    free(constants);
    free(needed);
    return ok;
}

/* Copies the map, with each parameter that is kept written as it was typed. */
static bool keep_parameters(const map_request *request, const parsed_equations *parsed, graph *g,
                            node *next, failure *why) {
    node parameters[MOST_SYMBOLIC_PARAMETERS];
    for (size_t j = 0; j < parsed->parameter_count; j++) {
        const char *typed = request->parameter_texts ? request->parameter_texts[j] : NULL;
        if (!request->kept || !request->kept[j])
            parameters[j] = graph_leaf(g, OP_PARAMETER, j);
        else if (!typed)
            graph_copy(&parsed->g, 1, &parsed->default_nodes[j], NULL, NULL, g, &parameters[j]);
        else if (!parse_expression(g, &(scope){0}, typed, (place){0}, &parameters[j], why))
            return false;
    }
    graph_copy(&parsed->g, parsed->variable_count, parsed->next, NULL, parameters, g, next);
    return !g->failed || FAIL_MEMORY(why);
}

static bool read_equations(const bifmap_plugin *plugin, parsed_equations *parsed, failure *why) {
    arena memory = {0};
    equations typed;
    const bool ok = (equations_of_plugin(plugin, &memory, &typed) || FAIL_MEMORY(why)) &&
                    equations_parse(&typed, parsed, why);
    arena_free(&memory);
    if (!ok)
        return false;
    if (parsed->variable_count != plugin->variable_count ||
        parsed->parameter_count != plugin->parameter_count)
        return REFUSE(why, "the plugin's equations cannot be read");
    if (parsed->doubts & DOUBT_UNDECIDED)
        return REFUSE(why, "a condition on constants is too near a tie to be decided");
    for (size_t i = 0; i < parsed->variable_count; i++)
        if (parsed->lengths[i] != NODE_ZERO)
            return REFUSE(why, "%s is an angle, which may come back after any number of turns",
                          plugin->variable_names[i]);
    return true;
}

bool field_map_read(const map_request *request, field_map *map, failure *why) {
    const bifmap_plugin *plugin = request->plugin;
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    *map = (field_map){0};
    if (!plugin_has_equations(plugin))
        return REFUSE(why, "it is written in C, and has no equations to reason about");
    if (n > MOST_SYMBOLIC_VARIABLES || m > MOST_SYMBOLIC_PARAMETERS)
        return REFUSE(why, "it has %zu %s, and the limit for formulas is %d",
                      n > MOST_SYMBOLIC_VARIABLES ? n : m,
                      n > MOST_SYMBOLIC_VARIABLES ? "variables" : "parameters",
                      n > MOST_SYMBOLIC_VARIABLES ? MOST_SYMBOLIC_VARIABLES
                                                  : MOST_SYMBOLIC_PARAMETERS);
    map->in = field_create(n, plugin->variable_names, m, plugin->parameter_names, request->watch);
    if (!map->in)
        return FAIL_MEMORY(why);
    for (size_t j = 0; j < m; j++) {
        symbol *s = &map->in->symbols[n + j];
        s->value = request->parameters ? request->parameters[j] : 0;
        s->sign = request->signs ? request->signs[j] : (s->value > 0) - (s->value < 0);
    }
    parsed_equations parsed = {0};
    graph g;
    graph_init(&g);
    node next[MOST_SYMBOLIC_VARIABLES];
    const bool ok = read_equations(plugin, &parsed, why) &&
                    keep_parameters(request, &parsed, &g, next, why) &&
                    translate_graph(map, &g, next, why);
    graph_free(&g);
    parsed_equations_free(&parsed);
    return ok;
}
