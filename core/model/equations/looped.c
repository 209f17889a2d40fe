#include "model/equations/looped.h"

#include "model/equations/embedded.h"
#include "model/equations/emit.h"
#include "model/equations/flatten.h"
#include "model/runtime/unrolled.h"

/* More elements of `let` arrays than this are not put on a thread's stack. */
enum { MOST_ON_STACK = 4096 };

static const char *const storage[] = {
    [ARRAY_VARIABLE] = "x", [ARRAY_PARAMETER] = "p", [ARRAY_NEXT] = "out", [ARRAY_LET] = "kept"};

static void emit_tables(const program *map, const loop_tables *tables, const corrections *fixes,
                        text *out) {
    emit_code(out, tables->code, tables->node_count);
    emit_nodes(out, "order", tables->order, tables->node_count);
    text_add(out, "static const loop loops[] = {\n");
    for (const loop *l = tables->loops; l < tables->loops + tables->loop_count; l++)
        text_format(out, "{%u,%u,%u,%u,%u,%u},\n", l->parent, l->depth, l->lower, l->upper,
                    l->begin, l->end);
    text_add(out, "};\nstatic const array arrays[] = {\n");
    for (const array *a = tables->arrays; a < tables->arrays + map->arrays.count; a++)
        text_format(out, "{%d,%u,{%d,%d},{%u,%u},%u},\n", (int)a->role, a->rank, a->first[0],
                    a->first[1], a->count[0], a->count[1], a->offset);
    text_add(out, "};\nstatic const array_label labels[] = {\n");
    for (size_t k = 0; k < map->labels.count; k++) {
        text_add(out, "{");
        emit_string(out, map->labels.items[k].name);
        text_format(out, ",%d},\n", map->labels.items[k].is_past);
    }
    text_add(out, "};\nstatic const statement stores[] = {\n");
    for (const statement *s = tables->statements; s < tables->statements + tables->statement_count;
         s++)
        text_format(out, "{%u,{%u,%u},%u,%uU,%u},\n", s->target, s->loops[0], s->loops[1], s->value,
                    s->change, s->ready);
    text_add(out, "};\n");
    emit_strings(out, "digits", map->g.digits.items, map->g.digits.count);
    text_format(out, "static unsigned char marked[%zu] = {0,", tables->node_count);
    for (size_t i = 1; i < tables->node_count; i++)
        if (fixes->marked[i])
            text_format(out, "[%zu] = 1,", i);
    text_format(
        out,
        "};\nenum { STEPS = %zu, LETS = %zu, MOST_ON_STACK = %d, CORRECTED = %d };\n"
        "static const loop_model model = {\n"
        "    {code, order, loops, arrays, stores, %zu, %zu, %zu, N, M, LETS, 0, STEPS, digits},\n"
        "    labels, %zu, CORRECTED ? marked : NULL};\n"
        "static bifmap_runtime runtime = {.loops = &model};\n",
        tables->steps, tables->lets, MOST_ON_STACK, fixes->count > 0, tables->node_count,
        tables->loop_count, tables->statement_count, map->arrays.count);
}

/* With `rates`, each value v has beside it a d: how fast it moves as x moves along dx. */
typedef struct step_writer {
    const loop_tables *tables;
    const corrections *fixes;
    bool rates;
    text *out;
} step_writer;

static void emit_range(step_writer w, size_t begin, size_t end);

/* Leaves the loop's body open. */
static void emit_loop(step_writer w, uint32_t which) {
    const loop *own = &w.tables->loops[which];
    text_format(w.out, "    for (long i%u = (long)v%u; i%u <= (long)v%u; i%u++) {\n", which,
                own->lower, which, own->upper, which);
    emit_range(w, own->begin, own->end);
}

static void emit_reduction(step_writer w, node own) {
    const instruction *step = &w.tables->code[own];
    text_format(w.out, "    double v%u = %d;\n", own, step->op == OP_PRODUCT);
    if (w.rates)
        text_format(w.out, "    double d%u = 0;\n", own);
    if (w.fixes->count)
        text_add(w.out, "    if (*listed++ != 0)\n");
    emit_loop(w, (uint32_t)step->value);
    if (w.rates)
        text_format(
            w.out,
            "    d%u = op_rate(runtime.host, &(instruction){%d, 0, 0, 0}, v%u, v%u, d%u, d%u);\n",
            own, step->op == OP_SUM ? OP_ADD : OP_MULTIPLY, own, step->a, own, step->a);
    text_format(w.out, "    v%u %c= v%u;\n    }\n", own, step->op == OP_SUM ? '+' : '*', step->a);
    if (w.fixes->marked[own])
        text_format(w.out, "    v%u = isnan(*listed++) ? v%u : listed[-1];\n", own, own);
}

static void emit_read(step_writer w, const instruction *step, const char *prefix) {
    const size_t which = (size_t)step->value;
    text_format(w.out, "array_read(&arrays[%zu], %s%s, v%u, v%u)", which, prefix,
                storage[w.tables->arrays[which].role], step->a, step->b);
}

static void emit_rate(step_writer w, node own) {
    const instruction *step = &w.tables->code[own];
    text_format(w.out, ", d%u = ", own);
    if (step->op == OP_ELEMENT && w.tables->arrays[(size_t)step->value].role != ARRAY_PARAMETER)
        emit_read(w, step, "d");
    else if (step->op <= OP_PARAMETER || step->op == OP_ELEMENT)
        text_add(w.out, "0");
    else if (step->op < OP_ADD)
        text_format(w.out, "op_rate(runtime.host, &code[%u], v%u, v%u, d%u, 0)", own, step->a,
                    step->a, step->a);
    else
        text_format(w.out, "op_rate(runtime.host, &code[%u], v%u, v%u, d%u, d%u)", own, step->a,
                    step->b, step->a, step->b);
}

