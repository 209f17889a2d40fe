#include "bifurcation/curves/curves.h"

#include "base/vector.h"
#include "bifurcation/curves/codim2_switching.h"
#include "bifurcation/curves/curve_seeds.h"
#include "bifurcation/curves/lines.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"

/* How many of the diagram's points and curves have had their offspring traced. */
typedef struct visited {
    size_t points, curves;
} visited;

/* New curves bring new points and roots, which are visited in their turn. */
static void trace_offspring(const plane_study *p, visited *done) {
    const diagram *d = p->s->found;
    while (plane_study_proceed(p, "tracing curves", done->curves, d->curves.count)) {
        if (done->curves < d->curves.count) {
            const bifurcation_curve next = d->curves.items[done->curves++];
            if (next.type == POINT_NS)
                tongues_trace(p, next);
        } else if (p->request->from_all && done->points < d->points.count) {
            codim2_switch(p, d->points.items[done->points++]);
        } else {
            return;
        }
    }
}

/* Each variable's largest magnitude on the branches. One that is all but zero on every branch has
 * only its bounds to go by, or else 1. */
static const double *typical_sizes(const study *s) {
    const size_t n = s->posed.plugin->variable_count;
    double *sizes = arena_doubles(&s->found->memory, n);
    for (size_t i = 0; sizes && i < n; i++) {
        for (size_t j = 0; j < s->found->branches.count; j++) {
            const branch *b = &s->found->branches.items[j];
            for (size_t row = 0; row < path_count(&b->rows); row++)
                sizes[i] = larger(sizes[i], cycle_extent(n, b->period, path_row(&b->rows, row), i));
        }
        const variable_bounds own = problem_bounds(&s->posed, i);
        const double width = isfinite(own.upper - own.lower) ? own.upper - own.lower : 1;
        sizes[i] = sizes[i] > same_within(SAME_SPECIAL_POINT, 0) * width ? sizes[i] : width;
    }
    return sizes;
}

bool curves_trace(const study *s, parameter_range second, const curves_request *request,
                  failure *why) {
    unsigned multiple = 0;
    const plane_study p = {s, second, request, typical_sizes(s), &multiple};
    const size_t count = s->found->points.count;
    visited done = {count, 0};
    for (size_t i = 0; i < count && plane_study_proceed(&p, "tracing curves", i, count); i++)
        seed_from_point(&p, s->found->points.items[i], true);
    trace_offspring(&p, &done);
    if (request->from_all && plane_study_proceed(&p, "searching for curves", 0, 0)) {
        lines_search(&p);
        trace_offspring(&p, &done);
    }
    if (!count && !s->found->curves.count && !s->request->connections)
        notes_warn(s->warnings, WARNING_NO_CURVES,
                   "there are no curves, since the continuation found no special point to follow");
    diagram_sort(s->found, s->request->along.parameter);
    return !s->found->memory.failed || FAIL_MEMORY(why);
}
