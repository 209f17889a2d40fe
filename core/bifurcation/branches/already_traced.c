/* A chord between two rows that passes near the seed is corrected onto its own branch, on the
 * hyperplane through the seed. Only if that gives the seed itself is it the same branch. */
#include "bifurcation/branches/already_traced.h"

#include "base/vector.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/turns.h"

/* Rows, evenly spread, by which a whole branch is recognised. */
enum { PROBES = 8 };

/* A chord counts this part of its length beyond each end, since neighbours meet at an angle and
 * would leave a gap. The parameter gets some thousand roundings more, for a chord along which it is
 * constant. */
#define OVERHANG 0.1
#define PARAMETER_SLACK 1e-12

typedef struct comparison {
    const bifmap_plugin *plugin;
    size_t n, k, size;
    double width;
    const algebra_methods *methods;
    void *equations;
    double *seed, *point, *variables; /* the seed is rotated to suit each chord */
    double *own_scale;                /* of each variable at the seed */
} comparison;

/* a - b in one unknown: a state, or last of all the parameter. */
static double difference(const comparison *c, size_t at, const double *a, const double *b) {
    return at + 1 < c->size ? turn_difference(c->plugin, at % c->n, a[at], b[at]) : a[at] - b[at];
}

/* Sets the scales, the seed's first point, the normal and the nearest point of the chord from a to
 * b. Returns the scales if that point is near the seed, as a step's length goes. */
static const double *project(const comparison *c, const double *a, const double *b) {
    const size_t n = c->n, k = c->k, last = c->size - 1;
    for (size_t i = 0; i < n; i++) {
        const double size = cycle_extent(n, k, a, i) + cycle_extent(n, k, b, i) + c->own_scale[i];
        c->variables[i] = size > 0 ? size : 1;
    }
    const double *scale = c->methods->set_scale(c->equations, c->variables, c->width);
    size_t shift = 0;
    for (size_t i = 0; i < c->size; i++)
        c->point[i] = (a[i] + b[i]) / 2;
    cycle_distance((cycle_points){n, k, c->point, scale, c->plugin}, c->seed, &shift);
    cycle_rotate(n, k, shift, c->seed);

    double *normal = c->methods->normal(c->equations), along = 0, length = 0, extent = 0;
    for (size_t i = 0; i < c->size; i++) {
        normal[i] = (b[i] - a[i]) / (scale[i] * scale[i]) * (i == last ? (double)k : 1);
        along += normal[i] * difference(c, i, c->seed, a);
        length += normal[i] * (b[i] - a[i]);
        extent = larger(extent, fabs(b[i] - a[i]) / scale[i]);
    }
    if (!(along >= -OVERHANG * length && along <= (1 + OVERHANG) * length && length > 0))
        return NULL;
    for (size_t i = 0; i < c->size; i++) {
        c->point[i] = a[i] + along / length * (b[i] - a[i]);
        if (fabs(difference(c, i, c->point, c->seed)) > extent * scale[i])
            return NULL;
    }
    return scale;
}

static bool on_chord(const comparison *c, const double *a, const double *b) {
    const size_t last = c->size - 1;
    /* The parameter goes a little beyond both rows where a fold lies between them. */
    const double margin = OVERHANG * fabs(b[last] - a[last]) + PARAMETER_SLACK * c->width;
    if (c->seed[last] < smaller(a[last], b[last]) - margin ||
        c->seed[last] > larger(a[last], b[last]) + margin)
        return false;
    const double *scale = project(c, a, b);
    if (!scale || !c->methods->correct(c->equations, true, 1, c->point))
        return false;
    double uncertainty = 0;
    const multiplier *unused = NULL;
    c->methods->examine(c->equations, c->point, &uncertainty, &unused);
    for (size_t i = 0; i < c->size; i++)
        if (fabs(difference(c, i, c->point, c->seed)) >
            same_within(SAME_SOLUTION, uncertainty) * scale[i])
            return false;
    return true;
}

static bool on_any_branch(const study *s, const comparison *c, size_t branch_count) {
    c->methods->sizes(c->equations, c->seed, c->own_scale);
    for (size_t i = 0; i < branch_count; i++) {
        const branch *known = &s->found->branches.items[i];
        for (size_t row = 1; known->period == c->k && row < path_count(&known->rows); row++)
            if (on_chord(c, path_row(&known->rows, row - 1), path_row(&known->rows, row)))
                return true;
    }
    return false;
}

static bool lies_on_first(const algebra *a, size_t branch_count, size_t period, const double *u) {
    const study *s = a->s;
    const cycle_spec spec = study_cycle(s, period);
    const size_t n = spec.plugin->variable_count, size = cycle_size(&spec);
    arena scratch = {0};
    const comparison c = {.plugin = spec.plugin,
                          .n = n,
                          .k = period,
                          .size = size,
                          .width = study_width_at(s, u[size - 1]),
                          .methods = a->methods,
                          .equations = a->methods->open(a, period, FOR_SOLVING, &scratch),
                          .seed = arena_copy(&scratch, u, size * sizeof(double)),
                          .point = arena_doubles(&scratch, size),
                          .variables = arena_doubles(&scratch, n),
                          .own_scale = arena_doubles(&scratch, n)};
    const bool traced = scratch.failed || on_any_branch(s, &c, branch_count);
    a->methods->close(c.equations);
    study_release(s, &scratch);
    return traced;
}

bool seed_is_traced(const algebra *a, const seed *candidate) {
    return lies_on_first(a, a->s->found->branches.count, candidate->period, candidate->u);
}

bool last_branch_is_repeat(const algebra *a) {
    const study *s = a->s;
    const size_t earlier = s->found->branches.count - 1;
    const branch *last = &s->found->branches.items[earlier];
    for (size_t probe = 0; probe < PROBES; probe++) {
        const size_t row = (2 * probe + 1) * path_count(&last->rows) / (2 * (size_t)PROBES);
        if (!lies_on_first(a, earlier, last->period, path_row(&last->rows, row)))
            return false;
    }
    return true;
}
