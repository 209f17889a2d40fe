#include "invariant/manifolds/stable.h"

#include "base/vector.h"
#include "invariant/manifolds/arrival.h"
#include "invariant/manifolds/chord_tree.h"
#include "invariant/manifolds/preimage_curve.h"

/* The grid covers so much beyond the bounds, on each side. */
#define GRID_MARGIN 0.5
/* A point is on a chord if it is within this part of the chord's length. That is far above its
 * sag, and below the gap to any other preimage but beside the critical curve. */
#define ON_CHORD 0.02
/* A tip may be this near to a source or saddle that it never reaches. Whatever the map takes to
 * that point is no part of the manifold. */
#define AT_TIP 1e-11
/* The check may take so many steps, and one more for every few vertices. */
enum { CHECK_STEPS = 2000, VERTICES_FOR_STEP = 4 };
/* Each curve costs a search of the grid. */
enum { MOST_CURVES = 2000, WATCH_EVERY = 1 << 11 };

struct stable {
    growth_task task;
    size_t n;
    LIST(preimage_curve) curves; /* the first `period` pass through the saddle */
    preimager *solver;
    double *u, *tangent;
    double *nodes, *images; /* of the grid; NaN outside the domain */
    double reach[2][2];     /* the lower and upper corner of where orbits from the bounds can go */
    double *unresolved;     /* NULL while there is no such state */
    size_t vertices;
    double length;
    growth_end end;
    arena memory;
};

static bool is_growing(stable *w) {
    if (w->end == GROWTH_WHOLE && w->length >= w->task.length)
        w->end = GROWTH_LENGTH;
    if (w->end == GROWTH_WHOLE && (w->vertices > MOST_VERTICES || w->curves.count > MOST_CURVES))
        w->end = GROWTH_LIMIT;
    return w->end == GROWTH_WHOLE;
}

static void report_progress(stable *w) {
    if (w->end == GROWTH_WHOLE &&
        !watcher_proceed(w->task.watch, "stable manifold", w->vertices, 0))
        w->end = GROWTH_STOPPED;
}

static void note_unresolved(stable *w, const double *y) {
    if (w->unresolved || scaled_map_beyond(w->task.view, 1, y, MANIFOLD_SAG))
        return;
    w->unresolved = arena_copy(&w->memory, y, w->n * sizeof *y);
    if (!w->unresolved)
        w->end = GROWTH_MEMORY;
}

static bool grow_half(stable *w, size_t index, size_t side) {
    preimage_half *half = &w->curves.items[index].halves[side];
    const preimage_step step =
        preimager_step(w->solver, &w->curves.items[w->curves.items[index].target], half);
    if (step == PREIMAGE_MEMORY)
        w->end = GROWTH_MEMORY;
    if (step == PREIMAGE_BLURRED)
        note_unresolved(w, half_tip(half, w->n) + VERTEX_STATE);
    if (step != PREIMAGE_GREW)
        return false;
    const double *tip = half_tip(half, w->n);
    if (!scaled_map_beyond(w->task.view, 1, tip + VERTEX_STATE, MANIFOLD_SAG))
        w->length += tip[VERTEX_LENGTH] - (tip - vertex_size(w->n))[VERTEX_LENGTH];
    if (++w->vertices % WATCH_EVERY == 0)
        report_progress(w);
    return true;
}

/* At w->u along w->tangent, whose sign it leaves as it was. */
static bool add_curve(stable *w, size_t target) {
    if (!LIST_PUSH(w->curves, ((preimage_curve){.target = target})))
        return false;
    for (size_t side = 0; side < 2; side++) {
        preimage_half *half = &w->curves.items[w->curves.count - 1].halves[side];
        half->step = GROWTH_ROOT;
        if (!half_add(half, w->task.view, w->u, w->tangent))
            return false;
        vector_scale(w->n + 1, -1, w->tangent);
    }
    return true;
}

/* Only the first point gets a straight piece. The others grow from it, backwards round the cycle.
 */
static bool plant_roots(stable *w) {
    const saddle *s = w->task.from;
    const size_t n = w->n;
    for (size_t phase = 0; phase < s->period; phase++) {
        vector_copy(n, s->states + phase * n, w->u);
        vector_copy(n, s->directions[MANIFOLD_STABLE] + phase * n, w->tangent);
        w->u[n] = 0;
        w->tangent[n] = s->stretch[MANIFOLD_STABLE][phase];
        if (!add_curve(w, (phase + 1) % s->period))
            return false;
    }
    for (size_t side = 0; side < 2; side++) {
        preimage_half *half = &w->curves.items[0].halves[side];
        vector_copy(n, half_tip(half, n) + VERTEX_STATE + n, w->tangent);
        vector_step(n, s->states, GROWTH_ROOT, w->tangent, w->u);
        w->tangent[n] = half->slope;
        w->u[n] = GROWTH_ROOT * half->slope;
        if (!half_add(half, w->task.view, w->u, w->tangent))
            return false;
    }
    return true;
}

