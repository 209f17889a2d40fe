/* Marching squares finds where the determinant changes its sign, which it also does across a crease
 * of a piecewise map. Each chord is then halved until it and its image are straight. */
#include "invariant/manifolds/critical.h"

#include "base/vector.h"

#include <float.h>

/* Cells a side. A closed curve smaller than one can be missed. */
enum { CELLS = 256, BISECTIONS = 44, MOST_HALVINGS = 12 };
enum { NODES = (CELLS + 1) * (CELLS + 1) };
/* A determinant that is so many times smaller than those on both sides is 0, but for rounding
 * within the Jacobian. One that is so many times larger changes its sign through a pole. */
#define OUT_OF_SCALE 1e4

typedef struct contour {
    const scaled_map *view;
    double *determinants; /* at the nodes */
    signed char *signs;   /* of the region that each lies in; 0 outside the domain */
    bool *passed;         /* for each edge: the one from node i to the right is 2i, and up 2i + 1 */
    pen *curve, *image;
} contour;

/* It is 0 within its rounding, and NaN outside the domain. */
static double determinant_at(const scaled_map *f, const double *y) {
    double a[4];
    if (!scaled_map_jacobian(f, y, a))
        return NAN;
    const double noise = (f->plugin->jacobian ? 16 * DBL_EPSILON : sqrt(DBL_EPSILON)) *
                         (fabs(a[0] * a[3]) + fabs(a[1] * a[2]));
    const double determinant = a[0] * a[3] - a[1] * a[2];
    return fabs(determinant) <= noise ? 0 : determinant;
}

static int sign_at(const scaled_map *f, const double *y) {
    return sign_of(determinant_at(f, y));
}

static void node_at(const scaled_map *f, size_t node, double *y) {
    const size_t column = node % (CELLS + 1), row = node / (CELLS + 1);
    y[0] = f->lower[0] + (double)column / CELLS;
    y[1] = f->lower[1] + (double)row / CELLS;
}

static size_t far_node(size_t edge) {
    return edge / 2 + (edge % 2 ? CELLS + 1 : 1);
}

static bool is_open(const contour *c, size_t edge) {
    return !c->passed[edge] && c->signs[edge / 2] * c->signs[far_node(edge)] < 0;
}

/* Leaves the change of sign between a and b in a. False if there is none. */
static bool bisect(const scaled_map *f, double *a, double *b) {
    const int first = sign_at(f, a);
    if (first * sign_at(f, b) >= 0)
        return false;
    for (size_t i = 0; i < BISECTIONS; i++) {
        const double middle[] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2};
        vector_copy(2, middle, sign_at(f, middle) == first ? a : b);
    }
    return true;
}

static void zero_on(const contour *c, size_t edge, double *y) {
    double far[2];
    node_at(c->view, edge / 2, y);
    node_at(c->view, far_node(edge), far);
    /* Along this edge it only touches 0, so the curve is looked for just beside it. */
    if (c->determinants[edge / 2] == 0 && c->determinants[far_node(edge)] == 0)
        y[1 - edge % 2] = far[1 - edge % 2] += MANIFOLD_SAG;
    if (!bisect(c->view, y, far) &&
        fabs(determinant_at(c->view, far)) < fabs(determinant_at(c->view, y)))
        vector_copy(2, far, y);
}

/* To the left, right, below and above. At the edge of the grid it is the one on the other side. */
static size_t node_beside(size_t node, size_t way) {
    const size_t stride = way < 2 ? 1 : CELLS + 1, line = node / stride % (CELLS + 1);
    return (way % 2 ? line == CELLS : line > 0) ? node - stride : node + stride;
}

static bool only_touches(const contour *c, size_t node, size_t way) {
    const double own = c->determinants[node];
    return -sign_of(own) * c->determinants[node_beside(node, way)] > OUT_OF_SCALE * fabs(own) &&
           -sign_of(own) * c->determinants[node_beside(node, way + 1)] > OUT_OF_SCALE * fabs(own);
}

/* A node where the determinant vanishes takes the sign of the nearest that has one. So a zero is on
 * the curve only if it lies between the two signs. `queue` has room for every node. */
static void find_signs(const contour *c, size_t *queue) {
    size_t count = 0;
    for (size_t node = 0; node < NODES; node++) {
        const int sign = sign_of(c->determinants[node]);
        if (!sign || only_touches(c, node, 0) || only_touches(c, node, 2))
            continue;
        c->signs[node] = (signed char)sign;
        queue[count++] = node;
    }
    for (size_t at = 0; at < count && count < NODES; at++)
        for (size_t way = 0; way < 4; way++) {
            const size_t next = node_beside(queue[at], way);
            if (c->signs[next] || isnan(c->determinants[next]))
                continue;
            c->signs[next] = c->signs[queue[at]];
            queue[count++] = next;
        }
}

