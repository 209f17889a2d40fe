#include "invariant/connections/connecting_orbit.h"

#include "base/vector.h"

/* A state this near to a saddle is beside it. It only ranks connections by their length. */
#define BESIDE 0.01

connecting_orbit connecting_orbit_copy(const connecting_orbit *p, arena *memory) {
    const size_t bytes = 2 * p->count * sizeof(double);
    connecting_orbit copy = *p;
    copy.states = arena_copy(memory, p->states, bytes);
    copy.heading = p->heading ? arena_copy(memory, p->heading, bytes) : NULL;
    for (size_t end = 0; end < ORBIT_ENDS; end++)
        copy.ends[end].states =
            arena_copy(memory, p->ends[end].states, 2 * p->ends[end].period * sizeof(double));
    return copy;
}

/* The point of the saddle that is so many steps farther out along the orbit. */
static size_t phase_beyond(const saddle *s, orbit_end end, size_t phase, ptrdiff_t steps) {
    const ptrdiff_t period = (ptrdiff_t)s->period;
    return (size_t)((((ptrdiff_t)phase + (end == SOURCE ? -steps : steps)) % period + period) %
                    period);
}

/* `y` is an end of the orbit, with room beyond it. Returns how many states that end gains. */
static ptrdiff_t fit_end(const scaled_map *f, const saddle *s, orbit_end end, size_t count,
                         size_t *phase, double *y) {
    const manifold_kind kind = end_manifold(end);
    const ptrdiff_t outwards = end == SOURCE ? -2 : 2;
    ptrdiff_t gained = 0;
    while ((size_t)(2 - 2 * gained) < count &&
           scaled_map_distance(f, y - outwards, s->states + 2 * phase_beyond(s, end, *phase, -1)) <
               NEAR_SADDLE) {
        y -= outwards;
        *phase = phase_beyond(s, end, *phase, -1);
        gained--;
    }
    double offset[2];
    saddle_offset(s, f, *phase, y, offset);
    double along = vector_dot(2, offset, s->directions[kind] + 2 * *phase);
    for (; fabs(along) > NEAR_SADDLE && gained < LONGEST_CONNECTION; gained++) {
        const size_t next = phase_beyond(s, end, *phase, 1);
        along = end == SOURCE ? along / s->stretch[kind][next] : along * s->stretch[kind][*phase];
        *phase = next;
        y += outwards;
        vector_step(2, s->states + 2 * next, along, s->directions[kind] + 2 * next, y);
    }
    return gained;
}

connecting_orbit connecting_orbit_fit(const connecting_orbit *p, const scaled_map *f,
                                      const saddle *const *saddles, arena *memory) {
    const size_t room = (size_t)2 * LONGEST_CONNECTION, size = 2 * room + 2 * p->count;
    double *states = arena_doubles(memory, size), *heading = arena_doubles(memory, size);
    connecting_orbit fitted = connecting_orbit_copy(p, memory);
    fitted.count = 0;
    if (memory->failed)
        return fitted;
    vector_copy(2 * p->count, p->states, states + room);
    if (p->heading)
        vector_copy(2 * p->count, p->heading, heading + room);
    const ptrdiff_t before =
        fit_end(f, saddles[SOURCE], SOURCE, p->count, &fitted.phases[SOURCE], states + room);
    const ptrdiff_t after = fit_end(f, saddles[TARGET], TARGET, p->count, &fitted.phases[TARGET],
                                    states + room + 2 * (p->count - 1));
    const ptrdiff_t count = before + (ptrdiff_t)p->count + after;
    fitted.count = count >= 2 && count <= LONGEST_CONNECTION ? (size_t)count : 0;
    fitted.states = states + room - 2 * before;
    fitted.heading = heading + room - 2 * before;
    return fitted;
}

excursion connecting_orbit_excursion(const connecting_orbit *p, const scaled_map *f,
                                     const saddle *const *saddles) {
    excursion found = {0};
    double most = 0;
    for (size_t j = 0; j < p->count; j++) {
        const double distance = smaller(saddle_distance(saddles[SOURCE], f, p->states + 2 * j),
                                        saddle_distance(saddles[TARGET], f, p->states + 2 * j));
        found.steps += distance > BESIDE;
        found.farthest = distance > most ? j : found.farthest;
        most = larger(most, distance);
    }
    return found;
}

bool connecting_orbits_match(const scaled_map *f, const connecting_orbit *a, size_t landmark,
                             const connecting_orbit *b, double within) {
    if (a->ends[SOURCE].branch != b->ends[SOURCE].branch ||
        a->ends[TARGET].branch != b->ends[TARGET].branch)
        return false;
    for (size_t at = 0; at < b->count; at++) {
        if (scaled_map_distance(f, a->states + 2 * landmark, b->states + 2 * at) > within)
            continue;
        const size_t back = at < landmark ? at : landmark;
        size_t i = landmark - back, j = at - back;
        while (i < a->count && j < b->count &&
               scaled_map_distance(f, a->states + 2 * i, b->states + 2 * j) <= within)
            i++, j++;
        if (i == a->count || j == b->count)
            return true;
    }
    return false;
}
