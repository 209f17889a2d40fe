/* Cycles are solved for, and compared, on a hyperplane across the branch. At a fixed parameter,
 * those of a narrow window are all but singular. */
#include "bifurcation/windows/check.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/cycle_newton.h"
#include "bifurcation/cycles/sameness.h"
#include "model/evaluation/turns.h"

/* Copies of a window overlap, unless it is as narrow as this part of the range: a few thousand
 * roundings. */
#define PARAMETER_SLACK 1e-12

typedef struct checker {
    const study *s;
    const window_list *list;
    const bool *dropped;
    const periodic_window *own;
    size_t n, size;
    cycle_newton *solver;
    double *u, *scale;         /* of the window's own cycle */
    double *other, *from, *to; /* another window's, and a step of that */
} checker;

static const path *rows_of(const checker *c, const periodic_window *w) {
    return &c->s->found->branches.items[w->branch].rows;
}

static size_t steps_of(const checker *c, const periodic_window *w) {
    return w->rows[1] + (w->rows[1] > w->rows[0] ? 0 : path_count(rows_of(c, w)) - 1) - w->rows[0];
}

/* Sets c->from and c->to. On a closed branch, the last row is the first. */
static void take_step(const checker *c, const periodic_window *w, size_t step) {
    const path *rows = rows_of(c, w);
    const size_t row = (w->rows[0] + step) % (path_count(rows) - 1);
    vector_copy(c->size, path_row(rows, row), c->from);
    vector_copy(c->size, path_row(rows, row + 1), c->to);
}

static cycle_points points_of(const checker *c) {
    return (cycle_points){c->n, c->own->period, c->u, c->scale, c->s->posed.plugin};
}

/* The multipliers of the solution on the hyperplane through u, or NULL. */
static const multiplier *solve(const checker *c, double *u, double *error) {
    shooting_hold_planes(cycle_newton_equations(c->solver), u, c->scale);
    return cycle_newton_solve(c->solver, NEWTON_PLAIN, 1, u)
               ? cycle_newton_multipliers(c->solver, u, error)
               : NULL;
}

/* Puts c->u in the middle of a step, and the hyperplane across it. */
static void cut_step(const checker *c, size_t step) {
    const size_t last = c->size - 1;
    take_step(c, c->own, step);
    for (size_t i = 0; i <= last; i++)
        c->u[i] = (c->from[i] + c->to[i]) / 2;
    shooting_scales(cycle_newton_equations(c->solver), c->u, c->scale);
    for (size_t i = 0; i < c->n; i++)
        c->scale[i] = c->scale[i] > 0 ? c->scale[i] : 1;
    const double *scale =
        cycle_newton_set_scale(c->solver, c->scale, study_width_at(c->s, c->u[last]));
    vector_copy(c->size, scale, c->scale);
    double *normal = cycle_newton_normal(c->solver);
    for (size_t i = 0; i <= last; i++)
        normal[i] = (c->to[i] - c->from[i]) / (scale[i] * scale[i]);
}

static double height_of(const checker *c, const double *v) {
    const double *normal = cycle_newton_normal(c->solver);
    const size_t last = c->size - 1;
    double height = normal[last] * (v[last] - c->u[last]);
    for (size_t i = 0; i < last; i++)
        height += normal[i] * turn_difference(c->s->posed.plugin, i % c->n, v[i], c->u[i]);
    return height;
}

/* Sets c->other to where the window passes through the hyperplane, nearest to c->u. */
static bool find_passage(const checker *c, const periodic_window *w) {
    double least = INFINITY;
    for (size_t step = 0, shift = 0; step < steps_of(c, w); step++) {
        take_step(c, w, step);
        const double distance = cycle_distance(points_of(c), c->from, &shift);
        cycle_rotate(c->n, w->period, shift, c->from);
        cycle_rotate(c->n, w->period, shift, c->to);
        const double below = height_of(c, c->from), part = below / (below - height_of(c, c->to));
        if (!(part >= 0 && part <= 1 && distance < least))
            continue;
        least = distance;
        for (size_t i = 0; i < c->size; i++)
            c->other[i] = c->from[i] + part * (c->to[i] - c->from[i]);
    }
    return isfinite(least);
}

