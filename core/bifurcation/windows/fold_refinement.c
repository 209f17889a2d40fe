/* Multiple shooting, condensed onto the first point. One of its variables is pinned and the
 * parameter is free, which is regular at a fold and on both sides of it. The secant method then
 * moves the pin to where the parameter's slope is zero. */
#include "bifurcation/windows/fold_refinement.h"

#include "base/vector.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"
#include "numerics/solve/lu.h"

enum { MOST_CORRECTIONS = 8, MOST_SLIDES = 24 };

/* As parts of the scale. A correction below CORRECTED leaves about its square. The first slide only
 * measures the bend, and stays inside the narrowest window, which spans some 1e-4 of the states. */
#define CORRECTED 1e-7
#define FIRST_SLIDE 1e-5
#define AT_FOLD 1e-8
#define LONGEST_MOVE 0.5
/* Over the period: locked cycles repeat along their circle after one part in so many. */
#define LONGEST_SLIDE 0.25

struct slider {
    const study *s;
    size_t n;
    evaluator *map;
    lu *system;
    double *parameters;
    double *jacobians, *slopes, *gaps; /* at each point */
    double *product, *next;            /* n rows: the monodromy, then the slope and the gap */
    double *side, *move;
};

slider *slider_create(arena *memory, const study *s) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const size_t n = plugin->variable_count, k = s->request->windows;
    const slider w = {.s = s,
                      .n = n,
                      .map = evaluator_create(memory, plugin),
                      .system = lu_create(memory, n, 0),
                      .parameters = arena_copy(memory, s->posed.parameters,
                                               plugin->parameter_count * sizeof(double)),
                      .jacobians = arena_doubles(memory, k * n * n),
                      .slopes = arena_doubles(memory, k * n),
                      .gaps = arena_doubles(memory, k * n),
                      .product = arena_doubles(memory, n * (n + 2)),
                      .next = arena_doubles(memory, n * (n + 2)),
                      .side = arena_doubles(memory, n),
                      .move = arena_doubles(memory, k * n + 1)};
    return arena_copy(memory, &w, sizeof w);
}

static bool linearise(slider *w, const lead *at) {
    const size_t n = w->n, k = at->period, columns = n + 2;
    const size_t parameter = w->s->request->along.parameter;
    const double value = w->parameters[parameter] = at->u[k * n];
    vector_fill(n * columns, 0, w->product);
    for (size_t i = 0; i < n; i++)
        w->product[i * columns + i] = 1;
    for (size_t j = 0; j < k; j++) {
        const double *x = at->u + j * n, *after = at->u + (j + 1) % k * n;
        double *a = w->jacobians + j * n * n, *slope = w->slopes + j * n, *gap = w->gaps + j * n;
        if (!evaluate_map(w->map, x, w->parameters, gap) ||
            !evaluate_jacobian(w->map, x, w->parameters, at->scale, JACOBIAN_OF_MAP, a) ||
            !evaluate_parameter_slope(w->map, x, w->parameters, parameter,
                                      study_width_at(w->s, value), slope))
            return false;
        for (size_t i = 0; i < n; i++) {
            double *row = w->next + i * columns;
            vector_fill(n, 0, row);
            row[n] = slope[i];
            row[n + 1] = gap[i] = turn_difference(w->s->posed.plugin, i, gap[i], after[i]);
            for (size_t m = 0; m < n; m++)
                if (a[i * n + m] != 0)
                    vector_step(columns, row, a[i * n + m], w->product + m * columns, row);
        }
        vector_copy(n * columns, w->next, w->product);
    }
    return vector_finite(n * columns, w->product);
}

/* The parameter takes the pin's column. A pin of n is the parameter itself. */
static void factor(const slider *w, const lead *at) {
    const size_t n = w->n;
    const lu_entries entries = lu_clear(w->system);
    for (size_t i = 0; i < n; i++)
        for (size_t m = 0; m < n; m++)
            entries.origin[i + m * entries.stride] =
                (w->product[i * (n + 2) + (m == at->pin ? n : m)] - (m == i && m != at->pin)) /
                at->scale[i];
    lu_factor(w->system);
}

/* The change of every unknown that moves the pin by `shift`, and closes this part of the gaps. */
static void respond(const slider *w, const lead *at, double shift, double closed, double *move) {
    const size_t n = w->n, k = at->period;
    for (size_t i = 0; i < n; i++) {
        const double *row = w->product + i * (n + 2);
        w->side[i] =
            -(closed * row[n + 1] + shift * (row[at->pin] - (i == at->pin))) / at->scale[i];
    }
    lu_solve(w->system, w->side);
    vector_copy(n, w->side, move);
    move[k * n] = at->pin < n ? w->side[at->pin] : shift;
    if (at->pin < n)
        move[at->pin] = shift;
    for (size_t i = 0; i + n < k * n; i++)
        move[i + n] = vector_dot(n, w->jacobians + i * n, move + i / n * n) +
                      w->slopes[i] * move[k * n] + closed * w->gaps[i];
}

/* The largest change of a state as a part of its scale, and where it is. */
static double largest(const slider *w, const lead *at, const double *move, size_t *where) {
    double most = 0;
    for (size_t i = 0; i < at->period * w->n; i++) {
        const double size = fabs(move[i]) / at->scale[i % w->n];
        if (!(size <= most)) {
            most = size;
            *where = i;
        }
    }
    return most;
}

static bool correct(slider *w, lead *at, double home, double reach) {
    const size_t last = at->period * w->n;
    double allowed = LONGEST_MOVE;
    for (size_t tries = 0, where = 0; tries < MOST_CORRECTIONS && linearise(w, at); tries++) {
        factor(w, at);
        respond(w, at, 0, 1, w->move);
        const double size = largest(w, at, w->move, &where);
        vector_step(last + 1, at->u, 1, w->move, at->u);
        if (!(size <= allowed && fabs(at->u[last] - home) <= reach))
            return false;
        if (size < CORRECTED && tries) {
            respond(w, at, 1, 0, at->tangent);
            return true;
        }
        allowed = larger(size, CORRECTED);
    }
    return false;
}

/* Pins the unknown that moves most along the branch, and puts its point first. */
static bool choose_pin(slider *w, lead *at) {
    size_t where = 0;
    const size_t n = at->pin = w->n;
    if (!n || !linearise(w, at))
        return false;
    factor(w, at);
    respond(w, at, 1, 0, w->move);
    largest(w, at, w->move, &where);
    cycle_rotate(n, at->period, where / n, at->u);
    at->pin = where % n;
    return true;
}

bool slide_to_fold(slider *w, double reach, lead *at) {
    const size_t last = at->period * w->n;
    const double home = at->u[last];
    if (!choose_pin(w, at) || !correct(w, at, home, reach))
        return false;
    const double scale = at->scale[at->pin], longest = LONGEST_SLIDE * scale / (double)at->period;
    double shift = FIRST_SLIDE * scale;
    for (size_t slides = 0; slides < MOST_SLIDES; slides++) {
        const double before = at->tangent[last];
        vector_step(last + 1, at->u, shift, at->tangent, at->u);
        if (!correct(w, at, home, reach))
            return false;
        at->bend = (at->tangent[last] - before) / shift;
        shift = -at->tangent[last] / at->bend;
        if (!isfinite(shift))
            return false;
        if (fabs(shift) < AT_FOLD * scale)
            return true;
        shift = clamp(shift, -longest, longest);
        if (fabs(at->u[last] + shift * at->tangent[last] / 2 - home) > reach)
            return false;
    }
    return false;
}