static bool crosses_pole(const contour *c, size_t edge) {
    double y[2];
    zero_on(c, edge, y);
    return !(fabs(determinant_at(c->view, y)) <=
             OUT_OF_SCALE *
                 larger(fabs(c->determinants[edge / 2]), fabs(c->determinants[far_node(edge)])));
}

static bool draw(const contour *c, const double *from, const double *to, size_t halvings) {
    const scaled_map *f = c->view;
    const double across[] = {(from[1] - to[1]) / 2, (to[0] - from[0]) / 2};
    double middle[2], other[2], images[3][2], part = 0;
    for (size_t i = 0; i < 2; i++) {
        middle[i] = (from[i] + to[i]) / 2 - across[i];
        other[i] = (from[i] + to[i]) / 2 + across[i];
    }
    if (!bisect(f, middle, other))
        scaled_map_between(f, from, to, 0.5, middle);
    const bool mapped = scaled_map_map(f, from, images[0]) &&
                        scaled_map_map(f, middle, images[1]) && scaled_map_map(f, to, images[2]);
    const bool image_bends =
        mapped && !scaled_map_beyond(f, 3, images[0], MANIFOLD_MARGIN) &&
        scaled_map_off_chord(f, images[1], images[0], images[2], &part) > MANIFOLD_SAG;
    if (halvings < MOST_HALVINGS &&
        (image_bends || scaled_map_off_chord(f, middle, from, to, &part) > MANIFOLD_SAG))
        return draw(c, from, middle, halvings + 1) && draw(c, middle, to, halvings + 1);
    return pen_draw(c->curve, (chord_name){0}, from, to) &&
           (!mapped || image_bends || pen_draw(c->image, (chord_name){0}, images[0], images[2]));
}

/* From an edge into the cell that is ahead of it, to its right or above, or else behind. */
static bool march(const contour *c, size_t edge, bool ahead) {
    double from[2], to[2];
    zero_on(c, edge, from);
    for (;;) {
        const size_t node = edge / 2, back = edge % 2 ? 1 : CELLS + 1;
        const size_t line = edge % 2 ? node % (CELLS + 1) : node / (CELLS + 1);
        if (line == (ahead ? CELLS : 0))
            return true;
        const size_t cell = ahead ? node : node - back;
        const size_t sides[] = {2 * cell, 2 * cell + 1, 2 * (cell + CELLS + 1), 2 * (cell + 1) + 1};
        size_t exit = 0;
        while (exit < 4 && (sides[exit] == edge || !is_open(c, sides[exit])))
            exit++;
        if (exit == 4)
            return true;
        edge = sides[exit];
        ahead = exit >= 2;
        c->passed[edge] = true;
        zero_on(c, edge, to);
        if (!draw(c, from, to, 0))
            return false;
        vector_copy(2, to, from);
    }
}

bool critical_trace(const scaled_map *f, watcher watch, polyline *curve, polyline *image) {
    const size_t nodes = NODES;
    arena memory = {0};
    const contour c = {f,
                       arena_doubles(&memory, nodes),
                       ARENA_NEW(&memory, signed char, nodes),
                       ARENA_NEW(&memory, bool, 2 * nodes),
                       pen_create(&memory, f, curve),
                       pen_create(&memory, f, image)};
    size_t *queue = ARENA_NEW(&memory, size_t, nodes);
    bool ok = !memory.failed;
    for (size_t node = 0; ok && node < nodes; node++) {
        if (node % CELLS == 0 && !watcher_proceed(watch, "critical curve", node, nodes)) {
            arena_free(&memory);
            return true;
        }
        double y[2];
        node_at(f, node, y);
        c.determinants[node] = determinant_at(f, y);
        c.passed[2 * node] = node % (CELLS + 1) == CELLS;
        c.passed[2 * node + 1] = node / (CELLS + 1) == CELLS;
    }
    if (ok)
        find_signs(&c, queue);
    for (size_t edge = 0; ok && edge < 2 * nodes; edge++)
        if (far_node(edge) < nodes && is_open(&c, edge))
            c.passed[edge] = crosses_pole(&c, edge);
    for (size_t edge = 0; ok && edge < 2 * nodes; edge++)
        if (far_node(edge) < nodes && is_open(&c, edge)) {
            ok = march(&c, edge, true);
            if (ok && !c.passed[edge]) /* it did not close */
                ok = march(&c, edge, false);
            c.passed[edge] = true;
        }
    arena_free(&memory);
    return ok;
}
