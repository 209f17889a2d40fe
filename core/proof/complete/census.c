#include "proof/complete/census.h"

#include "proof/complete/interval_newton.h"

#include <string.h>

/* A whole circle is searched from this part of a turn on, where no symmetry puts a solution. */
#define SEAM (-0.0618034)

typedef struct counter {
    pruner *p;
    const conditions *c;
    const interval *along;
    range *work;
    box_census *found;
    size_t first; /* of this question's solutions */
} counter;

typedef enum box_likeness { DISTINCT, SAME, UNSURE } box_likeness;

/* For two boxes that each hold a solution. */
static box_likeness compare(const counter *t, const interval *a, const interval *b) {
    const cycle_graph *map = t->c->map;
    interval both[BOX_SIZE];
    for (size_t i = 0; i < map->n + 2; i++) {
        const interval other = i < map->n ? cycle_graph_near(map, i, b[i], middle_of(a[i])) : b[i];
        if (!overlap(a[i], other))
            return DISTINCT;
        both[i] = hull(a[i], other);
    }
    return newton_isolate(t->c, NO_COLUMN, true, t->work, both) ? SAME : UNSURE;
}

/* Sets the points of the cycle, as boxes. False if one is outside the bounds. */
static bool follow_cycle(const counter *t, const interval *box, interval *points) {
    const cycle_graph *map = t->c->map;
    const size_t n = map->n;
    range_tape_run(&map->orbit_tape, box, t->work);
    for (size_t stage = 0; stage < map->period; stage++) {
        interval *point = points + stage * BOX_SIZE;
        memcpy(point, box, (n + 2) * sizeof *box);
        for (size_t i = 0; i < n; i++) {
            if (stage)
                point[i] = t->work[map->orbit_tape.outputs[(stage - 1) * n + i]].values;
            if (!cycle_graph_allows(map, i, point[i]))
                return false;
        }
    }
    return !t->along || overlap(box[n], *t->along);
}

static bool admit(const counter *t, const interval *box, interval *points) {
    const cycle_graph *map = t->c->map;
    const size_t n = map->n;
    if (!follow_cycle(t, box, points))
        return true;
    box_likeness known = DISTINCT;
    for (size_t stage = 1; stage < map->period && known == DISTINCT; stage++)
        if (map->period % stage == 0)
            known = compare(t, box, points + stage * BOX_SIZE);
    for (size_t i = t->first; i < t->found->solutions.count && known == DISTINCT; i++)
        known = compare(t, box, t->found->solutions.items[i].box);
    /* At fixed parameters, a solution without one of the groups has been counted on that face. */
    const variable_set *group = map->faces[t->c->posed.face].group;
    for (size_t i = 0; !t->along && i < n && known == DISTINCT; i++)
        if (group[i] && box_may_lack(group[i], box))
            known = UNSURE;
    if (known == UNSURE)
        undecided_add(t->p->open, OBSTACLE_DEGENERATE, box);
    if (known != DISTINCT)
        return true;
    solution added = {t->c->posed, {{0, 0}}, arena_doubles(&t->found->memory, map->period * n + 1)};
    if (!added.states)
        return false;
    memcpy(added.box, box, (n + 2) * sizeof *box);
    for (size_t i = 0; i < map->period * n; i++)
        added.states[i] = middle_of(points[i / n * BOX_SIZE + i % n]);
    added.states[map->period * n] = middle_of(box[n]);
    return LIST_PUSH(t->found->solutions, added);
}

static bool answer(pruner *p, cycle_graph *map, question posed, box_list *region,
                   const interval *along, box_census *found) {
    const size_t size = map->n + 2;
    for (size_t at = size - 1; at < region->sides.count; at += size)
        region->sides.items[at] = (interval){0, posed.asked == DEMAND_PAIR ? 4 : 0};
    arena memory = {0};
    conditions c;
    box_list boxes = {0};
    bool ok = conditions_create(&c, &memory, map, posed) && prune(p, &c, region, &boxes);
    const counter t = {
        p, &c, along, ARENA_NEW(&memory, range, c.work_size), found, found->solutions.count};
    interval *points = ARENA_NEW(&memory, interval, map->period * BOX_SIZE);
    for (size_t at = 0; ok && at < boxes.sides.count; at += size)
        ok = !memory.failed && admit(&t, boxes.sides.items + at, points);
    free(boxes.sides.items);
    arena_free(&memory);
    if (!ok || posed.at_zero || !question_has_two_parts(map, posed))
        return ok;
    posed.at_zero = true;
    return answer(p, map, posed, region, along, found);
}

/* On a face the Jacobian is triangular in blocks: each absent group has multipliers of its own.
 */
bool census_of_face(pruner *p, cycle_graph *map, variable_set face, box_list *region,
                    const interval *along, box_census *found) {
    if (!along)
        return answer(p, map, (question){face, DEMAND_CYCLE, 0, false}, region, NULL, found);
    variable_set blocks[MAX_PROVEN_VARIABLES + 1] = {~face & ((1U << map->n) - 1)};
    size_t count = 1;
    for (variable_set rest = face; rest; rest &= ~map->faces[rest].last)
        blocks[count++] = map->faces[rest].last;
    while (count-- > 0) {
        const variable_set block = blocks[count];
        const demand last = block & (block - 1) ? DEMAND_PAIR : DEMAND_MINUS_ONE;
        for (demand asked = DEMAND_ONE; block && asked <= last; asked++)
            if (!answer(p, map, (question){face, asked, block, false}, region, along, found))
                return false;
    }
    return true;
}

bool census_of_bounds(pruner *p, cycle_graph *map, const interval *along, box_census *found) {
    bool ok = true;
    for (variable_set face = 0; ok && face < 1U << map->n; face++) {
        if (!map->faces[face].exists)
            continue;
        interval box[BOX_SIZE] = {{0, 0}};
        for (size_t i = 0; i < map->n; i++) {
            const interval seam = exactly(SEAM * map->turn[i].lower);
            box[i] =
                is_bounded(map->bounds[i]) ? map->bounds[i] : hull(seam, plus(seam, map->turn[i]));
            box[i] = face >> i & 1U ? exactly(0) : box[i];
        }
        box[map->n] = along ? *along : exactly(0);
        box_list region = {0};
        ok = box_list_add(&region, map->n + 2, box) &&
             census_of_face(p, map, face, &region, along, found);
        free(region.sides.items);
    }
    return ok;
}

void census_free(box_census *found) {
    free(found->solutions.items);
    arena_free(&found->memory);
    *found = (box_census){0};
}