static void emit_range(step_writer w, size_t begin, size_t end) {
    for (size_t position = begin; position < end; position++) {
        const node own = w.tables->order[position];
        const instruction *step = &w.tables->code[own];
        if (op_reduces(step->op)) {
            emit_reduction(w, own);
            continue;
        }
        text_format(w.out, "    const double v%u = ", own);
        if (w.fixes->marked[own])
            text_add(w.out, "!isnan(*listed++) ? listed[-1] : ");
        if (step->op == OP_INDEX)
            text_format(w.out, "(double)i%u", step->a);
        else if (step->op == OP_ELEMENT)
            emit_read(w, step, "");
        else
            emit_value(w.out, step, "");
        if (w.rates)
            emit_rate(w, own);
        text_add(w.out, ";\n");
    }
}

static void emit_assignment(step_writer w, const statement *s, bool of_rate) {
    const array *target = &w.tables->arrays[s->target];
    text_format(w.out, "    %s%s[%u", of_rate ? "d" : "", storage[target->role], target->offset);
    for (uint32_t k = 0; k < target->rank; k++)
        text_format(w.out, " + (i%u - (%d)) * %u", s->loops[k], target->first[k],
                    k ? 1 : target->count[1]);
    text_format(w.out, "] = %c%u;\n", of_rate ? 'd' : 'v', s->value);
}

static void emit_stores(step_writer w) {
    const statement *first = w.tables->statements;
    for (const statement *s = first; s < first + w.tables->statement_count; s++) {
        const uint32_t rank = w.tables->arrays[s->target].rank;
        emit_range(w, s > first ? s[-1].ready : 0, s->ready);
        for (uint32_t k = 0; k < rank; k++)
            emit_loop(w, s->loops[k]);
        emit_assignment(w, s, false);
        if (w.rates)
            emit_assignment(w, s, true);
        text_format(w.out, "    %.*s\n", (int)rank, "}}");
    }
}

/* The body of a function that has `room` doubles in `kept`. */
static void emit_body(step_writer w, size_t room, const char *opening) {
    const bool on_stack = room <= MOST_ON_STACK;
    if (w.rates || w.fixes->count)
        text_add(w.out, "    if (!runtime.host)\n        return BIFMAP_OUTSIDE_DOMAIN;\n");
    if (w.fixes->count)
        text_add(w.out,
                 "    if (i0 >= STEPS)\n        return BIFMAP_OUTSIDE_DOMAIN;\n"
                 "    const double *listed = runtime.corrections + runtime.step_starts[i0];\n");
    text_format(w.out,
                on_stack ? "    double kept[%zu];\n%s"
                         : "    double *kept = malloc(%zu * sizeof *kept);\n    if (!kept)\n"
                           "        return BIFMAP_OUTSIDE_DOMAIN;\n%s",
                room + 1, opening);
    emit_stores(w);
    text_format(w.out, "%s    return BIFMAP_EVALUATED;\n}\n", on_stack ? "" : "    free(kept);\n");
}

static void emit_step(const loop_tables *tables, const corrections *fixes, text *out) {
    text_add(out, "static int step(size_t i0, const double *x, const double *p, double *out) {\n");
    emit_body((step_writer){tables, fixes, false, out}, tables->lets, "");
}

static void emit_step_tangent(const loop_tables *tables, const corrections *fixes, text *out) {
    text_add(out, "static int step_tangent(size_t i0, const double *x, const double *p,\n"
                  "                        const double *dx, double *dout) {\n");
    emit_body((step_writer){tables, fixes, true, out}, 2 * tables->lets + tables->variables,
              "    double *dkept = kept + LETS, *out = dkept + LETS;\n");
}

/* A host names the elements and counts the switches. A plugin that stands alone has a constant
 * descriptor, so it is unrolled here for the count. False if memory has run out. */
static bool emit_own_fields(const loop_model *loops, bool alone, text *out) {
    text_add(out, "#define OWN_FIELDS .sparse_pattern = sparse_pattern, \\\n"
                  "    .sparse_jacobian = sparse_jacobian, \\\n");
    if (!alone) {
        text_add(out, "    .switches = switches\n");
        return true;
    }
    unrolled_model *model = unrolled_create(loops);
    if (!model)
        return false;
    bifmap_plugin counted = {0};
    unrolled_describe(model, &counted);
    unrolled_free(model);
    text_format(out,
                "    .variable_names = variable_names, .parameter_names = parameter_names, \\\n"
                "    .switch_count = SWITCH_COUNT, .switches = SWITCH_COUNT ? switches : NULL\n"
                "enum { SWITCH_COUNT = %zu };\n",
                counted.switch_count);
    return true;
}

bool emit_looped(program *map, bool alone, text *out, failure *why) {
    program_refine(map);
    loop_tables tables;
    if (!program_schedule(map, &tables))
        return FAIL_MEMORY(why);
    corrections fixes = {.marked = ARENA_NEW(&map->g.memory, unsigned char, tables.node_count)};
    if (!(fixes.marked ? flatten_corrections(map, &tables, &fixes, why) : FAIL_MEMORY(why)))
        return false;
    emit_tables(map, &tables, &fixes, out);
    emit_step(&tables, &fixes, out);
    if (map->forcing)
        emit_step_tangent(&tables, &fixes, out);
    emit_embedded(out, embedded_looped_plugin);
    const loop_model loops = {tables, map->labels.items, map->arrays.count,
                              fixes.count ? fixes.marked : NULL};
    return emit_own_fields(&loops, alone, out) || FAIL_MEMORY(why);
}
