#include "model/equations/straight_line.h"

#include "model/equations/batch.h"
#include "model/equations/cancellation.h"
#include "model/equations/derive.h"
#include "model/equations/emit.h"

/* Like MAX_STRAIGHT_NODES, for the entries of a Jacobian and for the batch form. */
enum { MAX_STRAIGHT_ENTRIES = 3000, MAX_BATCH_NODES = 150 };

typedef struct generator {
    text *out;
    graph *g;
    checked_model *checked;
    size_t n, m;
    node *next;           /* n */
    node *change;         /* n changes, then their n sizes */
    size_t next_length;   /* the number of nodes that `next` needs */
    size_t change_length; /* the same for the changes without their sizes */
    size_t size_length;
} generator;

static void emit_tapes(const generator *gen) {
    text *out = gen->out;
    emit_code(out, gen->g->code.items, gen->size_length);
    emit_nodes(out, "next_nodes", gen->next, gen->n);
    emit_nodes(out, "change_nodes", gen->change, 2 * gen->n);
    text_format(
        out,
        "static bifmap_runtime runtime;\n"
        "static const tape next_tape = {code, %zu, next_nodes, N};\n"
        "__attribute__((unused)) static const tape change_tape = {code, %zu, change_nodes, N};\n"
        "__attribute__((unused)) static const tape size_tape = {code, %zu, change_nodes + N, N};\n"
        "static int taylor(size_t order, const double *x, const double *p, double *out) {\n"
        "    return HOST(run, &next_tape, order, x, p, out);\n}\n",
        gen->next_length, gen->change_length, gen->size_length);
}

static void emit_assignments(text *out, const char *list, const node *nodes, size_t count) {
    text_format(out, "    for (int i = 0; i < %zu; i++)\n        %s[i] = 0;\n", count, list);
    for (size_t i = 0; i < count; i++)
        if (nodes[i] != NODE_ZERO)
            text_format(out, "    %s[%zu] = v%u;\n", list, i, nodes[i]);
}

static void emit_body(const generator *gen, const node *nodes, size_t count) {
    emit_statements(gen->out, gen->g, nodes, count);
    emit_assignments(gen->out, "out", nodes, count);
    text_add(gen->out, "    return BIFMAP_EVALUATED;\n}\n");
}

static void emit_map(const generator *gen) {
    if (gen->next_length <= MAX_BATCH_NODES) {
        emit_map_and_batch(gen->out, gen->g, gen->next, gen->next_length, gen->checked);
        return;
    }
    text_add(gen->out, "#define BATCH NULL\nstatic int map" SIGNATURE);
    if (gen->change_length <= MAX_STRAIGHT_NODES)
        emit_body(gen, gen->next, gen->n);
    else
        text_add(gen->out, "    return HOST(run, &next_tape, 0, x, p, out);\n}\n");
}

static void emit_change(const generator *gen) {
    text *out = gen->out;
    const bool straight = gen->change_length <= MAX_STRAIGHT_NODES;
    text_add(out,
             "static int change(const double *x, const double *p, double *out, double *size) {\n");
    if (!straight) {
        text_add(out, "    return HOST(run, &change_tape, 0, x, p, out) ||\n"
                      "           HOST(run, &size_tape, 0, x, p, size);\n}\n");
        return;
    }
    emit_statements(out, gen->g, gen->change, 2 * gen->n);
    emit_assignments(out, "out", gen->change, gen->n);
    emit_assignments(out, "size", gen->change + gen->n, gen->n);
    text_add(out, "    return BIFMAP_EVALUATED;\n}\n");
}

/* The matrix of derivatives of n `rows` by every leaf of one kind; NULL if it is too large. */
static const node *derive_matrix(const generator *gen, const node *rows, operation kind,
                                 size_t columns) {
    graph *g = gen->g;
    if (gen->change_length > MAX_STRAIGHT_NODES || gen->n * columns > MAX_STRAIGHT_ENTRIES)
        return NULL;
    node *matrix = ARENA_NEW(&g->memory, node, gen->n * columns);
    node *slopes = ARENA_NEW(&g->memory, node, gen->change_length);
    const size_t before = g->code.count;
    for (size_t j = 0; j < columns; j++) {
        if (g->memory.failed || g->code.count > before + MAX_STRAIGHT_NODES)
            return NULL;
        derive_slopes(g, gen->change_length, graph_leaf(g, kind, j), slopes);
        for (size_t i = 0; i < gen->n; i++)
            matrix[i * columns + j] = slopes[rows[i]];
    }
    return matrix;
}

