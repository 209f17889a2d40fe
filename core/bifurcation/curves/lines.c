#include "bifurcation/curves/lines.h"

#include "base/vector.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/curves/curve_seeds.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "bifurcation/diagram/cycle_curve.h"

/* In each direction, beside the one through the start. */
enum { LINES = 8, MAX_NODES = 4000 };
/* A line's place in its part of the range: irrational, so as to miss round values. */
#define PLACE (M_SQRT2 - 1)

/* A cycle where two lines cross. */
typedef struct grid_node {
    entrance at;
    bool passed[2]; /* by a branch in the first parameter, and in the second */
} grid_node;

typedef struct line_grid {
    const plane_study *p;
    parameter_range ranges[2];
    double values[2][LINES + 1];
    LIST(grid_node) nodes;
    arena memory;
} line_grid;

static void add_node(line_grid *g, size_t period, const double *row, size_t way, double held) {
    const size_t states = period * g->p->s->posed.plugin->variable_count;
    double *u = arena_doubles(&g->memory, states + 2);
    if (!u)
        return;
    vector_copy(states, row, u);
    u[states + way] = row[states];
    u[states + 1 - way] = held;
    for (size_t i = 0; i < g->nodes.count; i++) {
        grid_node *known = &g->nodes.items[i];
        if (known->at.spec.period == period && known->at.u[states] == u[states] &&
            known->at.u[states + 1] == u[states + 1] &&
            cycle_curve_distance(&known->at.spec, known->at.u, u, known->at.scale) <
                same_within(SAME_SPECIAL_POINT, 0)) {
            known->passed[way] = true;
            return;
        }
    }
    const grid_node added = {
        entrance_at_row(g->p, (special_point){.period = period}, u, &g->memory),
        {way == 0, way == 1}};
    if (g->nodes.count == MAX_NODES)
        notes_warn(g->p->s->warnings, WARNING_SEARCH_LIMIT,
                   "the search for curves met too many cycles, so some curves may be missing; "
                   "narrow the bounds or lower max_period");
    else if (!g->memory.failed && !LIST_PUSH(g->nodes, added))
        g->memory.failed = true;
}

static void harvest(line_grid *g, const diagram *line, size_t way, double held) {
    for (size_t i = 0; i < line->branches.count; i++) {
        const branch *b = &line->branches.items[i];
        for (size_t row = 0; row < path_count(&b->rows); row++)
            for (size_t j = 0; j <= LINES; j++)
                if (path_parameter(&b->rows, row) == g->values[way][j])
                    add_node(g, b->period, path_row(&b->rows, row), way, held);
    }
    for (size_t i = 0; i < line->points.count; i++) {
        const special_point point = line->points.items[i];
        if (point.outcome != OUTCOME_JOINS &&
            plane_study_proceed(g->p, "searching for curves", i, line->points.count))
            seed_from_point(g->p, point, false);
    }
}

/* Branches in the parameter `way`, from a start at these values of both. The line is only a means
 * of search, so its own warnings are dropped. */
static void search_line(line_grid *g, size_t way, const double *values, const double *start) {
    const study *whole = g->p->s;
    continuation_request request = *whole->request;
    request.along = g->ranges[way];
    request.report_at = g->values[way];
    request.report_count = LINES + 1;
    request.stop_at = 0;
    diagram line = {0};
    notes dropped = {0};
    study s = {whole->posed, &request, &line, &dropped, whole->watch, {0}};
    double *parameters = arena_copy(&line.memory, s.posed.parameters,
                                    s.posed.plugin->parameter_count * sizeof *parameters);
    failure why;
    if (parameters) {
        for (size_t b = 0; b < 2; b++)
            parameters[g->ranges[b].parameter] = values[b];
        s.posed.parameters = parameters;
        s.posed.start = start;
        if (!explore(&s, &why) && why.kind != FAILURE_NUMERIC)
            g->memory.failed = true;
        harvest(g, &line, way, values[1 - way]);
    }
    g->memory.failed = g->memory.failed || line.memory.failed;
    diagram_free(&line);
    notes_free(&dropped);
}

static bool proceed(const line_grid *g, size_t done, size_t total) {
    return !g->memory.failed && plane_study_proceed(g->p, "searching for curves", done, total);
}

/* Spreads from node to node, over the surface of cycles that the start lies on. */
static void spread(line_grid *g) {
    const study *s = g->p->s;
    for (size_t way = 0; way < 2; way++)
        search_line(g, way, (double[]){g->values[0][LINES], g->values[1][LINES]}, s->posed.start);
    for (size_t i = 0; i < g->nodes.count && proceed(g, i, g->nodes.count); i++)
        for (size_t way = 0; way < 2; way++) {
            const grid_node from = g->nodes.items[i];
            if (!from.passed[way] && from.at.spec.period == s->request->period)
                search_line(g, way, from.at.u + cycle_states(&from.at.spec), from.at.u);
        }
}

/* Each line has a search of its own. */
static void survey(line_grid *g) {
    for (size_t j = 0; j <= LINES && proceed(g, j, LINES + 1); j++)
        for (size_t way = 0; way < 2; way++)
            search_line(g, way, (double[]){g->values[0][j], g->values[1][j]}, g->p->s->posed.start);
}

static void search_between(const plane_study *p, const entrance *from) {
    const point_type last = from->spec.plugin->variable_count > 1 ? POINT_NS : POINT_PD;
    for (point_type type = POINT_LP; type <= last; type++) {
        arena memory = {0};
        const special_point kind = {.type = type, .period = from->spec.period, .angle = M_PI_2};
        entrance at = entrance_at_row(p, kind, from->u, &memory);
        if (!memory.failed)
            seed_from_guess(p, &at, NULL);
        study_release(p->s, &memory);
    }
}

void lines_search(const plane_study *p) {
    line_grid g = {.p = p, .ranges = {p->s->request->along, p->second}};
    for (size_t b = 0; b < 2; b++) {
        for (size_t j = 0; j < LINES; j++)
            g.values[b][j] = range_at(g.ranges[b], ((double)j + PLACE) / LINES);
        g.values[b][LINES] = p->s->posed.parameters[g.ranges[b].parameter];
    }
    if (p->s->request->from_all)
        survey(&g);
    else
        spread(&g);
    for (size_t i = 0; i < g.nodes.count && proceed(&g, i, g.nodes.count); i++)
        search_between(p, &g.nodes.items[i].at);
    free(g.nodes.items);
    study_release(p->s, &g.memory);
}
