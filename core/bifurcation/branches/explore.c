#include "bifurcation/branches/explore.h"

#include "base/names.h"
#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/branches/already_traced.h"
#include "bifurcation/branches/branch.h"
#include "bifurcation/branches/collision.h"
#include "bifurcation/branches/dense.h"
#include "bifurcation/branches/feigenbaum.h"
#include "bifurcation/branches/survey.h"
#include "bifurcation/branches/switching.h"

/* A point with an error above this part of the range has lost most of its digits. */
#define BLURRED 1e-6

struct explorer {
    const algebra *a;
    const study *s;
    size_t visited; /* the special points before this one have been switched at */
    failure *why;
};

bool explore_stopped(const explorer *e) {
    const study *s = e->s;
    const size_t count = s->found->branches.count;
    if (count >= e->a->most_branches)
        notes_warn(s->warnings, WARNING_BRANCH_LIMIT,
                   "the limit of %zu branches was reached, so some are missing; narrow "
                   "the range or the bounds",
                   e->a->most_branches);
    return count >= e->a->most_branches || !watcher_proceed(s->watch, "tracing branches", count, 0);
}

/* A seed at which no branch can be entered is a warning: the rest of the diagram still stands. */
static bool trace_if_new(const explorer *e, const seed *from) {
    const study *s = e->s;
    if (seed_is_traced(e->a, from))
        return !s->found->memory.failed || FAIL_MEMORY(e->why);
    diagram *d = s->found;
    const size_t branches = d->branches.count, points = d->points.count,
                 warnings = s->warnings->lines.count;
    if (branch_trace(e->a, from, e->why)) {
        if (d->branches.count > branches && d->points.count == points &&
            last_branch_is_repeat(e->a)) {
            path_free(&d->branches.items[--d->branches.count].rows);
            notes_keep_first(s->warnings, warnings);
        }
        return true;
    }
    if (watcher_proceed(s->watch, "tracing branches", branches, 0))
        notes_warn(s->warnings, WARNING_BRANCH_MISSING,
                   "a branch at %s = %s could not be entered, and is missing",
                   study_parameter_name(s),
                   number_rounded(from->u[from->period * s->posed.plugin->variable_count], 7).text);
    return e->why->kind == FAILURE_NUMERIC;
}

static bool switch_at(const explorer *e, special_point point) {
    const study *s = e->s;
    const double value = point.parameters[s->request->along.parameter];
    const char *what = point.type == POINT_PD ? "doubled cycle" : "other branch";
    bool ok = true;
    departure best = DEPARTURE_FAILED;
    for (size_t way = 0; ok && way < switching_directions(e->a, &point) && !explore_stopped(e);
         way++) {
        const size_t before = s->found->branches.count;
        arena memory = {0};
        seed from;
        const departure result = switching_seed(e->a, &point, way, &memory, &from);
        best = result < best ? result : best;
        ok = memory.failed ? FAIL_MEMORY(e->why)
                           : result > DEPARTURE_UNSURE || trace_if_new(e, &from);
        if (s->found->branches.count > before && from.origin)
            s->found->branches.items[before].parent = point.carrier;
        arena_free(&memory);
    }
    if (best == DEPARTURE_FAILED && ok && !explore_stopped(e))
        notes_warn(s->warnings, WARNING_BRANCH_MISSING,
                   "the %s at the %s point %s = %s was not found, and is missing", what,
                   point_code(point.type), study_parameter_name(s), number_rounded(value, 10).text);
    else if (point_freedom(s->posed.plugin, &point) > 1)
        notes_warn(s->warnings, WARNING_MULTIPLE_CROSSING,
                   "%zu multipliers cross at the %s point %s = %s; more branches may leave it than "
                   "were found",
                   point_freedom(s->posed.plugin, &point), point_code(point.type),
                   study_parameter_name(s), number_rounded(value, 10).text);
    else if (best == DEPARTURE_UNSURE)
        notes_warn(s->warnings, WARNING_BRANCH_UNSURE,
                   "the %s at the %s point %s = %s could not be followed right up to it; another "
                   "that passes close by may have been taken for it",
                   what, point_code(point.type), study_parameter_name(s),
                   number_rounded(value, 10).text);
    return ok;
}

