#include "invariant/connections/seeds.h"

#include "base/vector.h"
#include "invariant/manifolds/chord_tree.h"
#include "invariant/manifolds/stable.h"
#include "invariant/manifolds/unstable.h"

/* Of each manifold, in widths of the bounds. The shortest connections cross well within it. */
#define SEARCH_LENGTH 10.0
/* Chords that cross at less than this angle only run along each other, as on an invariant axis. */
#define PARALLEL 1e-7
/* A state this near to a saddle is the saddle, or its orbit has another state farther away. */
#define AT_SADDLE 1e-3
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

/* Of an orbit between these two saddles, at the scaled map's parameters. */
static orbit_seed seed_of(const saddle_set *set, const moving_saddle *const *ends,
                          connecting_orbit orbit, arena *memory) {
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

/* An orbit passes a saddle when it has come this part as near as it has been far. */
#define PASSING 0.3
/* A orbit that is nearer than this, after the bisection, is a connection. */
#define CONNECTING 1e-4
/* A saddle that attracts slowly lets no orbit come that near: rounding grows too fast. So it is a
 * connection too if the bisection's last two orbits part by so much of their distance from it. */
#define PARTING 1e-3
/* A change of side that is neither is a doubt, if the orbit comes this near. Farther off, the sides
 * of a saddle mean little. */
#define NEAR_MISS 0.01
/* An orbit whose step is shorter than the first has settled. Two that settle farther apart than the
 * second have different fates. */
#define SETTLED 1e-9
#define OTHER_FATE 0.05
/* Halvings: of a change of side, down to rounding, and of a change of fate, in search of both
 * sides. */
enum { BISECTIONS = 46, FATE_BISECTIONS = 20 };
/* From one fate to another through both sides there are three changes. More are a tangle. */
enum { SPLITS = 2 };

/* What becomes of the orbit at one value. */
typedef struct outcome {
    double value;
    int side; /* of the target's stable manifold, on which it began; 0 if it does not pass */
    size_t nearest, phase;
    double distance;
    enum { WANDERS, SETTLES, ESCAPES } fate; /* if it does not pass */
    double state[2];                         /* the nearest, or where it settles */
} outcome;

typedef struct shot {
    const saddle_set *set;
    moving_saddle *ends[ORBIT_ENDS];
    int side;       /* of the source, that the orbit leaves by */
    double *states; /* room for the longest orbit */
    seed_list *found;
} shot;

static bool put_ends(const shot *s, double value) {
    s->set->view->parameters[s->set->parameter] = value;
    return moving_saddle_put(s->ends[SOURCE], s->set->view) &&
           moving_saddle_put(s->ends[TARGET], s->set->view);
}

static void find_first_orbit(const shot *s, outcome *o) {
    const scaled_map *f = s->set->view;
    const saddle *source = s->ends[SOURCE]->shape, *target = s->ends[TARGET]->shape;
    double farthest = 0;
    vector_step(2, source->states, s->side * GROWTH_ROOT, source->directions[MANIFOLD_UNSTABLE],
                s->states);
    for (size_t j = 1; j < LONGEST_CONNECTION && o->fate == WANDERS; j++) {
        double *y = s->states + 2 * j;
        if (!scaled_map_map(f, y - 2, y) || scaled_map_beyond(f, 1, y, MANIFOLD_MARGIN)) {
            o->fate = ESCAPES;
            return;
        }
        const double distance = saddle_distance(target, f, y);
        if (distance * PASSING > o->distance)
            return;
        farthest = larger(farthest, distance);
        if (farthest > AT_SADDLE && distance < smaller(PASSING * farthest, o->distance)) {
            o->distance = distance;
            o->nearest = j;
        }
        if (!o->nearest || o->nearest == j)
            vector_copy(2, y, o->state);
        if (scaled_map_distance(f, y, y - 2) < SETTLED)
            o->fate = SETTLES;
    }
}

static outcome outcome_at(const shot *s, double value) {
    const saddle *target = s->ends[TARGET]->shape;
    const scaled_map *f = s->set->view;
    outcome o = {.value = value, .distance = INFINITY};
    if (put_ends(s, value))
        find_first_orbit(s, &o);
    if (!o.nearest)
        return o;
    while (scaled_map_distance(f, o.state, target->states + 2 * o.phase) > o.distance)
        o.phase++;
    const double *along = target->directions[MANIFOLD_STABLE] + 2 * o.phase;
    double offset[2];
    saddle_offset(target, f, o.phase, o.state, offset);
    o.side = sign_of(planar_cross(along, offset) *
                     planar_cross(along, target->directions[MANIFOLD_UNSTABLE] + 2 * o.phase));
    for (size_t j = 0, phase = o.phase; j < o.nearest; j++) {
        phase = (phase ? phase : target->period) - 1;
        o.side *= sign_of(target->stretch[MANIFOLD_UNSTABLE][phase]);
    }
    return o;
}

/* The side changes between two values that are as near as they can be. */
static void judge_change(const shot *s, const outcome *from, const outcome *to) {
    const outcome *sooner = from->nearest < to->nearest ? from : to;
    const outcome kept = outcome_at(s, (sooner == from ? to : from)->value);
    if (kept.nearest < sooner->nearest)
        return;
    const double apart =
        scaled_map_distance(s->set->view, sooner->state, s->states + 2 * sooner->nearest);
    if (kept.distance >= CONNECTING && apart < PARTING * kept.distance) {
        if (kept.distance < NEAR_MISS)
            seeds_doubt(s->found, kept.value);
        return;
    }
    const moving_saddle *const ends[] = {s->ends[SOURCE], s->ends[TARGET]};
    const connecting_orbit orbit = {
        .phases = {0, kept.phase}, .count = kept.nearest + 1, .states = s->states};
    orbit_seed added = seed_of(s->set, ends, orbit, &s->found->memory);
    added.sliding = true;
    s->found->memory.failed = s->found->memory.failed || !LIST_PUSH(s->found->seeds, added);
}

static bool differ(const shot *s, const outcome *a, const outcome *b) {
    if (a->side || b->side)
        return a->side != b->side;
    return (a->fate == ESCAPES) != (b->fate == ESCAPES) ||
           (a->fate == SETTLES && b->fate == SETTLES &&
            scaled_map_distance(s->set->view, a->state, b->state) > OTHER_FATE);
}

/* Beside a connection orbits pass on both sides, but a little farther off they may not pass at all.
 * So every change is bisected. `spare` is how often that may still go on in both halves. */
static void bisect(const shot *s, outcome from, outcome to, size_t halvings, size_t spare) {
    for (; differ(s, &from, &to); halvings++) {
        const bool both_sides = from.side * to.side < 0;
        if (halvings >= (both_sides ? BISECTIONS : FATE_BISECTIONS)) {
            if (both_sides)
                judge_change(s, &from, &to);
            return;
        }
        const outcome middle = outcome_at(s, (from.value + to.value) / 2);
        const bool first = differ(s, &from, &middle), second = differ(s, &middle, &to);
        if (first && second && spare > 0)
            bisect(s, from, middle, halvings + 1, --spare);
        else if (first && middle.side * to.side >= 0) {
            to = middle;
            continue;
        }
        from = middle;
    }
}

void seeds_from_sides(const saddle_set *set, size_t source, size_t target, double until,
                      seed_list *found) {
    const double from = set->view->parameters[set->parameter];
    shot s = {.set = set,
              .ends = {&set->saddles[source], &set->saddles[target]},
              .states = calloc(LONGEST_CONNECTION, 2 * sizeof(double)),
              .found = found};
    found->memory.failed = found->memory.failed || !s.states;
    for (s.side = -1; s.side <= 1 && !found->memory.failed; s.side += 2) {
        const outcome first = outcome_at(&s, from);
        bisect(&s, first, outcome_at(&s, until), 0, SPLITS);
    }
    free(s.states);
    put_ends(&s, from);
}
