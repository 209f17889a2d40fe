#include "proof/complete/proven_seeds.h"

#include "base/names.h"
#include "bifurcation/cycles/sameness.h"
#include "model/evaluation/turns.h"
#include "proof/complete/interval_newton.h"

/* A seed lies this part of the way to the next special point, and at most so far. */
#define OF_GAP 0.125
#define FARTHEST_SEED 1e-4

/* Between the first point of one cycle and any point of another. */
static double gap_between(const proof_attempt *a, const double *u, const double *v) {
    const size_t n = a->map.n, last = n * a->map.period;
    double nearest = INFINITY;
    for (size_t first = 0; first < last; first += n) {
        double gap = fabs(u[last] - v[last]) / a->search.scale[n];
        for (size_t i = 0; i < n; i++)
            gap = larger(gap, fabs(turn_difference(a->map.posed->plugin, i, u[i], v[first + i])) /
                                  a->search.scale[i]);
        nearest = smaller(nearest, gap);
    }
    return nearest;
}

/* A point of the branch at most twice as far away, with one of the columns moved by `offset`. */
static bool step_aside(const proof_attempt *a, const conditions *along, const solution *from,
                       double offset, range *work, double *u) {
    const cycle_graph *map = &a->map;
    for (size_t held = along->columns; held-- > 0;) {
        interval box[BOX_SIZE];
        for (size_t i = 0; i < map->n + 2; i++)
            box[i] = exactly(middle_of(from->box[i]) +
                             (i == along->unknown[held] ? offset * a->search.scale[i] : 0));
        if (!newton_enclose(along, held, work, box))
            continue;
        range_tape_run(&map->orbit_tape, box, work);
        for (size_t i = 0; i < map->period * map->n; i++)
            u[i] =
                middle_of(i < map->n ? box[i] : work[map->orbit_tape.outputs[i - map->n]].values);
        u[map->period * map->n] = middle_of(box[map->n]);
        if (gap_between(a, u, from->states) <= 2 * fabs(offset))
            return true;
    }
    return false;
}

proven_seeds proven_seeds_from(proof_attempt *a, const size_t *matches, arena *memory) {
    const size_t count = a->found.solutions.count, size = a->map.period * a->map.n + 1;
    double *waypoints = arena_doubles(memory, count * size),
           *seeds = arena_doubles(memory, 2 * count * size);
    proven_seeds made = {waypoints, seeds, 0, 0};
    for (size_t k = 0; !memory->failed && k < count; k++) {
        const solution *own = &a->found.solutions.items[k];
        double gap = FARTHEST_SEED / OF_GAP;
        bool is_new = true;
        for (size_t j = 0; j < count; j++) {
            const double apart = gap_between(a, own->states, a->found.solutions.items[j].states);
            is_new = is_new && (j >= k || apart > same_within(SAME_ENCLOSED, 0));
            gap = apart > same_within(SAME_ENCLOSED, 0) ? smaller(gap, apart) : gap;
        }
        if (is_new)
            vector_copy(size, own->states, waypoints + made.waypoint_count++ * size);
        arena scratch = {0};
        conditions along;
        if (matches[k] == NOT_FOUND &&
            conditions_create(&along, &scratch, &a->map,
                              (question){own->answers.face, DEMAND_BRANCH, 0, false})) {
            range *work = ARENA_NEW(&scratch, range, along.work_size);
            for (int side = -1; work && side <= 1; side += 2)
                made.seed_count += step_aside(a, &along, own, side * OF_GAP * gap, work,
                                              seeds + made.seed_count * size);
        }
        memory->failed = scratch.failed;
        arena_free(&scratch);
    }
    return made;
}
