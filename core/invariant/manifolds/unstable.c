#include "invariant/manifolds/unstable.h"

#include "base/vector.h"

/* The root chord begins no nearer to the saddle, or rounding would leave it too few points. */
#define NEAREST_ROOT 1e-12
/* An arc is split no finer than this part of the root chord. What is still long then is a jump. */
#define FINEST_PART 1e-14
/* An arc whose middle lies farther than this from the middle of its chord may double back. At 1/4
 * a parabola just does. */
#define UNEVEN 0.2
/* A whole image that is shorter than this has reached a sink. */
#define SHRUNK 1e-13
/* Steps of the map: a few seconds' worth. A multiplier of 1 + 1e-5 needs a tenth of them. */
enum { MOST_STEPS = 60000000, WATCH_EVERY = 1 << 18 };

/* The point that is so many steps on from this part of the root chord. */
typedef struct lineage {
    double part;
    size_t steps;
    bool joined; /* to the vertex before */
} lineage;

/* One side of the manifold at one point of the saddle. */
typedef struct arm {
    LIST(double) points;
    LIST(lineage) lineages;
    size_t root;
    bool broken; /* the next arc does not join on */
} arm;

/* Arcs, each as the parts of the root chord at its ends, and then its first, middle and last
 * state. The states of one outside the domain are NaN. */
typedef LIST(double) arc_list;
enum { ARC_STATES = 2 };

struct unstable {
    growth_task task;
    size_t n, lap;     /* the steps after which a side comes back to itself */
    size_t root_count; /* with a negative multiplier, the images of one chord cover both sides */
    double *roots;     /* the two ends of each chord */
    arm *arms;         /* `lap` for each root */
    arc_list images[2], next;
    size_t steps, work, vertices, watched;
    double length, image_length;
    growth_end end;
    arena memory;
};

static size_t arc_size(const unstable *w) {
    return ARC_STATES + 3 * w->n;
}

static void root_point(const unstable *w, size_t root, double part, double *y) {
    const double *ends = w->roots + 2 * root * w->n;
    scaled_map_between(w->task.view, ends, ends + w->n, part, y);
}

static void advance(unstable *w, size_t steps, double *y) {
    w->work += steps;
    for (size_t step = 0; step < steps; step++)
        if (isnan(y[0]) || !scaled_map_map(w->task.view, y, y)) {
            vector_fill(w->n, NAN, y);
            return;
        }
}

static bool is_growing(unstable *w) {
    if (w->end == GROWTH_WHOLE && w->work >= w->watched + WATCH_EVERY) {
        w->watched = w->work;
        if (!watcher_proceed(w->task.watch, "unstable manifold", w->vertices, 0))
            w->end = GROWTH_STOPPED;
    }
    if (w->end == GROWTH_WHOLE && w->length >= w->task.length)
        w->end = GROWTH_LENGTH;
    if (w->end == GROWTH_WHOLE && (w->work > MOST_STEPS || w->vertices > MOST_VERTICES))
        w->end = GROWTH_LIMIT;
    return w->end == GROWTH_WHOLE;
}

/* Where the manifold creeps, most vertices are left out. */
static void add_vertex(unstable *w, arm *a, const double *y, lineage whence) {
    const scaled_map *f = w->task.view;
    if (whence.joined) {
        const double chord = scaled_map_distance(f, y, a->points.items + a->points.count - w->n);
        if (chord < MANIFOLD_SAG / 2)
            return;
        w->length += scaled_map_beyond(f, 1, y, 0) ? 0 : chord;
    }
    if (!LIST_RESERVE(a->points, w->n) || !LIST_PUSH(a->lineages, whence)) {
        w->end = GROWTH_MEMORY;
        return;
    }
    vector_copy(w->n, y, a->points.items + a->points.count);
    a->points.count += w->n;
    w->vertices++;
}

