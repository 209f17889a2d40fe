#include "invariant/manifolds/polyline.h"

#include "base/vector.h"

/* A manifold that runs along a bound is inside, though rounding may put it this far out. */
#define ON_BOUND 1e-12

struct pen {
    const scaled_map *view;
    polyline *line;
    double *start, *run, *from, *to;
    double *last, *before; /* the last two states of the piece */
    size_t in_piece;
    double moved; /* how far the states left out between those two may be from their chord */
};

void polyline_free(polyline *line) {
    free(line->states.items);
    free(line->pieces.items);
    *line = (polyline){0};
}

pen *pen_create(arena *memory, const scaled_map *f, polyline *line) {
    pen *p = ARENA_NEW(memory, pen, 1);
    double *room = arena_doubles(memory, 6 * f->n);
    if (memory->failed)
        return NULL;
    const size_t n = f->n;
    *p = (pen){f, line, room, room + n, room + 2 * n, room + 3 * n, room + 4 * n, room + 5 * n,
               0, 0};
    return p;
}

static bool add_state(pen *p, const double *y) {
    polyline *line = p->line;
    const size_t n = p->view->n, count = line->pieces.count;
    const size_t piece = (count ? line->pieces.items[count - 1] : 0) + (p->in_piece == 0);
    double part = 0;
    const bool replaces =
        p->in_piece >= 2 && scaled_map_distance(p->view, p->before, y) <= MANIFOLD_LONGEST_CHORD &&
        (p->moved += scaled_map_off_chord(p->view, p->last, p->before, y, &part)) <= MANIFOLD_SAG;
    if (!replaces) {
        if (!LIST_RESERVE(line->states, n) || !LIST_PUSH(line->pieces, piece))
            return false;
        line->states.count += n;
        vector_copy(n, p->last, p->before);
        p->in_piece++;
        p->moved = 0;
    }
    vector_copy(n, y, p->last);
    scaled_map_leave(p->view, y, line->states.items + line->states.count - n);
    return true;
}

/* The part of the chord from p->start along p->run that is inside the bounds. */
static bool draw_inside(pen *p) {
    const scaled_map *f = p->view;
    double enter = 0, leave = 1, apart = 0;
    for (size_t i = 0; i < f->n; i++) {
        const double low = f->lower[i] - ON_BOUND - p->start[i], high = low + 1 + 2 * ON_BOUND;
        if (p->run[i] == 0 && (low > 0 || high < 0))
            return true;
        if (p->run[i] != 0) {
            enter = larger(enter, smaller(low / p->run[i], high / p->run[i]));
            leave = smaller(leave, larger(low / p->run[i], high / p->run[i]));
        }
    }
    const double length = (leave - enter) * sqrt(vector_dot(f->n, p->run, p->run));
    if (enter >= leave || (leave - enter < 1 && length < MANIFOLD_SAG / 2))
        return true;
    for (size_t i = 0; i < f->n; i++) {
        p->from[i] = clamp(p->start[i] + enter * p->run[i], f->lower[i], f->lower[i] + 1);
        p->to[i] = clamp(p->start[i] + leave * p->run[i], f->lower[i], f->lower[i] + 1);
        apart = larger(apart, fabs(p->from[i] - p->last[i]));
    }
    if (apart > ON_BOUND)
        p->in_piece = 0;
    p->line->length += length;
    return (p->in_piece > 0 || add_state(p, p->from)) && add_state(p, p->to);
}

bool pen_draw(void *self, chord_name name, const double *from, const double *to) {
    (void)name;
    pen *p = self;
    const scaled_map *f = p->view;
    bool crosses_seam = false;
    for (size_t i = 0; i < f->n; i++) {
        p->run[i] = scaled_map_gap(f, i, to[i], from[i]);
        crosses_seam = crosses_seam || p->run[i] != to[i] - from[i];
    }
    vector_copy(f->n, from, p->start);
    if (!draw_inside(p))
        return false;
    vector_step(f->n, to, -1, p->run, p->start);
    return !crosses_seam || draw_inside(p);
}
