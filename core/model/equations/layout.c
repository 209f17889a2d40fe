#include "model/equations/layout.h"

#include "base/vector.h"

#include <string.h>

static bool is_empty(const left_side *left) {
    for (uint32_t k = 0; k < left->rank; k++)
        if (left->ranges[k].upper < left->ranges[k].lower)
            return true;
    return false;
}

/* A range with no index in it, as 2..N for N = 1, adds nothing. */
static void widen(array *shape, const left_side *left) {
    const bool had_elements = array_size(shape) > 0;
    for (uint32_t k = 0; k < left->rank && !is_empty(left); k++) {
        double lower = left->ranges[k].lower, upper = left->ranges[k].upper;
        if (had_elements) {
            upper = larger(upper, (double)shape->first[k] + shape->count[k] - 1);
            lower = smaller(lower, shape->first[k]);
        }
        shape->first[k] = (int32_t)lower;
        shape->count[k] = (uint32_t)(upper - lower + 1);
    }
}

bool layout_declare(program *model, scope *names, array_role role, left_side *left, failure *why) {
    const place where = left->line->name_place;
    const spelling name = name_spelling(left->name, strlen(left->name));
    const meaning *known = scope_find(names, &name);
    const bool continued = known && left->rank &&
                           (known->kind == MEANS_ARRAY || known->kind == MEANS_VARIABLE) &&
                           model->arrays.items[known->which].role == role &&
                           model->arrays.items[known->which].rank == left->rank;
    if (continued)
        left->array = known->which;
    else {
        array shape = {role, left->rank, {0, 0}, {left->rank == 0, 1}, 0};
        const array_label label = {left->name, false};
        left->array = program_add_array(model, shape, label, where);
        shape.role = ARRAY_NEXT;
        if (role == ARRAY_VARIABLE)
            program_add_array(model, shape, label, where);
        if (model->g.failed)
            return FAIL_MEMORY(why);
        if (!scope_declare(
                names, left->name,
                (meaning){role == ARRAY_VARIABLE ? MEANS_VARIABLE : MEANS_ARRAY, left->array},
                where, why))
            return false;
    }
    widen(&model->arrays.items[left->array], left);
    if (role == ARRAY_VARIABLE)
        widen(&model->arrays.items[left->array + 1], left);
    return true;
}

/* The value of one step ago becomes the present one, or each older one that of a step later. */
static void add_delay(program *model, uint32_t variable, bool older) {
    graph *g = &model->g;
    const uint32_t past = model->notes.items[variable].past;
    const array shape = model->arrays.items[past];
    const uint32_t last = shape.rank - 1;
    statement moved = {.target = past + 1};
    if (last)
        moved.loops[0] =
            program_add_loop(model, 0, graph_whole(g, shape.first[0]),
                             graph_whole(g, (double)shape.first[0] + shape.count[0] - 1));
    moved.loops[last] = program_add_loop(model, moved.loops[0], graph_whole(g, older ? 2 : 1),
                                         graph_whole(g, older ? shape.count[last] : 1));
    const node later = graph_subtract(g, graph_leaf(g, OP_INDEX, moved.loops[last]), NODE_ONE);
    moved.value = !older ? program_element_at(model, variable, &moved)
                  : last
                      ? program_element(model, past, graph_leaf(g, OP_INDEX, moved.loops[0]), later)
                      : program_element(model, past, later, NODE_ZERO);
    program_add_statement(model, moved, model->notes.items[past].where);
}

void layout_add_delays(program *model) {
    for (uint32_t k = 0; k < model->arrays.count; k++)
        for (int older = 0; model->notes.items[k].past && older < 2; older++)
            add_delay(model, k, older);
}

static bool place_array(program *model, uint32_t which, size_t *total, failure *why) {
    static const struct {
        size_t most;
        const char *what;
    } limits[] = {[ARRAY_VARIABLE] = {MAX_VARIABLES, "variables, with the delayed ones,"},
                  [ARRAY_PARAMETER] = {MAX_NAMES, "parameters"},
                  [ARRAY_LET] = {MAX_SIZE, "elements under 'let'"}};
    array *own = &model->arrays.items[which];
    own->offset = (uint32_t)*total;
    if (own->role == ARRAY_VARIABLE)
        own[1].offset = own->offset;
    *total += array_size(own);
    return *total <= limits[own->role].most ||
           FAIL_AT(why, model->notes.items[which].where,
                   "with '%s' the model has %zu %s and the limit is %zu; use smaller sizes",
                   model->labels.items[which].name, *total, limits[own->role].what,
                   limits[own->role].most);
}

bool layout_place(program *model, array_role role, failure *why) {
    size_t *total = role == ARRAY_VARIABLE    ? &model->variables
                    : role == ARRAY_PARAMETER ? &model->parameters
                                              : &model->lets;
    for (uint32_t k = 0; k < model->arrays.count; k++)
        if (model->arrays.items[k].role == role && !model->labels.items[k].is_past &&
            !place_array(model, k, total, why))
            return false;
    for (uint32_t k = 0; role == ARRAY_VARIABLE && k < model->arrays.count; k++)
        if (model->notes.items[k].past &&
            !place_array(model, model->notes.items[k].past, total, why))
            return false;
    return true;
}
