#include "bifurcation/cycles/light_newton.h"

#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"
#include "numerics/solve/lu.h"

struct light_newton {
    const bifmap_plugin *plugin;
    size_t n;
    bool multiple;
    evaluator *map;
    lu *system;
    double *jacobians, *slopes, *gaps; /* at each point that is solved for */
    double *product, *next;            /* n rows: the monodromy, then the slope and the gap */
    double *x, *side, *move;
};

static light_newton *create(arena *memory, const bifmap_plugin *plugin, bool multiple, size_t k) {
    const size_t n = plugin->variable_count;
    const light_newton w = {.plugin = plugin,
                            .n = n,
                            .multiple = multiple,
                            .map = evaluator_create(memory, plugin),
                            .system = lu_create(memory, n, 0),
                            .jacobians = arena_doubles(memory, k * n * n),
                            .slopes = arena_doubles(memory, k * n),
                            .gaps = arena_doubles(memory, k * n),
                            .product = arena_doubles(memory, n * (n + 2)),
                            .next = arena_doubles(memory, n * (n + 2)),
                            .x = arena_doubles(memory, n),
                            .side = arena_doubles(memory, n),
                            .move = arena_doubles(memory, k * n + 1)};
    return arena_copy(memory, &w, sizeof w);
}

light_newton *light_newton_single(arena *memory, const bifmap_plugin *plugin) {
    return create(memory, plugin, false, 1);
}

light_newton *light_newton_multiple(arena *memory, const bifmap_plugin *plugin,
                                    size_t longest_period) {
    return create(memory, plugin, true, longest_period);
}

static size_t state_count(const light_newton *w, const rough_cycle *at) {
    return w->multiple ? at->period * w->n : w->n;
}

static size_t pin_of(const light_newton *w, const rough_cycle *at) {
    return w->multiple ? at->pin : w->n;
}

/* Takes the product past point j, which is w->x, and moves that on to the next point. */
static bool add_stage(light_newton *w, const rough_cycle *at, size_t j) {
    const size_t n = w->n, columns = n + 2, own = w->multiple ? j * n : 0;
    double *a = w->jacobians + own * n, *slope = w->slopes + own, *gap = w->gaps + own;
    if (!(w->multiple ? evaluate_map : evaluate_step)(w->map, w->x, at->parameters, gap) ||
        !evaluate_jacobian(w->map, w->x, at->parameters, at->scale, JACOBIAN_OF_MAP, a) ||
        (w->multiple &&
         !evaluate_parameter_slope(w->map, w->x, at->parameters, at->parameter, at->width, slope)))
        return false;
    vector_copy(n, j + 1 == at->period ? at->u : w->multiple ? at->u + own + n : gap, w->x);
    for (size_t i = 0; i < n; i++) {
        double *row = w->next + i * columns;
        vector_fill(n, 0, row);
        row[n] = slope[i];
        row[n + 1] = gap[i] = turn_difference(w->plugin, i, gap[i], w->x[i]);
        for (size_t m = 0; m < n; m++)
            if (a[i * n + m] != 0)
                vector_step(columns, row, a[i * n + m], w->product + m * columns, row);
    }
    double *before = w->product;
    w->product = w->next;
    w->next = before;
    return true;
}

/* The monodromy less `shift` times the identity, with the parameter in the pin's column. */
static void factor(const light_newton *w, const rough_cycle *at, size_t pin, double shift) {
    const size_t n = w->n;
    const lu_entries entries = lu_clear(w->system);
    for (size_t i = 0; i < n; i++)
        for (size_t m = 0; m < n; m++)
            entries.origin[i + m * entries.stride] =
                (w->product[i * (n + 2) + (m == pin ? n : m)] - (m == i && m != pin ? shift : 0)) /
                at->scale[i];
    lu_factor(w->system);
}

bool light_newton_linearise(light_newton *w, const rough_cycle *at) {
    const size_t n = w->n, columns = n + 2;
    vector_copy(n, at->u, w->x);
    vector_fill(n * columns, 0, w->product);
    for (size_t i = 0; i < n; i++)
        w->product[i * columns + i] = 1;
    for (size_t j = 0; j < at->period; j++)
        if (!add_stage(w, at, j))
            return false;
    if (!vector_finite(n * columns, w->product))
        return false;
    factor(w, at, pin_of(w, at), 1);
    return true;
}

/* The change of every unknown that moves the pin by `shift`, and closes this part of the gaps. */
static void respond(const light_newton *w, const rough_cycle *at, double shift, double closed,
                    double *move) {
    const size_t n = w->n, last = state_count(w, at), pin = pin_of(w, at);
    for (size_t i = 0; i < n; i++) {
        const double *row = w->product + i * (n + 2);
        w->side[i] = -(closed * row[n + 1] + shift * (row[pin] - (i == pin))) / at->scale[i];
    }
    lu_solve(w->system, w->side);
    vector_copy(n, w->side, move);
    move[last] = pin < n ? w->side[pin] : shift;
    if (pin < n)
        move[pin] = shift;
    for (size_t i = 0; i + n < last; i++)
        move[i + n] = vector_dot(n, w->jacobians + i * n, move + i / n * n) +
                      w->slopes[i] * move[last] + closed * w->gaps[i];
}

/* The largest change of a state as a part of its scale, and where it is. NaN if any is. */
static double largest(const light_newton *w, const rough_cycle *at, const double *move,
                      size_t *where) {
    double most = 0;
    for (size_t i = 0; i < state_count(w, at) && !isnan(most); i++) {
        const double size = fabs(move[i]) / at->scale[i % w->n];
        if (!(size <= most)) {
            most = size;
            *where = i;
        }
    }
    return most;
}

double light_newton_correct(const light_newton *w, const rough_cycle *at) {
    size_t where = 0;
    respond(w, at, 0, 1, w->move);
    vector_step(state_count(w, at) + w->multiple, at->u, 1, w->move, at->u);
    return largest(w, at, w->move, &where);
}

size_t light_newton_tangent(const light_newton *w, const rough_cycle *at, double *tangent) {
    size_t where = 0;
    respond(w, at, 1, 0, tangent);
    largest(w, at, tangent, &where);
    return where;
}

bool light_newton_expands(const light_newton *w, const rough_cycle *at) {
    factor(w, at, w->n, 0);
    double logarithm = lu_log_determinant(w->system);
    for (size_t i = 0; i < w->n; i++)
        logarithm += log(at->scale[i]);
    return logarithm > 0;
}
