#include "bifurcation/curves/entrance.h"

#include "base/vector.h"
#include "bifurcation/cycles/shifts.h"

static void measure(const entrance *at, arena *memory) {
    const size_t n = at->spec.plugin->variable_count;
    shooting *equations = shooting_create(memory, at->spec);
    if (memory->failed)
        return;
    shooting_scales(equations, at->u, at->scale);
    for (size_t i = 0; i < n; i++) {
        const double size = larger(at->scale[i], cycle_extent(n, at->spec.period, at->u, i));
        at->scale[i] = size > 0 ? size : 1;
    }
}

entrance entrance_at(const plane_study *p, special_point point, arena *memory) {
    const size_t n = p->s->posed.plugin->variable_count, states = n * point.period;
    entrance at = {.point = point,
                   .spec = study_cycle(p->s, point.period),
                   .u = arena_doubles(memory, states + 2),
                   .scale = arena_doubles(memory, states + 2)};
    at.spec.active[at.spec.active_count++] = p->second.parameter;
    if (memory->failed)
        return at;
    for (size_t i = 0; i < states + 2; i++)
        at.u[i] = i < states ? point.states[i] : point.parameters[at.spec.active[i - states]];
    if (!point.scale) {
        measure(&at, memory);
        at.point.scale = at.scale;
    }
    for (size_t i = 0; i < states; i++)
        at.scale[i] = at.point.scale[i % n];
    at.scale[states] = study_width_at(p->s, at.u[states]);
    at.scale[states + 1] = range_width_at(p->second, at.u[states + 1]);
    return at;
}

entrance entrance_at_row(const plane_study *p, special_point kind, const double *row,
                         arena *memory) {
    const bifmap_plugin *plugin = p->s->posed.plugin;
    const size_t states = plugin->variable_count * kind.period;
    kind.states = arena_copy(memory, row, states * sizeof *row);
    kind.parameters = arena_doubles(memory, plugin->parameter_count);
    if (!memory->failed) {
        kind.parameters[p->s->request->along.parameter] = row[states];
        kind.parameters[p->second.parameter] = row[states + 1];
    }
    return entrance_at(p, kind, memory);
}

bool entrance_is_inside(const plane_study *p, const entrance *at) {
    const double second = at->u[cycle_states(&at->spec) + 1];
    return second >= p->second.lower && second <= p->second.upper &&
           study_contains(p->s, at->spec.period, at->u, at->scale);
}

bool plane_study_proceed(const plane_study *p, const char *task, size_t done, size_t total) {
    return !p->s->found->memory.failed && watcher_proceed(p->s->watch, task, done, total);
}
