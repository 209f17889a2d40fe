#include "model/runtime/unrolled.h"

#include "base/limits.h"
#include "model/runtime/element_names.h"
#include "model/runtime/rows.h"

#include <stdatomic.h>
#include <stdbool.h>

typedef enum plan_kind { BY_VARIABLES, OF_CHANGE, BY_PARAMETERS, PLANS } plan_kind;

/* A call borrows its workspace, since fresh pages would cost more than the arithmetic. */
typedef struct workspace {
    size_t room;
    double values[];
} workspace;
enum { SPARES = 16 };

struct unrolled_model {
    size_t n, m;
    bool sizes_forwards;
    const char **variables, **parameters;
    tape next, change, corners;
    corrections fixes;
    _Atomic(row_plan *) plans[PLANS];
    _Atomic(workspace *) spares[SPARES];
    instruction *code; /* of the three tapes */
    uint32_t *outputs, *corner_nodes;
};

static bool find_corners(unrolled_model *model, const loop_tables *tables) {
    bool possible = false;
    for (size_t i = 0; i < tables->node_count; i++)
        possible = possible || op_has_corner(tables->code[i].op);
    const size_t count = possible ? tape_corners(&model->next, NULL) : 0;
    if (!count)
        return true;
    uint32_t *corners = count == SIZE_MAX ? NULL : calloc(count, sizeof *corners);
    model->corner_nodes = corners;
    model->corners = (tape){model->next.code, model->next.length, corners, count};
    return corners && tape_corners(&model->next, corners) == count;
}

/* The first pass only counts. */
static bool unroll_tapes(unrolled_model *model, const loop_model *loops) {
    model->fixes.marked = loops->corrected;
    unroller u = {.model = &loops->tables,
                  .most_work = SIZE_MAX,
                  .most_length = SIZE_MAX,
                  .fixes = loops->corrected ? &model->fixes : NULL};
    if (!unroll(&u))
        return false;
    model->fixes.values = calloc(model->fixes.count + 1, sizeof(double));
    model->fixes.starts = calloc(loops->tables.steps, sizeof(size_t));
    u.code = model->code = calloc(u.length, sizeof *u.code);
    u.outputs = model->outputs = calloc(2 * model->n, sizeof *u.outputs);
    if (!model->fixes.values || !model->fixes.starts || !u.code || !u.outputs || !unroll(&u))
        return false;
    model->next = (tape){u.code, u.length, u.outputs, model->n};
    model->change = (tape){u.code, u.length, u.outputs + model->n, model->n};
    return find_corners(model, &loops->tables);
}

unrolled_model *unrolled_create(const loop_model *loops) {
    unrolled_model *model = calloc(1, sizeof *model);
    if (!model)
        return NULL;
    const loop_tables *tables = &loops->tables;
    model->n = tables->variables;
    model->m = tables->parameters;
    /* Sizes that are found forwards miss how errors cancel over the steps of a forcing. */
    model->sizes_forwards =
        model->n > (tables->steps > 1 ? MAX_DENSE_VARIABLES : MAX_SMALL_VARIABLES);
    model->variables =
        element_names(tables->arrays, loops->labels, loops->array_count, ARRAY_VARIABLE, model->n);
    model->parameters =
        element_names(tables->arrays, loops->labels, loops->array_count, ARRAY_PARAMETER, model->m);
    if (model->variables && model->parameters && unroll_tapes(model, loops))
        return model;
    unrolled_free(model);
    return NULL;
}

void unrolled_free(unrolled_model *model) {
    if (!model)
        return;
    for (size_t k = 0; k < PLANS; k++)
        plan_free(model->plans[k]);
    for (size_t k = 0; k < SPARES; k++)
        free(model->spares[k]);
    free((void *)model->variables);
    free((void *)model->parameters);
    free(model->fixes.values);
    free(model->fixes.starts);
    free(model->code);
    free(model->outputs);
    free(model->corner_nodes);
    free(model);
}

void unrolled_describe(const unrolled_model *model, bifmap_plugin *plugin) {
    plugin->variable_names = model->variables;
    plugin->parameter_names = model->parameters;
    plugin->switch_count = model->corners.output_count;
    if (!plugin->switch_count)
        plugin->switches = NULL;
}

const corrections *unrolled_corrections(const unrolled_model *model) {
    return &model->fixes;
}

/* Made when first needed. If two threads do so at once, one's is kept. */
static const row_plan *plan_for(unrolled_model *model, plan_kind which) {
    row_plan *kept = model->plans[which];
    if (kept)
        return kept;
    row_plan *made = plan_create(which == OF_CHANGE ? &model->change : &model->next,
                                 which == BY_PARAMETERS ? OP_PARAMETER : OP_VARIABLE,
                                 which == BY_PARAMETERS ? model->m : model->n, MAX_ROW_VISITS);
    if (atomic_compare_exchange_strong(&model->plans[which], &kept, made))
        return made;
    plan_free(made);
    return kept;
}