/* Of two copies the wider stays, since the other may have been cut short. */
static listed_cycle rival_at(const void *self, size_t index) {
    const checker *c = self;
    const periodic_window *w = &c->list->items[index], *own = c->own;
    const int wider = sign_of((w->range[1] - w->range[0]) - (own->range[1] - own->range[0]));
    const double value = c->u[c->size - 1];
    listed_cycle found = {0};
    if (!c->dropped[index] && w->period == own->period && (wider ? wider > 0 : w < own) &&
        fabs(value - clamp(value, w->range[0], w->range[1])) <=
            PARAMETER_SLACK * study_width_at(c->s, value) &&
        find_passage(c, w) && solve(c, c->other, &found.error))
        found.states = c->other;
    return found;
}

/* The steps are tried from the middle outward, since cycles are least certain at the ends. */
static cycle_verdict judge(const checker *c) {
    const size_t steps = steps_of(c, c->own);
    for (size_t i = 0; i < steps; i++) {
        cut_step(c, i % 2 ? steps / 2 - (i + 1) / 2 : steps / 2 + i / 2);
        double error = 0;
        const multiplier *all = solve(c, c->u, &error);
        const stability kind = all ? stability_of(c->n, all) : STABILITY_SINGULAR;
        if (kind != STABILITY_SINK && kind != STABILITY_NON_HYPERBOLIC)
            continue;
        const cycle_verdict verdict = cycle_check(SAME_SOLUTION, points_of(c), error,
                                                  (cycle_listing){c, c->list->count, rival_at});
        if (verdict != CYCLE_SHORTER)
            return verdict;
    }
    return CYCLE_SHORTER;
}

static bool check_window(const study *s, const window_list *list, size_t index, bool *dropped) {
    const periodic_window *w = &list->items[index];
    const cycle_spec spec = study_cycle(s, w->period);
    const size_t size = cycle_size(&spec);
    arena scratch = {0};
    const checker c = {.s = s,
                       .list = list,
                       .dropped = dropped,
                       .own = w,
                       .n = spec.plugin->variable_count,
                       .size = size,
                       .solver = cycle_newton_create(&scratch, spec),
                       .u = arena_doubles(&scratch, size),
                       .scale = arena_doubles(&scratch, size),
                       .other = arena_doubles(&scratch, size),
                       .from = arena_doubles(&scratch, size),
                       .to = arena_doubles(&scratch, size)};
    const bool ok = !scratch.failed;
    const cycle_verdict verdict = ok ? judge(&c) : CYCLE_NEW;
    dropped[index] = verdict != CYCLE_NEW;
    if (verdict == CYCLE_SHORTER)
        notes_warn(s->warnings, WARNING_CHECK_FAILED,
                   "branch %zu is not listed as a window near %s = %s: solved again, its cycles "
                   "there are unstable, or their period %zu is lost in rounding",
                   w->branch + 1, study_parameter_name(s), number_rounded(w->range[0], 7).text,
                   w->period);
    cycle_newton_free(c.solver);
    arena_free(&scratch);
    return ok;
}

bool windows_check(const study *s, window_list *list, failure *why) {
    arena memory = {0};
    bool *dropped = ARENA_NEW(&memory, bool, list->count + 1);
    bool ok = !memory.failed;
    for (size_t i = 0; ok && i < list->count; i++)
        ok = check_window(s, list, i, dropped);
    size_t kept = 0;
    for (size_t i = 0; ok && i < list->count; i++)
        if (!dropped[i])
            list->items[kept++] = list->items[i];
    list->count = ok ? kept : list->count;
    arena_free(&memory);
    return ok || FAIL_MEMORY(why);
}
