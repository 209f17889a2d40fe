#include "invariant/manifolds/chord_tree.h"

#include "base/vector.h"

static chord chord_between(const scaled_map *f, const double *from, const double *to) {
    return (chord){
        .from = {from[0], from[1]},
        .run = {scaled_map_gap(f, 0, to[0], from[0]), scaled_map_gap(f, 1, to[1], from[1])}};
}

static chord_box box_of(const chord *c) {
    chord_box box;
    for (size_t i = 0; i < 2; i++) {
        box.lower[i] = c->from[i] + smaller(c->run[i], 0);
        box.upper[i] = c->from[i] + larger(c->run[i], 0);
    }
    return box;
}

bool chord_tree_add(void *tree, chord_name name, const double *from, const double *to) {
    chord_tree *t = tree;
    chord added = chord_between(t->view, from, to);
    added.name = name;
    return LIST_PUSH(t->chords, added);
}

/* Box 1 is the root, and box i holds boxes 2i and 2i + 1. */
bool chord_tree_close(chord_tree *tree) {
    static const chord_box empty = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (tree->leaves = 1; tree->leaves < tree->chords.count;)
        tree->leaves *= 2;
    chord_box *boxes = tree->boxes = calloc(2 * tree->leaves, sizeof *boxes);
    if (!boxes)
        return false;
    for (size_t i = 0; i < tree->leaves; i++)
        boxes[tree->leaves + i] = i < tree->chords.count ? box_of(&tree->chords.items[i]) : empty;
    for (size_t at = tree->leaves; at-- > 1;)
        for (size_t i = 0; i < 2; i++) {
            boxes[at].lower[i] = smaller(boxes[2 * at].lower[i], boxes[2 * at + 1].lower[i]);
            boxes[at].upper[i] = larger(boxes[2 * at].upper[i], boxes[2 * at + 1].upper[i]);
        }
    return true;
}

void chord_tree_free(chord_tree *tree) {
    free(tree->chords.items);
    free(tree->boxes);
    *tree = (chord_tree){.view = tree->view};
}

typedef struct query {
    const chord_tree *tree;
    chord asked;
    chord_box box;
    crossing_visitor visit;
    void *context;
} query;

static void cross(const query *q, const chord *c) {
    const double *run = q->asked.run;
    const double apart[] = {q->asked.from[0] - c->from[0], q->asked.from[1] - c->from[1]};
    const double area = c->run[0] * run[1] - c->run[1] * run[0];
    if (area == 0)
        return;
    const double part = (apart[0] * run[1] - apart[1] * run[0]) / area;
    const double own_part = (apart[0] * c->run[1] - apart[1] * c->run[0]) / area;
    if (part >= 0 && part <= 1 && own_part >= 0 && own_part <= 1)
        q->visit(q->context,
                 (chord_crossing){c->name, part, own_part,
                                  area / (hypot(run[0], run[1]) * hypot(c->run[0], c->run[1]))});
}

static void descend(const query *q, size_t at) {
    const chord_box *box = &q->tree->boxes[at];
    if (box->lower[0] > q->box.upper[0] || box->upper[0] < q->box.lower[0] ||
        box->lower[1] > q->box.upper[1] || box->upper[1] < q->box.lower[1])
        return;
    if (at >= q->tree->leaves) {
        cross(q, &q->tree->chords.items[at - q->tree->leaves]);
        return;
    }
    descend(q, 2 * at);
    descend(q, 2 * at + 1);
}

void chord_tree_cross(const chord_tree *tree, const double *from, const double *to,
                      crossing_visitor visit, void *context) {
    const double *turn = tree->view->turn;
    query q = {tree, chord_between(tree->view, from, to), .visit = visit, .context = context};
    /* Chords may meet across the seam of an angle. */
    for (int across = -(turn[0] > 0); across <= (turn[0] > 0); across++)
        for (int up = -(turn[1] > 0); up <= (turn[1] > 0); up++) {
            q.asked.from[0] = from[0] + across * turn[0];
            q.asked.from[1] = from[1] + up * turn[1];
            q.box = box_of(&q.asked);
            descend(&q, 1);
        }
}
