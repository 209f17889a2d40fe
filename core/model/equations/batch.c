#include "model/equations/batch.h"

#include "model/equations/embedded.h"
#include "model/equations/emit.h"

/* The batch form is a row of loops over the lanes, which the compiler vectorises. A call would
 * prevent that, so each has a loop of its own, and leaves the values of node i in the array `wi`.
 */
typedef struct batch_writer {
    text *out;
    graph *g;
    checked_model *checked;
    const node *next;
    size_t n, length;
    unsigned char *used; /* by the map */
    bool *moving;        /* whether a node depends on a variable */
    bool *calls;
} batch_writer;

/* The name in elementary.h, or NULL. */
static const char *kernel_of(const instruction *step) {
    static const char *const names[] = {
        [OP_EXP] = "exp", [OP_EXPM1] = "expm1", [OP_LOG] = "log",   [OP_LOG1P] = "log1p",
        [OP_SIN] = "sin", [OP_COS] = "cos",     [OP_TANH] = "tanh", [OP_POW] = "pow"};
    return (size_t)step->op < COUNT_OF(names) && !keeps_ties(step) ? names[step->op] : NULL;
}

static bool is_call(const instruction *step) {
    const operation op = step->op;
    return (op >= OP_EXP && op <= OP_ERF) || op == OP_FLOOR || op == OP_POW || op == OP_MOD ||
           op == OP_ATAN2 || op_is_special(op) || keeps_ties(step);
}

static void emit_kernels(const batch_writer *w) {
    bool defined[OP_LAMBERTW + 1] = {false}, any = false;
    for (size_t i = 0; i < w->length; i++) {
        const instruction *step = &w->g->code.items[i];
        const operation op = step->op;
        if (!w->used[i] || !kernel_of(step) || defined[op])
            continue;
        if (!any)
            emit_embedded(w->out, embedded_elementary_h);
        text_format(w->out, "ELEMENTARY(%s, %s)\n", kernel_of(step),
                    op < OP_ADD ? "(a)" : "(a, b)");
        any = defined[op] = true;
    }
}

static void emit_map(const batch_writer *w) {
    text_add(w->out, "static int map" SIGNATURE);
    for (size_t i = 0; i < w->length; i++) {
        const instruction *step = &w->g->code.items[i];
        if (!w->used[i])
            continue;
        text_format(w->out, "    const double v%zu = ", i);
        if (kernel_of(step))
            text_format(w->out, "one_%s(v%u, v%u)", kernel_of(step), step->a, step->b);
        else
            emit_value(w->out, step, "");
        text_add(w->out, ";\n");
    }
    for (size_t i = 0; i < w->n; i++)
        text_format(w->out, "    out[%zu] = v%u;\n", i, w->next[i]);
    text_add(w->out, "    return BIFMAP_EVALUATED;\n}\n");
}

#define EACH_LANE "  for (size_t lane = 0; lane < BIFMAP_LANES; lane++)"

/* Opens a loop over the lanes, and defines `outputs` in it. */
static void open_loop(const batch_writer *w, const node *outputs, size_t count) {
    unsigned char *needed =
        tape_needs(&(tape){w->g->code.items, w->length, outputs, count}, w->calls);
    w->out->failed = w->out->failed || !needed;
    text_add(w->out, EACH_LANE " {\n");
    for (size_t i = 0; needed && i < w->length; i++) {
        if (!needed[i])
            continue;
        text_format(w->out, "    const double v%zu = ", i);
        if (w->calls[i])
            text_format(w->out, "w%zu[lane]", i);
        else
            emit_value(w->out, &w->g->code.items[i], " * BIFMAP_LANES + lane");
        text_add(w->out, ";\n");
    }
    free(needed);
}

