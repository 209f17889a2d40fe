#include "proof/complete/all_points.h"

#include "base/names.h"
#include "proof/complete/matching.h"
#include "proof/complete/proven_seeds.h"
#include "proof/complete/statement.h"
#include "proof/complete/stretches.h"

/* A branch that is traced anew may lead to others, which have hidden points of their own. */
enum { MOST_EXPLORATIONS = 3 };

typedef struct inquiry {
    const study *s;
    proof_attempt a;
    completeness *proof;
    /* Of the present diagram: */
    tube *tubes;
    box_census on_tubes; /* with `from: all`; otherwise it is the attempt's own */
    undecided of_tubes;  /* what building and searching them left */
    size_t tube_count, listed_count;
    listing *listed;
    size_t *matches;
    arena memory;
} inquiry;

static void forget_diagram(inquiry *q) {
    for (size_t i = 0; i < q->tube_count; i++)
        tube_free(&q->tubes[i]);
    q->tube_count = q->listed_count = 0;
    census_free(&q->on_tubes);
    arena_free(&q->memory);
}

static box_census *census_on_tubes(inquiry *q) {
    return q->s->request->from_all ? &q->on_tubes : &q->a.found;
}

/* Branches on one face are searched together, so that a point on two of them is counted once. A
 * branch may leave the bounds between two rows, or run along their edge, so they do not count. */
static bool search_tubes(inquiry *q) {
    cycle_graph *map = &q->a.map;
    box_census *found = census_on_tubes(q);
    interval bounds[MAX_PROVEN_VARIABLES];
    for (size_t i = 0; i < map->n; i++) {
        bounds[i] = map->bounds[i];
        map->bounds[i] = WHOLE_LINE;
    }
    bool ok = true;
    census_free(found);
    for (variable_set face = 0; ok && face < 1U << map->n; face++) {
        box_list region = {0};
        for (const tube *t = q->tubes; t < q->tubes + q->tube_count; t++)
            for (size_t k = 0; ok && t->curve.posed.face == face && k < t->pieces.count; k++)
                ok = !t->pieces.items[k].proven ||
                     box_list_add(&region, map->n + 2, t->pieces.items[k].box);
        ok = ok && (!region.sides.count ||
                    census_of_face(&q->a.search, map, face, &region, &q->a.along, found));
        free(region.sides.items);
    }
    for (size_t i = 0; i < map->n; i++)
        map->bounds[i] = bounds[i];
    return ok;
}

static bool examine_diagram(inquiry *q) {
    const diagram *d = q->s->found;
    const continuation_request *request = q->s->request;
    q->of_tubes = (undecided){.size = q->proof->open.size};
    q->a.search.open = &q->of_tubes;
    q->tubes = ARENA_NEW(&q->memory, tube, d->branches.count);
    q->listed = ARENA_NEW(&q->memory, listing, d->points.count);
    if (q->memory.failed)
        return false;
    q->tube_count = d->branches.count;
    for (size_t i = 0; i < d->branches.count; i++)
        if (d->branches.items[i].period == request->period &&
            !tube_build(&q->tubes[i], &q->a.search, &q->a.map, &d->branches.items[i].rows))
            return false;
    if (!search_tubes(q))
        return false;
    for (size_t i = 0; i < d->points.count; i++)
        if (d->points.items[i].period == request->period)
            q->listed[q->listed_count++] =
                listing_of_point(&d->points.items[i], request->along.parameter);
    q->matches = ARENA_NEW(&q->memory, size_t, q->a.found.solutions.count);
    return q->matches &&
           match_solutions(&q->a.map, &q->a.found, q->listed_count, q->listed, q->matches);
}

static size_t missed_count(const inquiry *q) {
    size_t count = 0;
    for (size_t k = 0; k < q->a.found.solutions.count; k++)
        count += q->matches[k] == NOT_FOUND;
    return count;
}

static bool explore_again(inquiry *q, exploration again, size_t earlier, failure *why) {
    arena memory = {0};
    study led = *q->s;
    led.known = proven_seeds_from(&q->a, q->matches, &memory);
    forget_diagram(q);
    if (!memory.failed) {
        diagram_free(led.found);
        notes_keep_first(led.warnings, earlier);
    }
    const bool ok = (!memory.failed || FAIL_MEMORY(why)) && again.run(again.self, &led, why);
    arena_free(&memory);
    return ok && (examine_diagram(q) || FAIL_MEMORY(why));
}

static bool reads_the_map(inquiry *q, failure *why) {
    const study *s = q->s;
    double *parameters = arena_copy(&q->memory, s->posed.parameters,
                                    s->posed.plugin->parameter_count * sizeof *parameters);
    bool ok = parameters || FAIL_MEMORY(why);
    for (size_t i = 0; ok && i < s->found->branches.count; i++) {
        const path *rows = &s->found->branches.items[i].rows;
        parameters[s->request->along.parameter] = path_parameter(rows, path_count(rows) / 2);
        ok = attempt_reads_the_map(&q->a, parameters, 1, path_row(rows, path_count(rows) / 2), why);
    }
    return ok;
}

