#include "proof/complete/matching.h"

#include "base/names.h"
#include "bifurcation/cycles/sameness.h"
#include "model/evaluation/turns.h"

listing listing_of_point(const special_point *point, size_t parameter) {
    listing listed = {point->states, point->parameters[parameter], point->error,
                      point->scale,  point->state_error,           DEMAND_BRANCH};
    if (point->type == POINT_LP || point->type == POINT_BP)
        listed.kind = DEMAND_ONE;
    else if (point->type == POINT_PD || point->type == POINT_NS)
        listed.kind = point->type == POINT_PD ? DEMAND_MINUS_ONE : DEMAND_PAIR;
    return listed;
}

static double part_of(double gap, double allowed) {
    return gap == 0 ? 0 : fabs(gap) / allowed;
}

double listing_distance(const cycle_graph *map, const listing *listed, size_t stage,
                        const solution *proven) {
    const interval *box = proven->box;
    double worst = part_of(listed->parameter - middle_of(box[map->n]),
                           width_of(box[map->n]) +
                               proven_value_within(listed->parameter, listed->parameter_error));
    for (size_t i = 0; i < map->n && worst <= 1; i++) {
        const double gap = turn_difference(map->posed->plugin, i,
                                           listed->states[stage * map->n + i], middle_of(box[i]));
        worst = larger(worst, part_of(gap, width_of(box[i]) +
                                               same_within(SAME_AS_PROVEN, listed->state_error) *
                                                   listed->scale[i]));
    }
    return listed->kind == proven->answers.asked ? worst : (double)INFINITY;
}

static bool same_question(question a, question b) {
    return a.face == b.face && a.asked == b.asked && a.block == b.block;
}

/* At fixed parameters all the faces answer one question. Along one, a branch point is seen from
 * two. */
bool match_solutions(const cycle_graph *map, const box_census *found, size_t count,
                     const listing *listed, size_t *matches) {
    const solution **taken = calloc(count * map->period + 1, sizeof(const solution *));
    for (size_t k = 0; taken && k < found->solutions.count; k++) {
        const solution *proven = &found->solutions.items[k];
        size_t nearest = NOT_FOUND;
        double least = 1;
        for (size_t at = 0; at < count * map->period; at++) {
            if (taken[at] && (proven->answers.asked == DEMAND_CYCLE ||
                              same_question(taken[at]->answers, proven->answers)))
                continue;
            const double distance =
                listing_distance(map, &listed[at / map->period], at % map->period, proven);
            nearest = distance <= least ? at : nearest;
            least = smaller(distance, least);
        }
        matches[k] = nearest == NOT_FOUND ? NOT_FOUND : nearest / map->period;
        if (nearest != NOT_FOUND)
            taken[nearest] = proven;
    }
    const bool ok = taken != NULL;
    free((void *)taken);
    return ok;
}

const solution *match_solution_of(const cycle_graph *map, const box_census *found,
                                  const listing *listed, const size_t *matches, size_t index) {
    const solution *other = NULL;
    for (size_t k = 0; k < found->solutions.count; k++) {
        if (matches[k] != index)
            continue;
        other = &found->solutions.items[k];
        if (listing_distance(map, &listed[index], 0, other) <= 1)
            break;
    }
    return other;
}

bool match_remainders(const cycle_graph *map, const box_census *found, size_t count,
                      const listing *listed, const size_t *matches, undecided *open) {
    range *work = malloc((map->orbit_tape.length + 1) * sizeof *work);
    if (!work)
        return false;
    for (size_t k = 0; k < found->solutions.count; k++) {
        const interval *box = found->solutions.items[k].box;
        /* On a face, the equations of the absent variables are not among the conditions, and may be
         * 0/0. */
        if (!cycle_graph_is_smooth(map, box, work))
            undecided_add(open, OBSTACLE_NOT_SMOOTH, box);
        else if (matches[k] == NOT_FOUND)
            undecided_add(open, OBSTACLE_NOT_LISTED, box);
    }
    free(work);
    for (size_t j = 0; j < count; j++) {
        bool confirmed = false;
        for (size_t k = 0; k < found->solutions.count && !confirmed; k++)
            confirmed = matches[k] == j;
        interval box[BOX_SIZE];
        for (size_t i = 0; i <= map->n; i++)
            box[i] = around(i < map->n ? listed[j].states[i] : listed[j].parameter);
        if (!confirmed)
            undecided_add(open, OBSTACLE_NOT_CONFIRMED, box);
    }
    return true;
}
