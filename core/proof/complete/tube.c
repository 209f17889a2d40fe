#include "proof/complete/tube.h"

#include "bifurcation/cycles/sameness.h"
#include "proof/complete/interval_newton.h"

#include <string.h>

/* A link is halved so many times, and into so many pieces, at most. */
enum { DEEPEST = 24, MOST_PIECES = 4096 };
/* Towards a row that has no proof it is halved so often. Each gap takes a halving off the others,
 * down to that, and after so many gaps there are none. */
enum { DEEPEST_TO_GAP = 10, MOST_GAPS = 64 };

/* A branch strays from the chord between two rows by far less than this part of the scales. */
#define FARTHEST 0.05
/* A point that rounding leaves less sure than this part is all but singular, and joins nothing. */
#define WIDEST 1e-6

typedef struct joint {
    interval at[BOX_SIZE];
    bool proven; /* it holds a point of a curve; otherwise it is only where the tracer was */
} joint;

/* What lies between one row and the next. */
typedef struct link_work {
    size_t row, first_piece, gaps;
} link_work;

static size_t size_of(const tube *t) {
    return t->curve.map->n + 2;
}

static void row_box(const tube *t, size_t row, interval *box) {
    const size_t n = t->curve.map->n;
    for (size_t i = 0; i < n; i++)
        box[i] = exactly(path_row(t->rows, row)[i]);
    box[n] = exactly(path_parameter(t->rows, row));
    box[n + 1] = exactly(0);
}

/* The column that changes most between two points. */
static size_t leading(const tube *t, const interval *from, const interval *to) {
    size_t best = t->curve.columns - 1;
    double most = 0;
    for (size_t j = 0; j < t->curve.columns; j++) {
        const size_t i = t->curve.unknown[j];
        const double a = middle_of(from[i]), b = middle_of(to[i]);
        const double scale = t->search->in_ratios[i] > 0
                                 ? pruner_scale_at(t->search, i, larger(fabs(a), fabs(b)))
                                 : t->scale[i];
        const double change = fabs(b - a) / scale;
        best = change > most ? j : best;
        most = larger(change, most);
    }
    return best;
}

/* Near a crossing, Newton's method may end on another branch, or in a box that is vast. The guess
 * is kept then, so that the gap stays small. */
static bool enclose_near(const tube *t, size_t held, interval *guess) {
    interval box[BOX_SIZE];
    memcpy(box, guess, size_of(t) * sizeof *box);
    bool near = newton_enclose(&t->curve, held, t->work, box);
    for (size_t i = 0; near && i <= t->curve.map->n; i++) {
        const double scale = larger(t->scale[i], t->search->scale[i]);
        near = width_of(box[i]) <= WIDEST * scale &&
               width_of(hull(box[i], guess[i])) <= FARTHEST * scale;
    }
    if (near)
        memcpy(guess, box, size_of(t) * sizeof *box);
    return near;
}

static bool enclose_between(const tube *t, const interval *from, const interval *to,
                            interval *box) {
    for (size_t i = 0; i < size_of(t); i++)
        box[i] = exactly(middle_of(hull(from[i], to[i])));
    return enclose_near(t, leading(t, from, to), box);
}

static void surround(const tube *t, const interval *a, const interval *b, interval *box) {
    for (size_t i = 0; i < size_of(t); i++)
        box[i] = hull(a[i], b[i]);
}

/* A box with exactly one arc that holds both ends joins them. */
static void join(tube *t, link_work *link, const joint *from, const joint *to, int depth) {
    tube_piece piece = {.link = link->row};
    const bool both = from->proven && to->proven;
    surround(t, from->at, to->at, piece.box);
    piece.proven =
        both && newton_isolate(&t->curve, leading(t, from->at, to->at), true, t->work, piece.box);
    joint middle = {.proven = true};
    if (!piece.proven && (from->proven || to->proven) &&
        (depth < DEEPEST_TO_GAP || (both && (size_t)depth + link->gaps < DEEPEST)) &&
        link->gaps < MOST_GAPS && t->pieces.count < link->first_piece + MOST_PIECES &&
        !t->memory.failed && enclose_between(t, from->at, to->at, middle.at)) {
        join(t, link, from, &middle, depth + 1);
        join(t, link, &middle, to, depth + 1);
        return;
    }
    memcpy(piece.ends[0], from->at, sizeof from->at);
    memcpy(piece.ends[1], to->at, sizeof to->at);
    link->gaps += !piece.proven;
    t->memory.failed = !LIST_PUSH(t->pieces, piece) || t->memory.failed;
}

