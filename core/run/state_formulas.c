#include "run/state_formulas.h"

#include "base/number.h"
#include "base/vector.h"
#include "model/equations/checked.h"
#include "model/equations/parse.h"
#include "model/equations/tokens.h"
#include "run/fields.h"
#include "run/selection.h"

#include <string.h>

/* Bounds are evaluated at the ends of this many equal parts of each range. */
enum { RANGE_PARTS = 64 };

/* A number, or if it has code, a formula. */
typedef struct quantity {
    double value;
    tape code;
    node result;
    const entry *typed;
    bool by_element; /* it uses an index or the time */
} quantity;

struct state_formulas {
    const bifmap_plugin *plugin;
    const followers *tied;
    const quantity **start, **ends; /* one and two for each variable */
};

typedef struct reader {
    const state_formulas *all;
    arena *memory;
    failure *why;
} reader;

/* Spells s[2] as the plain name s_2_, which takes as many columns. */
static char *with_plain_elements(const char *typed, arena *memory) {
    char *copy = arena_format(memory, "%s", typed);
    for (char *at = copy; at && (at = strchr(at, '[')); at++) {
        const size_t inside = strspn(at + 1, "0123456789,");
        if (at == copy || !inside || at[inside + 1] != ']' || strchr(" (*/+-^,", at[-1]))
            continue;
        for (size_t i = 0; i <= inside + 1; i++)
            at[i] = (char)(strchr("[,]", at[i]) ? '_' : at[i]);
    }
    return copy;
}

/* A formula has these as its variables. */
static const char *const coordinate_names[] = {"i", "j", "t"};
enum { COORDINATES = COUNT_OF(coordinate_names), INDICES = COORDINATES - 1 };

/* Those of x[2,5](t-1) are 2, 5 and -1. An index that the name lacks is NaN. */
static void coordinates_of(const char *variable, double *at) {
    const char *const marks[] = {strchr(variable, '['), strchr(variable, ','),
                                 strstr(variable, "(t")};
    at[0] = marks[0] ? (double)strtol(marks[0] + 1, NULL, 10) : (double)NAN;
    at[1] = marks[1] ? (double)strtol(marks[1] + 1, NULL, 10) : (double)NAN;
    at[2] = marks[2] ? (double)strtol(marks[2] + 2, NULL, 10) : 0;
}

/* A name in a model in C need not be one that a formula can hold, and is then left out. */
static void define_names(const state_formulas *all, graph *g, scope *names, arena *scratch) {
    const bifmap_plugin *plugin = all->plugin;
    failure unused;
    const place nowhere = {"", 0, 0};
    for (size_t j = 0; j < plugin->parameter_count; j++) {
        const char *name = with_plain_elements(plugin->parameter_names[j], scratch);
        if (name)
            (void)scope_define(names, name, graph_leaf(g, OP_PARAMETER, j), nowhere, &unused);
    }
    node *tied = ARENA_NEW(scratch, node, all->tied->count);
    if (tied && all->tied->count)
        graph_copy(&all->tied->g, all->tied->count, all->tied->nodes, NULL, NULL, g, tied);
    for (size_t k = 0; tied && k < all->tied->count; k++) {
        const char *name = with_plain_elements(all->tied->names[k], scratch);
        if (name)
            (void)scope_define(names, name, tied[k], nowhere, &unused);
    }
    for (size_t i = 0; plugin->statements && i < plugin->statement_count; i++) {
        node size = NODE_ZERO;
        if (strcmp(plugin->statements[i].section, section_key(SECTION_SIZES)) == 0 &&
            parse_expression(g, names, plugin->statements[i].right, nowhere, &size, &unused))
            (void)scope_define(names, plugin->statements[i].left, size, nowhere, &unused);
    }
}

static bool section_defines(const equations *typed, section which, const char *name) {
    const formula_span lines = equations_section(typed, which);
    for (const formula *line = lines.first; line < lines.end; line++)
        if (token_spells(token_read(line->name), name))
            return true;
    return false;
}

/* The model's own names win, even those of a variable, a let or a forcing's counter, which a start
 * cannot use. */