static bool double_at_border(const explorer *e, special_point point) {
    const study *s = e->s;
    arena memory = {0};
    seed from;
    const departure result = collision_seed(s, &point, &memory, &from);
    const bool ok = memory.failed
                        ? FAIL_MEMORY(e->why)
                        : result != DEPARTURE_FOUND || explore_stopped(e) || trace_if_new(e, &from);
    if (result == DEPARTURE_FAILED)
        notes_warn(s->warnings, WARNING_BRANCH_MISSING,
                   "a multiplier jumps past -1 at the BC point %s = %s, but no doubled cycle was "
                   "found beside it",
                   study_parameter_name(s),
                   number_rounded(point.parameters[s->request->along.parameter], 10).text);
    arena_free(&memory);
    return ok;
}

/* Whether a branch from this point may begin a window: no multiplier is outside the circle. */
static bool may_open_window(const study *s, const special_point *point) {
    const bool doubles = point->type == POINT_PD || point->doubles;
    const size_t period = doubles ? 2 * point->period : point->period;
    return (doubles || point->type == POINT_BP) && period > 1 && period <= s->request->windows &&
           (point->doubles ||
            hypot(point->multipliers[0], point->multipliers[1]) <= 1 + SPLIT_DOUBLE);
}

static bool is_ever_stable(const path *rows) {
    for (size_t row = 0; row < path_count(rows); row++)
        if (path_kept(rows, row)[KEPT_STABILITY] == STABILITY_SINK)
            return true;
    return false;
}

/* The branches from a point that only `windows` asks for are kept if one is stable somewhere. */
static bool try_for_window(const explorer *e, special_point point) {
    diagram *d = e->s->found;
    const size_t branches = d->branches.count, points = d->points.count,
                 warnings = e->s->warnings->lines.count;
    if (!(point.doubles ? double_at_border(e, point) : switch_at(e, point)))
        return false;
    for (size_t i = branches; i < d->branches.count; i++)
        if (is_ever_stable(&d->branches.items[i].rows))
            return true;
    if (d->branches.count > branches)
        notes_keep_first(e->s->warnings, warnings);
    while (d->branches.count > branches)
        path_free(&d->branches.items[--d->branches.count].rows);
    d->points.count = points;
    return true;
}

/* New branches bring new points, which are visited in their turn. */
static bool switch_everywhere(explorer *e) {
    const continuation_request *request = e->s->request;
    for (; e->visited < e->s->found->points.count; e->visited++) {
        const special_point point = e->s->found->points.items[e->visited];
        const bool wanted = point.type == POINT_BP
                                ? request->switch_branches || request->from_all
                                : point.type == POINT_PD && 2 * point.period <= request->max_period;
        if (wanted && !switch_at(e, point))
            return false;
        if (point.doubles && 2 * point.period <= request->max_period && !double_at_border(e, point))
            return false;
        if (!wanted && !(point.doubles && 2 * point.period <= request->max_period) &&
            may_open_window(e->s, &point) && !try_for_window(e, point))
            return false;
    }
    return true;
}

bool explore_from(explorer *e, const seed *from) {
    return trace_if_new(e, from) && switch_everywhere(e);
}

static bool trace_found(void *self, const found_cycle *found, double value) {
    explorer *e = self;
    const study *s = e->s;
    const size_t n = s->posed.plugin->variable_count, states = n * s->request->period;
    if (found->kind == STABILITY_SINGULAR)
        notes_warn(s->warnings, WARNING_NO_DERIVATIVE,
                   "there are solutions at which the map has no derivative; their branches "
                   "are not traced ('fixed_points' lists them)");
    if (!found->regular)
        return true;
    arena memory = {0};
    const seed from = {s->request->period, arena_doubles(&memory, states + 1),
                       arena_doubles(&memory, n), NULL, NAN};
    bool ok = !memory.failed || FAIL_MEMORY(e->why);
    if (ok) {
        vector_copy(states, found->states, from.u);
        problem_settle(&s->posed, from.period, from.u);
        from.u[states] = value;
        ok = explore_from(e, &from);
    }
    arena_free(&memory);
    return ok;
}