static void accept(unstable *w, arm *a, const double *arc) {
    const double *states = arc + ARC_STATES;
    const double parts[] = {arc[0], (arc[0] + arc[1]) / 2, arc[1]};
    if (!LIST_RESERVE(w->next, arc_size(w))) {
        w->end = GROWTH_MEMORY;
        return;
    }
    vector_copy(arc_size(w), arc, w->next.items + w->next.count);
    w->next.count += arc_size(w);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        add_vertex(w, a, states + i * w->n, (lineage){parts[i], w->steps, i > 0 || !a->broken});
    a->broken = false;
    w->image_length += scaled_map_distance(w->task.view, states, states + 2 * w->n);
}

typedef enum arc_verdict { ARC_FINE, ARC_COARSE, ARC_LOST } arc_verdict;

static arc_verdict judge(const unstable *w, const double *arc) {
    const scaled_map *f = w->task.view;
    const double *first = arc + ARC_STATES, *middle = first + w->n, *last = middle + w->n;
    const arc_verdict unless_finest = arc[1] - arc[0] > FINEST_PART ? ARC_COARSE : ARC_LOST;
    if (!vector_finite(3 * w->n, first))
        return isnan(first[0]) && isnan(middle[0]) && isnan(last[0]) ? ARC_LOST : unless_finest;
    const double length =
        scaled_map_distance(f, first, middle) + scaled_map_distance(f, middle, last);
    double part = 0;
    const double sag = scaled_map_off_chord(f, middle, first, last, &part);
    /* An arc stays within its sag of its three points, or with room to spare within twice that. */
    if (scaled_map_beyond(f, 3, first, MANIFOLD_MARGIN + smaller(2 * sag, MANIFOLD_MARGIN)))
        return ARC_LOST;
    const bool unseen = scaled_map_beyond(f, 3, first, length);
    /* The middle is a vertex too, which leaves a quarter of the sag, but all of it at a corner. */
    const bool straight = sag <= (unseen ? length * MANIFOLD_LONGEST_CHORD : MANIFOLD_SAG) &&
                          fabs(part - 0.5) <= UNEVEN && length <= 2 * MANIFOLD_LONGEST_CHORD;
    return straight || length <= MANIFOLD_SAG ? ARC_FINE : unless_finest;
}

/* `arc` is followed by room for one more arc for each halving that can come. */
static void refine(unstable *w, arm *a, double *arc) {
    const size_t n = w->n;
    if (!is_growing(w))
        return;
    const arc_verdict found = judge(w, arc);
    if (found == ARC_FINE)
        accept(w, a, arc);
    a->broken = a->broken || found == ARC_LOST;
    double *half = arc + arc_size(w);
    for (size_t side = 0; found == ARC_COARSE && side < 2; side++) {
        half[side] = arc[side];
        half[1 - side] = (arc[0] + arc[1]) / 2;
        vector_copy(n, arc + ARC_STATES + side * n, half + ARC_STATES);
        vector_copy(n, arc + ARC_STATES + (side + 1) * n, half + ARC_STATES + 2 * n);
        root_point(w, a->root, (half[0] + half[1]) / 2, half + ARC_STATES + n);
        advance(w, w->steps, half + ARC_STATES + n);
        refine(w, a, half);
    }
}

/* Refines the present image of one root, and maps it on. */
static void take_image(unstable *w, size_t root, double *stack) {
    arc_list *image = &w->images[root];
    arm *a = &w->arms[root * w->lap + w->steps % w->lap];
    double reached = 0;
    w->next.count = 0;
    w->image_length = 0;
    for (size_t at = 0; at < image->count; at += arc_size(w)) {
        vector_copy(arc_size(w), image->items + at, stack);
        a->broken = a->broken || stack[0] != reached;
        reached = stack[1];
        refine(w, a, stack);
    }
    a->broken = a->broken || reached != 1;
    const arc_list spent = *image;
    *image = w->next;
    w->next = spent;
    if (w->image_length < SHRUNK && w->length > GROWTH_ROOT)
        image->count = 0;
    for (size_t at = 0; at < image->count; at += arc_size(w))
        for (size_t i = 0; i < 3; i++)
            advance(w, 1, image->items + at + ARC_STATES + i * w->n);
}