/* Makes one gap of all from a link's first gap to its last, and returns it. */
static const tube_piece *gather_gaps(tube *t, const link_work *link) {
    tube_piece *first = t->pieces.items + link->first_piece,
               *last = t->pieces.items + t->pieces.count - 1;
    size_t after = 0;
    while (first->proven)
        first++;
    for (; last->proven; last--)
        after++;
    for (const tube_piece *other = first + 1; other <= last; other++)
        surround(t, first->box, other->box, first->box);
    memmove(first + 1, last + 1, after * sizeof *first);
    t->pieces.count -= (size_t)(last - first);
    return first;
}

static variable_set measure(tube *t, const cycle_graph *map, const pruner *p) {
    variable_set face = map->planes;
    for (size_t i = 0; i < map->n; i++) {
        double largest = map->turn[i].lower;
        for (size_t row = 0; row < path_count(t->rows); row++)
            largest = larger(largest, fabs(path_row(t->rows, row)[i]));
        face &= largest > 0 ? ~(1U << i) : ~0U;
        /* A variable that is mere rounding must not lead. */
        t->scale[i] = larger(largest, sqrt(DBL_EPSILON) * p->scale[i]);
    }
    t->scale[map->n] = p->scale[map->n];
    return face;
}

/* Encloses the point of a row, on the curve that runs towards a neighbouring one. At an end of the
 * range it takes in every value that rounds to the row's, so also the one that is printed. */
static joint enclose_row(const tube *t, size_t row) {
    const size_t last = path_count(t->rows) - 1, n = t->curve.map->n;
    joint made = {0};
    if ((row == 0 || row == last) && t->rows->ends[row > 0] == END_RANGE &&
        !t->rows->labels.items[row]) {
        row_box(t, row, made.at);
        made.at[n] = around(made.at[n].lower);
        made.proven = enclose_near(t, t->curve.columns - 1, made.at);
        if (made.proven)
            return made;
    }
    interval before[BOX_SIZE], after[BOX_SIZE];
    row_box(t, row ? row - 1 : row, before);
    row_box(t, row < last ? row + 1 : row, after);
    row_box(t, row, made.at);
    made.proven = enclose_near(t, leading(t, before, after), made.at);
    return made;
}

/* The last arc of a loop must reach the very point at which the first began. */
static bool close_at(const tube *t, const joint *first, joint *last) {
    const cycle_graph *map = t->curve.map;
    interval moved[BOX_SIZE];
    for (size_t i = 0; i < size_of(t); i++) {
        moved[i] = i < map->n ? cycle_graph_near(map, i, first->at[i], middle_of(last->at[i]))
                              : first->at[i];
        if (i <= map->n && fabs(middle_of(moved[i]) - middle_of(last->at[i])) >
                               same_within(SAME_AS_PROVEN, 0) * t->scale[i])
            return false;
    }
    if (first->proven && last->proven)
        surround(t, last->at, moved, last->at);
    return first->proven && last->proven;
}

bool tube_build(tube *t, pruner *p, cycle_graph *map, const path *rows) {
    const size_t count = path_count(rows);
    t->rows = rows;
    t->search = p;
    const question branch = {measure(t, map, p), DEMAND_BRANCH, 0, false};
    conditions_create(&t->curve, &t->memory, map, branch);
    t->work = ARENA_NEW(&t->memory, range, t->curve.work_size);
    if (t->memory.failed)
        return false;
    const joint first = enclose_row(t, 0);
    joint from = first;
    for (size_t row = 1; row < count && !t->memory.failed; row++) {
        p->interrupted =
            p->interrupted || !watcher_proceed(p->watch, "proving a branch", row, count);
        joint to = {0};
        if (p->interrupted)
            row_box(t, row, to.at);
        else
            to = enclose_row(t, row);
        t->closed = row + 1 == count && rows->ends[0] == END_CLOSED && close_at(t, &first, &to);
        link_work link = {row - 1, t->pieces.count, 0};
        join(t, &link, &from, &to, 0);
        if (link.gaps && !t->memory.failed)
            undecided_add(p->open, p->interrupted ? OBSTACLE_INTERRUPTED : OBSTACLE_BRANCH,
                          gather_gaps(t, &link)->box);
        from = to;
    }
    return !t->memory.failed;
}

bool tube_middle(const tube *t, const tube_piece *piece, interval *box) {
    bool inside = enclose_between(t, piece->ends[0], piece->ends[1], box);
    for (size_t i = 0; i < size_of(t); i++)
        inside = inside && holds(piece->box[i], box[i].lower) && holds(piece->box[i], box[i].upper);
    return inside;
}

void tube_free(tube *t) {
    free(t->pieces.items);
    arena_free(&t->memory);
    *t = (tube){0};
}