static void emit_jacobian(const generator *gen, const char *name, bool of_change, operation kind) {
    const size_t columns = kind == OP_VARIABLE ? gen->n : gen->m;
    const node *matrix = derive_matrix(gen, of_change ? gen->change : gen->next, kind, columns);
    text_format(gen->out, "static int %s" SIGNATURE, name);
    if (matrix)
        emit_body(gen, matrix, gen->n * columns);
    else
        text_format(gen->out, "    return HOST(tape_jacobian, &%s_tape, %s, x, p, out);\n}\n",
                    of_change ? "change" : "next",
                    kind == OP_VARIABLE ? "OP_VARIABLE, N" : "OP_PARAMETER, M");
}

/* Fills the generator's graph from the typed one. The changes are derived first, since they cancel
 * best in the form that was typed. */
static bool copy_equations(generator *gen, graph *typed, const node *next) {
    graph *g = gen->g;
    gen->next = ARENA_NEW(&g->memory, node, gen->n);
    gen->change = ARENA_NEW(&g->memory, node, 2 * gen->n);
    if (!gen->next || !gen->change)
        return false;
    for (size_t i = 0; i < gen->n; i++)
        gen->change[i] = derive_change(typed, next[i], graph_leaf(typed, OP_VARIABLE, i));
    node *copies = ARENA_NEW(&g->memory, node, typed->code.count);
    if (!copies || typed->failed || g->failed)
        return false;
    copy_without_cancellation(typed, g, copies);
    for (size_t i = 0; i < gen->n; i++) {
        gen->next[i] = copies[next[i]];
        gen->change[i] = copies[gen->change[i]];
        if (gen->next[i] >= gen->next_length)
            gen->next_length = gen->next[i] + 1;
    }
    gen->change_length = g->code.count;
    return !g->failed;
}

static bool add_sizes(generator *gen) {
    graph *g = gen->g;
    node *sizes = ARENA_NEW(&g->memory, node, gen->change_length);
    if (!sizes)
        return false;
    derive_sizes(g, gen->change_length, sizes);
    for (size_t i = 0; i < gen->n; i++)
        gen->change[gen->n + i] = sizes[gen->change[i]];
    gen->size_length = g->code.count;
    return !g->failed;
}

static void emit_switches(const generator *gen) {
    const tape whole = {gen->g->code.items, gen->next_length, gen->next, gen->n};
    node *corners = ARENA_NEW(&gen->g->memory, node, gen->next_length);
    const size_t count = corners ? tape_corners(&whole, corners) : SIZE_MAX;
    gen->g->failed = gen->g->failed || count == SIZE_MAX;
    text_format(gen->out,
                "#define OWN_FIELDS .variable_names = variable_names, \\\n"
                "    .parameter_names = parameter_names, .switch_count = %zu, .switches = %s\n",
                count, count ? "switches" : "NULL");
    if (!count || count == SIZE_MAX)
        return;
    emit_nodes(gen->out, "corner_nodes", corners, count);
    text_format(gen->out,
                "static int switches" SIGNATURE
                "    const tape corners = {code, %zu, corner_nodes, %zu};\n"
                "    return HOST(tape_switches, &corners, x, p, out);\n}\n",
                gen->next_length, count);
}

bool emit_straight(checked_model *checked, text *out, failure *why) {
    const program *map = &checked->map;
    parsed_equations parsed;
    graph g;
    graph_init(&g);
    bool ok = checked_model_expand(checked, &parsed, why);
    generator gen = {
        .out = out, .g = &g, .checked = checked, .n = map->variables, .m = map->parameters};
    const char **variables = program_names(map, ARRAY_VARIABLE, &g.memory),
               **parameters = program_names(map, ARRAY_PARAMETER, &g.memory);
    if (ok && !(variables && parameters && copy_equations(&gen, &parsed.g, parsed.next) &&
                add_sizes(&gen)))
        ok = FAIL_MEMORY(why);
    if (ok) {
        emit_tapes(&gen);
        emit_map(&gen);
        emit_change(&gen);
        emit_switches(&gen);
        emit_jacobian(&gen, "jacobian", false, OP_VARIABLE);
        emit_jacobian(&gen, "change_jacobian", true, OP_VARIABLE);
        emit_jacobian(&gen, "parameter_jacobian", false, OP_PARAMETER);
        emit_strings(out, "variable_names", variables, gen.n);
        emit_strings(out, "parameter_names", parameters, gen.m);
    }
    if (ok && (g.failed || g.memory.failed))
        ok = FAIL_MEMORY(why);
    graph_free(&g);
    parsed_equations_free(&parsed);
    return ok;
}