static bool plant_root(unstable *w, size_t root) {
    const saddle *s = w->task.from;
    const size_t n = w->n;
    const double gain = pow(fabs(s->multiplier[MANIFOLD_UNSTABLE]), 2 / (double)w->root_count);
    double *ends = w->roots + 2 * root * n;
    arc_list *image = &w->images[root];
    if (!LIST_RESERVE(*image, arc_size(w)))
        return false;
    vector_step(n, s->states, (root ? -1 : 1) * larger(GROWTH_ROOT / gain, NEAREST_ROOT),
                s->directions[MANIFOLD_UNSTABLE], ends);
    vector_copy(n, ends, ends + n);
    advance(w, w->lap, ends + n);
    image->items[0] = 0;
    image->items[1] = 1;
    for (size_t i = 0; i < 3; i++)
        root_point(w, root, (double)i / 2, image->items + ARC_STATES + i * n);
    image->count = arc_size(w);
    for (size_t step = 0; step < w->lap; step++) {
        arm *a = &w->arms[root * w->lap + step];
        a->root = root;
        add_vertex(w, a, s->states + step % s->period * n, (lineage){0, step, false});
    }
    return w->end == GROWTH_WHOLE;
}

unstable *unstable_grow(const growth_task *task, growth_end *end) {
    arena memory = {0};
    unstable *w = ARENA_NEW(&memory, unstable, 1);
    *end = GROWTH_MEMORY;
    if (!w)
        return NULL;
    const bool flips = task->from->multiplier[MANIFOLD_UNSTABLE] < 0;
    *w = (unstable){.task = *task,
                    .n = task->view->n,
                    .lap = task->from->period * (flips ? 2 : 1),
                    .root_count = flips ? 1 : 2,
                    .memory = memory};
    w->roots = arena_doubles(&w->memory, 4 * w->n);
    w->arms = ARENA_NEW(&w->memory, arm, 2 * task->from->period);
    double *stack = arena_doubles(&w->memory, (size_t)(3 - log2(FINEST_PART)) * arc_size(w));
    for (size_t root = 0; root < w->root_count; root++)
        if (w->memory.failed || !plant_root(w, root))
            w->end = GROWTH_MEMORY;
    for (; (w->images[0].count || w->images[1].count) && is_growing(w); w->steps++)
        for (size_t root = 0; root < w->root_count; root++)
            take_image(w, root, stack);
    *end = w->end;
    if (*end != GROWTH_MEMORY)
        return w;
    unstable_free(w);
    return NULL;
}

void unstable_free(unstable *w) {
    if (!w)
        return;
    for (size_t i = 0; w->arms && i < w->root_count * w->lap; i++) {
        free(w->arms[i].points.items);
        free(w->arms[i].lineages.items);
    }
    free(w->images[0].items);
    free(w->images[1].items);
    free(w->next.items);
    arena_free(&w->memory);
}

bool unstable_visit(const unstable *w, chord_visitor visit, void *context) {
    for (size_t line = 0; line < w->root_count * w->lap; line++) {
        const arm *a = &w->arms[line];
        for (size_t i = 1; i < a->lineages.count; i++)
            if (a->lineages.items[i].joined &&
                !visit(context, (chord_name){line, i}, a->points.items + (i - 1) * w->n,
                       a->points.items + i * w->n))
                return false;
    }
    return true;
}

bool unstable_past(const unstable *w, chord_name name, double part, orbit_states *past) {
    const arm *a = &w->arms[name.line];
    const lineage near = a->lineages.items[name.vertex - 1], far = a->lineages.items[name.vertex];
    /* A root chord ends where the next lap's begins. */
    const size_t laps = (far.steps - near.steps) / w->lap;
    const double along = near.part + part * (far.part + (double)laps - near.part);
    const size_t whole = along < (double)laps ? (size_t)along : laps;
    const size_t steps = near.steps + whole * w->lap;
    past->states.count = past->phase = 0;
    if (!LIST_RESERVE(past->states, (steps + 1) * w->n))
        return false;
    double *y = past->states.items;
    root_point(w, a->root, along - (double)whole, y);
    for (size_t step = 0; step < steps; step++, y += w->n)
        if (!scaled_map_map(w->task.view, y, y + w->n))
            return false;
    past->states.count = (steps + 1) * w->n;
    return true;
}
