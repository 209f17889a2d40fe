#include "bifurcation/windows/window.h"

#include "base/vector.h"
#include "bifurcation/cycles/multipliers.h"
#include "model/evaluation/turns.h"

#include <complex.h>

static bool is_sink(const path *rows, size_t row) {
    return path_kept(rows, row)[KEPT_STABILITY] == STABILITY_SINK;
}

/* A border collision has the stability of one side only, so it says nothing of a step. */
static bool is_unstable(const path *rows, size_t row) {
    return !rows->labels.items[row] && !is_sink(rows, row) &&
           path_kept(rows, row)[KEPT_STABILITY] != STABILITY_NON_HYPERBOLIC;
}

static bool step_may_be_stable(const path *rows, size_t row) {
    return !is_unstable(rows, row) && !is_unstable(rows, row + 1);
}

/* A window goes on through a border at which the cycle persists. */
static bool divides(const path *rows, size_t row) {
    const double here = path_parameter(rows, row);
    if (rows->labels.items[row] != point_bit(POINT_BC))
        return rows->labels.items[row];
    return (path_parameter(rows, row + 1) - here) * (here - path_parameter(rows, row - 1)) < 0;
}

static const char *end_at(const path *rows, size_t row) {
    for (point_type type = 0; type < POINT_TYPES; type++)
        if (rows->labels.items[row] & point_bit(type))
            return point_code(type);
    return row == 0 || row + 1 == path_count(rows) ? end_name(rows->ends[row > 0]) : "unknown";
}

/* Whether each step moves every point on by `turns` places in the order of their angles. */
static bool is_rigid(size_t k, const double *angles, size_t turns) {
    size_t first = 0;
    for (size_t j = 0; j < k; j++) {
        size_t spot = 0;
        for (size_t other = 0; other < k; other++)
            spot += angles[other] < angles[j];
        first = j ? first : spot;
        if (spot != (first + j * turns) % k)
            return false;
    }
    return true;
}

static double complex harmonic(size_t n, size_t k, const double *states, size_t variable,
                               size_t order) {
    double complex sum = 0;
    for (size_t j = 0; j < k; j++)
        sum += states[j * n + variable] *
               cexp(-2 * M_PI * (double)(order * j % k) / (double)k * (double complex)I);
    return sum;
}

/* The angle of each point about the centre, in the plane of the strongest harmonic. */
static size_t plane_angles(size_t n, size_t k, const double *states, double *angles,
                           arena *scratch) {
    double complex *along = ARENA_NEW(scratch, double complex, n);
    double *mean = arena_doubles(scratch, n), strongest = 0;
    size_t best = 0;
    for (size_t order = 1; !scratch->failed && 2 * order < k; order++) {
        double power = 0;
        for (size_t i = 0; i < n; i++)
            power = hypot(power, cabs(harmonic(n, k, states, i, order)));
        best = power > strongest ? order : best;
        strongest = larger(power, strongest);
    }
    for (size_t i = 0; best && i < n; i++) {
        along[i] = harmonic(n, k, states, i, best);
        mean[i] = creal(harmonic(n, k, states, i, 0)) / (double)k;
    }
    for (size_t j = 0; best && j < k; j++) {
        double complex spot = 0;
        for (size_t i = 0; i < n; i++)
            spot += conj(along[i]) * (states[j * n + i] - mean[i]);
        angles[j] = carg(spot);
    }
    return best;
}

static size_t turns_of(const bifmap_plugin *plugin, size_t k, const double *states,
                       arena *scratch) {
    const size_t n = plugin->variable_count;
    double *angles = arena_doubles(scratch, k);
    for (size_t i = 0; angles && i < n; i++) {
        const double length = turn_length(plugin, i);
        for (size_t j = 0; length > 0 && j < k; j++)
            angles[j] = remainder(states[j * n + i], length);
        for (size_t turns = 1; length > 0 && turns < k; turns++)
            if (is_rigid(k, angles, turns))
                return turns;
    }
    if (!angles || n < 2 || turns_angle_count(plugin))
        return 0;
    const size_t turns = plane_angles(n, k, states, angles, scratch);
    return turns && is_rigid(k, angles, turns) ? turns : 0;
}

