#include "model/equations/program.h"

#include "model/equations/cancellation.h"
#include "model/equations/derive.h"

#include <string.h>

void program_init(program *model) {
    *model = (program){0};
    graph_init(&model->g);
    model->g.failed = model->g.failed || !LIST_PUSH(model->loops, (loop){0});
}

void program_free(program *model) {
    graph_free(&model->g);
    free(model->arrays.items);
    free(model->labels.items);
    free(model->notes.items);
    free(model->loops.items);
    free(model->statements.items);
    free(model->places.items);
    free(model->ends.items);
    free(model->order);
    *model = (program){0};
}

uint32_t program_add_array(program *model, array shape, array_label label, place where) {
    model->g.failed = model->g.failed || !LIST_PUSH(model->labels, label) ||
                      !LIST_PUSH(model->notes, (array_note){.where = where}) ||
                      !LIST_PUSH(model->arrays, shape);
    return model->g.failed ? 0 : (uint32_t)model->arrays.count - 1;
}

uint32_t program_add_loop(program *model, uint32_t parent, node lower, node upper) {
    if (model->g.failed)
        return 0;
    const loop added = {parent, model->loops.items[parent].depth + 1, lower, upper, 0, 0};
    model->g.failed = !LIST_PUSH(model->loops, added);
    return model->g.failed ? 0 : (uint32_t)model->loops.count - 1;
}

void program_add_statement(program *model, statement added, place where) {
    added.change = NO_INSTRUCTION;
    model->g.failed =
        model->g.failed || !LIST_PUSH(model->places, where) || !LIST_PUSH(model->statements, added);
}

node program_element(program *model, uint32_t which, node i, node j) {
    return graph_like(&model->g, (instruction){.op = OP_ELEMENT, .value = which}, i, j);
}

node program_element_at(program *model, uint32_t which, const statement *at) {
    node indices[MAX_RANK] = {NODE_ZERO, NODE_ZERO};
    for (uint32_t k = 0; k < MAX_RANK && k < model->arrays.items[which].rank; k++)
        indices[k] = graph_leaf(&model->g, OP_INDEX, at->loops[k]);
    return program_element(model, which, indices[0], indices[1]);
}

static constant_ends ends_of(const program *model, const instruction *step) {
    const constant_ends *known = model->ends.items;
    if (step->op <= OP_PI) {
        const exact_value own = constant_leaf(step, model->g.digits.items);
        return (constant_ends){own, own};
    }
    if (step->op == OP_INDEX && step->a > 0) {
        const loop *own = &model->loops.items[step->a];
        return (constant_ends){known[own->lower].first, known[own->upper].last};
    }
    if (step->op <= OP_PARAMETER || step->op == OP_ELEMENT || op_reduces(step->op) ||
        isnan(known[step->a].first.value + known[step->b].first.value))
        return (constant_ends){NO_CONSTANT, NO_CONSTANT};
    return (constant_ends){constant_apply(step, &known[step->a].first, &known[step->b].first),
                           constant_apply(step, &known[step->a].last, &known[step->b].last)};
}

node_ends program_ends(program *model, node value) {
    while (model->ends.count <= value && !model->g.failed) {
        const constant_ends next = ends_of(model, &model->g.code.items[model->ends.count]);
        model->g.failed = !LIST_PUSH(model->ends, next);
    }
    if (model->g.failed)
        return (node_ends){NAN, NAN};
    const constant_ends *own = &model->ends.items[value];
    model->doubts |= own->first.doubts | own->last.doubts;
    return (node_ends){own->first.value, own->last.value};
}

void program_take_whole(program *model, node value) {
    if (isnan(program_ends(model, value).first))
        return;
    const constant_ends *own = &model->ends.items[value];
    model->doubts |= index_doubts(&own->first) | index_doubts(&own->last);
}

double program_constant(program *model, node value) {
    const node_ends ends = program_ends(model, value);
    unsigned char *used =
        ends.first == ends.last
            ? tape_needs(&(tape){model->g.code.items, (size_t)value + 1, &value, 1}, NULL)
            : NULL;
    bool fixed = used != NULL;
    for (node i = 0; fixed && i <= value; i++)
        fixed = !used[i] || model->g.code.items[i].op != OP_INDEX;
    free(used);
    return fixed ? ends.first : (double)NAN;
}

/* Where a node is computed. */
typedef struct placing {
    uint32_t node;
    uint32_t depths; /* a bit for the depth of each loop whose index it depends on */
    uint32_t home;   /* the innermost of those loops */
    uint32_t needed; /* by this statement first; UINT32_MAX if by none */
} placing;

static placing placing_of(const program *model, const placing *all, node at) {
    const instruction *step = &model->g.code.items[at];
    const loop *loops = model->loops.items;
    placing own = {at, 0, 0, UINT32_MAX};
    if (step->op == OP_INDEX)
        own = (placing){at, 1U << loops[step->a].depth, step->a, UINT32_MAX};
    if (step->op <= OP_PARAMETER)
        return own;
    const placing *a = &all[step->a], *b = &all[step->b];
    own.depths = a->depths | b->depths;
    own.home = loops[a->home].depth > loops[b->home].depth ? a->home : b->home;
    if (op_reduces(step->op)) {
        const loop *over = &loops[(size_t)step->value];
        own.depths =
            (own.depths & ~(1U << over->depth)) | all[over->lower].depths | all[over->upper].depths;
        own.home = over->parent;
        while (own.home && !(own.depths >> loops[own.home].depth & 1))
            own.home = loops[own.home].parent;
    }
    return own;
}