static bool survey_stopped(void *self) {
    return explore_stopped(self);
}

static bool trace_all(explorer *e) {
    const bool ok = survey_range(e->s, (survey_client){e, trace_found, survey_stopped}, e->why);
    if (ok && !e->s->found->branches.count && !e->s->known.seed_count)
        notes_warn(e->s->warnings, WARNING_NO_BRANCH, "no branch%s was found inside the bounds",
                   e->s->request->windows ? " of the period asked for" : "");
    return ok;
}

/* A map may have windows and no fixed point. */
static bool go_on_without_start(const explorer *e) {
    if (!e->s->request->windows || e->why->kind != FAILURE_NUMERIC)
        return false;
    notes_warn(e->s->warnings, WARNING_NO_BRANCH, "only windows are traced, since %s",
               e->why->message);
    return true;
}

static bool trace_from_start(explorer *e) {
    const study *s = e->s;
    arena memory = {0};
    start_seeds found;
    if (!e->a->methods->start(e->a, &memory, &found, e->why)) {
        arena_free(&memory);
        return go_on_without_start(e);
    }
    bool ok = branch_trace(e->a, &found.nearest, e->why);
    if (ok && found.extinct != NOT_FOUND) {
        ok = trace_if_new(e, &found.reached);
        if (s->found->branches.count > 1)
            notes_warn(
                s->warnings, WARNING_START_EXTINCT,
                "the solution nearest to the start has %s = 0 (branch 1), so the one that the "
                "start's orbit leads to is traced too (branch 2)",
                s->posed.plugin->variable_names[found.extinct]);
    }
    arena_free(&memory);
    return ok && switch_everywhere(e);
}

static bool follow_leads(explorer *e) {
    const study *s = e->s;
    const size_t n = s->posed.plugin->variable_count, size = n * s->request->period + 1;
    arena memory = {0};
    const seed from = {s->request->period, arena_doubles(&memory, size), arena_doubles(&memory, n),
                       NULL, NAN};
    bool ok = !memory.failed || FAIL_MEMORY(e->why);
    for (size_t k = 0; ok && k < s->known.seed_count && !explore_stopped(e); k++) {
        vector_copy(size, s->known.seeds + k * size, from.u);
        problem_settle(&s->posed, from.period, from.u);
        if (study_contains(s, from.period, from.u, from.scale))
            ok = explore_from(e, &from);
    }
    arena_free(&memory);
    return ok;
}

static void warn_of_blurred_points(const study *s) {
    for (size_t i = 0; i < s->found->points.count; i++) {
        const special_point *point = &s->found->points.items[i];
        if (point->error >
            BLURRED * study_width_at(s, point->parameters[s->request->along.parameter]))
            notes_warn(s->warnings, WARNING_POINT_BLURRED,
                       "the %s point near %s = %s is blurred by rounding; see its error, and take "
                       "it as uncertain",
                       point_code(point->type), study_parameter_name(s),
                       number_rounded(point->parameters[s->request->along.parameter], 7).text);
    }
}

bool explore_with(const algebra *a, further_search more, failure *why) {
    const study *s = a->s;
    explorer e = {.a = a, .s = s, .why = why};
    const bool traced = (s->request->from_all ? trace_all(&e) : trace_from_start(&e)) &&
                        (!s->request->from_all || follow_leads(&e)) &&
                        (!more.run || more.run(more.self, &e));
    diagram_sort(s->found, s->request->along.parameter);
    warn_of_blurred_points(s);
    bool formed = true;
    for (size_t i = 0; formed && i < s->found->points.count; i++)
        formed = a->methods->add_coefficient(a, &s->found->points.items[i]) || FAIL_MEMORY(why);
    feigenbaum_add_ratios(s->found, s->request->along.parameter);
    return formed && traced;
}

bool explore(const study *s, failure *why) {
    const algebra dense = dense_algebra(s);
    return explore_with(&dense, (further_search){0}, why);
}
