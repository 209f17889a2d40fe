#include "model/equations/periodicity_proof.h"

#include "model/equations/flatten.h"
#include "model/equations/parse.h"
#include "model/equations/turn_effects.h"

static bool import_values(typed_values at, graph *g, node *values, failure *why) {
    bool ok = flatten_into(at.defaults, WHOLE_PERIOD, (flat_setting){0}, g, values, NULL, why);
    for (size_t j = 0; ok && j < at.defaults->variables; j++)
        if (j == at.varied)
            values[j] = graph_leaf(g, OP_PARAMETER, j);
        else if (at.texts[j])
            ok = parse_expression(g, &(scope){0}, at.texts[j], (place){0}, &values[j], why);
    return ok;
}

static bool doubt_step(program *map, const node *lengths, const bool *turned, typed_values at,
                       size_t time, bool *doubted, failure *why) {
    const size_t n = map->variables;
    graph g;
    graph_init(&g);
    node *nodes = ARENA_NEW(&g.memory, node, 2 * n + map->parameters);
    bool ok =
        (nodes || FAIL_MEMORY(why)) && (!at.defaults || import_values(at, &g, nodes + 2 * n, why));
    if (ok) {
        graph_copy(&map->g, n, lengths, NULL, NULL, &g, nodes + n);
        const turned_map step = {
            &g, n, nodes, nodes + n, turned, at.defaults ? nodes + 2 * n : NULL, at.lenient};
        ok = flatten_into(map, time, (flat_setting){0}, &g, nodes, NULL, why) &&
             (turn_effects_doubted(step, doubted) || FAIL_MEMORY(why));
    }
    graph_free(&g);
    return ok;
}

/* An equation may use an angle's next value, and must then not depend on how many whole turns that
 * has. So it is given a term of which nothing is known but that it changes by whole turns. */
static void blur_turns(program *map, const node *lengths, statement *s) {
    const array *target = &map->arrays.items[s->target];
    if (target->role != ARRAY_NEXT || !array_size(target) || lengths[target->offset] == NODE_ZERO)
        return;
    const node own = program_element_at(map, s->target - 1, s);
    const node condition = graph_binary(&map->g, OP_MOD, own, lengths[target->offset]);
    s->value = graph_add(&map->g, s->value, graph_binary(&map->g, OP_WHEN, condition, own));
}

/* The steps of a forcing are taken singly, since an orbit loses its whole turns after each. */
bool periodicity_doubts(program *map, const node *lengths, const bool *turned, typed_values at,
                        bool *doubted, failure *why) {
    const size_t count = map->statements.count;
    node *kept = calloc(count + 1, sizeof *kept);
    if (!kept)
        return FAIL_MEMORY(why);
    for (size_t k = 0; k < count; k++) {
        kept[k] = map->statements.items[k].value;
        blur_turns(map, lengths, &map->statements.items[k]);
    }
    bool ok = true;
    for (size_t time = 0; ok && time < (map->forcing ? map->forcing : 1); time++)
        ok = doubt_step(map, lengths, turned, at, time, doubted, why);
    for (size_t k = 0; k < count; k++)
        map->statements.items[k].value = kept[k];
    free(kept);
    return ok;
}
