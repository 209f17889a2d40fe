#include "run/state_formulas.h"

#include "base/number.h"
#include "base/vector.h"
#include "model/equations/checked.h"
#include "model/equations/parse.h"
#include "run/fields.h"

#include <string.h>

/* Bounds are evaluated at the ends of this many equal parts of each range. */
enum { RANGE_PARTS = 64 };

/* A number, or if it has code, a formula. */
typedef struct quantity {
    double value;
    tape code;
    node result;
    const entry *typed;
} quantity;

struct state_formulas {
    const bifmap_plugin *plugin;
    const quantity **start, **ends; /* one and two for each variable */
};

typedef struct reader {
    const bifmap_plugin *plugin;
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

/* A name in a model in C need not be one that a formula can hold, and is then left out. */
static void define_names(const bifmap_plugin *plugin, graph *g, scope *names, arena *scratch) {
    failure unused;
    const place nowhere = {"", 0, 0};
    for (size_t j = 0; j < plugin->parameter_count; j++) {
        const char *name = with_plain_elements(plugin->parameter_names[j], scratch);
        if (name)
            (void)scope_define(names, name, graph_leaf(g, OP_PARAMETER, j), nowhere, &unused);
    }
    for (size_t i = 0; plugin->statements && i < plugin->statement_count; i++) {
        node size = NODE_ZERO;
        if (strcmp(plugin->statements[i].section, section_key(SECTION_SIZES)) == 0 &&
            parse_expression(g, names, plugin->statements[i].right, nowhere, &size, &unused))
            (void)scope_define(names, plugin->statements[i].left, size, nowhere, &unused);
    }
}

static bool parse_formula(const bifmap_plugin *plugin, const entry *typed, graph *g, node *result,
                          failure *why) {
    scope names = {0};
    arena scratch = {0};
    define_names(plugin, g, &names, &scratch);
    const char *source = with_plain_elements(typed->text, &scratch);
    const bool ok = (!scratch.failed || FAIL_MEMORY(why)) &&
                    parse_expression(g, &names, source, typed->where, result, why);
    scope_free(&names);
    arena_free(&scratch);
    return ok;
}

static bool read_formula(const reader *r, quantity *q) {
    graph g;
    graph_init(&g);
    const bool ok = parse_formula(r->plugin, q->typed, &g, &q->result, r->why);
    if (ok)
        q->code = (tape){arena_copy(r->memory, g.code.items, g.code.count * sizeof *g.code.items),
                         g.code.count, &q->result, 1};
    graph_free(&g);
    return ok && (!r->memory->failed || FAIL_MEMORY(r->why));
}

static const quantity *read_quantity(const reader *r, const entry *typed, interval_kind kind,
                                     double otherwise) {
    quantity *q = ARENA_NEW(r->memory, quantity, 1);
    if (!q) {
        (void)FAIL_MEMORY(r->why);
        return NULL;
    }
    *q = (quantity){.value = otherwise, .typed = typed};
    if (!typed || field_interval_end(typed, kind, &q->value, r->why))
        return q;
    return typed->kind == ENTRY_SCALAR && !typed->null && read_formula(r, q) ? q : NULL;
}

static bool read_ends(const reader *r, const entry *given, const quantity **ends) {
    if (given && !field_pair(given, r->why))
        return false;
    for (size_t side = 0; side < 2; side++) {
        ends[side] = read_quantity(r, given ? given->values[side] : NULL, INTERVAL_OPEN,
                                   side ? INFINITY : -INFINITY);
        if (!ends[side])
            return false;
    }
    return !given || !isinf(ends[0]->value) || ends[0]->value != ends[1]->value ||
           ends[0]->code.length || ends[1]->code.length ||
           FAIL_AT(r->why, given->where, "both ends are the same infinity; change one");
}

const state_formulas *state_formulas_read(const bifmap_plugin *plugin, const entry *const *start,
                                          const entry *const *bounds, arena *memory, failure *why) {
    const size_t n = plugin->variable_count;
    const reader r = {plugin, memory, why};
    state_formulas *all = ARENA_NEW(memory, state_formulas, 1);
    const quantity **slots = ARENA_NEW(memory, const quantity *, 3 * n);
    if (memory->failed) {
        (void)FAIL_MEMORY(why);
        return NULL;
    }
    *all = (state_formulas){plugin, slots, slots + n};
    for (size_t i = 0; i < n; i++) {
        if (i > 0 && bounds[i] == bounds[i - 1]) {
            all->ends[2 * i] = all->ends[2 * i - 2];
            all->ends[2 * i + 1] = all->ends[2 * i - 1];
        } else if (!read_ends(&r, unless_null(bounds[i]), all->ends + 2 * i))
            return NULL;
        all->start[i] = i > 0 && start[i] && start[i] == start[i - 1]
                            ? all->start[i - 1]
                            : read_quantity(&r, start[i], INTERVAL_FINITE,
                                            plugin->start ? plugin->start[i] : (double)NAN);
        if (!all->start[i])
            return NULL;
    }
    return all;
}

static bool evaluate(const quantity *q, const double *parameters, double *value, failure *why) {
    const double unused = 0;
    *value = q->value;
    if (!q->code.length)
        return true;
    if (tape_run(&q->code, 0, &unused, parameters, value) == BIFMAP_EVALUATED && isfinite(*value))
        return true;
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
        if (i > 0 && all->start[i] == all->start[i - 1])
            start[i] = start[i - 1];
        else if (!evaluate(all->start[i], parameters, &start[i], why))
            return false;
    return true;
}

static bool widen(const state_formulas *all, const double *parameters, double *lower, double *upper,
                  failure *why) {
    double ends[2] = {0, 0};
    for (size_t i = 0; i < all->plugin->variable_count; i++) {
        if ((i == 0 || all->ends[2 * i] != all->ends[2 * i - 2]) &&
            !(evaluate(all->ends[2 * i], parameters, &ends[0], why) &&
              evaluate(all->ends[2 * i + 1], parameters, &ends[1], why)))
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
        if (!(end->code.length ? parse_formula(all->plugin, end->typed, &limits->g, own, why)
                               : parse_expression(&limits->g, &(scope){0}, end->typed->text,
                                                  end->typed->where, own, why)))
            return false;
    }
    return true;
}