static void define_coordinates(const bifmap_plugin *plugin, const char *variable, graph *g,
                               scope *names, arena *scratch) {
    const name_list variables = {"variable", plugin->variable_names, plugin->variable_count};
    equations typed;
    const bool has_lines = equations_of_plugin(plugin, scratch, &typed);
    failure unused;
    double at[COORDINATES];
    coordinates_of(variable, at);
    for (size_t k = 0; k < COORDINATES; k++)
        if (!isnan(at[k]) && !selection_matches(coordinate_names[k], variables) &&
            !(has_lines &&
              (section_defines(&typed, SECTION_LET, coordinate_names[k]) ||
               (k < INDICES && section_defines(&typed, SECTION_FORCING, coordinate_names[k])))))
            (void)scope_define(names, coordinate_names[k], graph_leaf(g, OP_VARIABLE, k),
                               (place){0}, &unused);
}

/* `variable` is the one whose start this is, or NULL for a bound. */
static bool parse_formula(const state_formulas *all, const char *variable, const entry *typed,
                          graph *g, node *result, failure *why) {
    scope names = {0};
    arena scratch = {0};
    define_names(all, g, &names, &scratch);
    if (variable)
        define_coordinates(all->plugin, variable, g, &names, &scratch);
    const char *source = with_plain_elements(typed->text, &scratch);
    const bool ok = (!scratch.failed || FAIL_MEMORY(why)) &&
                    parse_expression(g, &names, source, typed->where, result, why);
    scope_free(&names);
    arena_free(&scratch);
    return ok;
}

static bool read_formula(const reader *r, const char *variable, quantity *q) {
    graph whole, g;
    graph_init(&whole);
    graph_init(&g);
    node result = NODE_ZERO;
    bool ok = parse_formula(r->all, variable, q->typed, &whole, &result, r->why);
    if (ok) /* without the names that it does not use */
        graph_copy(&whole, 1, &result, NULL, NULL, &g, &q->result);
    ok = ok && (!g.failed || FAIL_MEMORY(r->why));
    for (size_t i = 0; i < g.code.count; i++)
        q->by_element = q->by_element || g.code.items[i].op == OP_VARIABLE;
    graph_free(&whole);
    if (ok)
        q->code = (tape){arena_copy(r->memory, g.code.items, g.code.count * sizeof *g.code.items),
                         g.code.count, &q->result, 1};
    graph_free(&g);
    return ok && (!r->memory->failed || FAIL_MEMORY(r->why));
}

static const quantity *read_quantity(const reader *r, const entry *typed, const char *variable,
                                     double otherwise) {
    const interval_kind kind = variable ? INTERVAL_FINITE : INTERVAL_OPEN;
    quantity *q = ARENA_NEW(r->memory, quantity, 1);
    if (!q) {
        (void)FAIL_MEMORY(r->why);
        return NULL;
    }
    *q = (quantity){.value = otherwise, .typed = typed};
    if (!typed || field_interval_end(typed, kind, &q->value, r->why))
        return q;
    return typed->kind == ENTRY_SCALAR && !typed->null && read_formula(r, variable, q) ? q : NULL;
}

static bool read_ends(const reader *r, const entry *given, const quantity **ends) {
    if (given && !field_pair(given, r->why))
        return false;
    for (size_t side = 0; side < 2; side++) {
        ends[side] =
            read_quantity(r, given ? given->values[side] : NULL, NULL, side ? INFINITY : -INFINITY);
        if (!ends[side])
            return false;
    }
    return !given || !isinf(ends[0]->value) || ends[0]->value != ends[1]->value ||
           ends[0]->code.length || ends[1]->code.length ||
           FAIL_AT(r->why, given->where, "both ends are the same infinity; change one");
}

const state_formulas *state_formulas_read(const bifmap_plugin *plugin, const followers *tied,
                                          const entry *const *start, const entry *const *bounds,
                                          arena *memory, failure *why) {
    const size_t n = plugin->variable_count;
    state_formulas *all = ARENA_NEW(memory, state_formulas, 1);
    const reader r = {all, memory, why};
    const quantity **slots = ARENA_NEW(memory, const quantity *, 3 * n);
    if (memory->failed) {
        (void)FAIL_MEMORY(why);
        return NULL;
    }
    *all = (state_formulas){plugin, tied, slots, slots + n};
    for (size_t i = 0; i < n; i++) {
        if (i > 0 && bounds[i] == bounds[i - 1]) {
            all->ends[2 * i] = all->ends[2 * i - 2];
            all->ends[2 * i + 1] = all->ends[2 * i - 1];
        } else if (!read_ends(&r, unless_null(bounds[i]), all->ends + 2 * i))
            return NULL;
        all->start[i] = i > 0 && start[i] && start[i] == start[i - 1]
                            ? all->start[i - 1]
                            : read_quantity(&r, start[i], plugin->variable_names[i],
                                            plugin->start ? plugin->start[i] : (double)NAN);
        if (!all->start[i])
            return NULL;
    }
    return all;
}