/* Phase locking begins and ends at folds, unless the range cuts it short. */
static bool is_locked(const study *s, const path *rows, const size_t *ends) {
    size_t folds = 0, edges = 0;
    for (size_t side = 0; side < 2; side++) {
        const double value = path_parameter(rows, ends[side]);
        folds += rows->labels.items[ends[side]] == point_bit(POINT_LP);
        edges += value <= s->request->along.lower || value >= s->request->along.upper;
    }
    return folds == 2 || (folds && edges && turns_angle_count(s->posed.plugin));
}

static bool add(const study *s, size_t index, size_t first, size_t last, size_t sink,
                window_list *out) {
    const branch *b = &s->found->branches.items[index];
    const bool ascends = path_parameter(&b->rows, first) <= path_parameter(&b->rows, last);
    const size_t ends[] = {ascends ? first : last, ascends ? last : first};
    periodic_window one = {.period = b->period, .branch = index, .rows = {first, last}};
    for (size_t side = 0; side < 2; side++) {
        one.range[side] = path_parameter(&b->rows, ends[side]);
        one.ends[side] = end_at(&b->rows, ends[side]);
    }
    arena scratch = {0};
    if (is_locked(s, &b->rows, ends))
        one.turns = turns_of(s->posed.plugin, b->period, path_row(&b->rows, sink), &scratch);
    const bool ok = !scratch.failed;
    arena_free(&scratch);
    return ok && LIST_PUSH(*out, one);
}

/* The last row of the stretch that begins at `first`, and a stable row of it or SIZE_MAX. */
static size_t stretch_end(const path *rows, size_t first, size_t *sink) {
    size_t last = first;
    while (last + 1 < path_count(rows) && step_may_be_stable(rows, last) &&
           (last == first || !divides(rows, last)))
        last++;
    *sink = SIZE_MAX;
    for (size_t row = first; last > first && row <= last; row++)
        if (is_sink(rows, row) && !rows->labels.items[row])
            *sink = row;
    return last;
}

bool stretch_next(const path *rows, stable_stretch *one) {
    size_t sink = 0;
    /* On a closed branch, the last stretch goes on into the first. */
    if (!one->next && rows->ends[1] == END_CLOSED && !rows->labels.items[0]) {
        const size_t last = stretch_end(rows, 0, &sink);
        one->next = one->overlap = sink != SIZE_MAX && last + 1 < path_count(rows) ? last : 0;
    }
    while (one->next + 1 < path_count(rows)) {
        const size_t first = one->next, last = stretch_end(rows, first, &sink);
        const bool wraps = one->overlap && last + 1 == path_count(rows);
        *one = (stable_stretch){first, wraps ? one->overlap : last, sink == SIZE_MAX ? 0 : sink,
                                last > first ? last : first + 1, one->overlap};
        if (wraps || sink != SIZE_MAX)
            return true;
    }
    return false;
}

static bool add_branch(const study *s, size_t index, window_list *out) {
    for (stable_stretch one = {0}; stretch_next(&s->found->branches.items[index].rows, &one);)
        if (!add(s, index, one.first, one.last, one.sink, out))
            return false;
    return true;
}

static int by_lower_end(const void *first, const void *second) {
    const periodic_window *a = first, *b = second;
    const int order = sign_of(a->range[0] - b->range[0]);
    return order ? order : (a->branch > b->branch) - (a->branch < b->branch);
}

bool windows_list(const study *s, window_list *out, failure *why) {
    for (size_t i = 0; i < s->found->branches.count; i++) {
        const size_t period = s->found->branches.items[i].period;
        if (period > 1 && period <= s->request->windows && !add_branch(s, i, out))
            return FAIL_MEMORY(why);
    }
    if (out->count)
        qsort(out->items, out->count, sizeof *out->items, by_lower_end);
    return true;
}
