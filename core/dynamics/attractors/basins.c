#include "dynamics/attractors/basins.h"

#include "base/vector.h"
#include "dynamics/simulation/obstacle.h"

typedef struct start_grid {
    const problem *posed;
    const basins_request *request;
    double *nodes[2];
} start_grid;

size_t basins_size(const basins_request *request) {
    return request->axes[0].points * (request->axis_count == 2 ? request->axes[1].points : 1);
}

static void start_of_cell(const void *self, size_t cell, double *start) {
    const start_grid *g = self;
    const size_t columns = g->request->axes[0].points, at[] = {cell % columns, cell / columns};
    for (size_t i = 0; i < g->posed->plugin->variable_count; i++) {
        const size_t source = g->request->sources[i];
        start[i] = source ? g->nodes[source - 1][at[source - 1]] : g->posed->start[i];
    }
}

/* A variable off the grid has the size of its bounds, or else of its start. */
static variable_bounds side_of_box(const start_grid *g, size_t variable) {
    const size_t source = g->request->sources[variable];
    if (source)
        return (variable_bounds){g->request->axes[source - 1].lower,
                                 g->request->axes[source - 1].upper};
    const variable_bounds given = problem_bounds(g->posed, variable);
    return isfinite(given.upper - given.lower)
               ? given
               : (variable_bounds){g->posed->start[variable], g->posed->start[variable]};
}

static void rank_by_count(basins *result, size_t cells, attractor *ranked) {
    const census *found = &result->found;
    start_label ids[MOST_ATTRACTORS];
    for (size_t k = 0; k < found->attractor_count; k++) {
        const size_t count = found->attractors[k].count;
        size_t rank = 0;
        for (size_t j = 0; j < found->attractor_count; j++)
            rank += found->attractors[j].count + (j < k) > count;
        ranked[rank] = found->attractors[k];
        ids[k] = (start_label)rank + 1;
    }
    result->found.attractors = ranked;
    for (start_label *label = result->labels; label < result->labels + cells; label++)
        *label = *label > 0 ? ids[*label - 1] : *label;
}

/* That of the middle one of the undecided starts. `start` is room for it. */
static orbit_obstacle obstacle_of(const start_grid *g, const basins *result, watcher watch,
                                  double *start) {
    size_t cell = 0;
    for (size_t passed = 0; (passed += !result->labels[cell]) <= result->found.undecided / 2;)
        cell++;
    start_of_cell(g, cell, start);
    return obstacle_find(g->posed->plugin, g->posed->parameters, start, watch);
}

static void warn_of_undecided(const census *found, size_t cells, const orbit_obstacle *cause,
                              notes *warnings) {
    if (*cause->words)
        notes_warn(warnings, WARNING_BASINS_UNDECIDED, "%zu of %zu starts are undecided: %s",
                   found->undecided, cells, cause->words);
    else if (found->crowded)
        notes_warn(warnings, WARNING_BASINS_UNDECIDED,
                   "there are more attractors than the limit of %d, so %zu of %zu starts are "
                   "undecided; use smaller ranges, or declare a periodic variable under 'angles'",
                   MOST_ATTRACTORS, found->undecided, cells);
    else if (2 * found->neutral >= found->undecided)
        notes_warn(warnings, WARNING_NEUTRAL_ORBITS,
                   "%zu of %zu starts are undecided: their orbits are neutral as far as can be "
                   "told, as in a map that keeps areas, on a line of fixed points, or at a "
                   "bifurcation",
                   found->undecided, cells);
    else
        notes_warn(warnings, WARNING_BASINS_UNDECIDED,
                   "%zu of %zu starts are undecided: they lead to an unstable set, as on an "
                   "invariant axis, or settle too slowly, which more 'steps' would show",
                   found->undecided, cells);
}

bool basins_find(const problem *posed, const basins_request *request, size_t threads, watcher watch,
                 notes *warnings, basins *result, failure *why) {
    const size_t n = posed->plugin->variable_count, cells = basins_size(request);
    arena *memory = &result->memory;
    start_grid g = {posed, request, {NULL, NULL}};
    double *lower = arena_doubles(memory, n), *upper = arena_doubles(memory, n);
    start_label *labels = ARENA_NEW(memory, start_label, cells);
    attractor *ranked = ARENA_NEW(memory, attractor, MOST_ATTRACTORS);
    for (size_t axis = 0; axis < request->axis_count; axis++) {
        const basin_axis own = request->axes[axis];
        const parameter_range along = {.lower = own.lower, .upper = own.upper};
        g.nodes[axis] = arena_doubles(memory, own.points);
        for (size_t at = 0; g.nodes[axis] && at < own.points; at++)
            g.nodes[axis][at] = range_node(along, at, own.points - 1);
        result->nodes[axis] = g.nodes[axis];
    }
    if (memory->failed)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < n; i++) {
        const variable_bounds side = side_of_box(&g, i);
        lower[i] = side.lower;
        upper[i] = side.upper;
    }
    census found;
    result->owner = finder_create((finder_request){posed->plugin, posed->parameters, lower, upper,
                                                   request->patience, threads});
    if (!result->owner ||
        !finder_label(result->owner, (start_list){cells, start_of_cell, &g}, watch, labels, &found))
        return FAIL_MEMORY(why);
    result->labels = labels;
    result->found = found;
    rank_by_count(result, cells, ranked);
    if (found.undecided && found.finished) {
        const orbit_obstacle cause = obstacle_of(&g, result, watch, lower);
        warn_of_undecided(&found, cells, &cause, warnings);
    }
    if (found.unsound)
        notes_warn(warnings, WARNING_CHECK_FAILED,
                   "in 'basins', states right beside a cycle lead to another attractor, so some "
                   "starts may be given to the wrong one; use smaller ranges");
    return true;
}

void basins_free(basins *result) {
    finder_free(result->owner);
    arena_free(&result->memory);
}
