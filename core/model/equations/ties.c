#include "model/equations/ties.h"

enum {
    HAS_VARIABLE = 1,
    HAS_PARAMETER = 2,
    IS_ROUNDED = 4, /* it is computed from a parameter */
    SOURCES = HAS_VARIABLE | HAS_PARAMETER | IS_ROUNDED,
    DECIDES = 8
};

/* The marks of each node, and of each array. */
typedef struct marking {
    const program *model;
    unsigned *nodes, *arrays;
    bool changed;
} marking;

static void add(marking *m, unsigned *to, unsigned marks) {
    m->changed = m->changed || (marks & ~*to);
    *to |= marks;
}

static unsigned sources_of(const marking *m, const instruction *step) {
    if (step->op <= OP_PARAMETER)
        return 0;
    if (step->op == OP_ELEMENT) {
        const array_role role = m->model->arrays.items[(size_t)step->value].role;
        return role == ARRAY_LET         ? m->arrays[(size_t)step->value] & SOURCES
               : role == ARRAY_PARAMETER ? HAS_PARAMETER
                                         : HAS_VARIABLE;
    }
    const unsigned given = (m->nodes[step->a] | m->nodes[step->b]) & SOURCES;
    if (op_decides(step->op) && step->op != OP_MOD && step->op != OP_WHEN)
        return given & ~(unsigned)IS_ROUNDED;
    const bool exact = step->op == OP_NEGATE || step->op == OP_ABS || step->op == OP_WHEN;
    return given & HAS_PARAMETER && !exact ? given | IS_ROUNDED : given;
}

static void spread_sources(marking *m) {
    const program *model = m->model;
    for (size_t i = 0; i < model->g.code.count; i++)
        m->nodes[i] |= sources_of(m, &model->g.code.items[i]);
    for (size_t k = 0; k < model->statements.count; k++) {
        const statement *s = &model->statements.items[k];
        add(m, &m->arrays[s->target], m->nodes[s->value] & SOURCES);
    }
}

static void spread_decisions(marking *m) {
    const program *model = m->model;
    for (size_t k = 0; k < model->statements.count; k++) {
        const statement *s = &model->statements.items[k];
        m->nodes[s->value] |= m->arrays[s->target] & DECIDES;
    }
    for (size_t i = model->g.code.count; i-- > 0;) {
        const instruction *step = &model->g.code.items[i];
        if (op_decides(step->op) && step->op != OP_WHEN && !(m->nodes[i] & HAS_VARIABLE))
            m->nodes[i] |= DECIDES;
        if (step->op <= OP_PARAMETER || !(m->nodes[i] & DECIDES))
            continue;
        if (step->op == OP_ELEMENT)
            add(m, &m->arrays[(size_t)step->value], DECIDES);
        m->nodes[step->a] |= DECIDES;
        m->nodes[step->b] |= DECIDES;
    }
}

/* Rounding to the nearest double keeps a tie, so a bare parameter is compared as it is. */
static bool may_miss_a_tie(const marking *m, node at) {
    const instruction *step = &m->model->g.code.items[at];
    return op_can_tie(step->op) && m->nodes[at] & DECIDES &&
           (m->nodes[at] | m->nodes[step->a] | m->nodes[step->b]) & IS_ROUNDED;
}

void ties_mark(program *model) {
    const size_t count = model->g.code.count;
    unsigned *marks = calloc(count + model->arrays.count, sizeof *marks);
    if (!marks) {
        model->g.failed = true;
        return;
    }
    marking m = {model, marks, marks + count, false};
    /* An array may be defined by its own earlier elements. */
    for (int pass = 0; pass < 2; pass++)
        do {
            m.changed = false;
            (pass ? spread_decisions : spread_sources)(&m);
        } while (m.changed);
    for (node i = 0; i < count; i++)
        if (may_miss_a_tie(&m, i))
            model->g.code.items[i].value = KEEPS_TIES;
    free(marks);
}
