#include "invariant/connections/ends.h"

#include "base/vector.h"

/* Of the bounds. A saddle that seems to move farther at once may be another. */
#define FARTHEST_MOVE 0.1

bool moving_saddle_init(moving_saddle *m, arena *memory, const scaled_map *f, branch_cycle guess) {
    const cycle_spec spec = {f->plugin, f->parameters, guess.period, 0, {0}};
    const size_t bytes = 2 * guess.period * sizeof(double);
    *m = (moving_saddle){.at = guess,
                         .shape = saddle_create(memory, 2, guess.period),
                         .solver = cycle_newton_create(memory, spec),
                         .anchor = arena_copy(memory, guess.states, bytes),
                         .states = arena_copy(memory, guess.states, bytes)};
    m->at.states = m->states;
    if (memory->failed || !m->solver)
        return false;
    cycle_newton_set_scale(m->solver, f->size, 1);
    return true;
}

void moving_saddle_free(moving_saddle *m) {
    if (m->solver)
        cycle_newton_free(m->solver);
    m->solver = NULL;
}

bool moving_saddle_put(moving_saddle *m, const scaled_map *f) {
    vector_copy(2 * m->at.period, m->anchor, m->states);
    shooting_jitter(cycle_newton_equations(m->solver), 0); /* it takes up the parameters anew */
    return cycle_newton_solve(m->solver, NEWTON_CORRECT, FARTHEST_MOVE, m->states) &&
           saddle_place(m->shape, f, m->states);
}

void moving_saddle_anchor(moving_saddle *m) {
    vector_copy(2 * m->at.period, m->states, m->anchor);
}

void saddle_offset(const saddle *s, const scaled_map *f, size_t phase, const double *y,
                   double *offset) {
    for (size_t i = 0; i < 2; i++)
        offset[i] = scaled_map_gap(f, i, y[i], s->states[2 * phase + i]);
}
