#include "dynamics/attractors/orbit_batch.h"

#include "base/vector.h"

orbit_batch *orbit_batch_create(arena *memory, const search_box *home) {
    const size_t m = home->plugin->parameter_count;
    orbit_batch *f = ARENA_NEW(memory, orbit_batch, 1);
    if (f)
        *f = (orbit_batch){.home = home,
                           .map = evaluator_create(memory, home->plugin),
                           .orbits = lanes_create(memory, home->plugin, true),
                           .parameters = arena_doubles(memory, BIFMAP_LANES * m),
                           .image = arena_doubles(memory, home->n)};
    if (memory->failed)
        return NULL;
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++)
        vector_copy(m, home->parameters, f->parameters + lane * m);
    return f;
}

void orbit_batch_advance(orbit_batch *f, size_t count, double *states, size_t steps) {
    const size_t n = f->home->n;
    for (size_t first = 0; first < count && !f->stopped; first += BIFMAP_LANES) {
        const size_t some = count - first < BIFMAP_LANES ? count - first : BIFMAP_LANES;
        double *x = states + first * n;
        bool lost[BIFMAP_LANES];
        for (size_t lane = 0; lane < some; lane++)
            lost[lane] = isnan(x[lane * n]);
        lanes_begin(f->orbits, some, x, f->parameters);
        f->stopped = !lanes_advance(f->orbits, steps, f->watch);
        lanes_states(f->orbits, n, x);
        for (size_t lane = 0; lane < some; lane++)
            if (lost[lane] || lanes_escaped_at(f->orbits, lane))
                x[lane * n] = NAN;
    }
}

bool orbit_batch_trail(const orbit_batch *f, double *states, size_t count) {
    const size_t n = f->home->n;
    for (double *x = states; x < states + (count - 1) * n; x += n)
        if (!evaluate_step(f->map, x, f->home->parameters, x + n))
            return false;
    return true;
}

void orbit_batch_nudge(const orbit_batch *f, const double *centre, const double *reach, size_t seed,
                       double *state) {
    enum { TRIES = 8 };
    const search_box *home = f->home;
    for (size_t tried = 0; tried < TRIES; tried++) {
        const size_t stream = 2 * (seed * TRIES + tried);
        for (size_t i = 0; i < home->n; i++) {
            const double move = reach[i] * (1 + scatter(stream, i)) / 2;
            const bool at_floor = home->lower[i] >= 0 && fabs(centre[i]) < move;
            state[i] = centre[i] + move * (at_floor ? 1 : scatter_sign(stream + 1, i));
        }
        if (evaluate_step(f->map, state, home->parameters, f->image))
            return;
    }
    vector_copy(home->n, centre, state);
}
