#include "invariant/connections/sides.h"

#include "base/vector.h"
#include "invariant/manifolds/growth.h"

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