static void need(placing *all, node at, uint32_t by) {
    if (at != NO_INSTRUCTION && by < all[at].needed)
        all[at].needed = by;
}

static void need_limits(placing *all, const loop *of, uint32_t by) {
    need(all, of->lower, by);
    need(all, of->upper, by);
}

static void find_needs(const program *model, placing *all) {
    for (uint32_t k = 0; k < model->statements.count; k++) {
        const statement *s = &model->statements.items[k];
        need(all, s->value, k);
        need(all, s->change, k);
        for (uint32_t depth = 0; depth < model->arrays.items[s->target].rank; depth++)
            need_limits(all, &model->loops.items[s->loops[depth]], k);
    }
    for (size_t i = model->g.code.count; i-- > 0;) {
        const instruction *step = &model->g.code.items[i];
        if (step->op > OP_PARAMETER) {
            need(all, step->a, all[i].needed);
            need(all, step->b, all[i].needed);
        }
        if (op_reduces(step->op))
            need_limits(all, &model->loops.items[(size_t)step->value], all[i].needed);
    }
}

static int by_place(const void *first, const void *second) {
    const placing *a = first, *b = second;
    if (a->home != b->home)
        return a->home < b->home ? -1 : 1;
    if (a->needed != b->needed)
        return a->needed < b->needed ? -1 : 1;
    return a->node < b->node ? -1 : 1;
}

bool program_schedule(program *model, loop_tables *tables) {
    const size_t count = model->g.code.count;
    placing *all = model->g.failed ? NULL : calloc(count, sizeof *all);
    free(model->order);
    model->order = all ? calloc(count, sizeof *model->order) : NULL;
    if (!model->order) {
        free(all);
        return false;
    }
    for (node i = 0; i < count; i++)
        all[i] = placing_of(model, all, i);
    find_needs(model, all);
    qsort(all, count, sizeof *all, by_place);
    for (size_t k = 0; k < model->loops.count; k++)
        model->loops.items[k].begin = model->loops.items[k].end = 0;
    for (size_t k = 0; k < model->statements.count; k++)
        model->statements.items[k].ready = 0;
    uint32_t placed = 0;
    for (const placing *one = all; one < all + count; one++) {
        if (one->needed == UINT32_MAX)
            continue;
        loop *home = &model->loops.items[one->home];
        home->begin = home->end ? home->begin : placed;
        model->order[placed++] = one->node;
        home->end = placed;
        if (one->home == 0)
            model->statements.items[one->needed].ready = placed;
    }
    for (size_t k = 1; k < model->statements.count; k++) {
        statement *s = &model->statements.items[k];
        s->ready = s->ready ? s->ready : s[-1].ready;
    }
    free(all);
    *tables = (loop_tables){model->g.code.items,
                            model->order,
                            model->loops.items,
                            model->arrays.items,
                            model->statements.items,
                            count,
                            model->loops.count,
                            model->statements.count,
                            model->variables,
                            model->parameters,
                            model->lets,
                            0,
                            model->forcing ? model->forcing : 1,
                            model->g.digits.items};
    return true;
}

/* The changes are derived first, since they cancel best in the form that was typed. */
void program_refine(program *model) {
    statement *const first = model->statements.items, *const end = first + model->statements.count;
    for (statement *s = first; s < end && model->forcing <= 1; s++)
        if (model->arrays.items[s->target].role == ARRAY_NEXT)
            s->change =
                derive_change(&model->g, s->value, program_element_at(model, s->target - 1, s));
    graph refined;
    graph_init(&refined);
    node *copies = calloc(model->g.code.count, sizeof *copies);
    refined.failed = refined.failed || model->g.failed || !copies;
    copy_without_cancellation(&model->g, &refined, copies);
    if (copies) {
        for (statement *s = first; s < end; s++) {
            s->value = copies[s->value];
            s->change = s->change == NO_INSTRUCTION ? NO_INSTRUCTION : copies[s->change];
        }
        for (loop *own = model->loops.items; own < model->loops.items + model->loops.count; own++)
            *own = (loop){own->parent, own->depth, copies[own->lower], copies[own->upper], 0, 0};
        for (size_t k = 0; k < model->notes.count; k++)
            model->notes.items[k].length = copies[model->notes.items[k].length];
    }
    free(copies);
    graph_free(&model->g);
    model->g = refined;
    model->ends.count = 0;
}

const char **program_names(const program *model, array_role role, arena *memory) {
    const size_t total = role == ARRAY_VARIABLE ? model->variables : model->parameters;
    const char **made =
        element_names(model->arrays.items, model->labels.items, model->arrays.count, role, total);
    const char **names = made ? ARENA_NEW(memory, const char *, total) : NULL;
    for (size_t i = 0; names && i < total; i++)
        names[i] = arena_format(memory, "%s", made[i]);
    free((void *)made);
    return memory->failed ? NULL : names;
}