static void emit_call(const batch_writer *w, size_t i) {
    const instruction *step = &w->g->code.items[i];
    const node operands[] = {step->a, step->b};
    const char *kernel = kernel_of(step), *second = step->op < OP_ADD ? "a" : "b";
    text_format(w->out, "  _Alignas(64) double w%zu[BIFMAP_LANES];\n", i);
    open_loop(w, operands, COUNT_OF(operands));
    if (kernel) {
        text_format(w->out, "    a[lane] = v%u;\n", step->a);
        if (step->op >= OP_ADD)
            text_format(w->out, "    b[lane] = v%u;\n", step->b);
        text_format(w->out, "  }\n  lanes_%s(a, %s, w%zu);\n", kernel, second, i);
        return;
    }
    text_format(w->out, "    w%zu[lane] = ", i);
    emit_value(w->out, step, "");
    text_add(w->out, ";\n  }\n");
}

static void emit_calls(const batch_writer *w, bool moving) {
    for (size_t i = 0; i < w->length; i++)
        if (w->used[i] && w->moving[i] == moving && w->calls[i])
            emit_call(w, i);
}

/* In a polynomial map that uses every variable, a value that is not finite never goes away. */
static bool escapes_persist(const batch_writer *w) {
    size_t variables = 0;
    for (size_t i = 0; i < w->length; i++) {
        const instruction step = w->g->code.items[i];
        variables += w->used[i] && step.op == OP_VARIABLE;
        if (w->used[i] && step.op > OP_NEGATE && !(step.op == OP_POWI && step.value > 0) &&
            !(step.op >= OP_ADD && step.op <= OP_MULTIPLY))
            return false;
    }
    return variables == w->n;
}

/* x*0 is NaN exactly when x is not finite, so `lost` remembers an escape even if a later step
 * brings the lane back. */
static void emit_advance(const batch_writer *w) {
    open_loop(w, w->next, w->n);
    for (size_t i = 0; i < w->n; i++)
        text_format(w->out, "    x[%zu * BIFMAP_LANES + lane] = v%u;\n", i, w->next[i]);
    const size_t watched = escapes_persist(w) ? 0 : w->n;
    for (size_t i = 0; i < watched; i++)
        text_format(w->out, "%sv%u%s", i ? " + " : "    lost[lane] += (", w->next[i],
                    i + 1 < watched ? "" : ") * 0;\n");
    text_add(w->out, "  }\n");
    for (size_t i = 0; i < w->n; i++) {
        const double length = program_ends(&w->checked->map, w->checked->lengths[i]).first;
        if (!(length > 0))
            continue;
        text_format(w->out, "  wrap_lanes(x + %zu * BIFMAP_LANES, ", i);
        emit_double(w->out, length);
        text_add(w->out, ");\n");
    }
}

static void emit_batch(const batch_writer *w) {
    text_add(w->out,
             "#define BATCH batch\nFOR_EACH_PROCESSOR\n"
             "static void batch(size_t steps, double *restrict x, const double *restrict p) {\n"
             "  double lost[BIFMAP_LANES] = {0};\n"
             "  __attribute__((unused)) _Alignas(64) double a[BIFMAP_LANES], b[BIFMAP_LANES];\n");
    emit_calls(w, false);
    text_add(w->out, "  for (size_t step = 0; step < steps; step++) {\n");
    emit_calls(w, true);
    emit_advance(w);
    text_add(w->out, "  }\n" EACH_LANE "\n    x[lane] += lost[lane];\n}\n");
}

void emit_map_and_batch(text *out, graph *g, const node *next, size_t length,
                        checked_model *checked) {
    const batch_writer w = {
        .out = out,
        .g = g,
        .checked = checked,
        .next = next,
        .n = checked->map.variables,
        .length = length,
        .used = tape_needs(&(tape){g->code.items, length, next, checked->map.variables}, NULL),
        .moving = ARENA_NEW(&g->memory, bool, length),
        .calls = ARENA_NEW(&g->memory, bool, length)};
    g->memory.failed = g->memory.failed || !w.used;
    if (w.used && w.moving && w.calls) {
        for (size_t i = 0; i < length; i++) {
            const instruction *step = &g->code.items[i];
            w.calls[i] = is_call(step);
            w.moving[i] = step->op <= OP_PARAMETER ? step->op == OP_VARIABLE
                                                   : w.moving[step->a] || w.moving[step->b];
        }
        emit_kernels(&w);
        emit_map(&w);
        emit_batch(&w);
    }
    free(w.used);
}
