/* A plain orbit cannot show this: rounding drives it off a manifold that attracts slowly, and it
 * comes as near as it likes to a saddle that it leaves again, if a species is rare. So the manifold
 * is carried back from the saddle along the states, as the n - 1 linear equations of its tangent.
 * They tell how far each state is from it, in every variable. */
#include "invariant/manifolds/arrival.h"

#include "base/vector.h"

/* A species that is off by this part of its own size may as well be absent. An orbit that only
 * seems to arrive, after k steps beside an axis, is off by about 1/k at its first and by all of it
 * at its last. */
#define OWN_SIZE 0.5

struct arrival {
    const scaled_map *view;
    const saddle *to;
    double *rows; /* each equation has n coefficients, and then its right side */
    double *pulled, *jacobian, *image, *shift;
};

arrival *arrival_create(arena *memory, const scaled_map *f, const saddle *to) {
    const size_t n = f->n;
    arrival *a = ARENA_NEW(memory, arrival, 1);
    if (!a)
        return NULL;
    *a = (arrival){.view = f,
                   .to = to,
                   .rows = arena_doubles(memory, n * n),
                   .pulled = arena_doubles(memory, n),
                   .jacobian = arena_doubles(memory, n * n),
                   .image = arena_doubles(memory, n),
                   .shift = arena_doubles(memory, n)};
    return memory->failed ? NULL : a;
}

/* The saddle's stable direction, as equations for a shift of y. */
static void begin_at_saddle(arrival *a, size_t phase, const double *y) {
    const size_t n = a->view->n;
    const double *along = a->to->directions[MANIFOLD_STABLE] + phase * n;
    const double *point = a->to->states + phase * n;
    size_t lead = 0;
    for (size_t i = 1; i < n; i++)
        lead = fabs(along[i]) > fabs(along[lead]) ? i : lead;
    vector_fill(n * n, 0, a->rows);
    for (size_t r = 0; r + 1 < n; r++) {
        const size_t i = r + (r >= lead);
        double *row = a->rows + r * (n + 1);
        row[i] = 1;
        row[lead] = -along[i] / along[lead];
        row[n] = scaled_map_gap(a->view, i, point[i], y[i]) +
                 row[lead] * scaled_map_gap(a->view, lead, point[lead], y[lead]);
    }
}

/* From the equations at the state after y to those at y. */
static bool pull_back(arrival *a, const double *y) {
    const size_t n = a->view->n;
    if (!scaled_map_map(a->view, y, a->image) || !scaled_map_jacobian(a->view, y, a->jacobian))
        return false;
    for (size_t r = 0; r + 1 < n; r++) {
        double *row = a->rows + r * (n + 1);
        vector_fill(n, 0, a->pulled);
        for (size_t i = 0; i < n; i++) {
            vector_step(n, a->pulled, row[i], a->jacobian + i * n, a->pulled);
            row[n] -= row[i] * scaled_map_gap(a->view, i, a->image[i], y[n + i]);
        }
        vector_copy(n, a->pulled, row);
    }
    return true;
}

/* Makes the equations orthonormal, and finds the shortest shift that solves them. One whose
 * coefficients vanish holds for every shift, or for none. */
static void find_shift(arrival *a) {
    const size_t n = a->view->n;
    vector_fill(n, 0, a->shift);
    for (size_t r = 0; r + 1 < n; r++) {
        double *row = a->rows + r * (n + 1);
        for (const double *done = a->rows; done < row; done += n + 1)
            vector_step(n + 1, row, -vector_dot(n, row, done), done, row);
        const double length = sqrt(vector_dot(n, row, row));
        if (length > 0 || row[n] != 0)
            vector_scale(n + 1, 1 / length, row);
        vector_step(n, a->shift, row[n], row, a->shift);
    }
}

/* Whether the shift changes some variable by much of its size, where it would stay at 0. */
static bool loses_species(const arrival *a, const double *y) {
    const size_t n = a->view->n;
    for (size_t i = 0; i < n; i++) {
        if (y[i] == 0 || fabs(a->shift[i]) < OWN_SIZE * fabs(y[i]))
            continue;
        vector_copy(n, y, a->image);
        a->image[i] = 0;
        if (scaled_map_map(a->view, a->image, a->image) && a->image[i] == 0)
            return true;
    }
    return false;
}

bool arrival_holds(arrival *a, const orbit_states *future) {
    const scaled_map *f = a->view;
    const size_t n = f->n, count = future->states.count / n;
    const double *first = future->states.items;
    begin_at_saddle(a, future->phase, first + (count - 1) * n);
    for (size_t k = count; k-- > 0;) {
        const double *y = first + k * n;
        if (k + 1 < count && !pull_back(a, y))
            return false;
        find_shift(a);
        if (loses_species(a, y))
            return false;
        /* A later state will do, where the orbit lingers beside a source. */
        if (sqrt(vector_dot(n, a->shift, a->shift)) + scaled_map_distance(f, first, y) <=
            MANIFOLD_PROMISE)
            return true;
    }
    return false;
}