/* The half of a curve through the saddle can close up with another, as round an island. */
static bool meets_tip(const stable *w, size_t index, size_t side) {
    const size_t n = w->n, target = w->curves.items[index].target;
    const preimage_half *half = &w->curves.items[index].halves[side];
    const double *to = half_tip(half, n), *from = to - vertex_size(n);
    const double near = ON_CHORD * (to[VERTEX_LENGTH] - from[VERTEX_LENGTH]);
    const double middle = (from[VERTEX_IMAGE] + to[VERTEX_IMAGE]) / 2;
    for (size_t other = 0; other < 2 * w->curves.count; other++) {
        const preimage_curve *s = &w->curves.items[other / 2];
        const double *tip = half_tip(&s->halves[other % 2], n);
        double part = 0;
        if (s->target == target && tip != to &&
            fabs(tip[VERTEX_IMAGE] - middle) <=
                fabs(to[VERTEX_IMAGE] - from[VERTEX_IMAGE]) + near &&
            vector_dot(n, tip + VERTEX_STATE + n, to + VERTEX_STATE + n) < 0 &&
            scaled_map_off_chord(w->task.view, tip + VERTEX_STATE, from + VERTEX_STATE,
                                 to + VERTEX_STATE, &part) <= near &&
            part > 0) {
            w->curves.items[other / 2].halves[other % 2].ended = true;
            return true;
        }
    }
    return false;
}

/* Grows the curves from `first` on, a step of each half in turn, until none can. */
static void grow_curves(stable *w, size_t first) {
    for (bool grew = true; grew && is_growing(w);) {
        grew = false;
        for (size_t at = 2 * w->curves.count; at-- > 2 * first;) {
            preimage_half *half = &w->curves.items[at / 2].halves[at % 2];
            if (half->ended || !grow_half(w, at / 2, at % 2))
                continue;
            grew = true;
            half->ended = half->ended || meets_tip(w, at / 2, at % 2);
        }
    }
}

/* Whether w->u lies on a curve that there is already. */
static bool is_known(const stable *w, size_t target) {
    const size_t n = w->n;
    for (size_t at = 0; at < 2 * w->curves.count; at++) {
        const preimage_half *half = &w->curves.items[at / 2].halves[at % 2];
        for (size_t i = 0; w->curves.items[at / 2].target == target && i < half_count(half, n);
             i++) {
            const double *to = half_vertex(half, n, i), *from = i ? to - vertex_size(n) : to;
            const double near = ON_CHORD * (to[VERTEX_LENGTH] - from[VERTEX_LENGTH]) + MANIFOLD_SAG;
            double part = 0;
            if (fabs(w->u[n] - to[VERTEX_IMAGE]) <=
                    2 * fabs(to[VERTEX_IMAGE] - from[VERTEX_IMAGE]) + near &&
                scaled_map_off_chord(w->task.view, w->u, from + VERTEX_STATE, to + VERTEX_STATE,
                                     &part) <= near)
                return true;
        }
    }
    return false;
}

static double place_of(const stable *w, chord_name name, double part) {
    const double *to =
        half_vertex(&w->curves.items[name.line / 2].halves[name.line % 2], w->n, name.vertex);
    const double from = (to - vertex_size(w->n))[VERTEX_LENGTH];
    return (name.line % 2 ? -1 : 1) * (from + part * (to[VERTEX_LENGTH] - from));
}

static bool in_reach(const stable *w, const double *y) {
    return y[0] >= w->reach[0][0] && y[0] <= w->reach[1][0] && y[1] >= w->reach[0][1] &&
           y[1] <= w->reach[1][1];
}

/* No piece beyond a side that no orbit crosses, such as those of negative numbers, has a preimage
 * inside the bounds. */
static void find_reach(stable *w) {
    const scaled_map *f = w->task.view;
    for (size_t i = 0; i < 2; i++) {
        w->reach[0][i] = f->lower[i] - MANIFOLD_SAG;
        w->reach[1][i] = f->lower[i] + 1 + MANIFOLD_SAG;
    }
    for (bool opened = true; opened;) {
        opened = false;
        for (size_t at = 0; at < 2 * w->task.grid * w->task.grid; at += 2) {
            const double *image = w->images + at;
            if (isnan(image[0]) || !in_reach(w, w->nodes + at) || in_reach(w, image))
                continue;
            opened = true;
            for (size_t i = 0; i < 2; i++) {
                w->reach[0][i] = image[i] < w->reach[0][i] ? -(double)INFINITY : w->reach[0][i];
                w->reach[1][i] = image[i] > w->reach[1][i] ? (double)INFINITY : w->reach[1][i];
            }
        }
    }
}