static workspace *borrow(unrolled_model *model, size_t room) {
    workspace *own = NULL;
    for (size_t k = 0; k < SPARES && !own; k++)
        own = atomic_exchange(&model->spares[k], NULL);
    if (own && own->room >= room)
        return own;
    free(own);
    own = malloc(sizeof *own + room * sizeof(double));
    if (own)
        own->room = room;
    return own;
}

static int hand_back(unrolled_model *model, workspace *own, int status) {
    for (size_t k = 0; k < SPARES && own; k++)
        own = atomic_exchange(&model->spares[k], own);
    free(own);
    return status;
}

int unrolled_taylor(unrolled_model *model, size_t order, const double *x, const double *p,
                    double *out) {
    workspace *work = order < TERMS ? borrow(model, model->next.length * (order + 1)) : NULL;
    if (!work)
        return BIFMAP_OUTSIDE_DOMAIN;
    tape_run_in(&model->next, order, x, p, work->values, out);
    return hand_back(model, work, BIFMAP_EVALUATED);
}

int unrolled_change(unrolled_model *model, const double *x, const double *p, double *out,
                    double *size) {
    if (!model->sizes_forwards)
        return tape_with_sizes(&model->change, x, p, out, size);
    workspace *work = borrow(model, 3 * model->change.length);
    if (!work)
        return BIFMAP_OUTSIDE_DOMAIN;
    tape_with_sizes_forwards(&model->change, x, p, work->values, out, size);
    return hand_back(model, work, BIFMAP_EVALUATED);
}

static int slopes(unrolled_model *model, plan_kind which, bool dense, const double *x,
                  const double *p, double *out) {
    const row_plan *plan = plan_for(model, which);
    if (plan && !plan->visits && dense)
        return tape_jacobian(plan->program, plan->kind, plan->inputs, x, p, out);
    workspace *work = plan && plan->visits ? borrow(model, plan_room(plan)) : NULL;
    return work ? hand_back(model, work, plan_jacobian(plan, dense, x, p, work->values, out))
                : BIFMAP_OUTSIDE_DOMAIN;
}

int unrolled_jacobian(unrolled_model *model, const double *x, const double *p, double *out) {
    return slopes(model, BY_VARIABLES, true, x, p, out);
}

int unrolled_change_jacobian(unrolled_model *model, const double *x, const double *p, double *out) {
    return slopes(model, OF_CHANGE, true, x, p, out);
}

/* A pass for each parameter costs less than a sweep for each row, if the rows share a long sum. */
static int slopes_forwards(unrolled_model *model, const double *x, const double *p, double *out) {
    const size_t n = model->n, m = model->m;
    workspace *work = borrow(model, 2 * (2 * n + m + model->next.length));
    if (!work)
        return BIFMAP_OUTSIDE_DOMAIN;
    double *in = work->values, *image = in + 2 * (n + m);
    for (size_t j = n; j < n + m; j++) {
        for (size_t i = 0; i < n + m; i++) {
            in[2 * i] = i < n ? x[i] : p[i - n];
            in[2 * i + 1] = i == j;
        }
        tape_run_in(&model->next, 1, in, in + 2 * n, image + 2 * n, image);
        for (size_t i = 0; i < n; i++)
            out[i * m + j - n] = image[2 * i + 1];
    }
    return hand_back(model, work, BIFMAP_EVALUATED);
}

int unrolled_parameter_jacobian(unrolled_model *model, const double *x, const double *p,
                                double *out) {
    const row_plan *plan = plan_for(model, BY_PARAMETERS);
    if (plan && !plan->visits && model->m < model->n)
        return slopes_forwards(model, x, p, out);
    return slopes(model, BY_PARAMETERS, true, x, p, out);
}

int unrolled_sparse_jacobian(unrolled_model *model, const double *x, const double *p, double *out) {
    return slopes(model, BY_VARIABLES, false, x, p, out);
}

int unrolled_sparse_pattern(unrolled_model *model, size_t *starts, size_t *columns) {
    const row_plan *plan = plan_for(model, BY_VARIABLES);
    if (!plan || !plan->visits)
        return BIFMAP_OUTSIDE_DOMAIN;
    for (size_t i = 0; i <= model->n; i++)
        starts[i] = plan->start[i];
    for (size_t k = 0; columns && k < starts[model->n]; k++)
        columns[k] = plan->columns[k];
    return BIFMAP_EVALUATED;
}

int unrolled_switches(unrolled_model *model, const double *x, const double *p, double *out) {
    return tape_switches(&model->corners, x, p, out);
}