static bool evaluate(const quantity *q, const char *variable, const double *parameters,
                     double *value, failure *why) {
    double at[COORDINATES] = {0};
    if (q->by_element)
        coordinates_of(variable, at);
    *value = q->value;
    if (!q->code.length)
        return true;
    if (tape_run(&q->code, 0, at, parameters, value) == BIFMAP_EVALUATED && isfinite(*value))
        return true;
    if (q->by_element)
        return FAIL_AT(why, q->typed->where, "%.80s has no finite value for %s; change it",
                       q->typed->text, variable);
    return FAIL_AT(why, q->typed->where,
                   "%.80s has no finite value at some of this run's parameter values; change it, "
                   "or them",
                   q->typed->text);
}

bool start_uses_parameters(const state_formulas *all) {
    for (size_t i = 0; i < all->plugin->variable_count; i++)
        if (all->start[i]->code.length)
            return true;
    return false;
}

bool start_at(const state_formulas *all, const double *parameters, double *start, failure *why) {
    for (size_t i = 0; i < all->plugin->variable_count; i++)
        if (i > 0 && all->start[i] == all->start[i - 1] && !all->start[i]->by_element)
            start[i] = start[i - 1];
        else if (!evaluate(all->start[i], all->plugin->variable_names[i], parameters, &start[i],
                           why))
            return false;
    return true;
}

static bool widen(const state_formulas *all, const double *parameters, double *lower, double *upper,
                  failure *why) {
    double ends[2] = {0, 0};
    for (size_t i = 0; i < all->plugin->variable_count; i++) {
        if ((i == 0 || all->ends[2 * i] != all->ends[2 * i - 2]) &&
            !(evaluate(all->ends[2 * i], "", parameters, &ends[0], why) &&
              evaluate(all->ends[2 * i + 1], "", parameters, &ends[1], why)))
            return false;
        lower[i] = smaller(lower[i], smaller(ends[0], ends[1]));
        upper[i] = larger(upper[i], larger(ends[0], ends[1]));
    }
    return true;
}

bool bounds_over(const state_formulas *all, const double *parameters, const parameter_range *ranges,
                 size_t range_count, double *lower, double *upper, failure *why) {
    arena scratch = {0};
    double *moved = arena_copy(&scratch, parameters, all->plugin->parameter_count * sizeof *moved);
    size_t count = 1;
    for (size_t k = 0; k < range_count; k++)
        count *= RANGE_PARTS + 1;
    for (size_t i = 0; i < all->plugin->variable_count; i++) {
        lower[i] = INFINITY;
        upper[i] = -INFINITY;
    }
    bool ok = (moved || FAIL_MEMORY(why)) && widen(all, parameters, lower, upper, why);
    for (size_t at = 0; ok && at < count; at++) {
        for (size_t k = 0, rest = at; k < range_count; k++, rest /= RANGE_PARTS + 1)
            moved[ranges[k].parameter] =
                range_node(ranges[k], rest % (RANGE_PARTS + 1), RANGE_PARTS);
        ok = widen(all, moved, lower, upper, why);
    }
    arena_free(&scratch);
    return ok;
}

bool bounds_as_typed(const state_formulas *all, typed_limits *limits, failure *why) {
    for (size_t at = 0; at < 2 * all->plugin->variable_count; at++) {
        const quantity *end = all->ends[at];
        if (!end->code.length && isinf(end->value))
            continue;
        limits->given[at / 2][at % 2] = true;
        node *own = &limits->bounds[at / 2][at % 2];
        if (!(end->code.length ? parse_formula(all, NULL, end->typed, &limits->g, own, why)
                               : parse_expression(&limits->g, &(scope){0}, end->typed->text,
                                                  end->typed->where, own, why)))
            return false;
    }
    return true;
}