typedef struct grid_edge {
    stable *w;
    const double *from, *to;
} grid_edge;

/* The image of this edge crosses a curve, so a preimage of the curve crosses the edge. */
static void sow(void *context, chord_crossing found) {
    const grid_edge *edge = context;
    stable *w = edge->w;
    const size_t target = found.name.line / 2;
    const bool upright = edge->from[0] == edge->to[0];
    const double normal[] = {upright, !upright, 0};
    if (!is_growing(w))
        return;
    scaled_map_between(w->task.view, edge->from, edge->to, found.own_part, w->u);
    w->u[2] = place_of(w, found.name, found.part);
    const preimage_curve *aim = &w->curves.items[target];
    if (!preimager_solve(w->solver, aim, normal, w->u, w->tangent) ||
        fabs(w->u[2]) > half_tip(&aim->halves[w->u[2] < 0], 2)[VERTEX_LENGTH] - AT_TIP ||
        scaled_map_beyond(w->task.view, 1, w->u, MANIFOLD_MARGIN) || !in_reach(w, w->u) ||
        is_known(w, target))
        return;
    if (preimager_blurred(w->solver, w->tangent))
        note_unresolved(w, w->u);
    else if (add_curve(w, target))
        grow_curves(w, w->curves.count - 1);
    else
        w->end = GROWTH_MEMORY;
}

static bool lay_grid(stable *w) {
    const scaled_map *f = w->task.view;
    const size_t side = w->task.grid;
    w->nodes = arena_doubles(&w->memory, 2 * side * side);
    w->images = arena_doubles(&w->memory, 2 * side * side);
    for (size_t at = 0; !w->memory.failed && side > 1 && at < side * side; at++) {
        const size_t index[] = {at % side, at / side};
        for (size_t i = 0; i < 2; i++) {
            /* No line of it lies on an axis, or on the middle, where a manifold may. */
            const double span =
                f->turn[i] > 0 ? smaller(f->turn[i], 1 + 2 * GRID_MARGIN) : 1 + 2 * GRID_MARGIN;
            w->nodes[2 * at + i] = f->lower[i] + 0.5 - span / 2 +
                                   span * ((double)index[i] - 1 / M_PI) / (double)(side - 1);
        }
        if (!scaled_map_map(f, w->nodes + 2 * at, w->images + 2 * at))
            w->images[2 * at] = NAN;
    }
    return !w->memory.failed;
}

static bool visit_curve(const stable *w, size_t index, chord_visitor visit, void *context) {
    for (size_t line = 2 * index; line < 2 * index + 2; line++) {
        const preimage_half *half = &w->curves.items[index].halves[line % 2];
        for (size_t i = 1; i < half_count(half, w->n); i++)
            if (!visit(context, (chord_name){line, i},
                       half_vertex(half, w->n, i - 1) + VERTEX_STATE,
                       half_vertex(half, w->n, i) + VERTEX_STATE))
                return false;
    }
    return true;
}

static void find_preimages(stable *w, size_t target) {
    const size_t side = w->task.grid;
    chord_tree tree = {.view = w->task.view};
    if (!visit_curve(w, target, chord_tree_add, &tree) || !chord_tree_close(&tree))
        w->end = GROWTH_MEMORY;
    for (size_t at = 0; side > 1 && at < side * side && w->end == GROWTH_WHOLE; at++) {
        const size_t beside[] = {at % side + 1 < side ? at + 1 : at, at + side};
        for (size_t i = 0; i < 2; i++) {
            if (beside[i] == at || beside[i] >= side * side || isnan(w->images[2 * at]) ||
                isnan(w->images[2 * beside[i]]))
                continue;
            grid_edge edge = {w, w->nodes + 2 * at, w->nodes + 2 * beside[i]};
            chord_tree_cross(&tree, w->images + 2 * at, w->images + 2 * beside[i], sow, &edge);
        }
    }
    chord_tree_free(&tree);
    report_progress(w);
}

static void grow_far_pieces(stable *w) {
    /* Curves that wind round a source for ever must leave some length for the other pieces. */
    const bool spent = w->end == GROWTH_LENGTH;
    w->task.length *= 2;
    if (spent)
        w->end = GROWTH_WHOLE;
    if (lay_grid(w))
        find_reach(w);
    else
        w->end = GROWTH_MEMORY;
    for (size_t target = 0; target < w->curves.count && is_growing(w); target++)
        find_preimages(w, target);
    if (spent && w->end == GROWTH_WHOLE)
        w->end = GROWTH_LENGTH;
}