/* A branch point is a solution on each of its faces. Its digits must be those of them all. */
static void enclose_point(const inquiry *q, size_t index, const solution *own, interval *box) {
    const cycle_graph *map = &q->a.map;
    for (size_t i = 0; i <= map->n; i++)
        box[i] = own->box[i];
    for (size_t k = 0; k < q->a.found.solutions.count; k++) {
        const solution *other = &q->a.found.solutions.items[k];
        if (q->matches[k] != index)
            continue;
        const bool same_stage = listing_distance(map, &q->listed[index], 0, other) <= 1;
        box[map->n] = hull(box[map->n], other->box[map->n]);
        for (size_t i = 0; same_stage && i < map->n; i++)
            box[i] = hull(box[i], cycle_graph_near(map, i, other->box[i], middle_of(box[i])));
    }
}

/* A regular solution with the multiplier 1 is a branch point if that is the multiplier of an absent
 * group, or if a group dies out there. Otherwise it is a fold. */
static point_type type_at_one(const inquiry *q, size_t index) {
    const cycle_graph *map = &q->a.map;
    for (size_t k = 0; k < q->a.found.solutions.count; k++) {
        const solution *own = &q->a.found.solutions.items[k];
        const variable_set *group = map->faces[own->answers.face].group;
        for (size_t i = 0; q->matches[k] == index && i < map->n; i++)
            if (own->answers.block & own->answers.face ||
                (group[i] && box_may_lack(group[i], own->box)))
                return POINT_BP;
    }
    return POINT_LP;
}

/* Each listed point with the type and the box of its solution. One without any, or that is listed
 * as another type, is in an undecided box. */
static size_t list_proven(const inquiry *q, proven_point *points) {
    const diagram *d = q->s->found;
    size_t count = 0;
    for (size_t i = 0, j = 0; i < d->points.count; i++) {
        if (d->points.items[i].period != q->s->request->period)
            continue;
        const solution *own = match_solution_of(&q->a.map, &q->a.found, q->listed, q->matches, j++);
        if (!own)
            continue;
        const point_type listed = d->points.items[i].type;
        proven_point *point = &points[count++];
        point->type = own->answers.asked == DEMAND_ONE ? type_at_one(q, j - 1) : listed;
        enclose_point(q, j - 1, own, point->box);
        if (point->type != listed)
            undecided_add(&q->proof->open, OBSTACLE_NOT_CONFIRMED, point->box);
    }
    return count;
}

static bool has_other_periods(const study *s) {
    for (size_t i = 0; i < s->found->branches.count; i++)
        if (s->found->branches.items[i].period != s->request->period)
            return true;
    return false;
}

static bool conclude(inquiry *q, const completeness_task *task) {
    undecided *open = &q->proof->open;
    for (const undecided_box *left = q->of_tubes.boxes;
         left < q->of_tubes.boxes + q->of_tubes.count; left++)
        if (left->thin)
            undecided_add_sliver(open, left->thin, left->sides);
        else
            undecided_add(open, left->reason, left->sides);
    proven_point *points = ARENA_NEW(&q->memory, proven_point, q->listed_count);
    if (q->memory.failed ||
        !match_remainders(&q->a.map, &q->a.found, q->listed_count, q->listed, q->matches, open))
        return false;
    for (size_t i = 0; i < q->tube_count; i++)
        if (q->tubes[i].rows &&
            !prove_stretches(q->s, i, &q->tubes[i], census_on_tubes(q), &q->of_tubes, q->proof))
            return false;
    state_points(&q->a.map, task, q->s->request, list_proven(q, points), points, q->proof);
    if (has_other_periods(q->s))
        state_other_periods(q->proof);
    return !q->proof->statement.failed;
}

bool prove_all_points(const study *s, exploration again, size_t earlier,
                      const completeness_task *task, completeness *proof, failure *why) {
    const continuation_request *request = s->request;
    inquiry q = {.s = s, .proof = proof};
    bool ok = attempt_begin(&q.a, &s->posed, task, &request->along, request->period, s->watch,
                            proof, why) &&
              reads_the_map(&q, why) &&
              (!request->from_all ||
               census_of_bounds(&q.a.search, &q.a.map, &q.a.along, &q.a.found) || FAIL_MEMORY(why));
    ok = ok && (examine_diagram(&q) || FAIL_MEMORY(why));
    for (int round = 1; ok && round < (request->from_all ? 2 : MOST_EXPLORATIONS) &&
                        missed_count(&q) && !q.a.search.interrupted;
         round++)
        ok = explore_again(&q, again, earlier, why);
    ok = ok && (conclude(&q, task) || FAIL_MEMORY(why));
    forget_diagram(&q);
    return attempt_end(&q.a, ok, proof, s->warnings);
}
