#include "invariant/connections/seeds.h"

#include "base/vector.h"
#include "invariant/manifolds/chord_tree.h"
#include "invariant/manifolds/stable.h"
#include "invariant/manifolds/unstable.h"

/* Of each manifold, in widths of the bounds. The shortest connections cross well within it. */
#define SEARCH_LENGTH 10.0
/* Chords that cross at less than this angle only run along each other, as on an invariant axis. */
#define PARALLEL 1e-7
enum { SEARCH_GRID = 96, MOST_CROSSINGS = 5000 };

typedef struct vertex_pairing {
    const saddle_set *set;
    const moving_saddle *ends[ORBIT_ENDS];
    const unstable *leaving;
    const stable *arriving;
    const chord_tree *tree;
    chord_name name; /* of the unstable chord that is being crossed */
    const double *from, *to;
    orbit_states past, future;
    seed_list rough;
} vertex_pairing;

void seeds_free(seed_list *found) {
    free(found->values.items);
    free(found->seeds.items);
    arena_free(&found->memory);
}

void seeds_doubt(seed_list *found, double value) {
    found->doubt = found->doubts++ ? found->doubt : value;
}

orbit_seed seed_of(const saddle_set *set, const moving_saddle *const *ends, connecting_orbit orbit,
                   arena *memory) {
    const saddle *const saddles[] = {ends[SOURCE]->shape, ends[TARGET]->shape};
    orbit.ends[SOURCE] = ends[SOURCE]->at;
    orbit.ends[TARGET] = ends[TARGET]->at;
    orbit.values[0] = set->view->parameters[set->parameter];
    return (orbit_seed){.orbit = connecting_orbit_copy(&orbit, memory),
                        .reach = connecting_orbit_excursion(&orbit, set->view, saddles)};
}

static void note_crossing(void *context, chord_crossing found) {
    vertex_pairing *p = context;
    const scaled_map *f = p->set->view;
    double y[2];
    scaled_map_between(f, p->from, p->to, found.own_part, y);
    if (fabs(found.sine) < PARALLEL || p->rough.seeds.count >= MOST_CROSSINGS ||
        saddle_distance(p->ends[SOURCE]->shape, f, y) < AT_SADDLE ||
        saddle_distance(p->ends[TARGET]->shape, f, y) < AT_SADDLE ||
        !stable_future(p->arriving, found.name, found.part, LONGEST_CONNECTION, &p->future) ||
        !unstable_past(p->leaving, p->name, found.own_part, &p->past) ||
        p->past.states.count / 2 > LONGEST_CONNECTION ||
        !LIST_RESERVE(p->past.states, p->future.states.count))
        return;
    const size_t before = p->past.states.count - 2;
    vector_copy(p->future.states.count, p->future.states.items, p->past.states.items + before);
    const connecting_orbit orbit = {.phases = {p->past.phase, p->future.phase},
                                    .count = (before + p->future.states.count) / 2,
                                    .states = p->past.states.items};
    orbit_seed added = seed_of(p->set, p->ends, orbit, &p->rough.memory);
    added.sine = fabs(found.sine);
    p->rough.memory.failed = p->rough.memory.failed || !LIST_PUSH(p->rough.seeds, added);
}

static bool cross_chord(void *context, chord_name name, const double *from, const double *to) {
    vertex_pairing *p = context;
    p->name = name;
    p->from = from;
    p->to = to;
    chord_tree_cross(p->tree, from, to, note_crossing, p);
    return !p->rough.memory.failed;
}

/* Of the crossings of one orbit, the squarest gives it best. */
static int by_steps(const void *a, const void *b) {
    const orbit_seed *first = a, *second = b;
    if (first->reach.steps != second->reach.steps)
        return first->reach.steps < second->reach.steps ? -1 : 1;
    return sign_of(second->sine - first->sine);
}

static void take_shortest(vertex_pairing *p, size_t most, seed_list *found) {
    const size_t first = found->seeds.count;
    found->memory.failed = !unstable_visit(p->leaving, cross_chord, p) || found->memory.failed;
    if (p->rough.seeds.count)
        qsort(p->rough.seeds.items, p->rough.seeds.count, sizeof(orbit_seed), by_steps);
    for (size_t i = 0;
         i < p->rough.seeds.count && found->seeds.count < first + most && !found->memory.failed;
         i++) {
        orbit_seed next = p->rough.seeds.items[i];
        size_t other = first;
        while (other < found->seeds.count &&
               !connecting_orbits_match(p->set->view, &next.orbit, next.reach.farthest,
                                        &found->seeds.items[other].orbit, SEED_BLUR))
            other++;
        if (other < found->seeds.count)
            continue;
        next.rank = found->seeds.count - first;
        next.orbit = connecting_orbit_copy(&next.orbit, &found->memory);
        found->memory.failed = found->memory.failed || !LIST_PUSH(found->seeds, next);
    }
    free(p->past.states.items);
    free(p->future.states.items);
    seeds_free(&p->rough);
}

void seeds_from_crossings(const saddle_set *set, size_t most, seed_list *found) {
    unstable **sources = ARENA_NEW(&found->memory, unstable *, set->count);
    growth_task task = {set->view, NULL, SEARCH_LENGTH, SEARCH_GRID, set->watch, false};
    growth_end end = GROWTH_WHOLE;
    for (size_t i = 0; i < set->count && !found->memory.failed; i++) {
        task.from = set->saddles[i].shape;
        sources[i] = unstable_grow(&task, &end);
        found->memory.failed = !sources[i];
        if (end == GROWTH_LIMIT)
            seeds_doubt(found, set->view->parameters[set->parameter]);
    }
    for (size_t target = 0; target < set->count && !found->memory.failed; target++) {
        task.from = set->saddles[target].shape;
        stable *arriving = stable_grow(&task, &end);
        if (end == GROWTH_LIMIT)
            seeds_doubt(found, set->view->parameters[set->parameter]);
        chord_tree tree = {.view = set->view};
        found->memory.failed =
            !arriving || !stable_visit(arriving, chord_tree_add, &tree) || !chord_tree_close(&tree);
        for (size_t i = 0; i < set->count && !found->memory.failed && end != GROWTH_STOPPED; i++) {
            vertex_pairing p = {.set = set,
                                .ends = {&set->saddles[i], &set->saddles[target]},
                                .leaving = sources[i],
                                .arriving = arriving,
                                .tree = &tree};
            take_shortest(&p, most, found);
        }
        chord_tree_free(&tree);
        stable_free(arriving);
    }
    for (size_t i = 0; sources && i < set->count; i++)
        unstable_free(sources[i]);
}