stable *stable_grow(const growth_task *task, growth_end *end) {
    arena memory = {0};
    stable *w = ARENA_NEW(&memory, stable, 1);
    *end = GROWTH_MEMORY;
    if (!w)
        return NULL;
    *w = (stable){.task = *task, .n = task->view->n, .memory = memory};
    w->solver = preimager_create(&w->memory, task);
    w->u = arena_doubles(&w->memory, w->n + 1);
    w->tangent = arena_doubles(&w->memory, tangent_size(w->n));
    if (!w->solver || w->memory.failed || !plant_roots(w))
        w->end = GROWTH_MEMORY;
    if (w->n == 2)
        w->task.length /= 2;
    grow_curves(w, 0);
    if (w->n == 2 && w->end != GROWTH_MEMORY)
        grow_far_pieces(w);
    *end = w->end == GROWTH_WHOLE && w->unresolved ? GROWTH_UNRESOLVED : w->end;
    if (*end != GROWTH_MEMORY)
        return w;
    stable_free(w);
    return NULL;
}

void stable_free(stable *w) {
    if (!w)
        return;
    for (size_t i = 0; i < w->curves.count; i++)
        preimage_curve_free(&w->curves.items[i]);
    free(w->curves.items);
    preimager_free(w->solver);
    arena_free(&w->memory);
}

bool stable_visit(const stable *w, chord_visitor visit, void *context) {
    for (size_t index = 0; index < w->curves.count; index++)
        if (!visit_curve(w, index, visit, context))
            return false;
    return true;
}

const double *stable_unresolved(const stable *w) {
    return w->unresolved;
}

/* The place on a curve that is nearest to the image of y, from a guess at it. */
static double place_of_image(const stable *w, const double *y, size_t index, double guess) {
    const scaled_map *f = w->task.view;
    double *there = w->tangent + w->n;
    if (!scaled_map_map(f, y, w->u))
        return guess;
    preimage_curve_at(&w->curves.items[index], f, guess, there, w->tangent);
    for (size_t i = 0; i < w->n; i++)
        guess += w->tangent[i] * scaled_map_gap(f, i, w->u[i], there[i]);
    return guess;
}

bool stable_future(const stable *w, chord_name name, double part, size_t most,
                   orbit_states *future) {
    size_t index = name.line / 2;
    double where = place_of(w, name, part);
    for (future->states.count = 0; future->states.count < most * w->n;) {
        if (!LIST_RESERVE(future->states, w->n))
            return false;
        double *y = future->states.items + future->states.count;
        const double next =
            preimage_curve_at(&w->curves.items[index], w->task.view, where, y, w->tangent);
        future->states.count += w->n;
        future->phase = index;
        if (index < w->task.from->period && fabs(where) <= GROWTH_ROOT)
            return true;
        index = w->curves.items[index].target;
        where = place_of_image(w, y, index, next);
    }
    return false;
}

/* The vertex of a line that is checked in this round, or 0. The first round has the last one inside
 * the bounds, and the others are spread by the golden ratio. */
static size_t vertex_to_check(const stable *w, size_t line, size_t round) {
    const preimage_half *half = &w->curves.items[line / 2].halves[line % 2];
    const double part = 1 - fmod((double)round * (sqrt(5) - 1) / 2, 1);
    size_t i = (size_t)(part * (double)(half_count(half, w->n) - 1));
    while (i > 0 &&
           scaled_map_beyond(w->task.view, 1, half_vertex(half, w->n, i) + VERTEX_STATE, 0))
        i = round ? 0 : i - 1;
    return i;
}

bool stable_check(stable *w, const double **failed) {
    const size_t most = CHECK_STEPS + w->vertices / VERTICES_FOR_STEP, lines = 2 * w->curves.count;
    arrival *judge = arrival_create(&w->memory, w->task.view, w->task.from);
    orbit_states future = {0};
    bool ok = judge != NULL;
    *failed = NULL;
    for (size_t at = 0, steps = 0; ok && !*failed && steps < most; at++, steps++) {
        const chord_name name = {at % lines, vertex_to_check(w, at % lines, at / lines)};
        if (!name.vertex)
            continue;
        const bool reaches = stable_future(w, name, 1, MOST_VERTICES, &future);
        ok = reaches || future.states.count >= MOST_VERTICES * w->n;
        steps += future.states.count / w->n;
        if (!reaches || !arrival_holds(judge, &future))
            *failed = half_vertex(&w->curves.items[name.line / 2].halves[name.line % 2], w->n,
                                  name.vertex) +
                      VERTEX_STATE;
    }
    free(future.states.items);
    return ok;
}
